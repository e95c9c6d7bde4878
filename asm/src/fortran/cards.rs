//! Cuts a file into statements, whether it is typed in the fixed columns of a card or freely.

use crate::lines::{Piece, is_digits};
use crate::problems::FortranProblem as Problem;
use crate::{Diagnostics, Source};

/// A line that is no comment.
pub(super) struct Card<'a> {
    pub(super) number: Option<Piece<'a>>,
    pub(super) body: Piece<'a>,
    /// Whether it goes on from the card before.
    pub(super) continues: bool,
}

/// The cards up to END, and the lines of data after it.
pub(super) fn cards<'a>(
    source: &'a Source,
    report: &mut Diagnostics,
) -> (Vec<Card<'a>>, Vec<Piece<'a>>) {
    let lines = Piece::whole(source.text()).lines().map(|line| line.before(&["!"]));
    let mut lines: Vec<Piece> = lines.filter(|line| !line.text.trim().is_empty()).collect();
    let is_end = |line: &Piece| {
        let text = without_sequence_number(*line).text;
        text.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace())
            .trim()
            .eq_ignore_ascii_case("END")
    };
    let mut data =
        lines.split_off(lines.iter().position(is_end).map_or(lines.len(), |end| end + 1));
    data.retain(|line| !is_fixed_comment(line.text));

    let fixed: Option<Vec<Card>> =
        lines.iter().filter(|line| !is_fixed_comment(line.text)).map(|line| fixed(*line)).collect();
    let Some(fixed) = fixed.filter(|cards| cards.first().is_some_and(|first| !first.continues))
    else {
        let needs_columns = |line: &Piece| {
            without_sequence_number(*line).text != line.text
                || self::fixed(*line).is_some_and(|card| card.continues)
                    && super::parse::parsed(
                        line.text.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()),
                    )
                    .is_none()
        };
        let unfit =
            lines.iter().find(|line| !is_fixed_comment(line.text) && self::fixed(**line).is_none());
        if let Some(unfit) = unfit.filter(|_| lines.iter().any(needs_columns)) {
            report.add(unfit.span, Problem::NotInColumns);
        }
        return (free(&lines), data);
    };
    for line in
        lines.iter().filter(|line| is_fixed_comment(line.text) && !is_free_comment(line.text))
    {
        if line
            .text
            .split_once('=')
            .is_some_and(|(name, _)| name.trim().chars().all(char::is_alphanumeric))
        {
            report.add(line.span, Problem::CommentLikeAssignment);
        }
    }
    (fixed, data)
}

fn is_fixed_comment(line: &str) -> bool {
    line.starts_with(['C', 'c', '*'])
}

/// `C` and a blank begin a comment, except in `C = 1` and `C (1) = 2`.
fn is_free_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix(['C', 'c']) else { return line.starts_with('*') };
    let assigns = rest.trim_start().starts_with(['=', '(']) && rest.contains('=');
    !assigns && !rest.starts_with(char::is_alphanumeric)
}

/// Columns 1 to 5 hold the number, 6 marks a continuation, and the statement begins in 7 or after a tab.
fn fixed(line: Piece<'_>) -> Option<Card<'_>> {
    let line = without_sequence_number(line);
    let (field, mark, body) = match line.text.split_once('\t').filter(|(field, _)| field.len() <= 6)
    {
        Some((field, body)) => (field, " ", body),
        // A whole statement that begins in column 6 has slipped there, and is no continuation.
        None if line.text.strip_prefix("     ").is_some_and(has_slipped) => {
            (&line.text[..5], " ", &line.text[5..])
        }
        None => (line.text.get(..5)?, line.text.get(5..6)?, line.text.get(6..)?),
    };
    let (number, continues) = (line.part(field).trim(), ![" ", "0"].contains(&mark));
    let is_card = number.text.is_empty() || is_digits(number.text) && !continues;
    let card = Card {
        number: (!number.text.is_empty()).then_some(number),
        body: line.part(body),
        continues,
    };
    (is_card && !body.trim_end().ends_with('&')).then_some(card)
}

fn has_slipped(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && super::parse::parsed(text).is_some()
}

/// Columns 73 to 80 are dropped if they look like a card's number, and not like more of the statement.
fn without_sequence_number(line: Piece<'_>) -> Piece<'_> {
    let Some((card, tail)) = line.text.trim_end().split_at_checked(72) else { return line };
    let is_apart = tail.len() == 8 || card.ends_with("  ");
    let is_number = tail.ends_with(|c: char| c.is_ascii_digit())
        && tail.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ');
    if tail.len() <= 8 && is_apart && is_number { line.part(card) } else { line }
}

/// A line that ends in `&` goes on in the next.
fn free<'a>(lines: &[Piece<'a>]) -> Vec<Card<'a>> {
    let mut goes_on = false;
    let card = |line: &Piece<'a>| {
        let text = line.text.trim();
        let continues = std::mem::replace(&mut goes_on, text.ends_with('&'));
        let body =
            if continues { text } else { text.trim_start_matches(|c: char| c.is_ascii_digit()) };
        let number = line.part(&text[..text.len() - body.len()]);
        Card {
            number: (!number.text.is_empty()).then_some(number),
            body: line.part(body.trim_matches('&')),
            continues,
        }
    };
    lines.iter().filter(|line| !is_free_comment(line.text)).map(card).collect()
}
