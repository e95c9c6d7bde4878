//! Time on the drum, counted in *word times*: the 0.096 ms in which one word passes the heads.
//!
//! A band has 50 words, and cell `a` is under the heads when the clock is `a` modulo 50. The delays
//! are those of the optimum programming chart, which SOAP II has as a table too.

use std::hint::cold_path;

use super::{Op, Order, RESUME};
use crate::event::Observer;
use crate::{Event, Wait};

/// The word times in one turn of the drum.
pub const TURN: u64 = 50;

/// How long a card takes to pass, and for how much of that the program must stand still.
const READER: [u64; 2] = [3125, 312];
const PUNCH: [u64; 2] = [6250, 365];
/// From 0026 until the interpreter has fetched a positive word and begins to run it.
const FETCH: u64 = 118;

/// The 650's time so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clock {
    /// All of it.
    pub word_times: u64,
    /// The part in which plain instructions waited for the drum, the reader or the punch.
    pub waiting: u64,
    /// The part in which the built-in layer fetched and decoded words.
    pub interpreting: u64,
    /// A long operation goes on until then, while the next instruction is looked for.
    busy_until: u64,
    /// When the reader and the punch can take another card.
    cards_ready: [u64; 2],
    /// A recent time at which a turn began. Counting on from it saves a division.
    turn_began: u64,
}

/// An operation's delays. Each has two values: for when it begins at an even time, and at an odd one.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Timing {
    /// From the instruction to its data, if it has any.
    pub data: Option<[u8; 2]>,
    /// From there to the next instruction.
    pub next: [u8; 2],
    /// The same, for a branch that is taken.
    pub branch: [u8; 2],
}

impl Timing {
    /// The time after a delay.
    #[inline(always)]
    pub const fn after(time: u64, delay: [u8; 2]) -> u64 {
        time + if time.is_multiple_of(2) { delay[0] } else { delay[1] } as u64
    }

    /// The word times until an address can be read.
    #[inline(always)]
    pub const fn wait(time: u64, address: u16) -> u64 {
        match address {
            ..8000 => (TURN - 1) - (time + 8000 - 1 - address as u64) % TURN,
            // The lower accumulator is read at even times, and the upper at odd ones.
            8002 | 8003 => (time + address as u64) % 2,
            _ => 0,
        }
    }

    /// The angle at which the interpreter runs a positive word among the orders.
    pub const POSITIVE_WORD: u16 = (RESUME + FETCH as u16) % TURN as u16;
}

impl Op {
    #[doc(hidden)]
    #[inline(always)]
    pub const fn timing(self) -> Timing {
        use Op::*;
        let (data, next, branch) = match self {
            Au | Su | Al | Sl | Aabl | Sabl | Rau | Rsu | Ral | Rsl | Raabl | Rsabl => {
                (Some([3, 3]), [5, 4], [0, 0])
            }
            Mpy | Div | Divru => (Some([3, 3]), [5, 4], [0, 0]),
            Ld | Std => (Some([3, 3]), [3, 3], [0, 0]),
            Stl => (Some([5, 4]), [3, 3], [0, 0]),
            Stu => (Some([4, 5]), [3, 3], [0, 0]),
            Stda | Stia => (Some([3, 4]), [3, 3], [0, 0]),
            Tlu => (Some([3, 3]), [5, 6], [0, 0]),
            Srt | Slt | Srd | Sct => (None, [7, 6], [0, 0]),
            Noop | Stop => (None, [4, 4], [0, 0]),
            Rd | Pch => (None, [0, 0], [0, 0]),
            Brnzu => (None, [4, 5], [3, 4]),
            Brnz => (None, [5, 4], [4, 3]),
            Brmin => (None, [4, 4], [3, 3]),
            Brd9 | Brd10 => (None, [5, 5], [4, 4]),
            Brov | Brd1 | Brd2 | Brd3 | Brd4 | Brd5 | Brd6 | Brd7 | Brd8 => (None, [5, 5], [3, 3]),
        };
        Timing { data, next, branch }
    }

    /// How much longer than its timing it keeps the machine busy. `count` is the places that it
    /// shifts, or the sum of the digits of its multiplier or quotient.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn work(self, count: u64) -> u64 {
        match self {
            Self::Srt | Self::Slt | Self::Sct => 2 * count.saturating_sub(2),
            Self::Srd => 2 * count.saturating_sub(1),
            Self::Mpy => 16 + 2 * count,
            Self::Div | Self::Divru => 56 + 2 * count,
            _ => 0,
        }
    }
}

