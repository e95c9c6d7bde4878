//! Where control can go, and which values are still wanted there.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use pippin_asm::Span;

use super::{Code, Tac};
use crate::tree::VarId;

/// For each instruction, those that can come next. The end of the program is the index past the last.
pub(crate) fn successors(code: &Code) -> Vec<Vec<usize>> {
    let instructions = || code.instructions.iter().map(|(tac, _)| *tac).enumerate();
    let label =
        |(index, tac)| if let Tac::Label(label) = tac { Some((label, index)) } else { None };
    let places: HashMap<_, _> = instructions().filter_map(label).collect();
    let next = |(index, tac): (usize, Tac)| {
        let falls_through = !matches!(tac, Tac::Jump(_));
        let jump = tac.target().map(|label| places[&label]);
        falls_through.then_some(index + 1).into_iter().chain(jump).collect()
    };
    instructions().map(next).collect()
}

/// Before each instruction, the variables whose values may yet be read; the last set is `at_end`.
pub(crate) fn liveness(code: &Code, at_end: FixedBitSet) -> Vec<FixedBitSet> {
    let successors = successors(code);
    let mut live = vec![FixedBitSet::with_capacity(code.variables.len()); successors.len()];
    live.push(at_end);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, (tac, _)) in code.instructions.iter().enumerate().rev() {
            let mut before = FixedBitSet::with_capacity(code.variables.len());
            successors[index].iter().for_each(|&next| before.union_with(&live[next]));
            tac.writes().into_iter().for_each(|written| before.remove(written.0));
            before.extend(tac.reads().into_iter().map(|read| read.0));
            changed |= before != live[index];
            live[index] = before;
        }
    }
    live
}

/// The variables that can be read before they are assigned, each with a place where it is read.
pub(crate) fn inputs(code: &Code) -> Vec<(VarId, Span)> {
    let live = liveness(code, FixedBitSet::with_capacity(code.variables.len()));
    let first_read = |variable| {
        let (_, span) =
            code.instructions.iter().find(|(tac, _)| tac.reads().contains(&variable))?;
        Some((variable, *span))
    };
    live[0].ones().map(VarId).filter_map(first_read).collect()
}
