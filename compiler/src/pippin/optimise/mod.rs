//! `-O` for PIPPIN: instructions chosen for three-address code, and then small passes over them.

mod accumulator;
mod dead;
mod jumps;
mod select;

use std::collections::HashMap;

use pippin_asm::Span;
use pippin_vm::pippin::Op;

use super::{Arg, Code};
use crate::tac;
use crate::tree::LabelId;

/// Longer code is far from fitting, and is not worth the time.
const LONGEST: usize = 600;

/// An instruction. A jump's `Arg::Label` holds the index of its target.
#[derive(Clone, Copy, PartialEq)]
struct Line {
    op: Op,
    arg: Arg,
    span: Span,
}

impl Line {
    fn target(self) -> Option<usize> {
        if let Arg::Label(LabelId(index)) = self.arg { Some(index) } else { None }
    }

    fn falls_through(self) -> bool {
        !matches!(self.op, Op::Jmp | Op::Hlt)
    }
}

fn to(index: usize) -> Arg {
    Arg::Label(LabelId(index))
}

/// How many jumps lead to each instruction.
fn jumps_to(code: &[Line]) -> Vec<usize> {
    let mut jumps = vec![0; code.len()];
    code.iter().filter_map(|line| line.target()).for_each(|target| jumps[target] += 1);
    jumps
}

pub(crate) fn optimised(source: &tac::Code) -> Code {
    let mut code = select::select(source);
    // A pass drops an instruction by making it a NOP.
    let passes = [
        jumps::thread,
        jumps::drop_unreachable,
        accumulator::track,
        dead::drop_unused,
        dead::combine,
        jumps::merge_tails,
    ];
    while code.len() <= LONGEST {
        let before = code.clone();
        for pass in passes {
            pass(&mut code);
            drop_nops(&mut code);
        }
        if code == before {
            break;
        }
    }
    named(&code)
}

fn drop_nops(code: &mut Vec<Line>) {
    let kept: Vec<usize> = (0..code.len()).filter(|&index| code[index].op != Op::Nop).collect();
    let moved = |line: Line| Line {
        arg: line.target().map_or(line.arg, |old| to(kept.partition_point(|&k| k < old))),
        ..line
    };
    *code = kept.iter().map(|&index| moved(code[index])).collect();
}

/// Gives the jumps labels, and numbers the temporaries that are left from T1.
fn named(code: &[Line]) -> Code {
    let mut labels = vec![String::new(); code.len()];
    let mut temporaries = HashMap::new();
    let mut instructions = Vec::new();
    for (index, &Line { op, mut arg, span }) in code.iter().enumerate() {
        let next = temporaries.len() + 1;
        match &mut arg {
            Arg::Temp(number) => *number = *temporaries.entry(*number).or_insert(next),
            Arg::Label(LabelId(target)) if *target <= index => labels[*target] = "loop".into(),
            Arg::Label(LabelId(target)) => {
                labels[*target] = if code[*target].op == Op::Hlt { "end" } else { "skip" }.into()
            }
            Arg::None | Arg::Value(_) | Arg::Var(_) => {}
        }
        instructions.push(((op, arg), span));
    }
    let marks = (0..code.len())
        .filter(|&index| !labels[index].is_empty())
        .map(|index| (LabelId(index), index))
        .collect();
    Code { instructions, labels, marks, repairs: Vec::new() }
}
