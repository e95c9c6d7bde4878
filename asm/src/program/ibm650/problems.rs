//! Mistakes in drum listings.

use pippin_vm::ibm650::{COUNTER, FETCHED, FIRST_FREE, Op, Word};

use super::Entry;
use super::mnemonics::Hardware;
use crate::Diagnostic;

pub(super) enum DrumProblem<'a> {
    NotAnAddress(&'a str),
    NotAWord(usize),
    MnemonicDisagrees(Op, Word),
    TwoWords { address: u16, earlier: Word },
    NoWords,
    NotStored(u16),
    SecondWord(&'a str),
    UnknownMnemonic(&'a str),
    BadSetting(&'a str),
    StartsWithOrder(Entry),
    ReadAsOrder,
    Optional(&'a str, Hardware),
    NotACard,
    AfterTransferCard,
    OtherDeck { is_load: bool },
    InterpretersCell { cell: u16, origin: u16 },
    InterpreterMoved(u16),
    NotAnOrder,
}

const LINE_SHAPE: &str =
    "a line is an address and a word of ten digits: `0500 -05 1000 1001 ; comment`";

/// The error for `what`, which needs hardware that the basic 650 lacks.
pub(super) fn optional(what: &str, hardware: Hardware) -> Diagnostic {
    Diagnostic::error(format!("{what} needs {hardware}, which the basic 650 does not have"))
        .help("Open SIMH simulates the optional hardware")
}

impl From<DrumProblem<'_>> for Diagnostic {
    fn from(problem: DrumProblem) -> Self {
        use DrumProblem::*;
        match problem {
            NotAnAddress(text) => Self::error(format!("`{text}` is not an address on the drum"))
                .label("the drum's cells are 0000 to 1999")
                .help(LINE_SHAPE),
            NotAWord(10) => {
                Self::error("this word has more in it than a sign and digits").help(LINE_SHAPE)
            }
            NotAWord(digits) => {
                Self::error(format!("a word has ten digits, and this has {digits}")).help(LINE_SHAPE)
            }
            MnemonicDisagrees(op, word) => Self::error(format!(
                "{} has the code {:02}, not {:02}",
                op.text(),
                op as u8,
                word.fields().0
            ))
            .help("mend whichever is wrong: the machine sees only the digits"),
            TwoWords { address, earlier } => {
                Self::error(format!("cell {address:04} is given two words"))
                    .label(format!("it holds {earlier:#} already"))
                    .help("move one of them to a free cell")
            }
            NotStored(address) => Self::note(format!("{address} is a register, so this row is not loaded"))
                .help("a program sheet lists such a row to show what will run from the register"),
            SecondWord(text) => Self::error(format!("`{text}` follows a word that is already complete"))
                .help("give each word a line and an address of its own, or put `;` before a comment"),
            UnknownMnemonic(text) => Self::warning(format!("`{text}` is not an operation's name"))
                .help("check the row: the machine sees only the digits"),
            BadSetting(key) => Self::error(format!("`@{key}` cannot have this value"))
                .help("the settings are written `@start 0100`, `@cards 1 2.5`, `@card +0000000042 -0000000007` and `@division whole`, with one start at most"),
            ReadAsOrder => Self::note("this is read as a floating order, written as in the 1954 paper")
                .help("for a plain instruction, put `+` before its code"),
            Optional(text, hardware) => optional(&format!("`{text}`"), hardware),
            NotACard => Self::error("this line is not a card")
                .help("a card has up to eight words, each of exactly ten digits; give any shorter number a line of its own"),
            AfterTransferCard => Self::error("this card comes after the one that starts the program, so it would never be loaded")
                .help("move the card that starts the program to the end"),
            OtherDeck { is_load: true } => Self::error("this load card is for another loader, such as one for five or seven words to a card")
                .help("only the cards that SOAP punches are read, with one word on each"),
            OtherDeck { is_load: false } => Self::error("this card is for another plugboard, such as that of IT, FORTRANSIT or the Bell interpreter")
                .help("only the standard plugboard is wired here, which reads eight words of ten digits"),
            InterpretersCell { cell, origin } => Self::warning(format!("cell {cell:04} belongs to the interpreter, so the results may be wrong"))
                .help(format!("keep the program and its data out of cells {origin:04} to {:04}", origin + FIRST_FREE - 1)),
            InterpreterMoved(origin) => Self::error("this goes to where the interpreter was before it was moved")
                .help(format!("the order counter is now cell {:04}, and it holds `+65 pppp {:04}`", COUNTER + origin, FETCHED + origin)),
            NotAnOrder => Self::error("this is not one of the floating orders")
                .help("write its code and all its addresses, as in `05, 1000, 1001, 1002`, or its formula, as in `1000 + 1001 -> 1002`"),
            NoWords => Self::error("there are no words in this listing").help(LINE_SHAPE),
            StartsWithOrder(Entry { address, word }) => Self::note(
                "the first word is a floating order, so the run begins in the floating layer",
            )
            .help(format!("to say so in the listing, begin with `{address:04} {word:#}`")),
        }
    }
}
