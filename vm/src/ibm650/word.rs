//! A sign and ten digits.

use std::fmt;

use super::FETCHED;

pub(super) const TEN_DIGITS: u64 = 10_000_000_000;
const EIGHT_DIGITS: u64 = 100_000_000;
const MINUS: u64 = 1 << 63;

/// A word of the 650: a sign and ten digits. Minus zero differs from plus zero.
// The first two digits are kept apart from the other eight, above bit 32. Both an instruction and
// a floating number are cut there, and this saves a division each time.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    /// Plus zero.
    pub const ZERO: Self = Self(0);

    /// A word with this sign, and the last ten digits of this magnitude.
    #[inline]
    pub const fn new(negative: bool, magnitude: u64) -> Self {
        let magnitude = if magnitude < TEN_DIGITS { magnitude } else { magnitude % TEN_DIGITS };
        Self::from_parts(
            negative,
            (magnitude / EIGHT_DIGITS) as u8,
            (magnitude % EIGHT_DIGITS) as u32,
        )
    }

    /// The word with these first two digits, and these other eight.
    #[inline]
    pub(super) const fn from_parts(negative: bool, code: u8, rest: u32) -> Self {
        Self((code as u64) << 32 | rest as u64 | if negative { MINUS } else { 0 })
    }

    /// The first two digits.
    #[inline]
    pub(super) const fn code(self) -> u8 {
        (self.0 >> 32) as u8
    }

    /// The last eight digits.
    #[inline]
    pub(super) const fn rest(self) -> u32 {
        self.0 as u32
    }

    /// The word `±OO DDDD IIII`.
    #[inline]
    pub const fn from_fields(negative: bool, code: u8, first: u16, second: u16) -> Self {
        let rest = first as u32 * 10_000 + second as u32;
        match code < 100 && (rest as u64) < EIGHT_DIGITS {
            true => Self::from_parts(negative, code, rest),
            false => Self::new(negative, code as u64 * EIGHT_DIGITS + rest as u64),
        }
    }

    /// The order counter's content when it points at `address`.
    #[inline]
    pub const fn counter(address: u16) -> Self {
        Self::from_fields(false, 65, address, FETCHED)
    }

    /// Whether the sign is minus.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 & MINUS != 0
    }

    #[inline]
    pub(super) fn differing_bits(self, other: Self) -> u64 {
        self.0 ^ other.0
    }

    /// The ten digits.
    #[inline]
    pub const fn magnitude(self) -> u64 {
        self.code() as u64 * EIGHT_DIGITS + self.rest() as u64
    }

    /// The operation code and the two addresses.
    #[inline]
    pub const fn fields(self) -> (u8, u16, u16) {
        (self.code(), (self.rest() / 10_000) as u16, (self.rest() % 10_000) as u16)
    }

    /// Where the word points, if it has the form of the order counter.
    #[inline]
    pub const fn as_counter(self) -> Option<u16> {
        match self.fields() {
            (65, address, FETCHED) => Some(address),
            _ => None,
        }
    }
}

/// `+6505000439`, or with `{:#}` as `+65 0500 0439`.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, gap) =
            (if self.is_negative() { '-' } else { '+' }, if f.alternate() { " " } else { "" });
        let (code, first, second) = self.fields();
        write!(f, "{sign}{code:02}{gap}{first:04}{gap}{second:04}")
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
