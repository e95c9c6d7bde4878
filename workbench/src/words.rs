//! Numbers and other people's text, as a sentence or a table shows them.

use unicode_width::UnicodeWidthStr;

/// `1 step`, `2,000 steps`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `2,000`.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

pub(crate) fn duration(ms: f64) -> String {
    let units = [(86_400e3, "days"), (3_600e3, "hours"), (60e3, "minutes"), (1e3, "s")];
    let (size, unit) = units.into_iter().find(|(size, _)| ms >= 2.0 * size).unwrap_or((1.0, "ms"));
    format!("{:.1} {unit}", ms / size)
}

/// Text from a file or a file's name, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{FFFD}")
}

/// As [`printable`], for a place where a line end would pass for the next row.
pub fn one_line(text: &str) -> String {
    printable(text).replace(['\n', '\t'], " ")
}

/// The beginning of a program's text, in quotes and on one line.
pub(crate) fn quoted(text: &str) -> String {
    let text = text.trim_end();
    let end = text.char_indices().nth(80).map_or(text.len(), |(at, _)| at);
    let cut = if end < text.len() { "…" } else { "" };
    format!("\"{}{cut}\"", one_line(&text[..end].replace('\n', "\\n")))
}

/// The last `count` lines of a program's text, with `…` for any before them and for a long line's end.
pub fn last_lines(text: &str, count: usize) -> Vec<String> {
    let shortened = |line: &str| match line.char_indices().nth(1000) {
        Some((end, _)) => printable(&line[..end]) + "…",
        None => printable(line),
    };
    let mut earlier = text.lines().rev();
    let mut lines: Vec<String> = earlier.by_ref().take(count).map(shortened).collect();
    lines.extend(earlier.next().map(|_| "…".into()));
    lines.reverse();
    lines
}

/// The text with blanks after it, up to a width on the screen.
pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
