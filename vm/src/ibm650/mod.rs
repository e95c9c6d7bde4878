//! The IBM 650, and Trimble and Kubie's floating-decimal system on top of it.

mod accumulator;
mod card;
mod clock;
mod float;
mod instruction;
mod machine;
mod word;

pub use accumulator::Accumulator;
pub use card::Card;
pub use clock::{Clock, TURN, Timing};
pub use instruction::{Op, Order, StopCode};
pub use machine::{Ibm650, Registers};
pub use word::Word;

use crate::{Capacity, Misfit, Number};

/// The number of words on the drum.
pub const DRUM: usize = 2000;
/// The floating accumulator.
pub const K: u16 = 57;
/// The order counter, kept as the instruction `+65 pppp 0439`. Going here obeys the word at pppp.
pub const COUNTER: u16 = 29;
/// Going here obeys the word after the one that the order counter points at.
pub const RESUME: u16 = 26;
/// Going here obeys the word whose address is in the lower accumulator, as `xx pppp xxxx`.
pub const BRANCH: u16 = 420;
/// Where an interpreter on the drum goes once it has fetched an order.
pub const FETCHED: u16 = 439;
/// The first cell above the 1954 routine.
pub const FIRST_FREE: u16 = 467;

/// The drum at the start of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The drum's 2,000 words.
    pub drum: Box<[Word; DRUM]>,
    /// The console switches, address 8000.
    pub switches: Word,
    /// The address of the first instruction.
    pub start: u16,
    /// Whether only whole numbers that are exact in eight digits may come in from outside.
    pub whole_numbers: bool,
}

impl Default for Image {
    fn default() -> Self {
        let drum = Box::new([Word::ZERO; DRUM]);
        Self { drum, switches: Word::ZERO, start: 0, whole_numbers: false }
    }
}

impl Image {
    /// A number as this program would hold it.
    pub fn word(&self, value: Number) -> Result<Word, Misfit> {
        to_word(value, self.whole_numbers)
    }
}

fn to_word(value: Number, whole_numbers: bool) -> Result<Word, Misfit> {
    if whole_numbers && value.whole().is_none_or(|whole| whole.abs() >= 100_000_000) {
        return Err(Misfit { value, capacity: Capacity::EightDigits });
    }
    Word::from_number(value)
}
