//! Cuts a deck into its data, its program and its input cards, and settles how to read them.

use pippin_vm::pseudo::{LoopTest, Op};

use super::cards::{self, COMMENT_MARKS, Word, leading_word};
use super::mnemonics::{Keyword, keyword, meant};
use super::{Dialect, Listing, Operand, Variable, numeric, symbolic};
use crate::directive::{Directive, directives, fold_case};
use crate::lines::{Piece, is_digits};
use crate::problems::PseudoProblem as Problem;
use crate::{Diagnostics, Source, markup};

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
pub fn read(source: &Source, mut options: Options, report: &mut Diagnostics) -> Option<Listing> {
    let directives: Vec<Directive> = directives(source).collect();
    let whole_division = read_settings(&directives, &mut options, report);
    let text = markup::strip(source.text(), is_card);
    let lines: Vec<Piece> = Piece::whole(&text)
        .lines()
        .map(|line| line.before(&COMMENT_MARKS))
        .filter(|line| !line.text.trim().is_empty())
        .skip_while(|line| is_title(*line))
        .collect();

    let is_symbolic =
        lines.iter().any(|line| first_keyword(*line).is_some_and(|k| k != Keyword::Separator));
    let (mut listing, input) = match is_symbolic {
        true => symbolic::read(&lines, report),
        false => numeric::read(&lines, options.dialect, report),
    };
    for line in input.iter().filter(|line| first_keyword(**line) != Some(Keyword::Separator)) {
        cards::read_line(*line, true, &mut listing.cards, report);
    }
    if is_symbolic && options.dialect == Some(Dialect::Book) {
        listing.dialect = options.dialect;
    }
    listing.loop_test = options.loop_test.unwrap_or(listing.loop_test);
    listing.whole_division = whole_division;
    if listing.code.is_empty() && !whole_division && !report.has_errors() {
        report.push(Problem::NoInstructions.into());
    }
    restore_names(&directives, &mut listing);
    report.accept(listing)
}

/// Whether a line is surely part of a deck.
pub(crate) fn is_card(line: &str) -> bool {
    let line = Piece::whole(line).before(&COMMENT_MARKS);
    let operands = line.words().skip(1).take(3).count();
    match first_keyword(line) {
        _ if line.text.contains('=') && !line.text.trim_start().starts_with(['+', '-']) => false,
        // These are PIPPIN's mnemonics too.
        Some(Keyword::Operation(Op::Add | Op::Sub | Op::Mult | Op::Div)) => operands == 3,
        Some(Keyword::Operation(Op::Stop) | Keyword::Separator) => operands == 0,
        Some(Keyword::Declaration) => line.words().nth(2).is_some_and(|n| is_digits(n.text)),
        Some(Keyword::Operation(_)) => operands > 0 && !line.text.contains(':'),
        None => matches!(leading_word(line), Some(Ok(Word { digits: 10, .. }))),
    }
}

pub(super) fn first_keyword(line: Piece) -> Option<Keyword> {
    keyword(line.words().next()?.text)
}

/// Prose above the deck. A misspelt first card is not: it has a card's shape.
fn is_title(line: Piece) -> bool {
    let words: Vec<&str> = line.words().take(5).map(|word| word.text).collect();
    let Some(first) = words.first() else { return true };
    let is_capitalised =
        first.starts_with(char::is_uppercase) && first.ends_with(char::is_lowercase);
    let has_length = words.get(2).is_some_and(|length| is_digits(length));
    let digits = line.text.chars().filter(char::is_ascii_digit).count();
    match first_keyword(line) {
        Some(_) => is_capitalised && words.len() > 4 && !has_length,
        None if leading_word(line).is_some() => false,
        None if meant(first).is_some() => is_capitalised && !has_length,
        None => first.starts_with(char::is_alphabetic) && first.len() > 1 || digits < 9,
    }
}

/// Fills in the options that the deck's comments give, and says whether it wants whole division.
fn read_settings(
    directives: &[Directive],
    options: &mut Options,
    report: &mut Diagnostics,
) -> bool {
    let mut whole_division = false;
    for Directive { key, arguments, span } in directives {
        let value = arguments.first().copied().unwrap_or_default();
        let dialect = Dialect::ALL.into_iter().find(|dialect| dialect.name() == value);
        match (*key, value) {
            ("dialect", _) if dialect.is_some() => options.dialect = options.dialect.or(dialect),
            ("loop", "lt") => options.loop_test = options.loop_test.or(Some(LoopTest::Below)),
            ("loop", "le") => options.loop_test = options.loop_test.or(Some(LoopTest::UpTo)),
            ("division", "whole") => whole_division = true,
            ("dialect" | "loop" | "division", _) => report.add(*span, Problem::BadSetting(key)),
            _ => {}
        }
    }
    whole_division
}

/// `@variable NAME CELL [array]` and `@label NAME NUMBER` give back the names that a deck cannot hold.
fn restore_names(directives: &[Directive], listing: &mut Listing) {
    for directive in directives.iter().take(2 * pippin_vm::pseudo::MEMORY) {
        match (directive.key, &directive.arguments[..]) {
            ("variable", [name, cell, rest @ ..]) => {
                let mut variables = listing.variables.iter_mut().take(pippin_vm::pseudo::MEMORY);
                if let Some(variable) = variables.find(|v| v.name.eq_ignore_ascii_case(cell)) {
                    variable.long_name = Some((*name).into());
                    variable.length = variable.length.or((rest == ["array"]).then_some(1));
                }
            }
            ("label", [name, number]) => {
                for line in listing.code.iter_mut().take(pippin_vm::pseudo::MEMORY) {
                    let op = line.instruction.op;
                    let label = &mut line.instruction.fields[if op == Op::Labl { 0 } else { 2 }];
                    if super::assemble::names_label(op) && label.to_string() == *number {
                        *label = Operand::Name((*name).into());
                    }
                }
            }
            _ => {}
        }
    }
    fn shown(variable: &mut Variable) -> &mut String {
        variable.long_name.as_mut().unwrap_or(&mut variable.name)
    }
    fold_case(listing.variables.iter_mut().map(shown));
}
