//! PIPPIN's card.

use pippin_vm::pippin::Op;

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    entries(ROWS, |word| {
        let op = Op::ALL.into_iter().find(|op| op.to_string() == word)?;
        Some(format!("{:08b}", op as u8))
    })
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("LOD", "LOD X", "Copies `X` into the accumulator, or with `LOD #5` the number 5 itself."),
    ("STO", "STO X", "Copies the accumulator into `X`."),
    ("ADD", "ADD X", "Adds `X` to the accumulator, or with `ADD #5` the number 5."),
    ("SUB", "SUB X", "Subtracts `X` from the accumulator, or with `SUB #5` the number 5."),
    ("MUL", "MUL X", "Multiplies the accumulator by `X`, or with `MUL #5` by the number 5."),
    ("DIV", "DIV X", "Divides the accumulator by `X`, or with `DIV #5` by 5, and drops the remainder."),
    ("AND", "AND X", "Sets the accumulator to 1 if neither it nor `X` is 0, and otherwise to 0."),
    ("NOT", "NOT", "Sets the accumulator to 1 if it is 0, and otherwise to 0."),
    ("CPZ", "CPZ X", "Sets the accumulator to 1 if `X` is 0, and otherwise to 0."),
    ("CPL", "CPL X", "Sets the accumulator to 1 if `X` is less than 0, and otherwise to 0."),
    ("JMP", "JMP done", "Jumps to the instruction labelled `done:`."),
    ("JMZ", "JMZ done", "Jumps to the instruction labelled `done:` if the accumulator is 0."),
    ("NOP", "NOP", "Does nothing, and goes on to the next instruction."),
    ("HLT", "HLT", "Stops the program."),
];
