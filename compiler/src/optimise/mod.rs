//! `-O` on three-address code: small passes, repeated until none finds anything.
//!
//! A pass may drop a computation that could overflow, but never one that could divide by zero,
//! index out of bounds or read a card. It never turns a subtraction round: only one way may fit.

mod constants;
mod dead;
mod definitions;
mod jumps;
mod loops;
mod ranges;
mod repeats;

use crate::Target;
use crate::tac::Code;
use crate::target::Feature;

/// Longer code fits no target, and is not worth the time.
const LONGEST: usize = 5_000;
const LONGEST_FOR_BYTES: usize = 200;

/// The code with each loop's test moved to its foot, and the code without that. Moving a test
/// saves steps, but not always instructions.
pub(crate) fn optimise(mut plain: Code, target: Target) -> [Code; 2] {
    if plain.instructions.len() > LONGEST {
        return [plain.clone(), plain];
    }
    let apply = |pass: fn(&mut Code), code: &mut Code| {
        let before = code.instructions.clone();
        pass(code);
        if code.instructions != before {
            simplify(code, target);
        }
    };
    simplify(&mut plain, target);
    if target.has(Feature::DotProduct) {
        apply(loops::find_dot_products, &mut plain);
    }
    let mut rotated = plain.clone();
    apply(loops::rotate, &mut rotated);
    let mut both = [rotated, plain];
    // With only 64 instructions to be had, a machine of bytes is worth two more passes.
    if target.descriptor().whole_numbers == (-128..=127) {
        for code in both.iter_mut().filter(|code| code.instructions.len() <= LONGEST_FOR_BYTES) {
            apply(repeats::reuse, code);
            apply(ranges::simplify, code);
        }
    }
    if target.has(Feature::CountingLoop) {
        both.iter_mut().for_each(loops::fuse_counting);
    }
    both
}

/// Each pass follows a chain to its end at once, so a longer program needs no more rounds.
fn simplify(code: &mut Code, target: Target) {
    loop {
        let before = code.instructions.clone();
        constants::propagate(code, target);
        jumps::thread(code);
        dead::drop_unneeded(code);
        jumps::invert_branches(code);
        jumps::put_jumping_branch_first(code);
        jumps::drop_idle_links(code);
        jumps::drop_unused_labels(code);
        if code.instructions == before {
            return;
        }
    }
}
