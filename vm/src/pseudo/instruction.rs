//! The pseudo-code's operations and their encoding as `±w xxx yyy zzz`.

/// An operation on the fields x, y and z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `+0`: z = x
    Move,
    /// `+1`: z = x + y
    Add,
    /// `-1`: z = x − y
    Sub,
    /// `+2`: z = x × y
    Mult,
    /// `-2`: z = x / y, without the remainder
    Div,
    /// `+3`: z = x²
    Sqr,
    /// `-3`: z = √x, without the fraction
    Sqrt,
    /// `+4`: go to z if x = y
    Eq,
    /// `-4`: go to z if x ≠ y
    Neq,
    /// `+5`: go to z if x ≥ y
    Gteq,
    /// `-5`: go to z if x < y
    Lt,
    /// `+6`: z = x\[y\]
    Geta,
    /// `-6`: y\[z\] = x
    Puta,
    /// `+7`: add 1 to x, and go to z unless that passes y
    Loop,
    /// `-7`: call this place x
    Labl,
    /// `+8`: z = the next card
    Read,
    /// `-8`: print x
    Prnt,
    /// `+9`: stop
    Stop,
}

/// What an operation makes of one of its three fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Nothing: it must be 000.
    Unused,
    /// A cell to read or write.
    Cell,
    /// The cell at which an array begins.
    Array,
    /// Where to jump.
    Target,
    /// The label being defined.
    Label,
}

use Op::*;

impl Op {
    /// Every operation.
    pub const ALL: [Self; 18] = [
        Move, Add, Sub, Mult, Div, Sqr, Sqrt, Eq, Neq, Gteq, Lt, Geta, Puta, Loop, Labl, Read,
        Prnt, Stop,
    ];

    /// The sign and first digit of the instruction.
    pub const fn code(self) -> i8 {
        [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8, -8, 9][self as usize]
    }

    /// The operation with this sign and first digit.
    pub fn from_code(negative: bool, digit: u8) -> Option<Self> {
        let matches = |op: &Self| (op.code() < 0, op.code().unsigned_abs()) == (negative, digit);
        Self::ALL.into_iter().find(matches)
    }

    /// The roles of x, y and z.
    pub const fn fields(self) -> [Field; 3] {
        use Field::*;
        match self {
            Move | Sqr | Sqrt => [Cell, Unused, Cell],
            Add | Sub | Mult | Div => [Cell, Cell, Cell],
            Eq | Neq | Gteq | Lt | Loop => [Cell, Cell, Target],
            Geta => [Array, Cell, Cell],
            Puta => [Cell, Array, Cell],
            Labl => [Label, Unused, Unused],
            Read => [Unused, Unused, Cell],
            Prnt => [Cell, Unused, Unused],
            Stop => [Unused, Unused, Unused],
        }
    }
}

/// The mnemonic of the notes.
impl std::fmt::Display for Op {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

/// An operation and its three fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The operation.
    pub op: Op,
    /// x, y and z, each below 1000.
    pub fields: [u16; 3],
}

impl Instruction {
    /// Whether a field that must be 000 is not. Running such a word is a fault.
    pub fn is_spoilt(self) -> bool {
        self.op
            .fields()
            .into_iter()
            .zip(self.fields)
            .any(|(role, number)| role == Field::Unused && number != 0)
    }

    /// The instruction as a signed ten-digit word.
    pub fn encode(self) -> i64 {
        let code = i64::from(self.op.code());
        let digits = self.fields.iter().fold(code.abs(), |word, &f| word * 1000 + i64::from(f));
        if code < 0 { -digits } else { digits }
    }
}
