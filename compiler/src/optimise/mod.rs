//! `-O` on three-address code: small passes, repeated until none finds anything.
//!
//! A pass may drop a computation that could overflow, but never one that could divide by zero,
//! index out of bounds or read a card. It never turns a subtraction round: only one way may fit.

mod constants;
mod dead;
mod jumps;
mod loops;

use crate::Target;
use crate::tac::Code;

/// Longer code fits no target, and is not worth the time.
const LONGEST: usize = 5_000;

/// `rotate` moves each loop's test to its foot. That saves steps, but not always instructions.
pub(crate) fn optimise(code: &mut Code, target: Target, rotate: bool) {
    if code.instructions.len() > LONGEST {
        return;
    }
    simplify(code, target);
    if target == Target::Ibm650Float {
        loops::find_dot_products(code);
    }
    if rotate {
        loops::rotate(code);
    }
    simplify(code, target);
    if target == Target::Ibm650 {
        loops::fuse_counting(code);
    }
}

fn simplify(code: &mut Code, target: Target) {
    loop {
        let before = code.instructions.clone();
        constants::propagate(code, target);
        jumps::thread(code);
        jumps::drop_needless(code);
        dead::drop_stores(code);
        if code.instructions == before {
            return;
        }
    }
}
