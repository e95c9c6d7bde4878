//! Decides which temporaries can stay in the floating accumulator K, which saves a word each.

use fixedbitset::FixedBitSet;
use pippin_asm::Role;

use crate::tac::{Code, Tac, Value, liveness};
use crate::tree::{Arithmetic, VarId};

/// What an instruction does with K.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Plan {
    /// Its result is left in K for the next instruction, and not stored.
    pub(super) stays: bool,
    /// It is a product that the next instruction adds to K or takes from it: one order does both.
    pub(super) accumulates: bool,
}

/// Sums of products always use K. With `eager`, so does any value that is used at once and only once.
pub(super) fn plan(code: &Code, eager: bool) -> Vec<Plan> {
    let mut plans = vec![Plan::default(); code.instructions.len()];
    if code.instructions.len() > 2 * super::ROOM {
        return plans;
    }
    let live = liveness(code, FixedBitSet::with_capacity(code.variables.len()));
    let at = |index: usize| code.instructions.get(index).map(|(tac, _)| *tac);
    let ends_at = |temporary: VarId, index: usize| {
        code.variables[temporary.0].role == Role::Scratch
            && at(index).is_some_and(|tac| {
                tac.reads().contains(&temporary)
                    && (tac.writes() == Some(temporary)
                        || !live[index + 1][temporary.0]
                            && !is_live_at_target(code, &live, tac, temporary))
            })
    };
    for index in 0..plans.len() {
        let Some(result) = at(index).filter(can_leave_in_k).and_then(Tac::writes) else { continue };
        if plans[index].accumulates {
            continue;
        }
        let is_summed = match (at(index + 1), at(index + 2)) {
            (
                Some(product @ Tac::Binary { op: Arithmetic::Multiply, to, .. }),
                Some(Tac::Binary {
                    op: Arithmetic::Add | Arithmetic::Subtract, left, right, ..
                }),
            ) => {
                (left, right) == (Value::Var(result), Value::Var(to))
                    && to != result
                    && !product.reads().contains(&result)
                    && ends_at(result, index + 2)
                    && ends_at(to, index + 2)
            }
            _ => false,
        };
        let is_used_at_once = ends_at(result, index + 1)
            && !matches!(at(index + 1), Some(Tac::Hypot { .. } | Tac::Loop { .. }));
        plans[index].stays = is_summed || eager && is_used_at_once;
        if is_summed {
            plans[index + 1].accumulates = true;
        }
    }
    plans
}

fn is_live_at_target(code: &Code, live: &[FixedBitSet], jump: Tac, variable: VarId) -> bool {
    let place = |label| code.instructions.iter().position(|(tac, _)| *tac == Tac::Label(label));
    jump.target().and_then(place).is_some_and(|index| live[index][variable.0])
}

fn can_leave_in_k(tac: &Tac) -> bool {
    use Arithmetic::{Add, Divide, Multiply, Subtract};
    matches!(
        tac,
        Tac::Binary { op: Add | Subtract | Multiply | Divide, .. }
            | Tac::Hypot { .. }
            | Tac::Dot { .. }
    )
}
