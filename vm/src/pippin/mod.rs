//! PIPPIN: 256 bytes of memory, one accumulator and fourteen operations.

mod cell;
mod instruction;
mod lanes;
mod machine;

#[doc(hidden)]
pub use cell::Cell;
pub use instruction::{Division, Instruction, Op};
pub use lanes::{Fate, LANES, Lanes, Row};
pub use machine::Pippin;

use crate::{Capacity, Misfit, Number};

/// How many instructions fit.
pub const MAX_INSTRUCTIONS: usize = 64;
/// The address of the first variable. The bytes below it hold the program.
pub const FIRST_VARIABLE: usize = 128;

/// The memory at the start of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Instructions, then variables.
    pub memory: [u8; 256],
    /// How many instructions the program has. The other slots hold NOP.
    pub instructions: usize,
    /// How DIV rounds.
    pub division: Division,
}

impl Image {
    /// An image of the first 64 of these instructions, with every variable 0.
    pub fn from_code(code: &[[u8; 2]]) -> Self {
        let mut memory = [0; 256];
        for (index, slot) in memory[..FIRST_VARIABLE].chunks_mut(2).enumerate() {
            slot.copy_from_slice(code.get(index).unwrap_or(&[Op::Nop as u8, 0]));
        }
        let instructions = code.len().min(MAX_INSTRUCTIONS);
        Self { memory, instructions, division: Division::Truncate }
    }

    /// The program's instructions, decoded. The assembler makes none that cannot be.
    pub fn decoded(&self) -> Vec<Instruction> {
        self.code().iter().filter_map(|&bytes| Instruction::decode(bytes)).collect()
    }

    /// The program's instructions, two bytes each.
    pub fn code(&self) -> &[[u8; 2]] {
        &self.memory.as_chunks().0[..self.instructions.min(MAX_INSTRUCTIONS)]
    }
}

/// A number as PIPPIN holds it.
pub fn byte(value: Number) -> Result<i8, Misfit> {
    let byte = value.whole().and_then(|whole| i8::try_from(whole).ok());
    byte.ok_or(Misfit { value, capacity: Capacity::Byte })
}
