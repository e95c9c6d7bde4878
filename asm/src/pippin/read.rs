//! Reads a file of PIPPIN assembly or binary text into a listing.

use std::collections::HashSet;

use pippin_vm::pippin::{self as vm, Division};

use super::disassemble::symbolic;
use super::line::{self, Parsed};
use super::{Instruction, Listing, Operand, standard_address, title};
use crate::directive::directives;
use crate::lines::Piece;
use crate::problems::PippinProblem as Problem;
use crate::prose::{self, Syntax};
use crate::{Diagnostics, Label, Line, Source, Span, markup};

/// Room for a long report around the 64 instructions.
const MAX_KILOBYTES: usize = 512;

/// Reads assembly, binary text, or the two side by side.
pub fn read(source: &Source, report: &mut Diagnostics) -> Option<Listing> {
    if source.text().len() > MAX_KILOBYTES << 10 {
        report.push(Problem::TooMuchText(MAX_KILOBYTES).into());
        return None;
    }
    let text = markup::strip(source.text(), line::is_instruction);
    let lines = || Piece::whole(&text).lines().map(line::tokens).filter(|line| !line.is_empty());
    let operands: HashSet<String> = lines()
        .filter_map(|tokens| line::parse(&tokens).ok()?.instruction)
        .map(|(instruction, _)| instruction.operand.to_string().to_uppercase())
        .collect();

    let syntax = Syntax {
        comment_marks: &line::COMMENT_MARKS,
        is_code: &line::is_instruction,
        could_be_code: &|line| title::could_be_code(line, &operands),
    };
    let text = prose::skip(source, &syntax, report);

    let mut reader = Reader::default();
    for tokens in Piece::whole(&text).lines().map(line::tokens).filter(|line| !line.is_empty()) {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let parsed = line::parse(&tokens);
        match parsed {
            Ok(parsed) => reader.take(parsed, span, report),
            Err((span, problem)) => {
                // It still takes its slot, so that the addresses after it are not all wrong.
                reader.slots += 1;
                report.add(span, problem);
            }
        }
    }
    for span in Piece::whole(&text).lines().filter_map(line::instruction_in_comment) {
        report.add(span, Problem::InstructionInComment);
    }
    reader.compare_with_bits(report);
    let mut listing = reader.listing;
    if listing.code.is_empty() && !report.has_errors() {
        report.push(Problem::NoInstructions.into());
    }
    read_directives(source, &mut listing, report);
    report.accept(listing)
}

#[derive(Default)]
struct Reader {
    listing: Listing,
    slots: usize,
    /// How far the address column was last off. One slip is reported once.
    slip: isize,
    /// The lines that give bits beside their mnemonics.
    doubled: Vec<(usize, [u8; 2], Span)>,
}

impl Reader {
    fn take(&mut self, parsed: Parsed, span: Span, report: &mut Diagnostics) {
        let index = self.listing.code.len();
        for label in &parsed.labels {
            self.listing.labels.push(Label { name: label.text.into(), index, span: label.span });
        }
        self.listing.data.extend(parsed.datum);
        let line = match (parsed.instruction, parsed.bits) {
            (Some((instruction, span)), bits) => {
                self.doubled.extend(bits.map(|(bytes, span)| (index, bytes, span)));
                Some(Line::new(instruction, span))
            }
            (None, Some((bytes, span))) => {
                let decoded = vm::Instruction::decode(bytes);
                if decoded.is_none() {
                    report.add(span, Problem::UnknownOpcode(bytes[0]));
                }
                decoded.map(|decoded| Line::new(symbolic(decoded), span))
            }
            (None, None) if parsed.address.is_some() && parsed.labels.is_empty() => {
                return report.add(span, Problem::LoneNumber);
            }
            (None, None) => return,
        };
        if let Some((written, span)) = parsed.address {
            let real = 2 * self.slots;
            let slip = (written as isize).wrapping_sub(real as isize);
            if std::mem::replace(&mut self.slip, slip) != slip && slip != 0 && !report.has_errors()
            {
                let counts_lines = written == self.slots || written == self.slots + 1;
                report.add(span, Problem::WrongAddress { written, real, counts_lines });
            }
        }
        self.slots += 1;
        self.listing.code.extend(line);
    }

    /// Checks bits against mnemonics. A name of the student's own takes its address from the bits.
    fn compare_with_bits(&mut self, report: &mut Diagnostics) {
        let Listing { code, labels, names, .. } = &mut self.listing;
        for &(index, bytes, span) in self.doubled.iter().take(vm::MAX_INSTRUCTIONS) {
            let Instruction { op, operand } = &code[index].instruction;
            let expected = match operand {
                Operand::None => Some(bytes[1]),
                Operand::Value(value) => Some(*value as u8),
                Operand::Address(address) => Some(*address),
                Operand::Name(name) if op.jumps() => {
                    let label = labels.iter().find(|label| label.name.eq_ignore_ascii_case(name));
                    label.map_or(Some(bytes[1]), |label| u8::try_from(2 * label.index).ok())
                }
                Operand::Name(name) => {
                    standard_address(name).or_else(|| pin(names, name, bytes[1]))
                }
            };
            let immediate = matches!(operand, Operand::Value(_));
            let encoded = expected.map(|operand| vm::Instruction { op: *op, immediate, operand });
            if encoded.map(vm::Instruction::encode) != Some(bytes) {
                let written = code[index].instruction.clone();
                let decoded = vm::Instruction::decode(bytes).map(symbolic);
                let right = encoded.map(vm::Instruction::encode);
                report.add(span, Problem::BitsDisagree { written, decoded, right });
            }
        }
    }
}

/// The address of `name`, which becomes `address` if both are still free.
fn pin(names: &mut Vec<(String, Operand)>, name: &str, address: u8) -> Option<u8> {
    match names.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, Operand::Address(pinned))) => Some(*pinned),
        _ if address < 128 || names.iter().any(|(_, at)| *at == Operand::Address(address)) => None,
        _ => {
            names.push((name.into(), Operand::Address(address)));
            Some(address)
        }
    }
}

fn read_directives(source: &Source, listing: &mut Listing, report: &mut Diagnostics) {
    for directive in directives(source) {
        match (directive.key, &directive.arguments[..]) {
            ("division", ["floor"]) => listing.division = Division::Floor,
            ("variable", &[name, cell]) => {
                let cell = cell.parse().map_or(Operand::Name(cell.into()), Operand::Address);
                listing.names.push((name.into(), cell));
            }
            _ => directive.reject("`@variable NAME CELL` and `@division floor`", report),
        }
    }
}
