//! Constant propagation and folding. Code that no constant condition can reach goes too.

use std::collections::VecDeque;

use pippin_vm::Number;

use super::definitions::Definitions;
use crate::Target;
use crate::tac::{Code, Tac, Value};
use crate::target::Feature;
use crate::tree::{Arithmetic, Relation};

/// What is known of a definition. It only ever moves down this list, so the work is soon done.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    NotReached,
    Always(Number),
    Varies,
}

/// An entry of the worklist.
#[derive(Clone, Copy)]
enum Work {
    Go { from: usize, to: usize },
    Run { block: usize, index: usize },
    Join { join: usize, brought: usize },
}

pub(super) fn propagate(code: &mut Code, target: Target) {
    let mut definitions = Definitions::new(code);
    let (known, reached) = explore(code, &mut definitions, target);
    let mut folded = Vec::new();
    for (block, is_reached) in definitions.graph.blocks.iter().zip(reached) {
        for index in block.clone().filter(|_| is_reached) {
            let (tac, span) = code.instructions[index];
            let changes_something = |tac: &Tac| {
                stored(*tac) == Known::Varies || stored(*tac) != known[definitions.replaced[index]]
            };
            let tac = fold(with_constants(tac, index, &definitions, &known), target);
            folded.extend(tac.filter(changes_something).map(|tac| (tac, span)));
        }
    }
    code.instructions = folded;
}

/// What is known of each definition, and which blocks can be reached (Wegman and Zadeck).
fn explore(code: &Code, definitions: &mut Definitions, target: Target) -> (Vec<Known>, Vec<bool>) {
    let mut arrivals = std::mem::take(&mut definitions.arrivals);
    let graph = &definitions.graph;
    let mut known = vec![Known::NotReached; definitions.count];
    known[definitions.start] = Known::Varies;
    let mut reached = vec![false; graph.blocks.len()];
    // For each definition, the work to do again when it changes.
    let mut readers = vec![Vec::new(); definitions.count];
    let mut pending = VecDeque::from([Work::Go { from: 0, to: 1 }]);
    while let Some(work) = pending.pop_front() {
        let (definition, found) = match work {
            Work::Go { from, to } => {
                for (join, brought) in arrivals.remove(&(from, to)).unwrap_or_default() {
                    readers[brought].push(Work::Join { join, brought });
                    pending.push_back(Work::Join { join, brought });
                }
                if !std::mem::replace(&mut reached[to], true) {
                    for index in graph.blocks[to].clone() {
                        let run = Work::Run { block: to, index };
                        definitions.reads[index].iter().for_each(|read| readers[read.1].push(run));
                        pending.push_back(run);
                    }
                }
                continue;
            }
            Work::Run { block, index } => {
                if definitions.reads[index].iter().any(|read| known[read.1] == Known::NotReached) {
                    continue;
                }
                let tac = with_constants(code.instructions[index].0, index, definitions, &known);
                let tac = fold(tac, target);
                if index + 1 == graph.blocks[block].end {
                    let next = tac.is_none_or(Tac::falls_through).then_some(block + 1);
                    let jump = tac.and_then(Tac::target).map(|label| graph.labelled[&label]);
                    pending.extend(
                        next.into_iter().chain(jump).map(|to| Work::Go { from: block, to }),
                    );
                }
                (index, tac.map_or(Known::Varies, stored))
            }
            Work::Join { join, brought } => (join, known[brought]),
        };
        let met = match (known[definition], found) {
            (Known::NotReached, only) | (only, Known::NotReached) => only,
            (old, new) if old == new => old,
            _ => Known::Varies,
        };
        if std::mem::replace(&mut known[definition], met) != met {
            pending.extend(&readers[definition]);
        }
    }
    (known, reached)
}

