//! The report as files for other programs: a gradebook, a CI system, a browser, and Gradescope.

use indexmap::IndexMap;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::json;

use crate::check::report::Row;
use crate::check::{Report, Verdict};
use crate::pages;

/// With a byte-order mark, without which Excel mangles names that are not ASCII.
pub(crate) fn csv(report: &Report) -> Vec<u8> {
    let mut table = csv::Writer::from_writer(Vec::from("\u{FEFF}"));
    let heading = [
        "name",
        "file",
        "verdict",
        "score",
        "max_score",
        "mechanical",
        "instructions",
        "exhaustive",
        "late",
        "counts",
        "id",
        "summary",
    ];
    let rows = report.submissions.iter().map(|row| {
        let mechanical = row.mechanical.map_or(String::new(), |mechanical| mechanical.to_string());
        let Row { verdict, score, max_score, instructions, exhaustive, late, counts, .. } = row;
        let facts: [&dyn ToString; 8] =
            [verdict, score, max_score, &mechanical, instructions, exhaustive, late, counts];
        let facts = facts.map(ToString::to_string);
        [as_text(&row.name), as_text(&row.file)]
            .into_iter()
            .chain(facts)
            .chain([as_text(row.id.as_deref().unwrap_or_default()), as_text(&row.summary)])
            .collect()
    });
    for row in [Vec::from(heading.map(String::from))].into_iter().chain(rows) {
        // Writing to memory cannot fail.
        let _ = table.write_record(row);
    }
    table.into_inner().unwrap_or_default()
}

/// A spreadsheet would run a cell that begins like a formula.
fn as_text(cell: &str) -> String {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
    format!("{}{cell}", if is_formula { "'" } else { "" })
}

pub(crate) fn junit(report: &Report) -> Vec<u8> {
    let mut suite = TestSuite::new(&*report.title);
    for row in &report.submissions {
        let mut status = match row.verdict {
            Verdict::Correct => TestCaseStatus::success(),
            Verdict::Wrong => TestCaseStatus::non_success(NonSuccessKind::Failure),
            Verdict::Invalid => TestCaseStatus::non_success(NonSuccessKind::Error),
        };
        status.set_message(&*row.summary).set_description(row.feedback.join("\n"));
        let mut case = TestCase::new(&*row.name, status);
        case.set_classname(&*row.file);
        suite.add_test_case(case);
    }
    let mut junit = quick_junit::Report::new("pippin check");
    junit.add_test_suite(suite).to_string().unwrap_or_default().into_bytes()
}

pub(crate) fn html(report: &Report) -> Vec<u8> {
    let mut groups = IndexMap::<String, Vec<&str>>::new();
    for row in report.submissions.iter().filter(|row| row.verdict != Verdict::Correct) {
        // The same slip stands on another line in each file, so lines are left out.
        let failure = match (
            &row.counterexample,
            row.diagnostics.iter().find(|found| found.severity == "error"),
        ) {
            (Some(example), _) => match &example.fault {
                Some(fault) => format!("with {}: {}", example.inputs, fault.kind.replace('-', " ")),
                None => example.to_string(),
            },
            (_, error) => error.map(|error| error.message.clone()).unwrap_or_default(),
        };
        groups.entry(failure).or_default().push(&row.name);
    }
    groups.sort_by_key(|_, names| std::cmp::Reverse(names.len()));
    let groups: Vec<_> = groups.into_iter().collect();
    pages::render(
        pages::CHECK,
        json!({"report": report, "totals": report.totals(), "groups": groups}),
    )
    .into_bytes()
}

/// Gradescope grades one student at a time. Of several files, the best counts.
pub(crate) fn gradescope(report: &Report) -> Vec<u8> {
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
