//! One student's result, as a Gradescope autograder hands it back.

use serde_json::json;

use super::report::{Report, Verdict};

/// Gradescope grades one student at a time. Of several files, the best counts.
pub fn gradescope(report: &Report) -> Vec<u8> {
    let Some(row) = report.submissions.iter().rev().max_by_key(|row| row.merit()) else {
        return Vec::new();
    };
    let status = |passed: bool| if passed { "passed" } else { "failed" };
    let lines: Vec<&str> =
        [&row.summary].into_iter().chain(&row.feedback).map(String::as_str).collect();
    let whole = json!({
        "name": format!("{}: {}", row.file, row.verdict), "score": row.score, "max_score": row.max_score,
        "status": status(row.verdict == Verdict::Correct), "output": lines.join("\n"), "output_format": "text",
    });
    let cases = row.cases.iter().map(|case| {
        let output = case.failure.as_ref().map(|failure| format!("{failure}\nreplay: {}", failure.replay));
        json!({"name": case.name, "status": status(case.passed), "output": output.unwrap_or_default(), "output_format": "text"})
    });
    let tests: Vec<_> = [whole].into_iter().chain(cases).collect();
    let results = json!({"score": row.score, "output": report.notes.join("\n"), "output_format": "text", "tests": tests});
    format!("{results:#}\n").into_bytes()
}
