//! Drops the stores that nothing needs, and the jumps over nothing but those.
//!
//! It starts from what has an effect, and from the program's own variables at its end. Whatever a
//! needed instruction depends on is needed too. So a whole chain of dead code goes at once.

use pippin_asm::Role;

use super::definitions::Definitions;
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, VarId};

pub(super) fn drop_unneeded(code: &mut Code) {
    let Definitions { graph, count, reads, arrivals, at_end, .. } = Definitions::new(code);
    let place = |label| graph.blocks[graph.labelled[&label]].start;
    let is_own = |variable: &VarId| code.variables[variable.0].role == Role::Variable;

    let mut depends = vec![Vec::new(); count];
    arrivals.values().flatten().for_each(|&(join, brought)| depends[join].push(brought));
    // An instruction depends on the last jump over it, and that on any earlier one over both.
    let mut jumps_over: Vec<(usize, usize)> = Vec::new();
    for (index, (tac, _)) in code.instructions.iter().enumerate() {
        while jumps_over.pop_if(|(_, landing)| *landing <= index).is_some() {}
        depends[index].extend(reads[index].iter().map(|(_, definition)| definition));
        depends[index].extend(jumps_over.last().map(|(jump, _)| jump));
        jumps_over.extend(tac.target().map(|label| (index, place(label))));
    }

    let has_effect = |&index: &usize| {
        let (tac, _) = code.instructions[index];
        let loops = tac.target().is_some_and(|label| place(label) <= index);
        // A counter's overflow may be all that ends an endless loop.
        let counts = || tac.writes().filter(is_own).is_some_and(|to| tac.reads().contains(&to));
        loops || !is_harmless(tac) || at_end.is_none() && counts()
    };
    let reached = graph.order.iter().flat_map(|&block| graph.blocks[block].clone());
    let mut pending: Vec<usize> = reached.filter(has_effect).collect();
    let results = at_end.iter().flatten().enumerate().filter(|(index, _)| is_own(&VarId(*index)));
    pending.extend(results.map(|(_, definition)| definition));
    let mut needed = vec![false; count];
    while let Some(definition) = pending.pop() {
        if !std::mem::replace(&mut needed[definition], true) {
            pending.extend(&depends[definition]);
        }
    }
    let mut needed = needed.into_iter();
    code.instructions
        .retain(|(tac, _)| needed.next() == Some(true) || matches!(tac, Tac::Label(_)));
}

fn is_harmless(tac: Tac) -> bool {
    use Arithmetic::{Add, Max, Min, Multiply, Subtract};
    match tac {
        Tac::Move { .. } | Tac::Test { .. } => true,
        Tac::Label(_) | Tac::Jump(_) | Tac::Branch { .. } => true,
        Tac::Binary { op: Add | Subtract | Multiply | Min | Max, .. } => true,
        Tac::Binary { right, .. } => matches!(right, Value::Const(_)) && right != Value::ZERO,
        Tac::Unary { .. } | Tac::Hypot { .. } | Tac::Dot { .. } | Tac::Loop { .. } => false,
        Tac::Load { .. } | Tac::Store { .. } | Tac::Read { .. } | Tac::Print(..) => false,
        Tac::Link { .. } | Tac::Return { .. } | Tac::Push(_) | Tac::Pop(_) | Tac::Fail(..) => false,
        Tac::CheckExact(_) | Tac::Stray(_) => false,
    }
}
