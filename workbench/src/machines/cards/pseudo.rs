//! The pseudo-code's card.

use pippin_vm::pseudo::Op;

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    entries(ROWS, |word| {
        let op = Op::ALL.into_iter().find(|op| op.to_string() == word)?;
        Some(format!("{:+}", op.code()))
    })
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("VAR", "VAR N 1", "Declares `N` with 1 cell (an array has more), and the next line gives its starting value."),
    ("END", "END", "Ends the declarations, and a second `END` parts the program from its input cards."),
    ("MOVE", "MOVE X Z", "Copies `X` into `Z`."),
    ("ADD", "ADD X Y Z", "Puts `X` plus `Y` into `Z`."),
    ("SUB", "SUB X Y Z", "Puts `X` minus `Y` into `Z`."),
    ("MULT", "MULT X Y Z", "Puts `X` times `Y` into `Z`."),
    ("DIV", "DIV X Y Z", "Puts `X` divided by `Y` into `Z`, without the remainder."),
    ("SQR", "SQR X Z", "Puts `X` times itself into `Z`."),
    ("SQRT", "SQRT X Z", "Puts the square root of `X` into `Z`, without the fraction."),
    ("EQ", "EQ X Y TOP", "Jumps to the label `TOP` if `X` equals `Y`."),
    ("NEQ", "NEQ X Y TOP", "Jumps to the label `TOP` if `X` differs from `Y`."),
    ("GTEQ", "GTEQ X Y TOP", "Jumps to the label `TOP` if `X` is greater than or equal to `Y`."),
    ("LT", "LT X Y TOP", "Jumps to the label `TOP` if `X` is less than `Y`."),
    ("GETA", "GETA A I Z", "Copies element `I` of the array `A` into `Z`, counting from 0."),
    ("PUTA", "PUTA X A I", "Copies `X` into element `I` of the array `A`, counting from 0."),
    ("LOOP", "LOOP I N TOP", "Adds 1 to `I`, and jumps to `TOP` if `I` is still below `N` (or equal to it, in a deck with `; @loop le`)."),
    ("LABL", "LABL TOP", "Names this place `TOP`, so that a jump can come here."),
    ("READ", "READ Z", "Puts the number on the next input card into `Z`."),
    ("PRNT", "PRNT X", "Prints `X`."),
    ("STOP", "STOP", "Stops the program."),
];
