//! The 650's card: its plain operations, and then the floating orders.

use pippin_vm::ibm650::{Op, Order};

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    let operations = entries(OPERATIONS, |word| {
        let op = (0..100).filter_map(Op::from_code).find(|op| op.text() == word)?;
        Some(format!("{:02}", op as u8))
    });
    // An order has no mnemonic: what is typed is a minus sign and its code.
    let orders = entries(ORDERS, |word| {
        let mut codes =
            (0..100).filter_map(Order::from_code).map(|order| format!("{:02}", order as u8));
        codes.find(|code| word.ends_with(code))
    });
    [operations, orders].concat()
}

#[rustfmt::skip]
const OPERATIONS: &[Row] = &[
    ("NOOP", "0100 NOOP 00 0000 0101", "Does nothing, and goes on to the instruction in 0101, which the last four digits name."),
    ("STOP", "0100 STOP 01 0000 0101", "Stops the program."),
    ("AU", "0100 AU 10 1000 0101", "Adds cell 1000 to the upper half of the accumulator."),
    ("SU", "0100 SU 11 1000 0101", "Subtracts cell 1000 from the upper half of the accumulator."),
    ("DIV", "0100 DIV 14 1000 0101", "Divides the accumulator by cell 1000, leaving the quotient in its lower half and the remainder in its upper."),
    ("AL", "0100 AL 15 1000 0101", "Adds cell 1000 to the lower half of the accumulator."),
    ("SL", "0100 SL 16 1000 0101", "Subtracts cell 1000 from the lower half of the accumulator."),
    ("AABL", "0100 AABL 17 1000 0101", "Adds cell 1000, without its sign, to the lower half of the accumulator."),
    ("SABL", "0100 SABL 18 1000 0101", "Subtracts cell 1000, without its sign, from the lower half of the accumulator."),
    ("MPY", "0100 MPY 19 1000 0101", "Multiplies the upper half of the accumulator by cell 1000, and the product fills both halves."),
    ("STL", "0100 STL 20 1000 0101", "Stores the lower half of the accumulator in cell 1000."),
    ("STU", "0100 STU 21 1000 0101", "Stores the upper half of the accumulator in cell 1000."),
    ("STDA", "0100 STDA 22 1000 0101", "Stores the distributor in cell 1000, with its data address taken from the lower half of the accumulator."),
    ("STIA", "0100 STIA 23 1000 0101", "Stores the distributor in cell 1000, with its last four digits taken from the lower half of the accumulator."),
    ("STD", "0100 STD 24 1000 0101", "Stores the distributor in cell 1000."),
    ("SRT", "0100 SRT 30 0002 0101", "Shifts the accumulator 2 digits to the right."),
    ("SRD", "0100 SRD 31 0002 0101", "Shifts the accumulator 2 digits to the right, and rounds it."),
    ("SLT", "0100 SLT 35 0002 0101", "Shifts the accumulator 2 digits to the left."),
    ("SCT", "0100 SCT 36 0000 0101", "Shifts the accumulator left until its first digit is not 0, and counts the shifts in its last two digits."),
    ("BRNZU", "0100 BRNZU 44 0200 0101", "Jumps to 0200 if the upper half of the accumulator is not 0."),
    ("BRNZ", "0100 BRNZ 45 0200 0101", "Jumps to 0200 if the accumulator is not 0."),
    ("BRMIN", "0100 BRMIN 46 0200 0101", "Jumps to 0200 if the accumulator is negative."),
    ("BROV", "0100 BROV 47 0200 0101", "Jumps to 0200 if there has been an overflow since the last `BROV`."),
    ("RAU", "0100 RAU 60 1000 0101", "Clears the accumulator, and adds cell 1000 to its upper half."),
    ("RSU", "0100 RSU 61 1000 0101", "Clears the accumulator, and subtracts cell 1000 from its upper half."),
    ("DIVRU", "0100 DIVRU 64 1000 0101", "Divides as `DIV` does, and drops the remainder."),
    ("RAL", "0100 RAL 65 1000 0101", "Clears the accumulator, and adds cell 1000 to its lower half."),
    ("RSL", "0100 RSL 66 1000 0101", "Clears the accumulator, and subtracts cell 1000 from its lower half."),
    ("RAABL", "0100 RAABL 67 1000 0101", "Clears the accumulator, and adds cell 1000, without its sign, to its lower half."),
    ("RSABL", "0100 RSABL 68 1000 0101", "Clears the accumulator, and subtracts cell 1000, without its sign, from its lower half."),
    ("LD", "0100 LD 69 1000 0101", "Copies cell 1000 into the distributor, the register between the drum and the accumulator."),
    ("RD", "0100 RD 70 1950 0101", "Reads the next input card into cell 1951."),
    ("PCH", "0100 PCH 71 1950 0101", "Punches the number in cell 1977 as output."),
    ("TLU", "0100 TLU 84 1000 0101", "Finds the first cell from 1000 on that is at least the distributor, ignoring signs, and puts its address in the accumulator."),
    ("BRD1", "0100 BRD1 91 0200 0101", "Jumps to 0200 if digit 1 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD2", "0100 BRD2 92 0200 0101", "Jumps to 0200 if digit 2 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD3", "0100 BRD3 93 0200 0101", "Jumps to 0200 if digit 3 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD4", "0100 BRD4 94 0200 0101", "Jumps to 0200 if digit 4 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD5", "0100 BRD5 95 0200 0101", "Jumps to 0200 if digit 5 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD6", "0100 BRD6 96 0200 0101", "Jumps to 0200 if digit 6 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD7", "0100 BRD7 97 0200 0101", "Jumps to 0200 if digit 7 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD8", "0100 BRD8 98 0200 0101", "Jumps to 0200 if digit 8 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD9", "0100 BRD9 99 0200 0101", "Jumps to 0200 if digit 9 of the distributor, from the right, is 8, and goes on if it is 9."),
    ("BRD10", "0100 BRD10 90 0200 0101", "Jumps to 0200 if digit 10 of the distributor, from the right, is 8, and goes on if it is 9."),
];

