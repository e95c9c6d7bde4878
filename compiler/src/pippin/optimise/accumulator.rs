//! Tracks what the accumulator equals, and drops the loads and stores that would change nothing.

use pippin_vm::pippin::Op::*;

use super::{Line, jumps_to, targets, to};
use crate::pippin::Arg;

/// The cells and the number that the accumulator is known to equal.
type Equals = Vec<Arg>;

pub(super) fn track(code: &mut [Line]) {
    let jumps_to = jumps_to(code);
    for (index, equals) in before_each(code).into_iter().enumerate() {
        let (line, Some(equals)) = (code[index], equals) else { continue };
        let number = equals
            .iter()
            .find_map(|arg| if let Arg::Value(number) = arg { Some(*number) } else { None });
        let is_known = |line: Line, equals: &Equals| {
            matches!(line.op, Lod | Sto) && equals.contains(&line.arg)
        };
        code[index] = match (line.op, line.target()) {
            _ if is_known(line, &equals) => Line { op: Nop, arg: Arg::None, ..line },
            (Cpz, _) if equals.contains(&line.arg) => Line { op: Not, arg: Arg::None, ..line },
            (Jmz, _) if number == Some(0) => Line { op: Jmp, ..line },
            (Jmz, _) if number.is_some() => Line { op: Nop, arg: Arg::None, ..line },
            (_, Some(target)) if is_known(code[target], &when_taken(line, equals.clone())) => {
                // The other passes go next: they may drop a jump that could not go once it is moved.
                return code[index].arg = to(target + 1);
            }
            (Lod, _)
                if is_commutative(code[index + 1])
                    && equals.contains(&code[index + 1].arg)
                    && jumps_to[index + 1] == 0 =>
            {
                // The second operand is here already, so it goes first.
                code[index + 1].arg = line.arg;
                Line { op: Nop, arg: Arg::None, ..line }
            }
            _ => line,
        };
    }
}

fn is_commutative(line: Line) -> bool {
    matches!(line.op, Add | Mul | And)
}

fn when_taken(jump: Line, mut equals: Equals) -> Equals {
    if jump.op == Jmz && !equals.contains(&Arg::Value(0)) {
        equals.push(Arg::Value(0));
    }
    equals
}

/// `None` where control cannot come.
fn before_each(code: &[Line]) -> Vec<Option<Equals>> {
    let mut known: Vec<Option<Equals>> = vec![None; code.len()];
    let mut pending = vec![(0, Vec::new())];
    while let Some((index, mut equals)) = pending.pop() {
        if let Some(earlier) = &known[index] {
            equals.retain(|arg| earlier.contains(arg));
            if equals.len() == earlier.len() {
                continue;
            }
        }
        known[index] = Some(equals.clone());
        let line = code[index];
        pending.extend(
            targets(code, index)
                .into_iter()
                .map(|target| (target, when_taken(line, equals.clone()))),
        );
        match line.op {
            // Which cell these mean is not known. A store leaves true whatever was true.
            Lod if matches!(line.arg, Arg::Blank(_)) => equals.clear(),
            Sto if matches!(line.arg, Arg::Blank(_)) => {}
            Lod | Sto if equals.contains(&line.arg) => {}
            Lod => equals = vec![line.arg],
            Sto => equals.push(line.arg),
            Jmp | Jmz | Nop => {}
            Add | Sub | Mul | Div | And | Not | Cpz | Cpl | Hlt => equals.clear(),
        }
        pending.extend(line.falls_through().then_some((index + 1, equals)));
    }
    known
}
