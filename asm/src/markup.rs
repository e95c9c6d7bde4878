//! Finds the code in a Markdown report or a pasted table.
//!
//! Markup is overwritten with blanks, byte for byte, so that spans still point into the source.

use std::ops::Range;

/// HTML that people put around lines to make a page show them.
const HTML: [&str; 12] = [
    "<br>", "<br/>", "<br />", "</br>", "<p>", "</p>", "<pre>", "</pre>", "<code>", "</code>",
    "&emsp;", "&nbsp;",
];

/// Bold type is not looked for further along a line, so that a huge line takes no long time.
const LONGEST_BOLD_LINE: usize = 400;

/// The text without its markup.
///
/// `is_code` tells whether a line is surely an instruction. Instructions set as headings count
/// only when the text has no others.
pub(crate) fn strip(text: &str, is_code: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<String> = text.split('\n').map(strip_line).collect();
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
    if is_fence(line) || line.chars().all(|c| "|-:=_*~ \t".contains(c)) {
        return " ".repeat(line.len());
    }
    let mut line = line.replace(['|', '`'], " ");
    // Bold type has its stars in pairs that touch the text, unlike the power in `X ** 2`.
    while let Some(open) = line.find("**")
        && !line[..open].ends_with(|c: char| c.is_alphanumeric() || c == ')')
        && !line[open + 2..].starts_with(' ')
        && line[open + 2..].contains("**")
        && open < LONGEST_BOLD_LINE
    {
        line = line.replacen("**", "  ", 2);
    }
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

fn is_fence(line: &str) -> bool {
    let line = line.trim();
    // With backticks after the text as well, it is one line of code and no fence.
    line.starts_with("~~~")
        || line.starts_with("```") && !line.trim_start_matches('`').contains('`')
}

/// Each fenced block: the language that its fence names, and which of the `lines` it holds.
pub(crate) fn blocks<'a>(lines: &[&'a str]) -> Vec<(&'a str, Range<usize>)> {
    let fences: Vec<usize> = (0..lines.len()).filter(|&index| is_fence(lines[index])).collect();
    let block = |pair: &[usize]| {
        let end = pair.get(1).copied().unwrap_or(lines.len());
        (lines[pair[0]].trim_matches(['`', '~', ' ']), pair[0] + 1..end)
    };
    fences.chunks(2).map(block).collect()
}

/// Where a line stands in a report.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    /// In a fenced block with code, or in a text that has no such block.
    Ordinary,
    /// In a fenced block that holds the source program.
    SourceBlock,
    /// Anywhere else in a text whose code is fenced.
    OutsideFence,
}

/// The place of each line of `text`, given which of them are surely instructions.
pub(crate) fn places(text: &str, is_code: &[bool]) -> Vec<Place> {
    let lines: Vec<&str> = text.split('\n').collect();
    let mut places = vec![None; lines.len()];
    for (language, block) in blocks(&lines) {
        if is_code[block.clone()].contains(&true) {
            places[block].fill(Some(Place::Ordinary));
        } else if ["js", "javascript", "java", "c", "python"].contains(&language)
            || lines[block.clone()].iter().any(|l| has_source_marks(l) && !is_starting_value(l))
        {
            places[block].fill(Some(Place::SourceBlock));
        }
    }
    let is_fenced = places.contains(&Some(Place::Ordinary));
    let elsewhere = if is_fenced { Place::OutsideFence } else { Place::Ordinary };
    places.into_iter().map(|place| place.unwrap_or(elsewhere)).collect()
}

/// Whether a line has the punctuation of a source program, which assembly lacks.
pub(crate) fn has_source_marks(line: &str) -> bool {
    let code = line.split(';').next().unwrap_or(line).trim();
    code.contains(['=', '{', '}', '('])
        || code.contains("++")
        || line.trim_end().ends_with(';')
        || ["else", "do"].contains(&code)
}

/// `X = 3`, which assembly may say too.
pub(crate) fn is_starting_value(line: &str) -> bool {
    line.split_once('=').is_some_and(|(_, value)| value.trim().parse::<i8>().is_ok())
}

/// Whether a line is a sentence about some code, which it quotes in backticks.
pub(crate) fn quotes_code(line: &str) -> bool {
    let unquoted = line.split('`').step_by(2).flat_map(str::split_whitespace);
    line.contains('`') && unquoted.filter(|word| word.contains(char::is_lowercase)).count() > 1
}
