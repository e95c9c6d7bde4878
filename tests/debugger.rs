//! `pippin debug`, with its commands from a pipe, and `pippin serve` over a bare socket.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::harness::{command, pippin};

#[test]
#[cfg(unix)]
fn an_interrupt_returns_to_the_prompt() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.js"),
        "for (i = 1000; ; i++) for (j = 0; j < 9999; j++) {}",
    )
    .unwrap();
    let mut debug = command();
    debug.current_dir(folder.path()).args(["debug", "a.js", "--max-steps", "0"]);
    let mut child =
        debug.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"continue\nrestart\nprint i\n").unwrap();
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut text).unwrap();
    while child.try_wait().unwrap().is_none() {
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}; sleep 0.05", child.id())])
            .status()
            .unwrap();
    }
    output.read_to_string(&mut text).unwrap();
    assert!(text.contains("interrupted") && text.ends_with("i = 0\n"), "{text}");
}

struct Server(std::process::Child, String);

impl Server {
    fn start() -> Self {
        let mut child = command()
            .args(["serve", "--port", "0", "--json"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let url = serde_json::from_str::<Value>(&line).unwrap()["url"].take();
        Self(
            child,
            url.as_str().unwrap().trim_start_matches("http://").trim_end_matches('/').into(),
        )
    }

    /// The status and the body.
    fn ask(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.1).unwrap();
        let host =
            if headers.contains("Host") { String::new() } else { format!("Host: {}\r\n", self.1) };
        let request = format!(
            "{line} HTTP/1.1\r\n{host}{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        // The server may answer, and hang up, before it has heard all of a request that it refuses.
        let mut response = Vec::new();
        let _ = (stream.write_all(request.as_bytes()), stream.read_to_end(&mut response));
        let response = String::from_utf8(response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn call(&self, route: &str, request: Value) -> Value {
        serde_json::from_str(&self.ask(&format!("POST /api/{route}"), "", &request.to_string()).1)
            .unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn the_server_answers_only_its_own_page() {
    let server = Server::start();
    assert!(server.1.starts_with("127.0.0.1:"));
    for (line, headers, status) in [
        ("GET /", String::new(), 200),
        ("GET /main.js", format!("Origin: http://{}\r\n", server.1), 200),
        ("GET /", "Host: example.test\r\n".into(), 403),
        ("GET /api/examples", "Origin: http://example.test\r\n".into(), 403),
        ("GET /..%2Fmod.rs", String::new(), 404),
        ("POST /api/view", String::new(), 400),
    ] {
        assert_eq!(server.ask(line, &headers, "").0, status, "{line} {headers}");
    }
    assert_eq!(server.ask("POST /api/view", "", &"x".repeat((256 << 10) + 1)).0, 413);
    let busy = pippin(&format!("serve --port {}", server.1.split_once(':').unwrap().1), "");
    assert_eq!((busy.code, busy.stderr.contains("another program is using it")), (2, true));
}

#[test]
fn the_server_bounds_a_run_and_reads_no_files() {
    let server = Server::start();
    let view = |text| {
        server
            .call("view", json!({"program": {"text": text}, "target": "ibm650", "step": u64::MAX}))
    };
    let printing = view("for (i = 0; ; i++) console.log(i)");
    assert_eq!(
        (&printing["printed"], printing["output"].as_array().unwrap().len()),
        (&json!(10_000), 200)
    );
    assert_eq!(view("for (i = 0; ; i++) {}")["step"], 1_000_000);
    let checked = server.call(
        "check",
        json!({"program": {"text": "HLT"}, "files": {"a.toml": "reference = 'examples/gcd.js'"}}),
    );
    assert_eq!(checked["errors"][0]["message"], "gcd.js is missing");
}