/// A plain instruction that has been run.
#[derive(Clone, Copy)]
pub(super) struct Done {
    pub(super) op: Op,
    /// The cell that it used. For a table, that is the first.
    pub(super) data: u16,
    /// What [`Op::work`] takes, or the cells of a table that were passed over.
    pub(super) count: u64,
    pub(super) branches: bool,
}

impl Clock {
    /// The time in milliseconds.
    pub fn milliseconds(&self) -> f64 {
        (self.word_times * 96) as f64 / 1000.0
    }

    #[inline(always)]
    fn wait(&mut self, length: u64, cause: Wait, seen: &mut impl Observer) {
        self.word_times += length;
        self.waiting += length;
        if length > 0 {
            seen.note(|| Event::Waited(cause, length));
        }
    }

    /// The time at which an address can next be read.
    #[inline(always)]
    fn arrival(&mut self, address: u16) -> u64 {
        let now = self.word_times;
        if address >= 8000 {
            return now + Timing::wait(now, address);
        }
        if now.wrapping_sub(self.turn_began) >= 4 * TURN {
            cold_path();
            self.turn_began = now - now % TURN;
        }
        let angle = u64::from(address % TURN as u16);
        while self.turn_began + angle < now {
            self.turn_began += TURN;
        }
        debug_assert_eq!(self.turn_began + angle, now + Timing::wait(now, address));
        self.turn_began + angle
    }

    /// Waits for the instruction at an address. What passes while the machine is busy is not lost.
    #[inline(always)]
    pub(super) fn fetch(&mut self, address: u16, seen: &mut impl Observer) {
        let found = self.arrival(address);
        self.word_times = self.word_times.max(self.busy_until);
        self.wait(found.saturating_sub(self.word_times), Wait::Instruction, seen);
    }

    #[inline(always)]
    pub(super) fn instruction(&mut self, address: u16, done: Done, seen: &mut impl Observer) {
        let (Done { op, data, count, branches }, timing) = (done, done.op.timing());
        self.fetch(address, seen);
        if let Some(delay) = timing.data {
            self.word_times = Timing::after(self.word_times, delay);
            let length = self.arrival(data) - self.word_times;
            self.wait(length, Wait::Data, seen);
        }
        match op {
            Op::Tlu => self.word_times += count,
            Op::Rd => self.card(0, READER, Wait::Reader, seen),
            Op::Pch => self.card(1, PUNCH, Wait::Punch, seen),
            _ => {}
        }
        self.word_times =
            Timing::after(self.word_times, if branches { timing.branch } else { timing.next });
        if op.work(count) > 0 {
            self.busy_until = self.word_times + op.work(count);
        }
    }

    fn card(
        &mut self,
        unit: usize,
        [cycle, pause]: [u64; 2],
        cause: Wait,
        seen: &mut impl Observer,
    ) {
        let start = self.word_times.max(self.cards_ready[unit]);
        self.cards_ready[unit] = start + cycle;
        self.wait(start + pause - self.word_times, cause, seen);
    }

    /// A built-in order takes the paper's average. "Go to" does nothing but interpret, so its time
    /// is the share of any order that is interpretation.
    #[inline(always)]
    pub(super) fn order(&mut self, order: Order, length: u16) {
        self.word_times = self.word_times.max(self.busy_until) + order.word_times(length);
        self.interpreting += Order::Branch.word_times(0);
    }

    /// The built-in layer fetches a positive word in the time that the 1954 routine took.
    pub(super) fn positive_word(&mut self, seen: &mut impl Observer) {
        self.fetch(RESUME, seen);
        self.word_times += FETCH;
        self.interpreting += FETCH;
    }
}

/// The sum of a number's decimal digits, which is how often a multiplication adds.
pub(super) fn digit_sum(number: u64) -> u64 {
    const SUMS: [u8; 10_000] = {
        let (mut sums, mut n) = ([0; 10_000], 1);
        while n < sums.len() {
            sums[n] = sums[n / 10] + (n % 10) as u8;
            n += 1;
        }
        sums
    };
    let sums = &SUMS;
    [number % 10_000, number / 10_000 % 10_000, number / 100_000_000 % 10_000]
        .iter()
        .map(|&part| u64::from(sums[part as usize]))
        .sum()
}
