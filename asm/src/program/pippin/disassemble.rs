//! Turns bytes back into a listing.

use std::collections::BTreeSet;

use pippin_vm::pippin::{self as vm, FIRST_VARIABLE};

use super::{Datum, Instruction, Listing, Operand, STANDARD_CELLS, standard_address};
use crate::{Image, Label, Line, Program, Span, Symbol};

/// The listing that assembles to this program, or `None` if it is not for PIPPIN.
pub fn disassemble(program: &Program) -> Option<Listing> {
    let Image::Pippin(image) = &program.image else { return None };
    let code = image.decoded();
    let targets: BTreeSet<usize> = code
        .iter()
        .filter(|instruction| instruction.op.jumps())
        .map(|jump| usize::from(jump.operand))
        .filter(|&target| target < 2 * code.len())
        .collect();
    let label = |address: usize| format!("L{address}");

    let mut listing = Listing { division: image.division, ..Listing::default() };
    for decoded in code {
        let mut instruction = named(decoded, program);
        if decoded.op.jumps() && targets.contains(&decoded.operand.into()) {
            instruction.operand = Operand::Name(label(decoded.operand.into()));
        }
        listing.code.push(Line::new(instruction, Span::default()));
    }
    for target in targets {
        listing.labels.push(Label {
            name: label(target),
            index: target / 2,
            span: Span::default(),
        });
    }
    for (address, value) in starting_values(image) {
        listing.data.push(Datum { cell: cell(address, program), value, span: Span::default() });
    }
    listing.names = own_names(program)
        .map(|symbol| (symbol.name.clone(), Operand::Address(symbol.address as u8)))
        .collect();
    listing.arrays = arrays(program).cloned().collect();
    Some(listing)
}

pub(super) fn arrays(program: &Program) -> impl Iterator<Item = &Symbol> {
    program.symbols.iter().filter(|symbol| symbol.length.is_some())
}

/// The variables that do not start at 0.
pub(super) fn starting_values(image: &vm::Image) -> impl Iterator<Item = (u8, i8)> {
    let cells = (128..=u8::MAX).map(|address| (address, image.memory[usize::from(address)] as i8));
    cells.filter(|&(_, value)| value != 0)
}

/// The single cells whose names could not be guessed from their addresses.
pub(super) fn own_names(program: &Program) -> impl Iterator<Item = &Symbol> {
    program.symbols.iter().filter(|symbol| {
        let is_standard = standard_address(&symbol.name).map(usize::from) == Some(symbol.address);
        (!is_standard || is_confusable(symbol, program))
            && symbol.name != symbol.address.to_string()
            && symbol.length.is_none()
    })
}

fn is_confusable(symbol: &Symbol, program: &Program) -> bool {
    let upper = symbol.name.to_uppercase();
    program.symbols.iter().any(|other| other != symbol && other.name.to_uppercase() == upper)
}

/// Two bytes as an instruction of this program would be written.
pub(super) fn describe(bytes: [u8; 2], program: &Program) -> String {
    vm::Instruction::decode(bytes).map_or("???".into(), |i| named(i, program).to_string())
}

/// An instruction with no names but the machine's own.
pub(super) fn symbolic(vm::Instruction { op, immediate, operand }: vm::Instruction) -> Instruction {
    let standard =
        usize::from(operand).checked_sub(FIRST_VARIABLE).and_then(|i| STANDARD_CELLS.get(i));
    let operand = match standard {
        _ if !op.has_operand() => Operand::None,
        _ if immediate => Operand::Value(operand as i8),
        Some(name) if !op.jumps() => Operand::Name((*name).into()),
        _ => Operand::Address(operand),
    };
    Instruction { op, operand }
}

fn named(decoded: vm::Instruction, program: &Program) -> Instruction {
    match symbolic(decoded) {
        Instruction { op, operand: Operand::Address(address) } if !op.jumps() => {
            Instruction { op, operand: cell(address, program) }
        }
        instruction => instruction,
    }
}

fn cell(address: u8, program: &Program) -> Operand {
    if let Some(name) = STANDARD_CELLS.get(usize::from(address).wrapping_sub(FIRST_VARIABLE)) {
        return Operand::Name((*name).into());
    }
    let is_usable = |symbol: &&Symbol| {
        standard_address(&symbol.name).is_none() && !is_confusable(symbol, program)
    };
    let symbol = own_names(program).find(|symbol| symbol.address == usize::from(address));
    symbol.filter(is_usable).map_or(Operand::Address(address), |s| Operand::Name(s.name.clone()))
}
