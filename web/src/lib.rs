//! The playground: one engine behind [`call`], and the files of its page.
//!
//! ```
//! use pippin_web::{Route, call};
//!
//! let answer = call(Route::Compile, br#"{"text": "w = 6"}"#, &()).unwrap();
//! assert_eq!(answer["columns"][0]["instructions"], 3);
//! ```

pub mod examples;

mod homework;
#[allow(dead_code)]
mod practice;
mod program;
mod translation;
mod view;

use include_dir::{Dir, include_dir};
use pippin_workbench::{Progress, json, pages};
use serde::Deserialize;
use serde_json::{Value, from_slice};

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/page");

/// What the page can ask of the engine. It is read from its name in lower case.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Route {
    /// The built-in programs and assignments.
    Examples,
    /// The text of a file. Its request is the file's bytes, and every other route's is JSON.
    Open,
    /// A program as a file in another form.
    Save,
    /// A program's code for each target.
    Compile,
    /// One step of its derivation.
    Explain,
    /// The machine at one step of a run.
    View,
    /// Whether it is a right answer to an assignment.
    Check,
}

/// Answers a request. A program that is at fault gets an ordinary answer, which holds `errors`.
///
/// It fails only if the request is not of the route's form. `progress` can stop a long check.
pub fn call(
    route: Route,
    request: &[u8],
    progress: &dyn Progress,
) -> Result<Value, serde_json::Error> {
    let answer = match route {
        Route::Examples => Ok(homework::examples()),
        Route::Open => program::open(request),
        Route::Save => program::save(from_slice(request)?),
        Route::Compile => translation::compile(from_slice(request)?),
        Route::Explain => translation::explain(from_slice(request)?),
        Route::View => view::view(from_slice(request)?),
        Route::Check => homework::check(from_slice(request)?, progress),
    };
    Ok(answer.unwrap_or_else(|error| {
        serde_json::json!({"errors": json::messages(&error.diagnostics, error.document.as_deref())})
    }))
}

/// One of the page's files, by its name.
pub fn page_file(name: &str) -> Option<&'static str> {
    if name == "style.css" { Some(pages::STYLE) } else { PAGE.get_file(name)?.contents_utf8() }
}
