//! The arithmetic of 1954, in exact integers, without the routine's defects.
//!
//! What is kept: addition has no guard digit, and the square root is cut off and not rounded.

use super::Word;
use crate::number::POWERS_OF_TEN;
use crate::{Capacity, Misfit, Number};

/// The least and one past the greatest normalised mantissa.
const LEAST: u64 = 10_000_000;
const LIMIT: u64 = 100_000_000;
/// The exponent at which the mantissa counts units.
const UNITS: i32 = 57;

/// A normalised number, whose exponent may be out of range until it is packed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Float {
    pub(super) negative: bool,
    mantissa: u64,
    exponent: i32,
}

/// Drops `digits` digits, rounding a half up.
#[inline(always)]
fn round(value: u64, digits: usize) -> u64 {
    (value + POWERS_OF_TEN[digits] / 2) / POWERS_OF_TEN[digits]
}

impl Float {
    pub(super) const ZERO: Self = Self { negative: false, mantissa: 0, exponent: 0 };

    /// Rounds a ninth digit away, or shifts leading zeros out.
    #[inline(always)]
    fn new(negative: bool, mut mantissa: u64, mut exponent: i32) -> Self {
        if mantissa >= LIMIT {
            (mantissa, exponent) = (round(mantissa, 1), exponent + 1);
        } else if mantissa < LEAST {
            let Some(length) = (mantissa as u32).checked_ilog10() else { return Self::ZERO };
            (mantissa, exponent) =
                (mantissa * POWERS_OF_TEN[7 - length as usize], exponent - 7 + length as i32);
        }
        Self { negative, mantissa, exponent }
    }

    #[inline(always)]
    pub(super) fn unpack(word: Word) -> Self {
        Self::new(word.is_negative(), word.rest().into(), word.code().into())
    }

    /// `None` if the exponent is out of range.
    #[inline(always)]
    pub(super) fn pack(self) -> Option<Word> {
        let exponent = u8::try_from(self.exponent).ok().filter(|exponent| *exponent < 100)?;
        Some(Word::from_parts(self.negative, exponent, self.mantissa as u32))
    }

    pub(super) fn from_number(value: Number) -> Self {
        let (digits, exponent) = value.rounded(8);
        Self::new(value.is_negative(), digits, exponent.saturating_add(UNITS))
    }

    pub(super) fn to_number(self) -> Number {
        Number::new(self.signed(), self.exponent - UNITS)
    }

    #[inline(always)]
    fn signed(self) -> i64 {
        if self.negative { -(self.mantissa as i64) } else { self.mantissa as i64 }
    }

    pub(super) fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        Self { negative: !self.negative && !self.is_zero(), ..self }
    }

    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let gap = (large.exponent - small.exponent) as usize;
        if gap >= 10 {
            return large;
        }
        let aligned = Self { mantissa: round(small.mantissa, gap), ..small };
        match large.signed() + aligned.signed() {
            // Rounding has hidden the whole difference, as in 1 − 0.99999999.
            0 if gap == 1 => {
                Self::new(large.negative, 10 * large.mantissa - small.mantissa, small.exponent)
            }
            sum => Self::new(sum < 0, sum.unsigned_abs(), large.exponent),
        }
    }

    #[inline(always)]
    pub(super) fn multiply(self, other: Self) -> Self {
        let (product, exponent) =
            (self.mantissa * other.mantissa, self.exponent + other.exponent - 50);
        match product >= LEAST * LIMIT {
            true => Self::new(self.negative != other.negative, round(product, 8), exponent + 1),
            false => Self::new(self.negative != other.negative, round(product, 7), exponent),
        }
    }

    /// `None` if `other` is zero.
    #[inline(always)]
    pub(super) fn divide(self, other: Self) -> Option<Self> {
        let quotient = (self.mantissa * 10 * LIMIT).checked_div(other.mantissa)?;
        let exponent = self.exponent - other.exponent + 50;
        Some(match quotient >= 10 * LIMIT {
            true => Self::new(self.negative != other.negative, round(quotient, 2), exponent),
            false => Self::new(self.negative != other.negative, round(quotient, 1), exponent - 1),
        })
    }

    /// `None` if the number is negative.
    pub(super) fn root(self) -> Option<Self> {
        let scaled = self.mantissa * if self.exponent % 2 == 0 { LEAST } else { LIMIT };
        (!self.negative).then(|| Self::new(false, scaled.isqrt(), self.exponent.div_euclid(2) + 25))
    }
}

impl Word {
    /// The floating form `±EE MMMMMMMM`, which is ±M.MMMMMMM × 10^(EE − 50), rounded to eight digits.
    pub fn from_number(value: Number) -> Result<Self, Misfit> {
        Float::from_number(value).pack().ok_or(Misfit { value, capacity: Capacity::Floating })
    }

    /// The word's value, taken as a floating number.
    pub fn to_number(self) -> Number {
        Float::unpack(self).to_number()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn float(text: &str) -> Float {
        Float::from_number(text.parse().unwrap())
    }

    #[test]
    fn keeps_the_digits_of_1954() {
        assert_eq!(float("10").add(float("-9.9999994")), float("1e-6"));
        assert_eq!(float("2").root(), Some(float("1.4142135")));
        assert_eq!(float("2").divide(float("3")), Some(float("0.66666667")));
        assert_eq!(float("-0.5").pack().unwrap().to_string(), "-4950000000");
    }

    #[test]
    fn mends_the_defects() {
        assert_eq!(float("9999").multiply(float("10001")), float("99999999"));
        assert_eq!(float("49999999").divide(float("50000000")), Some(float("0.99999998")));
        assert_eq!(float("1").add(float("-0.99999999")), float("1e-8"));
        assert_eq!(float("0").multiply(float("-1e9")).pack(), Some(Word::ZERO));
        assert_eq!(Float::unpack(Word::new(false, 5_700_000_003)), float("3"));
        assert_eq!(float("1e49").multiply(float("10")).pack(), None);
        assert_eq!(float("1e-50").divide(float("10")).unwrap().pack(), None);
        assert_eq!((float("-1").root(), float("1").divide(Float::ZERO)), (None, None));
    }
}
