//! Reads a numeric deck in any of its three dialects.

use std::collections::HashSet;

use pippin_vm::pseudo::{Field, LoopTest, MEMORY, Op};

use super::cards::{Word, leading_word};
use super::read::first_keyword;
use super::{Dialect, Instruction, Listing, Operand, Variable};
use crate::lines::Piece;
use crate::problems::PseudoProblem as Problem;
use crate::{Diagnostics, Line};

/// The listing, and the lines that are left for input cards.
pub(super) fn read<'a, 'b>(
    mut lines: &'b [Piece<'a>],
    dialect: Option<Dialect>,
    report: &mut Diagnostics,
) -> (Listing, &'b [Piece<'a>]) {
    let in_pairs = dialect.is_some_and(|dialect| dialect != Dialect::Book);
    let (data, closed) = section(&mut lines, in_pairs, report);
    if !closed && !data.is_empty() && !report.has_errors() {
        report.push(Problem::NoSeparator.into());
    }
    let (program, _) = section(&mut lines, false, report);

    let dialect = dialect.unwrap_or_else(|| detect(&data, report));
    let loop_test = if dialect == Dialect::Notes { LoopTest::UpTo } else { LoopTest::Below };
    let mut listing = Listing { dialect: Some(dialect), ..Listing::new(loop_test) };
    listing.variables = variables(&data, dialect, report);
    let has_labels = program.iter().any(|word| word.negative && word.fields().0 == 7);
    for word in program {
        match instruction(word, dialect, has_labels) {
            Ok(instruction) => listing.code.push(Line::new(instruction, word.span)),
            Err(problem) => report.add(word.span, problem),
        }
        if let (false, (7, [label @ 1..=999, 0, 0])) = (word.negative, word.fields())
            && (dialect == Dialect::Notes || has_labels)
        {
            report.add(word.span, Problem::LoopShapedLikeLabel(label));
        }
    }
    (listing, lines)
}

/// The words up to the next separator, and whether there was one.
///
/// In a section known to be `in_pairs`, a variable's value may be all nines.
fn section(lines: &mut &[Piece], in_pairs: bool, report: &mut Diagnostics) -> (Vec<Word>, bool) {
    let mut words = Vec::new();
    while let Some(line) = lines.split_off_first() {
        let is_value = in_pairs && words.len() % 2 == 1;
        match leading_word(*line) {
            Some(Ok(word)) if word.is_separator() && !is_value => return (words, true),
            Some(Ok(word)) => words.push(word),
            Some(Err((span, problem))) => report.add(span, problem),
            None if first_keyword(*line).is_some() => return (words, true),
            None => report.add(line.trim().span, Problem::NotAWord(line.text.trim())),
        }
    }
    (words, false)
}

/// The name or address, and the length, that a card would declare in a dialect of pairs.
fn declaration(word: Word, dialect: Dialect) -> Option<(u16, usize)> {
    match (word.negative, word.fields(), dialect) {
        (false, (0, [name, length, 0]), Dialect::BookVars) => Some((name, length.into())),
        (false, (0, [0, length, address]), Dialect::Notes) => Some((address, length.into())),
        _ => None,
    }
}

fn detect(data: &[Word], report: &mut Diagnostics) -> Dialect {
    let fits = |dialect| {
        let mut seen = HashSet::new();
        let is_new = |card: &Word| {
            declaration(*card, dialect).is_some_and(|(name, _)| seen.insert(name))
                && (card.digits == 10 || card.spaced)
        };
        data.len().is_multiple_of(2)
            && data.first().and_then(|&card| declaration(card, dialect)).is_some_and(|(_, n)| n > 0)
            && data.iter().step_by(2).all(is_new)
    };
    match (fits(Dialect::BookVars), fits(Dialect::Notes)) {
        (true, true) => {
            report.add(data[0].span, Problem::AmbiguousDialect(data[0].value()));
            Dialect::Book
        }
        (true, false) => Dialect::BookVars,
        (false, true) => Dialect::Notes,
        (false, false) => Dialect::Book,
    }
}

fn variables(data: &[Word], dialect: Dialect, report: &mut Diagnostics) -> Vec<Variable> {
    let numbered = |number: u16, card: &Word, value: &Word| Variable {
        address: (dialect != Dialect::BookVars).then_some(number),
        value: value.value(),
        ..Variable::new(format!("{number:03}"), card.span)
    };
    if dialect == Dialect::Book {
        if let Some(card) = data.get(MEMORY) {
            report.add(card.span, Problem::TooMuchData(data.len()));
        }
        return (0..MEMORY as u16).zip(data).map(|(at, card)| numbered(at, card, card)).collect();
    }
    let mut variables = Vec::new();
    for pair in data.chunks(2) {
        match (declaration(pair[0], dialect), pair.get(1)) {
            (Some((number, length)), Some(value)) => {
                variables.push(numbered(number, &pair[0], value).sized(length));
            }
            (Some(_), None) => report.add(pair[0].span, Problem::NoValue),
            (None, _) => report.add(pair[0].span, Problem::NotADeclaration(dialect)),
        }
    }
    variables
}

fn instruction(
    word: Word,
    dialect: Dialect,
    has_labels: bool,
) -> Result<Instruction, Problem<'static>> {
    if word.digits != 10 {
        return Err(Problem::DigitCount(word.digits));
    }
    let (digit, mut numbers) = word.fields();
    let op = Op::from_code(word.negative, digit).ok_or(Problem::NoSuchOperation(digit))?;
    if let (Op::Labl, [0, 0, label]) = (op, numbers) {
        numbers = [label, 0, 0];
    }
    let mut fields = [Operand::None, Operand::None, Operand::None];
    for (index, (role, number)) in op.fields().into_iter().zip(numbers).enumerate() {
        let is_name = match role {
            Field::Unused if number == 0 => continue,
            // The rest of it makes sense, and real decks have such a slip in code that never runs.
            Field::Unused if index == 1 && op.fields()[0] == Field::Cell && op != Op::Prnt => false,
            Field::Unused => return Err(Problem::UnusedField { op, index, numbers }),
            Field::Cell | Field::Array => dialect == Dialect::BookVars,
            Field::Target | Field::Label => has_labels,
        };
        fields[index] = match is_name {
            true => Operand::Name(format!("{number:03}")),
            false => Operand::Address(number),
        };
    }
    Ok(Instruction { op, fields })
}
