//! One answer as the pages show it.

use pippin_workbench::words::printable;
use serde::Serialize;

use super::report::{Row, Verdict};

/// It holds nothing that is only for the teacher.
#[derive(Serialize)]
pub(super) struct Answer<'a> {
    pub(super) name: &'a str,
    pub(super) verdict: Verdict,
    /// `7 / 10`.
    pub(super) score: String,
    pub(super) summary: &'a str,
    pub(super) remarks: &'a [String],
    /// With the lines' numbers.
    pub(super) code: String,
    /// The trace of the failing run.
    pub(super) steps: String,
}

impl<'a> Answer<'a> {
    pub(super) fn new(row: &'a Row) -> Self {
        let text = row.document.as_ref().map_or("", |document| document.source.text());
        let lines = text.trim_end().lines().zip(1..).skip_while(|(line, _)| line.trim().is_empty());
        let code =
            lines.map(|(line, number)| format!("{number:>3}  {}\n", printable(line.trim_end())));
        let steps = row.counterexample.iter().flat_map(|example| &example.steps);
        Self {
            name: &row.name,
            verdict: row.verdict,
            score: format!("{} / {}", row.score, row.max_score),
            summary: &row.summary,
            remarks: &row.feedback,
            code: code.collect(),
            steps: steps.map(|line| printable(line) + "\n").collect(),
        }
    }
}

/// A row's questions, or the row itself if the assignment has only one.
pub(super) fn parts(row: &Row) -> &[Row] {
    if row.questions.is_empty() { std::slice::from_ref(row) } else { &row.questions }
}
