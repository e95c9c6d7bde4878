//! The playground's server. It reads no files: each request carries its program.

use std::net::Ipv4Addr;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use pippin_asm::Diagnostic;
use pippin_web::{Engine, Route};
use pippin_workbench::{Error, Progress, Result};

use crate::STACK;

static ENGINE: LazyLock<Engine> = LazyLock::new(Engine::default);

const MAX_TIME: Duration = Duration::from_secs(10);
const MAX_REQUEST: usize = 256 << 10;
/// A class's zip in Base64, or a Word file.
const MAX_UPLOAD: usize = 128 << 20;
/// Further requests wait their turn. The page's own files never do.
const WORKERS: usize = 8;

/// Calls `announce` with the address once the port is open, and then serves for ever.
pub(crate) fn serve(port: u16, announce: impl FnOnce(&str)) -> Result<()> {
    let cannot = |error: std::io::Error| {
        let reason = if error.kind() == std::io::ErrorKind::AddrInUse {
            "another program is using it".into()
        } else {
            error.to_string()
        };
        let error = Diagnostic::error(format!("cannot serve on port {port}: {reason}"));
        Error::from(error.help("choose another with `--port N`; `--port 0` takes any that is free"))
    };
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    let runtime = runtime
        .enable_all()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(STACK)
        .build()
        .map_err(cannot)?;
    let serving = async {
        let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
        let address = listener.local_addr()?;
        announce(&format!("http://{address}/"));
        axum::serve(listener, routes(address.port())).await
    };
    runtime.block_on(serving).map_err(cannot)
}

fn routes(port: u16) -> Router {
    Router::new()
        .route("/", get(|| asset(Path("index.html".into()))))
        .route("/{*file}", get(asset))
        .route("/api/examples", get(|| answer(Route::Examples, Bytes::new())))
        .route("/api/{route}", post(call))
        .layer(DefaultBodyLimit::max(MAX_REQUEST))
        .route(
            "/api/grade",
            post(|body| answer(Route::Grade, body)).layer(DefaultBodyLimit::max(MAX_UPLOAD)),
        )
        .route(
            "/api/open",
            post(|body| answer(Route::Open, body)).layer(DefaultBodyLimit::max(MAX_UPLOAD)),
        )
        .layer(middleware::from_fn_with_state(port, guard))
}

/// Another site's page must not reach this server, not even by making its own name lead here.
async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let is_own = |value: &HeaderValue, scheme: &str| {
        let is_host = |host| {
            *value == *format!("{scheme}{host}:{port}")
                || port == 80 && *value == *format!("{scheme}{host}")
        };
        ["127.0.0.1", "localhost"].into_iter().any(is_host)
    };
    let headers = request.headers();
    if !headers.get(header::HOST).is_some_and(|host| is_own(host, ""))
        || !headers.get_all(header::ORIGIN).iter().all(|origin| is_own(origin, "http://"))
    {
        return (StatusCode::FORBIDDEN, "The playground answers only its own page.\n")
            .into_response();
    }
    let headers = [
        (
            header::CONTENT_SECURITY_POLICY,
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'",
        ),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, next.run(request).await).into_response()
}

async fn asset(Path(name): Path<String>) -> Response {
    let text = pippin_web::page_file(&name);
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/html; charset=utf-8",
    };
    text.map_or(StatusCode::NOT_FOUND.into_response(), |text| {
        ([(header::CONTENT_TYPE, kind)], text).into_response()
    })
}

async fn call(Path(name): Path<String>, body: Bytes) -> Response {
    match name.parse() {
        Ok(route) => answer(route, body).await,
        Err(_) => StatusCode::NOT_FOUND.into_response(),
    }
}

async fn answer(route: Route, body: Bytes) -> Response {
    let work = move || ENGINE.call(route, &body, &Deadline(Instant::now() + MAX_TIME));
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(value)) => ([(header::CONTENT_TYPE, "application/json")], value).into_response(),
        Ok(Err(error)) => (StatusCode::BAD_REQUEST, format!("{error}\n")).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

struct Deadline(Instant);

impl Progress for Deadline {
    fn should_pause(&self) -> bool {
        Instant::now() > self.0
    }
}
