//! Runs a program as threaded code, for as long as nothing stops it.
//!
//! Each operation has its own copy of [`Step::obey`], which ends by calling the copy for the next
//! instruction. The Rust compiler turns those calls into jumps, and so no time goes on a central loop.

use std::hint::cold_path;

use super::Op;
use super::operations::{Data, Step};
use super::program::{Program, ROOM};
use crate::Console;

/// The most steps in one chain of calls. It bounds the stack where the calls are not made jumps.
const STRIDE: u64 = 256;

/// Runs from an index for at most so many steps. It gives back the steps left, and the next index.
type Handler = fn(&Threaded, usize, &mut Data, u64, &mut Console) -> (u64, usize);

#[derive(Debug)]
pub(super) struct Threaded {
    pub(super) program: Program,
    handlers: [Handler; ROOM + 1],
}

/// The handlers follow from the program.
impl PartialEq for Threaded {
    fn eq(&self, other: &Self) -> bool {
        self.program == other.program
    }
}

impl Eq for Threaded {}

impl Threaded {
    pub(super) fn new(program: Program) -> Self {
        let handlers = std::array::from_fn(|index| match program.instruction(index) {
            Some(instruction) if !instruction.is_spoilt() => handler(instruction.op),
            _ => give_way,
        });
        Self { program, handlers }
    }

    /// Moves `next` on by at most `budget` steps, and says how many. It stops short of an
    /// instruction that would stop the machine.
    pub(super) fn run(
        &self,
        next: &mut usize,
        data: &mut Data,
        console: &mut Console,
        budget: u64,
    ) -> u64 {
        let (mut steps, mut unused) = (0, 0);
        while steps < budget && unused == 0 {
            let stride = STRIDE.min(budget - steps);
            (unused, *next) = self.handlers[*next](self, *next, data, stride, console);
            steps += stride - unused;
        }
        steps
    }
}

fn handler(op: Op) -> Handler {
    macro_rules! copies {
        ($($name:ident)*) => {
            match op {
                $(Op::$name => obey_and_go_on::<{ Op::$name as usize }>,)*
            }
        };
    }
    copies!(Move Add Sub Mult Div Sqr Sqrt Eq Neq Gteq Lt Geta Puta Loop Labl Read Prnt Stop)
}

fn obey_and_go_on<const OP: usize>(
    code: &Threaded,
    index: usize,
    data: &mut Data,
    left: u64,
    console: &mut Console,
) -> (u64, usize) {
    let index = index % ROOM;
    let step = Step { program: &code.program, index, data, console, seen: &mut () };
    let outcome = step.obey(const { Op::ALL[OP] });
    let mut go_on = |next: usize| match left - 1 {
        0 => {
            cold_path();
            (0, next)
        }
        left => code.handlers[next](code, next, data, left, console),
    };
    // With a call for each way, the host predicts the program's jumps as if they were its own.
    match outcome {
        Ok(None) => go_on(index + 1),
        Ok(Some(target)) => go_on(target),
        Err(()) => (left, index),
    }
}

fn give_way(_: &Threaded, index: usize, _: &mut Data, left: u64, _: &mut Console) -> (u64, usize) {
    (left, index)
}
