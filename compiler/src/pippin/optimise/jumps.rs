//! Jump threading, unreachable code, and the common ends of two branches.

use pippin_vm::pippin::Op::*;

use super::{Line, jumps_to, successors, to};
use crate::pippin::Arg;
use crate::tac::chain_ends;

pub(super) fn thread(code: &mut [Line]) {
    let ends_through = |ops: &[_]| {
        let onward = code.iter().map(|line| line.target().filter(|_| ops.contains(&line.op)));
        chain_ends(&onward.collect::<Vec<_>>())
    };
    // A JMZ that is taken has 0 in the accumulator, so the next one is taken too.
    let (after_jmp, after_jmz) = (ends_through(&[Jmp]), ends_through(&[Jmp, Jmz]));
    for (index, line) in code.iter_mut().enumerate() {
        let ends = if line.op == Jmz { &after_jmz } else { &after_jmp };
        match line.target().and_then(|target| ends[target]) {
            Some(target) if target == index + 1 => (line.op, line.arg) = (Nop, Arg::None),
            Some(target) => line.arg = to(target),
            None => {}
        }
    }
}

/// The final HLT stays, even after an endless loop.
pub(super) fn drop_unreachable(code: &mut [Line]) {
    let (mut reached, mut pending) = (vec![false; code.len()], vec![0, code.len() - 1]);
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut reached[index], true) {
            pending.extend(successors(code, index));
        }
    }
    for (line, _) in code.iter_mut().zip(reached).filter(|(_, reached)| !reached) {
        (line.op, line.arg) = (Nop, Arg::None);
    }
}

/// `STO X; JMP end; …; STO X; end:` needs its `STO X` only once.
pub(super) fn merge_tails(code: &mut [Line]) {
    let mut jumps_to = jumps_to(code);
    for index in 1..code.len() {
        let Some(target @ 1..) = code[index].target().filter(|_| code[index].op == Jmp) else {
            continue;
        };
        let (own, other) = (code[index - 1], code[target - 1]);
        if (own.op, own.arg) == (other.op, other.arg)
            && own.falls_through()
            && target != index
            && jumps_to[index] == 0
        {
            jumps_to[target] -= 1;
            jumps_to[target - 1] += 1;
            code[index].arg = to(target - 1);
            code[index - 1] = Line { op: Nop, arg: Arg::None, ..own };
        }
    }
}
