//! A sign and ten digits.

use std::fmt;

use super::FETCHED;

pub(super) const TEN_DIGITS: u64 = 10_000_000_000;
const MINUS: u64 = 1 << 63;

/// A word of the 650: a sign and ten digits. Minus zero differs from plus zero.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    /// Plus zero.
    pub const ZERO: Self = Self(0);

    /// A word with this sign, and the last ten digits of this magnitude.
    #[inline]
    pub const fn new(negative: bool, magnitude: u64) -> Self {
        let magnitude = if magnitude < TEN_DIGITS { magnitude } else { magnitude % TEN_DIGITS };
        Self(magnitude | if negative { MINUS } else { 0 })
    }

    /// The word `±OO DDDD IIII`.
    #[inline]
    pub const fn from_fields(negative: bool, code: u8, first: u16, second: u16) -> Self {
        Self::new(negative, code as u64 * 100_000_000 + first as u64 * 10_000 + second as u64)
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
        self.0 & !MINUS
    }

    /// The operation code and the two addresses.
    #[inline]
    pub const fn fields(self) -> (u8, u16, u16) {
        let addresses = (self.magnitude() % 100_000_000) as u32;
        (
            (self.magnitude() / 100_000_000) as u8,
            (addresses / 10_000) as u16,
            (addresses % 10_000) as u16,
        )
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
