//! Constant propagation and folding. Code that no constant condition can reach goes too.

use std::collections::HashMap;

use pippin_vm::Number;

use crate::Target;
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, LabelId, Relation, VarId};

/// The variables whose values are known. `None` stands where control cannot come.
type Known = Option<HashMap<VarId, Number>>;

pub(super) fn propagate(code: &mut Code, target: Target) {
    let mut at_labels: HashMap<LabelId, Known> = HashMap::new();
    loop {
        let before = at_labels.clone();
        let mut known: Known = Some(HashMap::new());
        let fold = |&(tac, span)| Some((step(tac, &mut known, &mut at_labels, target)?, span));
        let folded = code.instructions.iter().filter_map(fold).collect();
        if at_labels == before {
            return code.instructions = folded;
        }
    }
}

/// What is left of an instruction, given what is `known` before it. That becomes what is known after.
fn step(
    mut tac: Tac,
    known: &mut Known,
    at_labels: &mut HashMap<LabelId, Known>,
    target: Target,
) -> Option<Tac> {
    if let Tac::Label(label) = tac {
        let jumped = at_labels.entry(label).or_default();
        meet(jumped, known);
        known.clone_from(jumped);
        return Some(tac);
    }
    let values = known.as_mut()?;
    for operand in tac.operands_mut() {
        if let Value::Var(variable) = operand {
            *operand = values.get(variable).map_or(*operand, |number| Value::Const(*number));
        }
    }
    let tac = fold(tac, target)?;
    if let Tac::Move { from: Value::Const(number), to } = tac {
        if values.insert(to, number) == Some(number) {
            return None;
        }
    } else if let Some(to) = tac.writes() {
        values.remove(&to);
    }
    if let Some(label) = tac.target() {
        meet(at_labels.entry(label).or_default(), known);
    }
    known.take_if(|_| matches!(tac, Tac::Jump(_)));
    Some(tac)
}

/// Keeps what holds on both ways in.
fn meet(known: &mut Known, other: &Known) {
    match (known.as_mut(), other) {
        (Some(known), Some(other)) => {
            known.retain(|variable, number| other.get(variable) == Some(number))
        }
        (None, _) => known.clone_from(other),
        (_, None) => {}
    }
}

/// `None` if the instruction does nothing.
fn fold(tac: Tac, target: Target) -> Option<Tac> {
    let largest = [127, 9_999_999_999, 99_999_999][target as usize];
    let fits =
        |whole: &i64| (-largest - i64::from(target == Target::Pippin)..=largest).contains(whole);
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
        _ => Some(tac),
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
    let is_whole = target != Target::Ibm650Float;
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
