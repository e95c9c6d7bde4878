//! Reads one line: `[address] [label:] [bits] [MNEMONIC operand] [bits]`, or a starting value.

use logos::Logos;
use pippin_vm::pippin::Op;

use super::{Datum, Instruction, Operand, bits};
use crate::Span;
use crate::lines::{Piece, is_digits};
use crate::problems::PippinProblem as Problem;

pub(super) const COMMENT_MARKS: [&str; 5] = [";", "//", "--", "/*", " - "];

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
pub(super) enum Kind {
    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}$]*")]
    Name,
    #[regex(r"[+-]?[0-9][0-9A-Za-z_]*(\.[0-9]+)?")]
    Number,
    #[token("#")]
    Hash,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

/// All that a line says. Any part may be missing.
#[derive(Default)]
pub(super) struct Parsed<'a> {
    pub(super) address: Option<(usize, Span)>,
    pub(super) labels: Vec<Token<'a>>,
    pub(super) instruction: Option<(Instruction, Span)>,
    pub(super) bits: Option<([u8; 2], Span)>,
    pub(super) datum: Option<Datum>,
}

pub(super) type Mistake<'a> = (Span, Problem<'a>);

pub(super) fn mnemonic(word: &str) -> Option<Op> {
    const NAMES: [&str; 14] = [
        "ADD", "SUB", "MUL", "DIV", "LOD", "STO", "AND", "NOT", "CPZ", "CPL", "JMP", "JMZ", "NOP",
        "HLT",
    ];
    NAMES.iter().position(|name| name.eq_ignore_ascii_case(word)).map(|index| Op::ALL[index])
}

/// Whether a line is a well-formed instruction.
pub(crate) fn is_instruction(line: &str) -> bool {
    parse(&tokens(Piece::whole(line)))
        .is_ok_and(|parsed| parsed.instruction.is_some() || parsed.bits.is_some())
}

/// The second instruction of `LOD #3; STO X`, whose author took the `;` for a separator.
pub(super) fn instruction_in_comment(line: Piece<'_>) -> Option<Span> {
    let (code, comment) =
        line.text.split_once(';').filter(|(code, _)| !code.ends_with([' ', '\t']))?;
    let instruction = |text| parse(&tokens(line.part(text))).ok()?.instruction;
    let ((first, _), (second, span)) = (instruction(code)?, instruction(comment)?);
    // A comment may well repeat its instruction, or begin with the word "add".
    let word = &line.text[span.start - line.span.start..][..3];
    let is_prose = word != word.to_uppercase() && code.contains(&first.op.to_string());
    (first.op != second.op && !is_prose).then_some(span)
}

/// The tokens before any comment.
pub(super) fn tokens(line: Piece<'_>) -> Vec<Token<'_>> {
    let code = line.before(&COMMENT_MARKS);
    let mut tokens: Vec<Token> = Vec::new();
    for (kind, range) in Kind::lexer(code.text).spanned() {
        let Some(text) = code.text.get(range) else { continue };
        let kind = kind.unwrap_or(Kind::Other);
        // `#` marks a value only straight after a word that could be a mnemonic.
        let after_operation = tokens.last().is_some_and(|last| {
            last.kind == Kind::Comma || last.kind == Kind::Name && wants_operand(&tokens)
        });
        if kind == Kind::Hash && !after_operation {
            break;
        }
        tokens.push(Token { kind, text, span: code.part(text).span });
    }
    tokens
}

fn wants_operand(tokens: &[Token]) -> bool {
    match tokens {
        [.., before, _] if before.kind == Kind::Name && mnemonic(before.text).is_some() => false,
        [.., last] => mnemonic(last.text).is_none_or(Op::has_operand),
        [] => false,
    }
}

pub(super) fn parse<'a>(tokens: &[Token<'a>]) -> Result<Parsed<'a>, Mistake<'a>> {
    let mut parsed = Parsed::default();
    if let Some(datum) = datum(tokens) {
        parsed.datum = Some(datum?);
        return Ok(parsed);
    }
    let mut rest = tokens;
    if let [first, after @ ..] = rest
        && is_digits(first.text)
        && bits::count_groups(rest) == 0
        && let Ok(address) = first.text.parse()
    {
        parsed.address = Some((address, first.span));
        let is_punctuation = after.first().is_some_and(|next| [":", ".", ")"].contains(&next.text));
        rest = &after[usize::from(is_punctuation)..];
    }
    while let [name, colon, after @ ..] = rest
        && (name.kind, colon.kind) == (Kind::Name, Kind::Colon)
    {
        parsed.labels.push(*name);
        rest = after;
    }
    take_bits(&mut rest, &mut parsed)?;
    if !rest.is_empty() {
        let (instruction, length) = instruction(rest)?;
        parsed.instruction = Some((instruction, rest[0].span.to(rest[length - 1].span)));
        rest = &rest[length..];
    }
    if parsed.bits.is_none() {
        take_bits(&mut rest, &mut parsed)?;
    }
    match (rest, &parsed.instruction) {
        ([first, ..], Some((instruction, _))) => {
            let span = first.span.to(rest[rest.len() - 1].span);
            let extra = rest.iter().find(|token| token.kind != Kind::Comma).unwrap_or(first).text;
            Err((span, Problem::ExtraOperand { instruction: instruction.clone(), extra }))
        }
        _ => Ok(parsed),
    }
}

