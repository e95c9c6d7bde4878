//! The IBM 650 pseudo-code: three-address instructions over ten-digit whole numbers.

mod instruction;
mod machine;
mod operations;
mod program;
mod threaded;

pub use instruction::{Field, Instruction, Op};
pub use machine::Interpreter;

use std::ops::Range;

use crate::{Capacity, Misfit, Number};

/// The number of cells in data memory, and of instructions in program memory.
pub const MEMORY: usize = 1000;
/// The largest value of a word.
pub const LARGEST: i64 = 9_999_999_999;

/// A loaded deck.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The starting value of each cell.
    pub data: Vec<i64>,
    /// The instructions, with every field an address.
    pub program: Vec<Instruction>,
    /// The address of the first instruction. Labels pad the program below it, and a jump there faults.
    pub origin: usize,
    /// The declared variables. An index may not lead out of the one in which its array begins.
    pub bounds: Vec<Range<usize>>,
    /// When LOOP repeats.
    pub loop_test: LoopTest,
}

impl Image {
    /// An image of this program, with all data 0 and no declarations.
    pub fn new(program: Vec<Instruction>, loop_test: LoopTest) -> Self {
        Self { data: vec![0; MEMORY], program, origin: 0, bounds: Vec::new(), loop_test }
    }

    /// The cells in which an instruction may store.
    pub fn written(&self, Instruction { op, fields }: Instruction) -> Range<usize> {
        let [x, y, z] = fields.map(|field| usize::from(field) % MEMORY);
        match (op, op.fields()[2]) {
            (Op::Puta, _) => self.reach(y),
            (Op::Loop, _) => x..x + 1,
            (_, Field::Cell) => z..z + 1,
            _ => 0..0,
        }
    }

    /// The cells that can be reached by indexing from `base`.
    pub fn reach(&self, base: usize) -> Range<usize> {
        self.bounds.iter().find(|cells| cells.contains(&base)).cloned().unwrap_or(0..MEMORY)
    }
}

/// When LOOP repeats. The book and the notes disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopTest {
    /// While the counter is below the limit, as in the book.
    Below,
    /// At the limit too, as in the notes.
    UpTo,
}

/// A number as the pseudo-code holds it.
pub fn word(value: Number) -> Result<i64, Misfit> {
    let word = value.whole().filter(|whole| whole.abs() <= LARGEST);
    word.ok_or(Misfit { value, capacity: Capacity::TenDigits })
}

/// A word as a card shows it: `+8 000 000 004`.
pub fn spaced(word: i64) -> String {
    let sign = if word < 0 { '-' } else { '+' };
    let group = |index: u32| word.unsigned_abs() / 1000_u64.pow(index) % 1000;
    format!("{sign}{} {:03} {:03} {:03}", group(3), group(2), group(1), group(0))
}
