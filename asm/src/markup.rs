//! Finds the code in a Markdown report or a pasted table.
//!
//! Markup is overwritten with blanks, byte for byte, so that spans still point into the source.

/// HTML that people put around lines to make a page show them.
const HTML: [&str; 12] = [
    "<br>", "<br/>", "<br />", "</br>", "<p>", "</p>", "<pre>", "</pre>", "<code>", "</code>",
    "&emsp;", "&nbsp;",
];

/// The text with only code and comments left.
///
/// `is_code` tells whether a line is surely an instruction. Instructions set as headings, or outside
/// code fences, count only when the text has none in the ordinary place.
pub(crate) fn strip(text: &str, is_code: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<String> = text.split('\n').map(strip_line).collect();
    keep_fenced(text, &mut lines, &is_code);
    if !lines.iter().any(|line| is_code(line)) {
        for line in &mut lines {
            let heading = line.trim_start_matches([' ', '#']);
            if is_code(heading) {
                *line = " ".repeat(line.len() - heading.len()) + heading;
            }
        }
    }
    lines.join("\n")
}

fn strip_line(line: &str) -> String {
    if line.chars().all(|c| "|-:=_*~ \t".contains(c)) {
        return " ".repeat(line.len());
    }
    let mut line = line.replace(['|', '`'], " ").replace("**", "  ");
    if line.contains(['<', '&']) {
        let lower = line.to_ascii_lowercase();
        let mut bytes = line.into_bytes();
        for (at, tag) in HTML.iter().flat_map(|tag| lower.match_indices(tag)) {
            bytes[at..at + tag.len()].fill(b' ');
        }
        line = String::from_utf8_lossy(&bytes).into_owned();
    }
    // A bullet or a quotation mark. A minus sign before digits is no bullet.
    let rest = line.trim_start();
    let item = rest.strip_prefix(['-', '*', '>']).filter(|item| item.starts_with(' '));
    match item.filter(|item| item.trim_start().starts_with(char::is_alphabetic)) {
        Some(item) => " ".repeat(line.len() - item.len()) + item,
        None => line,
    }
}

/// Blanks the fences, any fenced block without code (the source program, say), and the prose around.
fn keep_fenced(text: &str, lines: &mut [String], is_code: impl Fn(&str) -> bool) {
    let is_fence = |line: &str| ["```", "~~~"].iter().any(|f| line.trim_start().starts_with(f));
    let fences: Vec<usize> =
        text.split('\n').enumerate().filter(|(_, line)| is_fence(line)).map(|(at, _)| at).collect();
    let mut in_code_block = vec![false; lines.len()];
    for pair in fences.chunks(2) {
        let block = pair[0] + 1..pair.get(1).copied().unwrap_or(lines.len());
        if lines[block.clone()].iter().any(|line| is_code(line)) {
            in_code_block[block].fill(true);
        }
    }
    let has_code_block = in_code_block.contains(&true);
    for (index, line) in lines.iter_mut().enumerate() {
        // An instruction that slipped out of its fence is kept, never dropped in silence.
        let prose = has_code_block && !in_code_block[index] && !is_code(line);
        if prose || fences.binary_search(&index).is_ok() {
            *line = " ".repeat(line.len());
        }
    }
}
