//! The exact decimal in which values enter and leave every machine.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

const MAX_DIGITS: i32 = 18;

pub(crate) const POWERS_OF_TEN: [u64; 20] = {
    let mut powers = [1; 20];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// An exact decimal of up to 18 significant digits.
///
/// Each value has one form, so `==` compares values: a whole number below 10^18 has the exponent 0,
/// and any other has no trailing zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Number {
    digits: i64,
    exponent: i32,
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self { digits: 0, exponent: 0 };
    /// One.
    pub const ONE: Self = Self { digits: 1, exponent: 0 };

    /// The number `digits` × 10^`exponent`. A nineteenth digit is dropped.
    pub fn new(mut digits: i64, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        while digits % 10 == 0 || length(digits) > MAX_DIGITS {
            (digits, exponent) = (digits / 10, exponent.saturating_add(1));
        }
        if exponent > 0 && exponent <= MAX_DIGITS - length(digits) {
            return Self { digits: digits * 10_i64.pow(exponent as u32), exponent: 0 };
        }
        Self { digits, exponent }
    }

    /// The value as an integer, if it is whole and below 10^18.
    #[inline]
    pub fn whole(self) -> Option<i64> {
        (self.exponent == 0).then_some(self.digits)
    }

    /// Whether there is anything after the decimal point.
    pub fn has_fraction(self) -> bool {
        self.exponent < 0
    }

    /// How many digits stand after the decimal point.
    pub fn places(self) -> i32 {
        self.exponent.saturating_neg().max(0)
    }

    /// How many digits it has, without any zeros before them.
    pub fn significant_digits(self) -> i32 {
        length(self.digits)
    }

    /// Whether the value is below zero.
    pub fn is_negative(self) -> bool {
        self.digits < 0
    }

    /// The value without its sign.
    pub fn abs(self) -> Self {
        Self { digits: self.digits.abs(), ..self }
    }

    /// The nearest `f64`, for tolerances and for JSON.
    pub fn to_f64(self) -> f64 {
        match self.whole() {
            Some(whole) => whole as f64,
            None => format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN),
        }
    }

    /// The size as digits × 10^exponent, rounded half away from zero to this many significant digits.
    pub(crate) fn rounded(self, significant: i32) -> (u64, i32) {
        let dropped = (length(self.digits) - significant).max(0);
        let unit = POWERS_OF_TEN[dropped as usize];
        ((self.digits.unsigned_abs() + unit / 2) / unit, self.exponent.saturating_add(dropped))
    }

    /// The power of ten just above the value: 1 for 5, and 0 for 0.5.
    fn magnitude(self) -> i32 {
        length(self.digits).saturating_add(self.exponent)
    }
}

fn length(digits: i64) -> i32 {
    digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1)
}

impl From<i64> for Number {
    #[inline]
    fn from(digits: i64) -> Self {
        if digits.unsigned_abs() < 10_u64.pow(MAX_DIGITS as u32) {
            Self { digits, exponent: 0 }
        } else {
            Self::new(digits, 0)
        }
    }
}

impl std::ops::Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |n: &Self| {
            (n.magnitude(), n.digits.abs() * 10_i64.pow((MAX_DIGITS - length(n.digits)) as u32))
        };
        match (self.digits.signum(), other.digits.signum()) {
            (1, 1) => size(self).cmp(&size(other)),
            (-1, -1) => size(other).cmp(&size(self)),
            (mine, theirs) => mine.cmp(&theirs),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Text that is not a decimal number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotANumber;

impl fmt::Display for NotANumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a number")
    }
}

impl std::error::Error for NotANumber {}

/// Reads `42`, `+007`, `-0.5`, `.1234E-3` and the like.
impl FromStr for Number {
    type Err = NotANumber;

    fn from_str(text: &str) -> Result<Self, NotANumber> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if whole.is_empty() && fraction.is_empty() {
            return Err(NotANumber);
        }
        let power: i16 = power.parse().map_err(|_| NotANumber)?;
        let mut exponent = i32::from(power) - i32::try_from(fraction.len()).or(Err(NotANumber))?;
        let mut digits = 0;
        for character in whole.chars().chain(fraction.chars()) {
            let digit = character.to_digit(10).ok_or(NotANumber)?;
            if length(digits) < MAX_DIGITS {
                digits = digits * 10 + i64::from(digit);
            } else {
                exponent = exponent.saturating_add(1);
            }
        }
        Ok(Self::new(if text.starts_with('-') { -digits } else { digits }, exponent))
    }
}

/// Prints as JavaScript does: plainly from 0.000001 up to 21 digits, and as `1.5e-9` beyond.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_negative() { "-" } else { "" };
        let digits = self.digits.abs().to_string();
        let point = self.magnitude();
        let unsigned = match (self.exponent, point) {
            (0.., ..=21) => digits + &"0".repeat(self.exponent as usize),
            (_, 1..=21) => format!("{}.{}", &digits[..point as usize], &digits[point as usize..]),
            (_, -5..=0) => format!("0.{}{digits}", "0".repeat(-point as usize)),
            _ if digits.len() == 1 => format!("{digits}e{}", point - 1),
            _ => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        };
        f.pad(&format!("{sign}{unsigned}"))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn prints_each_value_in_one_way() {
        for (written, printed) in [
            ("+007", "7"),
            ("-0.0", "0"),
            ("2.50", "2.5"),
            ("1e3", "1000"),
            (".1234E-3", "0.0001234"),
            ("-15e-10", "-1.5e-9"),
            ("3.5422485e20", "354224850000000000000"),
            ("1e21", "1e21"),
            ("12345678901234567890123", "1.23456789012345678e22"),
        ] {
            assert_eq!(number(written).to_string(), printed);
            assert_eq!(number(written), number(printed));
        }
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in ["", "-", ".", "e5", "1e", "1O", "1.2.3", "--1", "1e99999", "1 2", "٣"] {
            assert_eq!(text.parse::<Number>(), Err(NotANumber), "{text}");
        }
    }

    #[test]
    fn orders_by_value() {
        let rising = ["-1e30", "-10", "-9.5", "0", "1e-9", "0.5", "2", "10", "1e30"].map(number);
        assert!(rising.is_sorted_by(|a, b| a < b));
    }
}
