//! Turns a loaded deck back into a symbolic listing.

use std::collections::BTreeMap;

use pippin_vm::Number;
use pippin_vm::pseudo::{Field, MEMORY, Op};

use super::{Deck, Dialect, Instruction, Listing, Operand, Variable, shorten_names};
use crate::{Image, Line, Program, Span, Symbol};

/// A listing that means the same as this program, or `None` if it is not pseudo-code.
///
/// Absolute jumps are given labels, which moves the instructions after them, unless one of them
/// leads out of the program.
pub fn disassemble(program: &Program) -> Option<Listing> {
    let Image::Pseudo(deck) = &program.image else { return None };
    let mut listing = Listing::new(deck.image.loop_test);
    listing.origin = deck.image.origin;
    listing.cards = deck.cards.clone();
    listing.whole_division = deck.whole_division;
    listing.dialect = deck.dialect.filter(|dialect| *dialect == Dialect::Book);
    listing.variables = declarations(program, deck);

    let instructions = &deck.image.program;
    let mut labels: BTreeMap<usize, String> =
        program.labels.iter().map(|(name, address)| (*address, name.clone())).collect();
    let jumps = instructions.iter().filter(|jump| jump.op.fields()[2] == Field::Target);
    let targets = jumps.map(|jump| usize::from(jump.fields[2]));
    let fits = 2 * instructions.len() - listing.origin < MEMORY;
    let addresses = listing.origin..=instructions.len();
    if labels.is_empty() && fits && targets.clone().all(|target| addresses.contains(&target)) {
        labels.extend(targets.map(|target| (target, format!("L{target}"))));
    }

    let line = |op, fields| Line::new(Instruction { op, fields }, Span::default());
    for address in addresses {
        if let Some(name) = labels.get(&address) {
            let fields = [Operand::Name(name.clone()), Operand::None, Operand::None];
            listing.code.push(line(Op::Labl, fields));
        }
        let Some(instruction) = instructions.get(address).filter(|i| i.op != Op::Labl) else {
            continue;
        };
        let operand = |index: usize| {
            let number = instruction.fields[index];
            let name = match instruction.op.fields()[index] {
                Field::Unused if number != 0 => None,
                Field::Unused | Field::Label => return Operand::None,
                Field::Target => labels.get(&number.into()),
                Field::Cell | Field::Array => {
                    listing.variables.iter().find(|v| v.address == Some(number)).map(|v| &v.name)
                }
            };
            name.map_or(Operand::Address(number), |name| Operand::Name(name.clone()))
        };
        let fields = [0, 1, 2].map(operand);
        let caption = program.captions.get(&address).cloned();
        listing.captions.extend(caption.map(|caption| (listing.code.len(), caption)));
        listing.code.push(line(instruction.op, fields));
    }
    free_addresses(&mut listing);
    shorten_names(&mut listing);
    Some(listing)
}

/// The variables that the deck declares, each with its address.
pub(super) fn declarations(program: &Program, deck: &Deck) -> Vec<Variable> {
    let is_declared = |symbol: &&Symbol| {
        deck.dialect == Some(Dialect::Book)
            || deck.image.bounds.contains(&symbol.cells())
            || deck.value(symbol.address) != Number::ZERO
    };
    let variable = |symbol: &Symbol| Variable {
        address: Some(symbol.address as u16),
        length: symbol.length,
        value: deck.image.data[symbol.address],
        decimal: deck.decimal(symbol.address).map(|value| (value, Span::default())),
        ..Variable::new(symbol.name.clone(), Span::default())
    };
    program.symbols.iter().filter(is_declared).map(variable).collect()
}

/// Drops each address that the assembler would choose anyway.
fn free_addresses(listing: &mut Listing) {
    let total: usize = listing.variables.iter().map(|v| v.length.unwrap_or(1)).sum();
    let mut next = if listing.dialect.is_some() || total > 900 { 0 } else { 100 };
    for variable in &mut listing.variables {
        let address = variable.address.map_or(next, usize::from);
        variable.address.take_if(|_| address == next);
        next = address + variable.length.unwrap_or(1);
    }
}
