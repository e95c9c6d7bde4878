//! A teacher's files. The input is a download's file names, an answer and a roster, with a form
//! feed between them. The whole of it is also read as an assignment.
#![no_main]

use pippin_grader::{Assignment, Download, Grader, reports};
use pippin_workbench::Document;

const ASSIGNMENT: &str = r#"
title = "Week 3"
[[question]]
name = "copy"
reference = { name = "copy.js", text = "w = x" }
inputs = { x = "0..1" }
[[question]]
name = "one"
reference = { name = "one.js", text = "y = 1" }
"#;

fn assignment(bytes: &[u8]) -> Option<Assignment> {
    let document = Document::from_bytes("assignment.toml", bytes, None).ok()?;
    Assignment::read(&document, |name| Ok(Document::from_bytes(name, b"w = x", None)?)).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assignment(bytes);
    let [names, answer, roster] = bytes.splitn(3, |byte| *byte == 12).collect::<Vec<_>>()[..]
    else {
        return;
    };
    let mut download = Download::new(None);
    for name in String::from_utf8_lossy(names).lines().take(4) {
        let _ = download.add_stream(name, answer);
    }
    let grader = Grader::new(assignment(ASSIGNMENT.as_bytes()).unwrap()).unwrap();
    if let Ok(Some(report)) =
        grader.start(download.into_class()).and_then(|mut own| own.resume(&()))
    {
        let _ = (reports::grades(&report, None), reports::grades(&report, Some(roster)));
    }
});
