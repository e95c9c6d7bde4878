//! Cuts the source at each line and each statement, and sets each target's code beside the pieces.

use std::collections::{BTreeSet, HashMap};

use pippin_asm::{Placed, Source, Span};
use serde::Serialize;

use crate::Loaded;

/// A piece of the source, and its code.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The last row, for the code that no statement asked for, has none.
    pub line: Option<usize>,
    /// The piece.
    pub source: String,
    /// How often it ran, if it has code and its visits were counted.
    times: Option<u64>,
    /// For each target.
    pub code: Vec<Vec<Instruction>>,
}

/// An instruction in a row's column.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Instruction {
    /// With its label or its address.
    pub text: String,
    /// The row that it was made for. A loop's last jump stands lower than that.
    from: usize,
}

/// Each column is a program, and how often its run came to each address.
pub(super) fn rows(source: &Source, columns: &[(Loaded, Vec<u64>)]) -> Vec<Row> {
    let pieces = pieces(source, columns);
    let row = |piece: &Span| Row {
        line: Some(source.line(*piece)).filter(|_| !piece.is_empty()),
        source: indented(source, *piece),
        times: None,
        code: columns.iter().map(|_| Vec::new()).collect(),
    };
    let mut rows: Vec<Row> = pieces.iter().chain([&Span::default()]).map(row).collect();
    let row_at =
        |place: usize| pieces.partition_point(|piece| piece.start <= place).saturating_sub(1);
    // The count is that of the target which got furthest.
    let mut times = vec![vec![None; columns.len()]; rows.len()];
    for (column, (loaded, visits)) in columns.iter().enumerate() {
        let (code, rest): (Vec<&Placed>, Vec<&Placed>) =
            loaded.program.code.iter().partition(|placed| !placed.span.is_empty());
        let labels: HashMap<usize, &str> =
            loaded.program.labels.iter().rev().map(|(name, at)| (*at, &**name)).collect();
        let descriptor = loaded.target.descriptor();
        let text = |placed: &Placed| {
            descriptor.compared_line(placed, labels.get(&placed.address).copied())
        };
        let (mut current, mut ahead) = (0, 0);
        for (index, placed) in code.iter().enumerate() {
            let (from, last) = (row_at(placed.span.start), row_at(placed.span.end - 1));
            // Code keeps its order, so what closes a statement stands beside that statement's end.
            let row_of = |index: usize| code.get(index).map(|later| row_at(later.span.start));
            ahead = ahead.max(index + 1);
            while row_of(ahead).is_some_and(|row| row <= current) {
                ahead += 1;
            }
            let next = row_of(ahead);
            current = if from >= current {
                from
            } else {
                last.min(next.map_or(last, |next| next - 1)).max(current)
            };
            rows[current].code[column].push(Instruction { text: text(placed), from });
            times[from][column] = times[from][column].max(visits.get(placed.address).copied());
        }
        let texts = descriptor.compared_rest(rest.into_iter().map(text).collect());
        rows[pieces.len()].code[column] =
            texts.into_iter().map(|text| Instruction { text, from: pieces.len() }).collect();
    }
    let furthest = (0..columns.len())
        .rev()
        .max_by_key(|&column| times.iter().filter(|row| row[column] > Some(0)).count());
    for (row, times) in rows.iter_mut().zip(times) {
        row.times = furthest.and_then(|column| times[column]);
    }
    rows
}

/// The pieces that are worth a row: those within a statement, and not blank.
fn pieces(source: &Source, columns: &[(Loaded, Vec<u64>)]) -> Vec<Span> {
    let mut statements: Vec<Span> =
        columns.iter().flat_map(|(loaded, _)| loaded.statements()).collect();
    let line_starts = source.text().match_indices('\n').map(|(at, _)| at + 1);
    let mut cuts: BTreeSet<usize> = line_starts.chain([0, source.text().len()]).collect();
    for statement in &statements {
        let before = source
            .slice(Span::new(source.line_span(source.line(*statement)).start, statement.start));
        cuts.extend(
            before
                .contains(|c: char| !c.is_whitespace() && !c.is_ascii_digit())
                .then_some(statement.start),
        );
    }
    let cuts: Vec<usize> = cuts.into_iter().collect();
    // The pieces come in order, so one pass over the statements serves them all.
    statements.sort();
    let (mut statements, mut covered) = (statements.into_iter().peekable(), 0);
    let mut is_code = |piece: &Span| {
        while let Some(statement) = statements.next_if(|statement| statement.start < piece.end) {
            covered = covered.max(statement.end);
        }
        piece.start < covered
    };
    cuts.windows(2)
        .map(|pair| Span::new(pair[0], pair[1]))
        .filter(|p| !source.slice(*p).trim().is_empty() && is_code(p))
        .collect()
}

/// A piece from the middle of a line is set in from the piece that begins it.
fn indented(source: &Source, piece: Span) -> String {
    let line = source.line_span(source.line(piece));
    let margin = source.slice(line).len() - source.slice(line).trim_start().len();
    let inset = if piece.start > line.start && !piece.is_empty() { margin + 2 } else { 0 };
    format!(
        "{:inset$}{}",
        "",
        source.slice(piece).trim_end().replace('\t', "    "),
        inset = inset.min(40)
    )
}
