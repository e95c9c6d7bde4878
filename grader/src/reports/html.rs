//! The report as one page.

use indexmap::IndexMap;
use pippin_asm::Severity;
use pippin_workbench::pages;
use serde_json::json;

use super::report::{Report, Verdict};

/// The page, with the common failures grouped.
pub fn html(report: &Report) -> Vec<u8> {
    let mut groups = IndexMap::<String, Vec<&str>>::new();
    for row in report.submissions.iter().filter(|row| row.verdict != Verdict::Correct) {
        // The same slip stands on another line in each file, so lines are left out.
        let failure = match (
            &row.counterexample,
            row.diagnostics.iter().find(|found| found.severity == Severity::Error),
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
        include_str!("report.html"),
        json!({"report": report, "totals": report.totals(), "groups": groups}),
    )
    .into_bytes()
}
