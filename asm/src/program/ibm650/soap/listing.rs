//! Has the free cells of a SOAP program chosen, and makes its listing.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use pippin_vm::ibm650::{BRANCH, COUNTER, DRUM, FETCHED, FIRST_FREE, Op, RESUME, StopCode, Word};

use super::super::placement::{self, Area, Cell, Instruction};
use super::super::{Entry, Listing, interpreter};
use super::assembler::{Assembled, Symbolic};
use super::line::{Operation, Pseudo};
use super::origin::{Mover, card_cells};
use super::problems::SoapProblem as Problem;
use crate::{Diagnostics, Line, Role, Symbol};

/// A program is assembled once, so its search can be long.
const EFFORT: usize = 1_000_000;

/// The listing, and the cell of its first instruction.
pub(super) fn place(
    program: &Assembled,
    origin: u16,
    resident: Option<&Listing>,
    report: &mut Diagnostics,
) -> Option<(Listing, Option<u16>)> {
    let is_instruction = |word: &&Symbolic| word.op().is_some() || leads_on(word, program);
    let Some(first) = program.words.iter().find(is_instruction).or(program.words.first()) else {
        report.push(Problem::NoWords.into());
        return None;
    };
    let areas = areas(program, origin, resident);
    let chosen = (areas.len() <= DRUM)
        .then(|| placement::place(&instructions(program, first.at), &areas, EFFORT));
    let Some(chosen) = chosen.flatten() else {
        report.push(Problem::DrumFull { cells: areas.len(), origin }.into());
        return None;
    };
    let mover = Mover::new(program, &chosen, layer_cells(program), origin, report);

    let mut listing = Listing { origin, ..Listing::default() };
    for word in program.words.iter().filter(|word| !matches!(word.at, Cell::Fixed(8001..))) {
        let [data, next] = mover.addresses(word);
        let entry = Entry {
            address: mover.location(word.at),
            word: Word::from_fields(word.line.is_negative, word.code, data, next),
        };
        let comment = Some(word.line.remark.to_string()).filter(|remark| !remark.is_empty());
        listing.words.retain(|earlier| earlier.instruction.address != entry.address);
        listing.words.push(Line { comment, ..Line::new(entry, word.line.span) });
    }
    let stored: HashSet<Cell> = program
        .words
        .iter()
        .filter_map(|word| match word.is_order() {
            true => Some(word.next).filter(|next| !has_word(program, *next)),
            false => word.op().is_some_and(Op::stores).then_some(word.data),
        })
        .collect();
    for &(name, cell) in
        program.names.iter().filter(|(_, cell)| !matches!(cell, Cell::Fixed(2000..)))
    {
        let (name, address) = (name.text.to_uppercase().replace(' ', "_"), mover.location(cell));
        if !listing.names.contains_key(&address) {
            let symbol = Symbol {
                name: name.clone(),
                address: address.into(),
                length: None,
                role: Role::Scratch,
            };
            listing.symbols.extend(stored.contains(&cell).then_some(symbol));
            listing.names.insert(address, name);
        }
    }
    // A program that begins with a floating order is started as a listing would be.
    let begins_with_order = program.words.first().is_some_and(Symbolic::is_order);
    Some((listing, (!begins_with_order || enters_layer(program)).then(|| mover.location(first.at))))
}

fn has_word(program: &Assembled, cell: Cell) -> bool {
    program.words.iter().any(|word| word.at == cell)
}

/// Whether a word in digits is an instruction: it has an operation's code, and somewhere to go next.
fn leads_on(word: &Symbolic, program: &Assembled) -> bool {
    let is_written = !word.line.is_negative && !word.line.next.text.is_empty();
    let has_next = matches!(word.next, Cell::Fixed(COUNTER | BRANCH | RESUME | FETCHED))
        || word.next != word.at && word.next != Cell::Fixed(0) && has_word(program, word.next);
    is_written && Op::from_code(word.code).is_some_and(|op| op != Op::Noop) && has_next
}

/// The cells of the floating layer, if the program uses that and is not itself an interpreter.
fn layer_cells(program: &Assembled) -> Range<u16> {
    let is_used = enters_layer(program)
        || program.words.first().is_some_and(Symbolic::is_order)
        || program.words.iter().any(|word| {
            matches!(word.next, Cell::Fixed(RESUME | FETCHED)) && !word.line.next.text.is_empty()
                || word.is_order() && matches!(word.data, Cell::Free(_))
        });
    0..if is_used && !has_word(program, Cell::Fixed(RESUME)) { FIRST_FREE } else { 0 }
}

/// Whether the program goes to the floating layer.
fn enters_layer(program: &Assembled) -> bool {
    program
        .words
        .iter()
        .any(|word| word.op().is_some() && matches!(word.next, Cell::Fixed(COUNTER | BRANCH)))
}

/// The words that may be run. One that is written as digits is a constant, unless something goes to it.
fn instructions(program: &Assembled, start: Cell) -> Vec<Instruction> {
    let branches =
        program.words.iter().filter(|word| Op::from_code(word.code).is_some_and(Op::branches));
    let targets: HashSet<Cell> =
        program.words.iter().map(|word| word.next).chain(branches.map(|word| word.data)).collect();
    let instruction = |word: &Symbolic| {
        let op =
            word.op()
                .or(Op::from_code(word.code)
                    .filter(|_| targets.contains(&word.at) || word.at == start))?;
        let entries = if word.at == start { 1.0 } else { 0.0 };
        Some(Instruction { at: word.at, op, data: word.data, next: word.next, entries })
    };
    program.words.iter().filter_map(instruction).collect()
}

/// Where each free cell may go.
fn areas(program: &Assembled, origin: u16, resident: Option<&Listing>) -> Vec<Area> {
    // SOAP II leaves it to the programmer to reserve the cells that have numbers. We keep clear of them all.
    let mut taken = program.region_cells.clone();
    taken.extend(card_cells(program));
    let has_addresses = |word: &&Symbolic| {
        word.op().is_some()
            || word.line.is_negative && word.line.operation != Operation::Pseudo(Pseudo::Letters)
    };
    let addresses = program.words.iter().filter(has_addresses).flat_map(|word| {
        [
            Some(word.data).filter(|_| !word.op().is_some_and(Op::ignores_address)),
            Some(word.next).filter(|_| word.op() != Some(Op::Stop)),
        ]
    });
    let named = program.names.iter().map(|(_, cell)| *cell);
    let cells: Vec<Cell> =
        program.words.iter().map(|word| word.at).chain(named).chain(addresses.flatten()).collect();
    taken.extend(
        cells
            .iter()
            .filter_map(|cell| if let Cell::Fixed(address) = cell { Some(address) } else { None }),
    );
    taken.extend(resident.into_iter().flat_map(interpreter::private_cells));
    taken.extend(layer_cells(program));
    // A stop that has one of these as its address would be taken for a fault.
    taken.extend(StopCode::OutOfBounds as u16..=StopCode::BadJump as u16);

    // While 0000 is empty, a jump to any empty cell is noticed.
    taken.insert(0);

    let last = (DRUM as u16).saturating_sub(origin);
    let area = |reserved: &BTreeSet<u16>| {
        (0..last).filter(|cell| !taken.contains(cell) && !reserved.contains(cell)).collect::<Area>()
    };
    let mut areas = std::collections::HashMap::new();
    program
        .free_cells
        .iter()
        .map(|&stage| *areas.entry(stage).or_insert_with(|| area(&program.reservations[stage])))
        .collect()
}
