//! Reads the numbers on cards: full words, spaced or packed, and short ones.

use pippin_vm::Number;

use crate::lines::{Piece, is_digits, unsigned};
use crate::problems::PseudoProblem as Problem;
use crate::{Diagnostics, Source, Span};

pub(super) const COMMENT_MARKS: [&str; 4] = [";", "//", "#", "("];

/// A signed number as written, which may be `-0`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub(super) negative: bool,
    pub(super) magnitude: i64,
    /// How many digits were written.
    pub(super) digits: usize,
    /// Whether they were written in groups.
    pub(super) spaced: bool,
    pub(super) span: Span,
}

impl Word {
    pub(super) fn value(self) -> i64 {
        if self.negative { -self.magnitude } else { self.magnitude }
    }

    /// The operation's digit, and x, y and z.
    pub(super) fn fields(self) -> (u8, [u16; 3]) {
        let field = |index: u32| (self.magnitude / 1000_i64.pow(index) % 1000) as u16;
        (field(3) as u8, [field(2), field(1), field(0)])
    }

    pub(super) fn is_separator(self) -> bool {
        self.value() == pippin_vm::pseudo::LARGEST
    }
}

/// The word with which a line of the data or the program begins. Any prose after it is a comment.
pub(super) fn leading_word(line: Piece<'_>) -> Option<Result<Word, (Span, Problem<'_>)>> {
    let mut words: Vec<Piece> = line.words().take(7).collect();
    let is_signed = |word: &Piece| word.text.starts_with(['+', '-']);
    if let [address, first, ..] = &words[..]
        && is_digits(address.text)
        && address.text.len() <= 4
        && is_signed(first)
    {
        words.remove(0);
    }
    let first = *words.first()?;
    let groups = &words[usize::from(unsigned(first.text).is_empty())..];
    if !unsigned(groups.first()?.text).starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (mut digits, mut span, mut count) = (String::new(), first.span, 0);
    for group in groups {
        let text = if count == 0 { unsigned(group.text) } else { group.text };
        if digits.len() >= 10 || !text.starts_with(|c: char| c.is_ascii_digit()) {
            break;
        }
        if !is_digits(text) {
            return Some(Err((group.span, Problem::NotWhole(group.text))));
        }
        digits.push_str(text);
        (span, count) = (span.to(group.span), count + 1);
    }
    Some(match digits.parse() {
        Ok(magnitude) if digits.len() == 10 || digits.len() < 10 && count == 1 => {
            let negative = first.text.starts_with('-');
            Ok(Word { negative, magnitude, digits: digits.len(), spaced: count > 1, span })
        }
        _ => Err((span, Problem::DigitCount(digits.len()))),
    })
}

/// Reads input cards: any number to a line, between blanks or commas.
pub fn read_cards(source: &Source, report: &mut Diagnostics) -> Option<Vec<Number>> {
    let mut cards = Vec::new();
    for line in Piece::whole(source.text()).lines() {
        read_line(line.before(&COMMENT_MARKS), false, &mut cards, report);
    }
    report.accept(cards)
}

/// Adds the cards of one line. In a deck, prose may follow them.
pub(crate) fn read_line(
    line: Piece,
    in_deck: bool,
    cards: &mut Vec<Number>,
    report: &mut Diagnostics,
) {
    let words: Vec<Piece> = line.words().collect();
    let mut rest = &words[..];
    while let [first, after @ ..] = rest {
        if let Some((word, length)) = spaced_word(line, rest) {
            cards.push(word);
            rest = &rest[length..];
            continue;
        }
        let is_first = rest.len() == words.len();
        match first.text.parse() {
            Ok(_) if !is_first && is_thousands(first.text) && follows_comma(line, *first) => {
                return report.add(first.span, Problem::ThousandsComma);
            }
            Ok(card) => cards.push(card),
            Err(_) if in_deck && first.text.starts_with(char::is_alphabetic) => {
                let has_digits = line.text.contains(|c: char| c.is_ascii_digit());
                if is_first && (has_digits || super::mnemonics::keyword(first.text).is_some()) {
                    report.add(line.trim().span, Problem::NotACard(line.text.trim()));
                }
                return;
            }
            Err(_) => return report.add(first.span, Problem::NotACard(first.text)),
        }
        rest = after;
    }
}

/// `+0 000 000 072` is one card. So is `0 000 000 072`, whose zeros give it away; `3 100 200 300` is four.
fn spaced_word(line: Piece, words: &[Piece]) -> Option<(Number, usize)> {
    let signs = usize::from(unsigned(words[0].text).is_empty());
    let [digit, groups @ ..] = words.get(signs..signs + 4)? else { return None };
    let is_group = |group: &Piece| {
        group.text.len() == 3 && is_digits(group.text) && !follows_comma(line, *group)
    };
    let is_marked =
        words[0].text.starts_with(['+', '-']) || groups.iter().any(|g| is_thousands(g.text));
    if unsigned(digit.text).len() != 1 || !groups.iter().all(is_group) || !is_marked {
        return None;
    }
    let packed: String = words[..signs + 4].iter().map(|word| word.text).collect();
    Some((packed.parse().ok()?, signs + 4))
}

fn is_thousands(text: &str) -> bool {
    text.len() == 3 && text.starts_with('0') && is_digits(text)
}

fn follows_comma(line: Piece, word: Piece) -> bool {
    line.text[..word.span.start - line.span.start].trim_end().ends_with(',')
}
