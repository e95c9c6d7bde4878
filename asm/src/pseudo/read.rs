//! Cuts a deck into its data, its program and its input cards, and settles how to read them.

use pippin_vm::pseudo::{LoopTest, Op};

use super::mnemonics::{Keyword, keyword, meant};
use super::word::{Word, leading_word, split_row};
use super::{Dialect, Listing, cards, numeric, remark, settings, symbolic};
use crate::directive::{Directive, directives};
use crate::lines::{Piece, is_digits};
use crate::problems::PseudoProblem as Problem;
use crate::prose::{self, Syntax, is_capitalised};
use crate::{Diagnostics, Source};

/// What the user says of a deck, over what the deck says or suggests.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The layout of a numeric deck.
    pub dialect: Option<Dialect>,
    /// When LOOP repeats.
    pub loop_test: Option<LoopTest>,
}

/// Reads a numeric or symbolic deck.
pub fn read(source: &Source, options: Options, report: &mut Diagnostics) -> Option<Listing> {
    let directives: Vec<Directive> = directives(source).collect();
    let settings = settings::read(&directives, report);
    let dialect = options.dialect.or(settings.options.dialect);
    let is_code = |line: &str| is_card(line) && could_be_card(line);
    let syntax = Syntax {
        comment_marks: &cards::COMMENT_MARKS,
        is_code: &is_code,
        could_be_code: &could_be_card,
    };
    let text = prose::skip(source, &syntax, report);
    let lines: Vec<Piece> = Piece::whole(&text)
        .lines()
        .map(|line| cards::uncommented(line, report))
        .filter(|line| !line.text.trim().is_empty())
        .collect();

    let (mut listing, input) = match is_symbolic(&lines) {
        true => symbolic::read(&lines, report),
        false => numeric::read(&lines, dialect, report),
    };
    read_input(input, &mut listing, report);
    listing.dialect = listing.dialect.or(dialect.filter(|dialect| *dialect == Dialect::Book));
    listing.loop_test =
        options.loop_test.or(settings.options.loop_test).unwrap_or(listing.loop_test);
    listing.whole_division = settings.whole_division;
    match settings.origin {
        Some(origin) if listing.origin == 0 => listing.origin = origin,
        Some(origin) if listing.origin != origin => report.push(Problem::SetTwice("origin").into()),
        _ => {}
    }
    if listing.code.is_empty() && !listing.whole_division && !report.has_errors() {
        report.push(Problem::NoInstructions.into());
    }
    settings::restore_names(&directives, &mut listing, report);
    report.accept(listing)
}

/// One stray mnemonic does not make a numeric deck symbolic.
fn is_symbolic(lines: &[Piece]) -> bool {
    let keywords = || lines.iter().filter_map(|line| first_keyword(*line));
    let is_code = |line: &&Piece| matches!(leading_word(**line), Some(Ok(word)) if word.is_code());
    let statements = keywords().filter(|keyword| *keyword != Keyword::Separator).count();
    lines.first().is_some_and(|first| statements > 1 && first_keyword(*first).is_some())
        || statements > lines.iter().filter(is_code).count()
}

/// Reads the lines after the second separator.
fn read_input(lines: &[Piece], listing: &mut Listing, report: &mut Diagnostics) {
    let reads = listing.code.iter().any(|line| line.instruction.op == Op::Read);
    for &line in lines {
        match leading_word(line) {
            // Some decks close their cards with a third separator.
            None if symbolic::is_separator(line) => {
                symbolic::check_separator(line, Some(&Default::default()), report);
                continue;
            }
            Some(Ok(Word { row: Some(row), digits: 10, .. })) => {
                report.add(row.span, Problem::NumberedCard);
                continue;
            }
            Some(Ok(word)) if word.is_surely_code() || word.is_code() && word.spaced && !reads => {
                report.add(word.span, Problem::InstructionAmongCards);
            }
            _ => {}
        }
        cards::read_line(line, true, &mut listing.cards, report);
    }
}

/// Whether a line is surely part of a deck.
pub(crate) fn is_card(line: &str) -> bool {
    let line = Piece::whole(line).before(&cards::COMMENT_MARKS);
    let operands = split_row(line).1.words().skip(1).take(3).count();
    match first_keyword(line) {
        _ if line.text.contains('=') && !line.text.trim_start().starts_with(['+', '-']) => false,
        // These are PIPPIN's mnemonics too.
        Some(Keyword::Operation(Op::Add | Op::Sub | Op::Mult | Op::Div)) => operands == 3,
        Some(Keyword::Operation(Op::Stop) | Keyword::Separator) => operands == 0,
        Some(Keyword::Declaration) => line.words().nth(2).is_some_and(|n| is_digits(n.text)),
        Some(Keyword::Operation(_)) => operands > 0 && !split_row(line).1.text.contains(':'),
        None => matches!(leading_word(line), Some(Ok(Word { digits: 10, .. }))),
    }
}

pub(super) fn first_keyword(line: Piece) -> Option<Keyword> {
    keyword(split_row(line).1.words().next()?.text)
}

/// Whether a line is a card or a try at one, and not a sentence such as `Add the two numbers`.
fn could_be_card(line: &str) -> bool {
    let line = Piece::whole(line).before(&cards::COMMENT_MARKS);
    let words: Vec<&str> = line.words().take(5).map(|word| word.text).collect();
    let Some(first) = words.first() else { return false };
    let has_length = words.get(2).is_some_and(|length| is_digits(length));
    let is_wordy =
        words[1..].iter().any(|word| word.len() > 3 && !word.contains(char::is_uppercase));
    let digits = line.text.chars().filter(char::is_ascii_digit).count();
    match first_keyword(line) {
        _ if remark::signed_instruction(line).is_some() => true,
        Some(Keyword::Operation(Op::Stop) | Keyword::Separator) => {
            !is_capitalised(first) || words.len() <= 4
        }
        Some(_) => {
            !is_capitalised(first) || has_length || words.len() < 3 || words.len() <= 4 && !is_wordy
        }
        // A list's number and a date begin with digits too.
        None if leading_word(line).is_some() => {
            digits >= 9 || !first.ends_with(['.', ')']) && !first.contains('/')
        }
        None if meant(first).is_some() => !is_capitalised(first) || has_length,
        None => digits >= 9 && !(first.starts_with(char::is_alphabetic) && first.len() > 1),
    }
}
