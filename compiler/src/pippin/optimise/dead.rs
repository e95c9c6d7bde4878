//! Drops what nothing needs.

use std::collections::BTreeSet;

use pippin_vm::pippin::Op::*;

use super::rules::Need;
use super::{Line, successors};
use crate::pippin::Arg;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Live {
    pub(super) acc: Need,
    pub(super) temporaries: BTreeSet<usize>,
}

pub(super) fn drop_unused(code: &mut [Line]) {
    for (live, line) in after_each(code).into_iter().zip(code) {
        let is_unused = match (line.op, line.arg) {
            (Sto, Arg::Temp(number)) => !live.temporaries.contains(&number),
            (Mul | And, Arg::Value(factor)) if factor != 0 => live.acc <= Need::WhetherZero,
            (Div, Arg::Value(divisor)) if divisor != 0 => live.acc == Need::Nothing,
            (Lod | Add | Sub | Mul | And | Not | Cpz | Cpl, _) => live.acc == Need::Nothing,
            (Sto | Div | Jmp | Jmz | Nop | Hlt, _) => false,
        };
        if is_unused {
            (line.op, line.arg) = (Nop, Arg::None);
        }
    }
}

pub(super) fn after_each(code: &[Line]) -> Vec<Live> {
    let (mut before, mut after) =
        (vec![Live::default(); code.len()], vec![Live::default(); code.len()]);
    let mut predecessors = vec![Vec::new(); code.len()];
    for index in 0..code.len() {
        successors(code, index).for_each(|next| predecessors[next].push(index));
    }
    let mut pending: BTreeSet<usize> = (0..code.len()).collect();
    while let Some(index) = pending.pop_last() {
        let line = code[index];
        let mut live = Live::default();
        for next in successors(code, index) {
            live.acc = live.acc.max(before[next].acc);
            live.temporaries.extend(&before[next].temporaries);
        }
        after[index] = live.clone();
        live.acc = match line.op {
            Lod | Cpz | Cpl | Hlt => Need::Nothing,
            Not | And => Need::WhetherZero,
            Jmz => live.acc.max(Need::WhetherZero),
            Jmp | Nop => live.acc,
            Add | Sub | Mul | Div | Sto => Need::Value,
        };
        match (line.op, line.arg) {
            (Sto, Arg::Temp(number)) => drop(live.temporaries.remove(&number)),
            (_, Arg::Temp(number)) => drop(live.temporaries.insert(number)),
            _ => {}
        }
        if live != before[index] {
            before[index] = live;
            pending.extend(&predecessors[index]);
        }
    }
    after
}