/// The instruction at `index`, with numbers in place of the variables that are known.
fn with_constants(mut tac: Tac, index: usize, definitions: &Definitions, known: &[Known]) -> Tac {
    for operand in tac.operands_mut() {
        for &(variable, definition) in &definitions.reads[index] {
            if let Known::Always(number) = known[definition]
                && *operand == Value::Var(variable)
            {
                *operand = Value::Const(number);
            }
        }
    }
    tac
}

fn stored(tac: Tac) -> Known {
    if let Tac::Move { from: Value::Const(number), .. } = tac {
        Known::Always(number)
    } else {
        Known::Varies
    }
}

/// `None` if the instruction does nothing.
fn fold(tac: Tac, target: Target) -> Option<Tac> {
    let fits = |whole: &i64| target.descriptor().whole_numbers.contains(whole);
    let exact =
        |value| if let Value::Const(number) = value { number.whole().filter(fits) } else { None };
    let decide = |relation: Relation, left, right| match (exact(left), exact(right)) {
        (Some(left), Some(right)) => Some(relation.holds(left, right)),
        _ => (left == right).then(|| relation.holds(0, 0)),
    };
    let copy = |from, to| (from != Value::Var(to)).then_some(Tac::Move { from, to });
    match tac {
        Tac::Move { from, to } => copy(from, to),
        Tac::Binary { op, left, right, to } => {
            let result =
                exact(left).zip(exact(right)).and_then(|(a, b)| compute(op, a, b)).filter(fits);
            match result.map(Value::whole).or_else(|| identity(op, left, right, target)) {
                Some(from) => copy(from, to),
                None => Some(tac),
            }
        }
        Tac::Test { relation, left, right, to } => match decide(relation, left, right) {
            Some(holds) => copy(Value::whole(holds.into()), to),
            None => Some(tac),
        },
        Tac::Branch { relation, left, right, target } => match decide(relation, left, right) {
            Some(holds) => holds.then_some(Tac::Jump(target)),
            None => Some(tac),
        },
        Tac::Unary { .. } | Tac::Hypot { .. } | Tac::Dot { .. } => Some(tac),
        Tac::Load { .. } | Tac::Store { .. } | Tac::Read { .. } | Tac::Print(..) => Some(tac),
        Tac::Link { .. } | Tac::Return { .. } | Tac::Push(_) | Tac::Pop(_) | Tac::Fail(..) => {
            Some(tac)
        }
        Tac::Label(_) | Tac::Jump(_) | Tac::Loop { .. } => Some(tac),
        Tac::CheckExact(_) | Tac::Stray(_) => Some(tac),
    }
}

fn compute(op: Arithmetic, a: i64, b: i64) -> Option<i64> {
    match op {
        Arithmetic::Add => Some(a + b),
        Arithmetic::Subtract => Some(a - b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::Divide => a.checked_div(b).filter(|quotient| quotient * b == a),
        Arithmetic::Quotient => a.checked_div(b),
        Arithmetic::FloorQuotient => (a * b.signum()).checked_div_euclid(b.abs()),
        Arithmetic::Remainder => a.checked_rem(b),
        Arithmetic::Min => Some(a.min(b)),
        Arithmetic::Max => Some(a.max(b)),
    }
}

/// `x + 0`, `x * 1` and their kin.
fn identity(op: Arithmetic, left: Value, right: Value, target: Target) -> Option<Value> {
    use Arithmetic::*;
    let is_whole = !target.has(Feature::Fractions);
    match (op, left, right) {
        (Add | Subtract, kept, Value::ZERO) | (Add, Value::ZERO, kept) => Some(kept),
        (Multiply | Divide, kept, Value::ONE) | (Multiply, Value::ONE, kept) => Some(kept),
        (Multiply, _, Value::ZERO) | (Multiply, Value::ZERO, _) => Some(Value::ZERO),
        (Quotient | FloorQuotient, kept, Value::ONE) if is_whole => Some(kept),
        (Remainder, _, Value::ONE) if is_whole => Some(Value::ZERO),
        (Subtract, ..) if left == right => Some(Value::ZERO),
        (Min | Max, ..) if left == right => Some(left),
        _ => None,
    }
}
