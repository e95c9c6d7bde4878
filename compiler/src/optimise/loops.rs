//! Loops: their tests moved to the foot, and the machines' own loop instructions.

use super::jumps::label_rows;
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, LabelId, Purpose, Relation, VarId};

/// `top: unless c go to end; …; go to top; end:` ends instead with `if c go to body`.
pub(super) fn rotate(code: &mut Code) {
    let rows = label_rows(code);
    // For each test, the label that is to follow it.
    let mut bodies = vec![None; code.instructions.len()];
    for foot in 0..code.instructions.len() {
        if let (Tac::Jump(top), span) = code.instructions[foot]
            && let Some(test) = rows[top.0].as_ref().map(|row| row.end).filter(|test| *test < foot)
            && let (Tac::Branch { relation, left, right, target }, test_span) =
                code.instructions[test]
            && matches!(rows.get(target.0), Some(Some(row)) if row.start == foot + 1)
        {
            let body = LabelId(code.labels.len());
            code.labels.push("body".into());
            code.instructions[foot] = (
                Tac::Branch { relation: relation.negated(), left, right, target: body },
                test_span,
            );
            bodies[test] = Some((Tac::Label(body), span));
        }
    }
    let with_body = |(&instruction, body)| std::iter::once(instruction).chain(body);
    code.instructions = code.instructions.iter().zip(bodies).flat_map(with_body).collect();
}

/// `i = i + 1; if i <= limit go to body` is the pseudo-code's LOOP.
pub(super) fn fuse_counting(code: &mut Code) {
    code.instructions.dedup_by(|(test, _), (step, _)| {
        if let Some(counter) = incremented(*step)
            && let Tac::Branch { relation, left, right, target } = *test
            && let Some(limit) = last_value(counter, relation, left, right)
        {
            *step = Tac::Loop { counter, limit, target };
            return true;
        }
        false
    });
}

fn incremented(tac: Tac) -> Option<VarId> {
    let Tac::Binary { op: Arithmetic::Add, left, right, to } = tac else { return None };
    ([left, right] == [Value::Var(to), Value::ONE] || [right, left] == [Value::Var(to), Value::ONE])
        .then_some(to)
}

/// The limit for which a comparison says `counter <= limit`, if the counter is a whole number.
fn last_value(counter: VarId, relation: Relation, left: Value, right: Value) -> Option<Value> {
    match (relation, right) {
        _ if left != Value::Var(counter) || left == right => None,
        (Relation::LessOrEqual, _) => Some(right),
        (Relation::Less, Value::Const(bound)) => {
            bound.whole().filter(|bound| *bound >= 0).map(|b| Value::whole(b - 1))
        }
        _ => None,
    }
}

/// `for (i = 0; i < 3; i++) s += a[i] * b[i]` is the floating layer's order 18, if `s` starts at 0.
/// From any other start the sums would be rounded differently.
pub(super) fn find_dot_products(code: &mut Code) {
    const LENGTH: usize = 8;
    let mut jumps_to = vec![0; code.labels.len()];
    code.instructions.iter().filter_map(|(tac, _)| tac.target()).for_each(|to| jumps_to[to.0] += 1);
    for head in (0..code.instructions.len()).rev() {
        if let Some([dot, count]) = dot_product(code, head, &jumps_to) {
            let span = code.instructions[head + 5].1;
            code.instructions
                .splice(head..head + LENGTH, [(dot, span), (count, code.instructions[head].1)]);
        }
    }
}

fn dot_product(code: &Code, head: usize, jumps_to: &[usize]) -> Option<[Tac; 2]> {
    let tacs: Vec<Tac> =
        code.instructions.get(head..head + 9)?.iter().map(|(tac, _)| *tac).collect();
    let [
        Tac::Label(top),
        Tac::Branch { relation, left: index @ Value::Var(counter), right: bound, target: exit },
        Tac::Load { array: a, index: index_a, to: first },
        Tac::Load { array: b, index: index_b, to: second },
        Tac::Binary { op: Arithmetic::Multiply, left, right, to: product },
        Tac::Binary {
            op: Arithmetic::Add,
            left: Value::Var(old),
            right: Value::Var(added),
            to: sum,
        },
        step,
        Tac::Jump(back),
        Tac::Label(end),
    ] = tacs[..]
    else {
        return None;
    };
    let whole = |value| {
        if let Value::Const(number) = value { usize::try_from(number.whole()?).ok() } else { None }
    };
    let start = |variable| {
        let before = code.instructions[..head].iter().rev().map(|(tac, _)| *tac);
        let write = before
            .take_while(|tac| !matches!(tac, Tac::Label(_)))
            .find(|tac| tac.writes() == Some(variable))?;
        if let Tac::Move { from, .. } = write { whole(from) } else { None }
    };
    let cells = start(counter)?..whole(last_value(counter, relation.negated(), index, bound)?)? + 1;
    let is_loop =
        (back, exit, incremented(step)) == (top, end, Some(counter)) && jumps_to[top.0] == 1;
    let is_sum = [index_a, index_b, left, right]
        == [index, index, Value::Var(first), Value::Var(second)]
        && (old, added, start(sum)) == (sum, product, Some(0))
        && sum != counter
        && [first, second, product]
            .iter()
            .all(|held| code.variables[held.0].purpose == Purpose::Temporary);
    let is_in_bounds = !cells.is_empty()
        && [a, b].iter().all(|array| code.variables[array.0].length >= Some(cells.end));
    let dot = Tac::Dot { arrays: [a, b], first: cells.start, count: cells.len(), to: sum };
    (is_loop && is_sum && is_in_bounds)
        .then(|| [dot, Tac::Move { from: Value::whole(cells.end as i64), to: counter }])
}
