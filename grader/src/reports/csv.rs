//! The report as a table for a spreadsheet.

use super::report::{Report, Row};

/// A row for each file.
pub fn csv(report: &Report) -> Vec<u8> {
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
        "review",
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
            .chain([
                as_text(row.id.as_deref().unwrap_or_default()),
                as_text(&row.summary),
                as_text(&row.review.join("; ")),
            ])
            .collect()
    });
    spreadsheet(&heading, rows)
}

/// It has a byte-order mark, without which Excel mangles names that are not ASCII.
pub(super) fn spreadsheet(heading: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut table = csv::Writer::from_writer(Vec::from("\u{FEFF}"));
    for row in [heading.iter().copied().map(as_text).collect()].into_iter().chain(rows) {
        // Writing to memory cannot fail.
        let _ = table.write_record(row);
    }
    table.into_inner().unwrap_or_default()
}

/// A spreadsheet would run a cell that begins like a formula.
pub(super) fn as_text(cell: &str) -> String {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
    format!("{}{cell}", if is_formula { "'" } else { "" })
}
