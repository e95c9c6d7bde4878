//! Warns of what is legal in a hand-written program but seldom meant.

use std::collections::BTreeSet;

use pippin_vm::pippin::{FIRST_VARIABLE, Instruction, Op};

use super::problems::PippinProblem as Problem;
use super::rewriting::{destinations, is_rewritten, owner_of, rewriters};
use super::{Listing, Operand, TEMPORARIES};
use crate::{Diagnostics, Image, Program, nearest};

/// Adds warnings about a listing and the program assembled from it.
pub fn lint(listing: &Listing, program: &Program, report: &mut Diagnostics) {
    let Image::Pippin(image) = &program.image else { return };
    let code = image.decoded();
    let span = |index: usize| program.code[index].span;
    let has_halt = code.iter().any(|instruction| instruction.op == Op::Hlt);

    for (index, &Instruction { op, immediate, operand }) in code.iter().enumerate() {
        let (address, end) = (usize::from(operand), 2 * code.len());
        if is_meant_to_change(&code, index, listing, program) {
            continue;
        }
        if op.jumps() {
            if address > end || address == end && has_halt {
                report.add(span(index), Problem::JumpPastEnd { target: address, last: end - 2 });
            }
        } else if op.has_operand() && !immediate && address < FIRST_VARIABLE {
            let owner = owner_of(&code, address);
            if !owner.is_some_and(|owner| is_meant_to_change(&code, owner, listing, program)) {
                report.add(span(index), Problem::UsesProgramBytes { op, address });
            }
        }
    }

    let reached = reachable(&code, |_| true);
    if let Some(last) = code.len().checked_sub(1) {
        let falls_off = reached.contains(&last) && !matches!(code[last].op, Op::Hlt | Op::Jmp);
        if falls_off || !has_halt && reached.iter().any(|&index| index > last) {
            report.add(span(last), Problem::MissingHalt);
        }
    }

    lint_names(&code, program, report);
    for cell in TEMPORARIES {
        let name = super::STANDARD_CELLS[usize::from(cell) - FIRST_VARIABLE];
        let is_cell = |text: String| text.eq_ignore_ascii_case(name) || text == cell.to_string();
        if listing.data.iter().any(|datum| is_cell(datum.cell.to_string())) {
            continue;
        }
        if let Some(index) = first_use_unwritten(&code, cell, program) {
            report.add(span(index), Problem::UnwrittenTemporary(name));
        }
    }
}

/// Whether a store into an instruction's address looks like indexing or a call, and not like a slip.
fn is_meant_to_change(
    code: &[Instruction],
    index: usize,
    listing: &Listing,
    program: &Program,
) -> bool {
    let own = code[index];
    let is_element = program.symbol_at(own.operand.into()).is_some_and(|at| at.length.is_some());
    let written = listing.code.get(index).map(|line| &line.instruction.operand);
    let is_numbered = matches!(written, Some(Operand::Address(at)) if *at >= TEMPORARIES.end);
    rewriters(code, index).filter(|store| *store != index).any(|store| {
        let before = store.checked_sub(1).map(|at| code[at]);
        let number = before.filter(|own| own.immediate && matches!(own.op, Op::Lod | Op::Add));
        let address = number.map(|own| (own.op, usize::from(own.operand)));
        match own.op.jumps() {
            true => address.is_some_and(|(_, at)| at % 2 == 0 && at <= 2 * code.len()),
            false => {
                let adds_base = matches!(address, Some((Op::Add, FIRST_VARIABLE..255)));
                !own.immediate && (is_element || is_numbered || adds_base)
            }
        }
    })
}

/// A misspelt name makes a new variable, which is then read and never written.
fn lint_names(code: &[Instruction], program: &Program, report: &mut Diagnostics) {
    let is_stored =
        |address: usize| code.iter().any(|i| i.op == Op::Sto && usize::from(i.operand) == address);
    let stored = || {
        program
            .symbols
            .iter()
            .filter(|symbol| is_stored(symbol.address))
            .map(|symbol| &*symbol.name)
    };
    for symbol in program.symbols.iter().filter(|symbol| symbol.length.is_none()) {
        let is_use = |i: &Instruction| {
            !i.immediate && !i.op.jumps() && usize::from(i.operand) == symbol.address
        };
        let Some(span) = code.iter().position(is_use).map(|index| program.code[index].span) else {
            continue;
        };
        if symbol.name == "ACC" {
            report.add(span, Problem::NamedAcc);
        } else if symbol.name.len() > 2
            && !is_stored(symbol.address)
            && !symbol.name.ends_with(|c: char| c.is_ascii_digit())
            && let Some(meant) = nearest(&symbol.name, stored())
        {
            report.add(span, Problem::NeverStored { name: &symbol.name, meant });
        }
    }
}

/// The addresses of the variables that can be read before anything is stored in them.
pub fn inputs(program: &Program) -> Vec<usize> {
    let Image::Pippin(image) = &program.image else { return Vec::new() };
    let code = image.decoded();
    (128..=u8::MAX)
        .filter(|&cell| first_use_unwritten(&code, cell, program).is_some())
        .map(usize::from)
        .collect()
}

fn first_use_unwritten(code: &[Instruction], cell: u8, program: &Program) -> Option<usize> {
    let uses = |index: usize| code[index].operand == cell && !code[index].immediate;
    let indexes = |index: usize| {
        let array = program.symbol_at(code[index].operand.into());
        is_rewritten(code, index) && array.is_some_and(|own| own.cells().contains(&cell.into()))
    };
    let reads = |&index: &usize| {
        code.get(index).is_some_and(|i| i.op.reads_operand() && (uses(index) || indexes(index)))
    };
    let stores =
        |index: usize| code[index].op == Op::Sto && uses(index) && !is_rewritten(code, index);
    reachable(code, |index| !stores(index)).into_iter().find(reads)
}

/// The instructions that can be reached from the start by going through those that `pass`.
fn reachable(code: &[Instruction], pass: impl Fn(usize) -> bool) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([0]);
    loop {
        let mut next = Vec::new();
        for &index in reached.range(..code.len()).filter(|index| pass(**index)) {
            if code[index].op.jumps() {
                // A function goes back only to a call that has been made.
                let is_open = |store: Option<usize>| store.is_none_or(|at| reached.contains(&at));
                let all = destinations(code, index).into_iter();
                next.extend(all.filter(|(_, store)| is_open(*store)).map(|(to, _)| to));
            }
            if !matches!(code[index].op, Op::Jmp | Op::Hlt) {
                next.push(index + 1);
            }
        }
        if next.iter().all(|index| reached.contains(index)) {
            return reached;
        }
        reached.extend(next);
    }
}
