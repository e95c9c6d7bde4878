//! Runs a program as threaded code, for as long as nothing stops it.
//!
//! Each pair of operations has its own copy of [`Step::obey`], which ends by calling the copy for
//! the next pair. The Rust compiler makes those calls jumps, so no time goes on a central loop.

use super::Op;
use super::operations::{Data, Step};
use super::program::{Program, ROOM};
use crate::Console;

/// The most steps in one chain of calls. It bounds the stack where the calls are not made jumps.
const STRIDE: u64 = if cfg!(debug_assertions) { 256 } else { 2048 };

/// All that a run changes in the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Store {
    /// An index into the program.
    pub(super) next: usize,
    pub(super) data: Data,
}

/// Runs from an index for at most so many steps, and says how many of them are left.
///
/// It gives back one word: with a tuple, the Rust compiler does not always make its call a jump.
type Handler = fn(&Threaded, usize, &mut Store, u64, &mut Console) -> u64;

#[derive(Debug)]
pub(super) struct Threaded {
    pub(super) program: Program,
    /// A pair at any masked index has a handler to go on to, so that needs no bounds check.
    handlers: [Handler; ROOM + 2],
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

    /// Runs some steps, at most `budget`, and says how many. It stops short of an instruction
    /// that would stop the machine.
    pub(super) fn run(&self, store: &mut Store, console: &mut Console, budget: u64) -> u64 {
        let stride @ 2.. = budget.min(STRIDE) else { return 0 };
        stride - self.run_from(store.next, store, stride, console)
    }

    #[inline(always)]
    fn run_from(&self, index: usize, store: &mut Store, left: u64, console: &mut Console) -> u64 {
        self.handlers[index](self, index, store, left, console)
    }

    #[inline(always)]
    fn obey(
        &self,
        op: Op,
        index: usize,
        store: &mut Store,
        console: &mut Console,
    ) -> Result<Option<usize>, ()> {
        Step { program: &self.program, index, data: &mut store.data, console, seen: &mut () }
            .obey(op)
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
    store: &mut Store,
    left: u64,
    console: &mut Console,
) -> u64 {
    let index = index % ROOM;
    if left < 2 {
        return give_up(index, store, left);
    }
    match code.obey(const { Op::ALL[FIRST] }, index, store, console) {
        Ok(None) => {}
        Ok(Some(target)) => return code.run_from(target, store, left - 1, console),
        Err(()) => return give_up(index, store, left),
    }
    match code.obey(const { Op::ALL[SECOND] }, index + 1, store, console) {
        Ok(None) => code.run_from(index + 2, store, left - 2, console),
        Ok(Some(target)) => code.run_from(target, store, left - 2, console),
        Err(()) => give_up(index + 1, store, left - 1),
    }
}

#[cold]
fn give_up(index: usize, store: &mut Store, left: u64) -> u64 {
    store.next = index;
    left
}
