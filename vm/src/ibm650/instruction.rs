//! The codes of the 650's instructions, of the floating orders, and of compiled code's stops.

/// Defines an enum whose variants have a code and a name, in one table.
macro_rules! coded {
    ($(#[$meta:meta])* $name:ident { $($variant:ident = $code:literal, $text:literal;)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum $name { $(#[doc = $text] $variant = $code,)* }

        impl $name {
            /// The one with this code, if any.
            #[inline(always)]
            pub const fn from_code(code: u8) -> Option<Self> {
                match code { $($code => Some(Self::$variant),)* _ => None }
            }

            /// Calls `then` with the one that has this code. Each gets its own copy of `then`, in
            /// which the Rust compiler has settled all that depends on which it is.
            #[inline(always)]
            pub(super) fn with_code<T>(code: u8, then: impl FnOnce(Self) -> T) -> Option<T> {
                match code { $($code => Some(then(Self::$variant)),)* _ => None }
            }

            /// How listings write it.
            pub const fn text(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

coded! {
    /// An operation of the basic 650.
    Op {
        Noop = 0, "NOOP";    Stop = 1, "STOP";
        Au = 10, "AU";       Su = 11, "SU";       Div = 14, "DIV";     Al = 15, "AL";
        Sl = 16, "SL";       Aabl = 17, "AABL";   Sabl = 18, "SABL";   Mpy = 19, "MPY";
        Stl = 20, "STL";     Stu = 21, "STU";     Stda = 22, "STDA";   Stia = 23, "STIA";
        Std = 24, "STD";     Srt = 30, "SRT";     Srd = 31, "SRD";     Slt = 35, "SLT";
        Sct = 36, "SCT";     Brnzu = 44, "BRNZU"; Brnz = 45, "BRNZ";   Brmin = 46, "BRMIN";
        Brov = 47, "BROV";   Rau = 60, "RAU";     Rsu = 61, "RSU";     Divru = 64, "DIVRU";
        Ral = 65, "RAL";     Rsl = 66, "RSL";     Raabl = 67, "RAABL"; Rsabl = 68, "RSABL";
        Ld = 69, "LD";       Rd = 70, "RD";       Pch = 71, "PCH";     Tlu = 84, "TLU";
        Brd10 = 90, "BRD10"; Brd1 = 91, "BRD1";   Brd2 = 92, "BRD2";   Brd3 = 93, "BRD3";
        Brd4 = 94, "BRD4";   Brd5 = 95, "BRD5";   Brd6 = 96, "BRD6";   Brd7 = 97, "BRD7";
        Brd8 = 98, "BRD8";   Brd9 = 99, "BRD9";
    }
}

coded! {
    /// A floating order. In its text, A, B and C are its addresses.
    Order {
        SumToK = 1, "A + B → K";
        AddToK = 2, "K + A → K";
        DifferenceToK = 3, "A - B → K";
        SubtractFromK = 4, "K - A → K";
        Sum = 5, "A + B → C";
        Difference = 6, "A - B → C";
        Product = 7, "A × B → C";
        ProductToK = 8, "A × B → K";
        Quotient = 9, "A / B → C";
        QuotientToK = 10, "A / B → K";
        BranchMinus = 11, "if A < 0 go to B";
        Branch = 12, "go to A";
        BranchNonZero = 13, "if A ≠ 0 go to B";
        AddProduct = 14, "K + A × B → K";
        SubtractProduct = 15, "K - A × B → K";
        Root = 16, "√A → B";
        Length = 17, "√(A² + B² + C²) → K";
        Dot = 18, "A · B over C cells → K";
    }
}

impl Op {
    /// Whether it may go to its data address in place of its instruction address.
    pub const fn branches(self) -> bool {
        matches!(self as u8, 44..=47 | 90..)
    }

    /// Whether it stores in the cell at its data address.
    pub const fn stores(self) -> bool {
        matches!(self as u8, 20..=24)
    }

    /// Whether its data address is only a count of places, or is not used at all.
    pub const fn ignores_address(self) -> bool {
        matches!(self as u8, 0 | 1 | 30..=36)
    }
}

impl Order {
    /// Whether the next word holds a third address.
    #[inline(always)]
    pub const fn is_long(self) -> bool {
        matches!(self as u8, 5 | 6 | 7 | 9 | 17 | 18)
    }

    /// The paper's average time, in tenths of a millisecond. Order 18's depends on its `length`.
    #[inline(always)]
    pub(super) const fn time(self, length: u16) -> u64 {
        const TIMES: [u64; 18] = [
            628, 547, 631, 595, 818, 962, 848, 784, 922, 722, 284, 187, 308, 1025, 1025, 1579,
            4163, 324,
        ];
        TIMES[self as usize - 1] + if matches!(self, Self::Dot) { 923 * length as u64 } else { 0 }
    }

    /// The same, to the nearest word time.
    #[inline(always)]
    pub const fn word_times(self, length: u16) -> u64 {
        (self.time(length) * 25 + 12) / 24
    }
}

/// The data address of a stop by which compiled code reports a fault. The lower accumulator holds
/// the value at fault, as a floating number. Any other stop is a normal one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopCode {
    /// An index is out of bounds. The distributor holds the array's length.
    OutOfBounds = 1901,
    /// A value is too large for a whole-number operation to be exact.
    Inexact = 1902,
    /// A whole-number division by zero.
    DivideByZero = 1903,
    /// A deck jumps out of its program.
    BadJump = 1904,
}

impl StopCode {
    pub(super) fn from_address(address: u16) -> Option<Self> {
        let all = [Self::OutOfBounds, Self::Inexact, Self::DivideByZero, Self::BadJump];
        all.into_iter().find(|code| *code as u16 == address)
    }
}
