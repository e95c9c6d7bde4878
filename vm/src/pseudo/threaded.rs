//! Runs a program as threaded code, for as long as nothing stops it.
//!
//! Each pair of operations has its own copy of [`Step::obey`], which ends by calling the copy for
//! the next pair. The Rust compiler makes those calls jumps, so no time goes on a central loop.

use std::hint::cold_path;

use super::Op;
use super::operations::{Data, Step};
use super::program::{Program, ROOM};
use crate::Console;

/// The most steps in one chain of calls. It bounds the stack where the calls are not made jumps.
const STRIDE: u64 = 256;

/// Runs from an index for at most so many steps.
type Handler = fn(&Threaded, usize, &mut Data, u64, &mut Console) -> Ending;

/// The steps that are left, and the next index.
type Ending = (u64, usize);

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
        // Where no instruction can run, the chain must end as it does at STOP.
        let op = |index| match program.instruction(index) {
            Some(instruction) if !instruction.is_spoilt() => instruction.op,
            _ => Op::Stop,
        };
        let handlers = std::array::from_fn(|index| handler(op(index), op(index + 1)));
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
            (unused, *next) = dispatch(self, *next, data, stride, console);
            steps += stride - unused;
        }
        steps
    }
}

/// Evaluates `$value` with a constant that holds the place of `$op` in [`Op::ALL`].
macro_rules! with_constant {
    ($constant:ident = $op:expr => $value:expr) => {
        with_constant!($constant = $op => $value;
            Move Add Sub Mult Div Sqr Sqrt Eq Neq Gteq Lt Geta Puta Loop Labl Read Prnt Stop)
    };
    ($constant:ident = $op:expr => $value:expr; $($name:ident)*) => {
        match $op {
            $(Op::$name => {
                const $constant: usize = Op::$name as usize;
                $value
            })*
        }
    };
}

fn handler(first: Op, second: Op) -> Handler {
    with_constant!(FIRST = first => with_constant!(SECOND = second => pair::<FIRST, SECOND>))
}

fn pair<const FIRST: usize, const SECOND: usize>(
    code: &Threaded,
    index: usize,
    data: &mut Data,
    left: u64,
    console: &mut Console,
) -> Ending {
    obey::<FIRST>(code, index, data, left, console, |index, data, left, console| {
        obey::<SECOND>(code, index, data, left, console, |index, data, left, console| {
            dispatch(code, index, data, left, console)
        })
    })
}

/// Carries out one instruction, and goes on with `following` unless it jumps.
#[inline(always)]
fn obey<const OP: usize>(
    code: &Threaded,
    index: usize,
    data: &mut Data,
    left: u64,
    console: &mut Console,
    following: impl FnOnce(usize, &mut Data, u64, &mut Console) -> Ending,
) -> Ending {
    let index = index % ROOM;
    let step = Step { program: &code.program, index, data, console, seen: &mut () };
    let spent = |next: usize| {
        cold_path();
        (0, next)
    };
    // The two ways are kept apart, so that the host predicts the program's jumps as its own.
    match step.obey(const { Op::ALL[OP] }) {
        Ok(None) if left == 1 => spent(index + 1),
        Ok(None) => following(index + 1, data, left - 1, console),
        Ok(Some(target)) if left == 1 => spent(target),
        Ok(Some(target)) => dispatch(code, target, data, left - 1, console),
        Err(()) => (left, index),
    }
}

#[inline(always)]
fn dispatch(
    code: &Threaded,
    index: usize,
    data: &mut Data,
    left: u64,
    console: &mut Console,
) -> Ending {
    code.handlers[index](code, index, data, left, console)
}
