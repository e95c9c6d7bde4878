//! FORTRAN's card.

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    entries(ROWS, |_| None)
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("=", "A = B * C ** 2", "Works out the right side and stores it in `A`, where `**` raises to a power."),
    ("GO TO", "GO TO 10", "Jumps to statement 10, and `GO TO (10, 20), I` jumps to 10 if `I` is 1 or to 20 if it is 2."),
    ("IF", "IF (X) 10, 20, 30", "Jumps to statement 10 if `X` is negative, to 20 if it is zero, and to 30 if it is positive."),
    ("DO", "DO 10 I = 1, N", "Repeats the statements down to number 10, at least once, while `I` counts from 1 to `N`."),
    ("CONTINUE", "10 CONTINUE", "Does nothing, and so gives a loop a place to end or a jump a place to land."),
    ("DIMENSION", "DIMENSION A(10)", "Makes `A` an array with the elements `A(1)` to `A(10)`."),
    ("READ", "READ, X", "Puts the next number from the input cards into `X`."),
    ("PRINT", "PRINT, X", "Prints `X`."),
    ("PUNCH", "PUNCH, X", "Prints `X`, just as `PRINT` does."),
    ("WRITE", "WRITE (6, *) X", "Prints `X` on unit 6, which is the printer."),
    ("FORMAT", "9 FORMAT (I4)", "Is ignored here, so numbers are read as they are written and printed in full."),
    ("PAUSE", "PAUSE", "Marks a place to wait and look before the program goes on."),
    ("STOP", "STOP", "Stops the program."),
    ("END", "END", "Is the last statement of the program, and any numbers after it are input cards."),
];
