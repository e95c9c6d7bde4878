//! Mistakes in SOAP programs.

use super::super::mnemonics::Hardware;
use super::super::problems::optional;
use crate::Diagnostic;

pub(super) enum SoapProblem<'a> {
    Columns,
    UnknownOperation { text: &'a str, nearest: Option<&'a str> },
    Optional(&'a str, Hardware),
    Tag,
    NotAnAddress(&'a str),
    NotAConstant,
    ConstantAsAddress(&'a str),
    NameAlone,
    TooManyAddresses,
    NeedsAddress,
    NoLocation,
    OrderWithoutCell,
    RenamesCell { text: &'a str, is_card: bool },
    BandByName,
    LongShift(u16),
    OffDrum,
    NoRegion(char),
    NotARange,
    NotARegion,
    NotAnEquation,
    NotLetters,
    SecondProgram,
    TwoWords { text: &'a str, is_card: bool },
    BlankLeadsNowhere,
    NeverGiven { text: &'a str, nearest: Option<&'a str> },
    NoWords,
    DrumFull { cells: usize, origin: u16 },
    MovesWithinBand,
    ConstantStays,
    AddressStays(u16),
    NoRoomToMove { amount: u16, cell: u16 },
}

const LINE_SHAPE: &str = "a line is a name, an operation, a data address and the next instruction: `loop RAL x done ; remark`";

impl From<SoapProblem<'_>> for Diagnostic {
    fn from(problem: SoapProblem) -> Self {
        use SoapProblem::*;
        match problem {
            Columns => Self::error("this is not in the columns of a SOAP card")
                .help("the location is in columns 43 to 47, the operation in 48 to 50, and the addresses in 51 to 55 and 57 to 61; a number fills the last four columns of its field"),
            UnknownOperation { text, nearest } => Self::error(format!("`{text}` is not an operation")).suggest(nearest, LINE_SHAPE),
            Optional(text, hardware) => optional(&format!("`{text}`"), hardware),
            Tag => optional("a tag on an address", Hardware::IndexRegisters),
            NotAnAddress(text) => Self::error(format!("`{text}` is not an address"))
                .help("write a name, a number of up to four digits, or `.` for a blank"),
            NotAConstant => Self::error("this is neither a constant nor a whole word")
                .help("a constant is a sign and up to ten digits, as in `six +6`; a word in digits has a code and two addresses, as in `-16 x root`"),
            ConstantAsAddress(text) => Self::error("an instruction takes a cell, and cannot take a constant")
                .help(format!("give the constant a line of its own, as in `step {text}`, and write its name here")),
            NameAlone => Self::error("this name has no word").help("put the name on the same line as its instruction"),
            TooManyAddresses => Self::error("an instruction has only two addresses").help("put `;` before a remark"),
            NeedsAddress => Self::error("this operation's data address cannot be blank")
                .help("a shift needs its number of places, as in `SLT 0002`; a card or a table needs its cells"),
            NoLocation => Self::error("nothing says where this word goes")
                .help("give it a name, or leave an address blank in the line that leads to it"),
            OrderWithoutCell => Self::error("this word follows a floating order, so it needs the next cell")
                .help("number the lines of the floating orders and the line after them, as in `0500 -16 x root` and `0501 HLT`"),
            RenamesCell { text, is_card: true } => Self::warning(format!("the cards above this one keep another cell for `{text}`")),
            RenamesCell { text, .. } => Self::error(format!("`{text}` already has a cell")).help("move this line above the name's first use"),
            BandByName => Self::warning("this operation uses several cells of a band, not just the one with this name")
                .help("give the cells a region, as in `REG P1977 1984` and `PCH P0001`"),
            LongShift(places) => Self::warning(format!("only the last digit counts, so this shifts by {}", places % 10)),
            OffDrum => Self::error("this cell is not on the drum").help("the drum's cells are 0000 to 1999"),
            NoRegion(letter) => Self::error(format!("there is no region {letter}"))
                .help(format!("a letter and four digits are a cell of a region: define it first, as in `REG {letter}1000 1009`")),
            NotARange => Self::error("this needs a first cell and a last one").help("write it like `BLR 1951 1960`"),
            NotARegion => Self::error("a region needs a letter with its first cell, and then its last cell").help("write it like `REG P1977 1984`"),
            NotAnEquation => Self::error("this needs a name, and then a cell that is already known").help("write it like `SYN start 1000`"),
            NotLetters => Self::error("`ALF` takes up to five letters, digits and marks").help("the marks are . , + - * / = ( ) and $"),
            SecondProgram => Self::error("`BOP` begins another program").help("put each program in a file of its own"),
            // Old decks were corrected by adding cards.
            TwoWords { text, is_card: true } => Self::warning(format!("this card replaces an earlier word at `{text}`")),
            TwoWords { text, .. } => Self::error(format!("there is already a word at `{text}`")).help("give this one another name or cell"),
            BlankLeadsNowhere => Self::warning("this blank address leads to an empty cell")
                .help("a blank means the next line that has no name; to go to a line with a name, write that name here"),
            NeverGiven { text, nearest } => Self::warning(format!("`{text}` is never given a word, so it holds 0"))
                .suggest(nearest, "begin a line with that name, or store in it first"),
            NoWords => Self::error("there are no words in this program").help(LINE_SHAPE),
            DrumFull { cells, origin } => Self::error(format!("the drum has no room for the {cells} cells that are to be chosen"))
                .help(if origin > 0 { "choose a lower origin, or reserve fewer cells" } else { "reserve fewer cells, or make the program shorter" }),
            MovesWithinBand => Self::error("this instruction works on a band of 50 cells, and the move would break that")
                .help("move the program by a multiple of 50"),
            ConstantStays => Self::warning("this word is written as digits, so the move leaves it as it is")
                .help("if it holds an address, write that as a name"),
            AddressStays(cell) => Self::warning(format!("cell {cell:04} has no word or name, so it stays while its neighbour moves"))
                .help("if it marks the end of a table, make the table a region and count from that, as in `T0000`"),
            NoRoomToMove { amount, cell } => {
                let why = if cell < 2000 { "which the program uses by its number" } else { "which is not on the drum" };
                Self::error(format!("moving the program by {amount} takes it to cell {cell:04}, {why}")).help("choose another origin")
            }
        }
    }
}
