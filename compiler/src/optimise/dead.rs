//! Drops the stores whose values nothing reads. The program's own variables are read at its end.

use fixedbitset::FixedBitSet;
use pippin_asm::Role;

use crate::tac::{Code, Tac, Value, liveness};
use crate::tree::Arithmetic;

pub(super) fn drop_stores(code: &mut Code) {
    let mut at_end = FixedBitSet::with_capacity(code.variables.len());
    at_end.extend(
        (0..code.variables.len()).filter(|&index| code.variables[index].role == Role::Variable),
    );
    let mut live_after = liveness(code, at_end).into_iter().skip(1);
    code.instructions.retain(|(tac, _)| {
        let live = live_after.next().unwrap_or_default();
        !is_harmless(*tac) || tac.writes().is_some_and(|written| live[written.0])
    });
}

fn is_harmless(tac: Tac) -> bool {
    use Arithmetic::{Add, Max, Min, Multiply, Subtract};
    match tac {
        Tac::Move { .. }
        | Tac::Test { .. }
        | Tac::Binary { op: Add | Subtract | Multiply | Min | Max, .. } => true,
        Tac::Binary { right, .. } => matches!(right, Value::Const(_)) && right != Value::ZERO,
        _ => false,
    }
}
