//! Reads a symbolic deck, in fixed columns or free.

use std::collections::HashSet;

use pippin_vm::pseudo::{Field, LoopTest, Op};

use super::cards::leading_word;
use super::mnemonics::{Keyword, keyword, meant};
use super::read::first_keyword;
use super::{Instruction, Listing, Operand, Variable};
use crate::lines::{Piece, is_digits};
use crate::problems::PseudoProblem as Problem;
use crate::{Diagnostics, Line, Span};

/// From this column on, a card in fixed columns holds only its comment.
const COMMENT_COLUMN: usize = 16;

type Mistake<'a> = (Span, Problem<'a>);

/// The listing, and the lines that are left for input cards.
pub(super) fn read<'a, 'b>(
    mut lines: &'b [Piece<'a>],
    report: &mut Diagnostics,
) -> (Listing, &'b [Piece<'a>]) {
    let mut listing = Listing::new(LoopTest::Below);
    declarations(&mut lines, &mut listing, report);
    let declared = listing.variables.iter().map(|variable| variable.name.to_uppercase()).collect();

    // STOP is the notes' separator too. It is that when nothing but input cards follows it.
    let last_statement = lines.iter().rposition(|line| first_keyword(*line).is_some());
    let end = lines.iter().position(|line| is_separator(*line)).filter(|&separator| {
        last_statement.is_none_or(|last| separator <= last + 1 || !is_stop(lines[last]))
    });
    let end = end.or(last_statement.filter(|&last| is_stop(lines[last]))).unwrap_or(lines.len());
    for line in &lines[..end] {
        match instruction(*line, &declared) {
            Ok(line) => listing.code.push(line),
            Err((span, problem)) => report.add(span, problem),
        }
    }
    (listing, lines.get(end + 1..).unwrap_or_default())
}

fn is_separator(line: Piece) -> bool {
    first_keyword(line) == Some(Keyword::Separator)
        || matches!(leading_word(line), Some(Ok(word)) if word.is_separator())
}

fn is_stop(line: Piece) -> bool {
    first_keyword(line) == Some(Keyword::Operation(Op::Stop))
}

/// Reads each `VAR` and its value, if it has one, and then the separator, if there is one.
fn declarations(lines: &mut &[Piece], listing: &mut Listing, report: &mut Diagnostics) {
    let mut awaits_value = false;
    while let [line, rest @ ..] = *lines {
        let next_is_data = rest.first().is_some_and(|next| {
            is_separator(*next)
                || first_keyword(*next) == Some(Keyword::Declaration)
                || is_stop(*next)
        });
        match (first_keyword(*line), leading_word(*line)) {
            (Some(Keyword::Declaration), _) => {
                match declaration(*line) {
                    Ok(variable) => listing.variables.push(variable),
                    Err((span, problem)) => report.add(span, problem),
                }
                awaits_value = true;
            }
            (_, Some(Ok(word))) if awaits_value && (!word.is_separator() || next_is_data) => {
                listing.variables.last_mut().into_iter().for_each(|last| last.value = word.value());
                awaits_value = false;
            }
            _ if is_separator(*line) || is_stop(*line) => {
                if is_stop(*line) {
                    listing.loop_test = LoopTest::UpTo;
                }
                *lines = rest;
                return;
            }
            (Some(_), _) => return,
            (None, Some(Ok(word))) => report.add(word.span, Problem::ValueWithoutVariable),
            (None, Some(Err((span, problem)))) => report.add(span, problem),
            (None, None) => {
                let (span, problem) = unknown_mnemonic(*line);
                report.add(span, problem);
                awaits_value = true;
            }
        }
        *lines = rest;
    }
}

/// `VAR name length`, perhaps with a fixed address: `VAR X 1 @042`.
fn declaration(line: Piece<'_>) -> Result<Variable, Mistake<'_>> {
    let words: Vec<Piece> = line.words().skip(1).take(3).collect();
    let [name, length, rest @ ..] = &words[..] else {
        return Err((line.trim().span, Problem::BadDeclaration));
    };
    let length = length.text.parse().or(Err((length.span, Problem::BadDeclaration)))?;
    let mut variable = Variable::new(name.text.into(), name.span).sized(length);
    match rest.first().map(|word| (operand(word.text), word)) {
        Some((Operand::Address(address), _)) => variable.address = Some(address),
        Some((_, word)) if word.text != "000" && word.text.parse::<i64>().is_ok() => {
            return Err((word.span, Problem::BadDeclaration));
        }
        _ => {}
    }
    Ok(variable)
}

fn instruction<'a>(
    line: Piece<'a>,
    declared: &HashSet<String>,
) -> Result<Line<Instruction>, Mistake<'a>> {
    // Some courses fill the unused fields with 000.
    let mut words = line.words().filter(|word| word.text != "000");
    let (op, mut span) = match words.next().map(|word| (keyword(word.text), word.span)) {
        Some((Some(Keyword::Operation(op)), span)) => (op, span),
        Some((Some(Keyword::Declaration), span)) => return Err((span, Problem::LateDeclaration)),
        _ => return Err(unknown_mnemonic(line)),
    };
    let mut fields = [Operand::None, Operand::None, Operand::None];
    for (field, role) in fields.iter_mut().zip(op.fields()) {
        if role != Field::Unused {
            let word = words.next().ok_or((span, Problem::OperandCount(op)))?;
            (*field, span) = (operand(word.text), span.to(word.span));
        }
    }
    // What follows is a bare comment, unless it looks like one operand too many.
    if let Some(extra) = words.next() {
        let in_comment_column =
            extra.span.start - line.span.start >= COMMENT_COLUMN && extra.span.start - span.end > 1;
        if !in_comment_column
            && (declared.contains(&extra.text.to_uppercase()) || is_digits(extra.text))
        {
            return Err((extra.span, Problem::OperandCount(op)));
        }
    }
    Ok(Line::new(Instruction { op, fields }, span))
}

fn operand(word: &str) -> Operand {
    let address = word.strip_prefix('@').and_then(|digits| digits.parse().ok());
    address.filter(|&address| address < 1000).map_or(Operand::Name(word.into()), Operand::Address)
}

fn unknown_mnemonic(line: Piece<'_>) -> Mistake<'_> {
    let word = line.words().next().unwrap_or(line);
    (word.span, Problem::UnknownMnemonic { word: word.text, nearest: meant(word.text) })
}