/// `X: 3`, `X = 3`, `X 3` or `136: 3`.
fn datum<'a>(tokens: &[Token<'a>]) -> Option<Result<Datum, Mistake<'a>>> {
    let (cell, value, marked) = match tokens {
        [cell, mark, value] if matches!(mark.kind, Kind::Colon | Kind::Equals) => {
            (cell, value, true)
        }
        [cell, value] => (cell, value, false),
        _ => return None,
    };
    if value.kind != Kind::Number || bits::count_groups(&tokens[tokens.len() - 1..]) > 0 {
        return None;
    }
    let operand = match cell.kind {
        Kind::Name if marked || super::standard_address(cell.text).is_some() => {
            Operand::Name(cell.text.into())
        }
        Kind::Number if cell.text.len() == 3 => {
            Operand::Address(cell.text.parse().ok().filter(|&address| address >= 128)?)
        }
        _ => return None,
    };
    Some(byte(value).map(|byte| Datum {
        cell: operand,
        value: byte,
        span: cell.span.to(value.span),
    }))
}

fn take_bits<'a>(rest: &mut &[Token<'a>], parsed: &mut Parsed<'a>) -> Result<(), Mistake<'a>> {
    let (groups, after) = rest.split_at(bits::count_groups(rest));
    let (Some(first), Some(last)) = (groups.first(), groups.last()) else { return Ok(()) };
    let span = first.span.to(last.span);
    match bits::bytes(groups)?[..] {
        [address @ 128..=255, value] if after.is_empty() && parsed.instruction.is_none() => {
            parsed.datum =
                Some(Datum { cell: Operand::Address(address), value: value as i8, span });
        }
        [address, code, operand] => {
            parsed.address = Some((address.into(), first.span));
            parsed.bits = Some(([code, operand], span));
        }
        [code, operand] => parsed.bits = Some(([code, operand], span)),
        _ => {}
    }
    *rest = after;
    Ok(())
}

/// The instruction at the start of `tokens`, and how many of them it takes.
fn instruction<'a>(tokens: &[Token<'a>]) -> Result<(Instruction, usize), Mistake<'a>> {
    let word = tokens[0];
    let Some(op) = mnemonic(word.text) else {
        let before_mnemonic = tokens.get(1).is_some_and(|next| mnemonic(next.text).is_some());
        return Err(match word.kind {
            Kind::Name if before_mnemonic => (word.span, Problem::LabelWithoutColon(word.text)),
            _ => (word.span, Problem::UnknownMnemonic(word.text)),
        });
    };
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    let (operand, length) = match (kind(1), kind(2)) {
        _ if !op.has_operand() => (Operand::None, 1),
        (Some(Kind::Hash), Some(Kind::Number)) if op.takes_value() => {
            (Operand::Value(byte(&tokens[2])?), 3)
        }
        (Some(Kind::Hash), Some(Kind::Number)) => {
            let span = tokens[1].span.to(tokens[2].span);
            return Err((span, Problem::ValueNotAllowed { op, value: tokens[2].text }));
        }
        (Some(Kind::Hash), Some(Kind::Name)) => {
            let span = tokens[1].span.to(tokens[2].span);
            return Err((span, Problem::HashBeforeName { op, name: tokens[2].text }));
        }
        (Some(Kind::Name), _) => (Operand::Name(tokens[1].text.into()), 2),
        (Some(Kind::Number), _) if bits::count_groups(&tokens[1..2]) == 0 => {
            let Token { text, span, .. } = tokens[1];
            let address = text.parse().or(Err((span, Problem::NotAnAddress { op, text })))?;
            (Operand::Address(address), 2)
        }
        _ => return Err((tokens.get(1).unwrap_or(&word).span, Problem::MissingOperand(op))),
    };
    Ok((Instruction { op, operand }, length))
}

fn byte<'a>(token: &Token<'a>) -> Result<i8, Mistake<'a>> {
    token.text.parse().or(Err((token.span, Problem::NotAByte(token.text))))
}
