//! Warns of what is legal in a hand-written program but seldom meant.

use std::collections::BTreeSet;

use pippin_vm::pippin::{FIRST_VARIABLE, Instruction, Op};

use super::problems::PippinProblem as Problem;
use super::{Listing, TEMPORARIES};
use crate::{Diagnostics, Image, Program, nearest};

/// Adds warnings about a listing and the program assembled from it.
pub fn lint(listing: &Listing, program: &Program, report: &mut Diagnostics) {
    let Image::Pippin(image) = &program.image else { return };
    let code = image.decoded();
    let span = |index: usize| program.code[index].span;
    let has_halt = code.iter().any(|instruction| instruction.op == Op::Hlt);

    for (index, &Instruction { op, immediate, operand }) in code.iter().enumerate() {
        let (address, end) = (usize::from(operand), 2 * code.len());
        if op.jumps() {
            if address > end || address == end && has_halt {
                report.add(span(index), Problem::JumpPastEnd { target: address, last: end - 2 });
            }
        } else if op.has_operand() && !immediate && address < FIRST_VARIABLE {
            report.add(span(index), Problem::UsesProgramBytes { op, address });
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
        if let Some(index) = first_use_unwritten(&code, cell) {
            report.add(span(index), Problem::UnwrittenTemporary(name));
        }
    }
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
    for symbol in &program.symbols {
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
        .filter(|&cell| first_use_unwritten(&code, cell).is_some())
        .map(usize::from)
        .collect()
}

fn first_use_unwritten(code: &[Instruction], cell: u8) -> Option<usize> {
    let uses = |i: &Instruction| i.operand == cell && !i.immediate;
    let reads = |&index: &usize| code.get(index).is_some_and(|i| i.op.reads_operand() && uses(i));
    reachable(code, |i| !(i.op == Op::Sto && uses(i))).into_iter().find(reads)
}

/// The instructions that can be reached from the start by going through those that `pass`.
fn reachable(code: &[Instruction], pass: impl Fn(&Instruction) -> bool) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![0]);
    while let Some(index) = pending.pop() {
        let is_new = reached.insert(index);
        let Some(instruction) = code.get(index).filter(|i| is_new && pass(i)) else { continue };
        if instruction.op.jumps() {
            pending.push(usize::from(instruction.operand) / 2);
        }
        if !matches!(instruction.op, Op::Jmp | Op::Hlt) {
            pending.push(index + 1);
        }
    }
    reached
}
