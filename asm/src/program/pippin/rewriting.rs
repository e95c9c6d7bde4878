//! Code that stores into an instruction's second byte, which is how PIPPIN indexes and returns.

use std::collections::BTreeSet;
use std::ops::Range;

use pippin_vm::pippin::{Division, FIRST_VARIABLE, Instruction, Op};

use crate::{Image, Program};

/// The stores into the operand of the instruction at `index`.
pub(super) fn rewriters(code: &[Instruction], index: usize) -> impl Iterator<Item = usize> {
    let rewrites = move |at: &usize| {
        code[*at].op == Op::Sto && usize::from(code[*at].operand) == 2 * index + 1
    };
    (0..code.len()).filter(rewrites)
}

pub(super) fn is_rewritten(code: &[Instruction], index: usize) -> bool {
    rewriters(code, index).next().is_some()
}

/// The instruction whose address byte this is. A number after `#` is no address.
pub(super) fn owner_of(code: &[Instruction], byte: usize) -> Option<usize> {
    let owner = code.get(byte / 2).filter(|own| own.op.has_operand() && !own.immediate);
    owner.filter(|_| byte % 2 == 1).map(|_| byte / 2)
}

/// The instructions just before a store that work only with numbers of their own, from the last `LOD #`.
fn lead_up(code: &[Instruction], store: usize) -> Range<usize> {
    let mut first = store;
    while first > 0 && code[first].op != Op::Lod {
        let Instruction { op, immediate, .. } = code[first - 1];
        if !immediate || !matches!(op, Op::Lod | Op::Add | Op::Sub) || is_rewritten(code, first - 1)
        {
            break;
        }
        first -= 1;
    }
    first..store
}

/// The bytes that a store can store, if its lead-up is run. An overflow stops the rest.
fn stored_bytes(code: &[Instruction], store: usize) -> BTreeSet<usize> {
    let run = |acc: i8| {
        code[lead_up(code, store)].iter().try_fold(acc, |acc, own| {
            i8::try_from(own.op.apply(acc, own.operand as i8, Division::Truncate)).ok()
        })
    };
    (i8::MIN..=i8::MAX).filter_map(run).map(|byte| usize::from(byte as u8)).collect()
}

/// Where the jump at `index` is meant to go, each with the store that sends it there, if one does.
pub(super) fn destinations(code: &[Instruction], index: usize) -> Vec<(usize, Option<usize>)> {
    let planted = |store: usize| {
        let bytes = stored_bytes(code, store);
        bytes.first().filter(|_| bytes.len() == 1).map(|byte| (byte / 2, Some(store)))
    };
    let mut found: Vec<_> = rewriters(code, index).filter_map(planted).collect();
    if found.is_empty() && is_rewritten(code, index) {
        // The address is worked out. It is that of a place to which no instruction falls through.
        let after_jumps = (0..code.len()).filter(|at| code[*at].op == Op::Jmp);
        found.extend(after_jumps.map(|at| (at + 1, None)));
    }
    found.push((usize::from(code[index].operand) / 2, None));
    found
}

/// For each store, its address and all the bytes that it can be made to reach, whatever was meant.
///
/// An address that is only stored in, so that its instruction can use it, is left out.
pub fn reach_of_stores(program: &Program) -> Vec<(usize, Range<usize>)> {
    let Image::Pippin(image) = &program.image else { return program.stores() };
    let code = &image.decoded();
    let operands = |index: usize| {
        let stored = rewriters(code, index).flat_map(|store| stored_bytes(code, store));
        stored.chain([code[index].operand.into()]).collect::<BTreeSet<usize>>()
    };
    let jumps = || (0..code.len()).filter(|at| code[*at].op.jumps());
    let landings: BTreeSet<usize> = jumps().flat_map(operands).map(|byte| byte / 2).collect();
    // A jump into the middle of a lead-up would get round its checks.
    let is_open = |index: usize| {
        rewriters(code, index)
            .any(|store| lead_up(code, store).any(|at| landings.contains(&(at + 1))))
    };
    let has_open_jump = jumps().any(is_open);
    let is_read = |byte: usize| {
        let reads = |own: &Instruction| own.op.reads_operand() && !own.immediate;
        code.iter().any(|own| reads(own) && usize::from(own.operand) == byte)
    };
    let reach = |index: usize| {
        let bytes = operands(index);
        let (first, last) = (*bytes.first()?, *bytes.last()?);
        match is_rewritten(code, index) {
            true if has_open_jump || is_open(index) || first < FIRST_VARIABLE => Some(0..256),
            false if owner_of(code, first).is_some() && !is_read(first) => None,
            _ => Some(first..last + 1),
        }
    };
    let stores = (0..code.len()).filter(|at| code[*at].op == Op::Sto);
    stores.filter_map(|index| Some((2 * index, reach(index)?))).collect()
}
