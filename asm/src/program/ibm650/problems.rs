//! Mistakes in drum listings.

use pippin_vm::ibm650::{Op, Word};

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
    StartsWithOrder(u16),
}

const LINE_SHAPE: &str =
    "a line is an address and a word of ten digits: `0500 -05 1000 1001 ; comment`";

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
                Self::error(format!("this word has {digits} digits, not ten")).help(LINE_SHAPE)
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
                .help("the settings are written `@start 0100`, `@cards 1 2.5` and `@division whole`, with one start at most"),
            NoWords => Self::error("there are no words in this listing").help(LINE_SHAPE),
            StartsWithOrder(address) => Self::note(
                "the first word is a floating order, so the run begins in the floating layer",
            )
            .help(format!(
                "to say so in the listing, begin with `0029 {:#}`",
                Word::counter(address)
            )),
        }
    }
}