#[rustfmt::skip]
const ORDERS: &[Row] = &[
    ("-01", "0500 -01 1000 1001", "Puts cell 1000 plus cell 1001 into `K`, the cell for results."),
    ("-02", "0500 -02 1000 0000", "Adds cell 1000 to `K`."),
    ("-03", "0500 -03 1000 1001", "Puts cell 1000 minus cell 1001 into `K`."),
    ("-04", "0500 -04 1000 0000", "Subtracts cell 1000 from `K`."),
    ("-05", "0500 -05 1000 1001", "Puts cell 1000 plus cell 1001 into the cell that the next word names, as `-00 1002 0000` names 1002."),
    ("-06", "0500 -06 1000 1001", "Puts cell 1000 minus cell 1001 into the cell that the next word names."),
    ("-07", "0500 -07 1000 1001", "Puts cell 1000 times cell 1001 into the cell that the next word names."),
    ("-08", "0500 -08 1000 1001", "Puts cell 1000 times cell 1001 into `K`."),
    ("-09", "0500 -09 1000 1001", "Puts cell 1000 divided by cell 1001 into the cell that the next word names."),
    ("-10", "0500 -10 1000 1001", "Puts cell 1000 divided by cell 1001 into `K`."),
    ("-11", "0500 -11 1000 0600", "Jumps to the order in 0600 if cell 1000 is negative."),
    ("-12", "0500 -12 0600 0000", "Jumps to the order in 0600."),
    ("-13", "0500 -13 1000 0600", "Jumps to the order in 0600 if cell 1000 is not 0."),
    ("-14", "0500 -14 1000 1001", "Adds cell 1000 times cell 1001 to `K`."),
    ("-15", "0500 -15 1000 1001", "Subtracts cell 1000 times cell 1001 from `K`."),
    ("-16", "0500 -16 1000 1001", "Puts the square root of cell 1000 into cell 1001."),
    ("-17", "0500 -17 1000 1001", "Puts into `K` the length of the vector made of cell 1000, cell 1001 and the cell that the next word names."),
    ("-18", "0500 -18 1000 1010", "Puts into `K` the dot product of the vectors at 1000 and 1010, whose size the next word gives."),
];
