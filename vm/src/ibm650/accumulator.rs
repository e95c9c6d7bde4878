//! The twenty-digit accumulator.
//!
//! The signs of zeros, and the digits left by a product that overflows, are those of Open SIMH.

use super::Word;
use super::word::TEN_DIGITS;
use crate::number::POWERS_OF_TEN;

const WIDE: u128 = TEN_DIGITS as u128;

/// A number of up to 21 digits, cut before its last ten.
fn halves(total: u128) -> (u64, u64) {
    // Dividing 128 bits is slow. 1,024 divides ten to the tenth, so a shift can do that part.
    let upper = (total >> 10) as u64 / (TEN_DIGITS >> 10);
    (upper, (total - u128::from(upper) * WIDE) as u64)
}

/// The upper and lower accumulators, which share one sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accumulator {
    pub(super) negative: bool,
    pub(super) upper: u64,
    pub(super) lower: u64,
    /// After DIV, and until the next reset, multiplication or division, the upper half is read with
    /// the remainder's own sign, which is the dividend's. This is true if that is the other sign.
    upper_differs: bool,
}

impl Accumulator {
    /// An accumulator with this sign and these halves.
    #[inline(always)]
    pub fn new(negative: bool, upper: u64, lower: u64) -> Self {
        let digits = |half| Word::new(false, half).magnitude();
        Self { negative, upper: digits(upper), lower: digits(lower), upper_differs: false }
    }

    /// The sign, and the digits of the upper and lower halves.
    pub fn parts(self) -> (bool, u64, u64) {
        (self.negative, self.upper, self.lower)
    }

    /// What is read at address 8003.
    #[inline(always)]
    pub fn upper_word(self) -> Word {
        self.half(self.negative != self.upper_differs, self.upper)
    }

    /// What is read at address 8002.
    #[inline(always)]
    pub fn lower_word(self) -> Word {
        self.half(self.negative, self.lower)
    }

    #[inline(always)]
    fn half(self, negative: bool, digits: u64) -> Word {
        Word::new(negative && (digits != 0 || self.is_zero()), digits)
    }

    #[inline(always)]
    pub(super) fn is_zero(self) -> bool {
        self.upper == 0 && self.lower == 0
    }

    fn magnitude(self) -> u128 {
        u128::from(self.upper) * WIDE + u128::from(self.lower)
    }

    /// Adds a signed amount to either half or both, and says whether a carry was lost.
    #[inline(always)]
    pub(super) fn add(&mut self, negative: bool, upper: u64, lower: u64) -> bool {
        let mut overflows = false;
        if negative == self.negative {
            let carry = u64::from(self.lower + lower >= TEN_DIGITS);
            self.lower = self.lower + lower - carry * TEN_DIGITS;
            self.upper += upper + carry;
            overflows = self.upper >= TEN_DIGITS;
            self.upper -= u64::from(overflows) * TEN_DIGITS;
        } else {
            let (mut large, mut small) = ((self.upper, self.lower), (upper, lower));
            if large < small {
                (large, small, self.negative) = (small, large, negative);
            }
            let borrow = u64::from(large.1 < small.1);
            (self.upper, self.lower) =
                (large.0 - small.0 - borrow, large.1 + borrow * TEN_DIGITS - small.1);
        }
        self.negative &= !self.is_zero();
        overflows
    }

    /// The upper half times `factor`, with the old lower half added to the upper. Says whether it overflowed.
    pub(super) fn multiply(&mut self, factor: Word) -> bool {
        if self.parts() == (false, 0, 1) && factor == Word::new(true, 0) {
            *self = Self::new(true, 0, 0);
            return false;
        }
        let is_minus_zero = self.is_zero() && self.negative;

        let mut total =
            u128::from(self.upper) * u128::from(factor.magnitude()) + u128::from(self.lower) * WIDE;
        if total >= WIDE * WIDE {
            total = self.multiply_until_overflow(factor.magnitude());
        }
        let overflows = total >= WIDE * WIDE;
        let negative = is_minus_zero
            || self.negative != (factor.is_negative() && factor.magnitude() != 0) && total != 0;
        let (upper, lower) = halves(total);
        *self = Self::new(negative, upper, lower);
        overflows
    }

    /// Ten times: shift left, and add the factor as often as the digit shifted out.
    fn multiply_until_overflow(self, factor: u64) -> u128 {
        let mut total = self.magnitude();
        for _ in 0..10 {
            let digit = total * 10 / (WIDE * WIDE);
            total = total * 10 % (WIDE * WIDE);
            for _ in 0..digit {
                total += u128::from(factor);
                if total >= WIDE * WIDE {
                    return total;
                }
            }
        }
        total
    }

    /// Leaves the quotient below and the remainder above. The divisor must exceed the upper half.
    pub(super) fn divide(&mut self, divisor: Word, keeps_remainder: bool) {
        let (dividend, by) = (self.magnitude(), u128::from(divisor.magnitude()));
        let quotient = dividend / by;
        let remainder = if keeps_remainder { dividend - quotient * by } else { 0 };
        let stays_minus = self.is_zero() && self.negative;
        let negative =
            stays_minus || self.negative != divisor.is_negative() && quotient + remainder != 0;
        let upper_differs = remainder != 0 && divisor.is_negative();
        *self = Self { upper_differs, ..Self::new(negative, remainder as u64, quotient as u64) };
    }

    /// `places` is at most 10, as in all the shifts.
    #[inline(always)]
    pub(super) fn shift_left(&mut self, places: usize) {
        let (up, down) = (POWERS_OF_TEN[places], POWERS_OF_TEN[10 - places]);
        self.upper = self.upper % down * up + self.lower / down;
        self.lower = self.lower % down * up;
    }

    #[inline(always)]
    pub(super) fn shift_right(&mut self, places: usize) {
        let (down, up) = (POWERS_OF_TEN[places], POWERS_OF_TEN[10 - places]);
        self.lower = self.upper % down * up + self.lower / down;
        self.upper /= down;
    }

    pub(super) fn shift_and_round(&mut self, places: usize) {
        let rounds_up = self.lower / POWERS_OF_TEN[places - 1] % 10 >= 5;
        self.shift_right(places);
        if rounds_up {
            self.add(self.negative, 0, 1);
        }
    }

    /// Shifts leading zeros out, at most `limit` of them. It says how many, and whether some are left.
    pub(super) fn shift_and_count(&mut self, limit: usize) -> (usize, bool) {
        let zeros = 20 - self.magnitude().checked_ilog10().map_or(0, |log| log as usize + 1);
        let shifts = zeros.min(limit);
        self.shift_left(shifts);
        self.lower =
            self.lower / 100 * 100 + if zeros == 0 { 0 } else { (10 - limit + shifts) as u64 };
        (shifts, zeros > limit)
    }
}
