//! The machine's only kind of number, ±.dddd × 10^e, in exact integer arithmetic.
//!
//! Every result is the exact one, rounded half away from zero. The paper leaves that choice open.

use crate::{Capacity, Fault, Misfit, Number, Operator};

/// A sign, four digits after the point, and an exponent from −9 to 9.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Real {
    /// 0, or from 1000 to 9999 in size.
    mantissa: i16,
    exponent: i8,
}

/// Digits and a power of ten, on the way to a result.
type Exact = (i128, i64);

impl Real {
    /// The nearest number to `value`. One that is too small becomes zero.
    pub fn from_number(value: Number) -> Result<Self, Misfit> {
        let (digits, exponent) = value.rounded(18);
        let digits = if value.is_negative() { -i128::from(digits) } else { digits.into() };
        Self::round((digits, exponent.into()))
            .ok_or(Misfit { value, capacity: Capacity::FourDigits })
    }

    /// Its exact value.
    pub fn to_number(self) -> Number {
        Number::new(self.mantissa.into(), i32::from(self.exponent) - 4)
    }

    /// As it is stored: two digits in each of two bytes, then the two signs and the exponent's digit.
    pub fn bytes(self) -> [u8; 3] {
        let size = self.mantissa.unsigned_abs();
        let packed = |pair: u16| (pair / 10 * 16 + pair % 10) as u8;
        let signs = u8::from(self.mantissa < 0) << 5 | u8::from(self.exponent < 0) << 4;
        [packed(size / 100), packed(size % 100), signs | self.exponent.unsigned_abs()]
    }

    pub(super) fn signum(self) -> i16 {
        self.mantissa.signum()
    }

    pub(super) fn negated(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }

    /// The value without its fraction.
    pub(super) fn truncated(self) -> i64 {
        i64::from(self.mantissa) * 10_i64.pow(self.exponent.max(0) as u32) / 10_000
    }

    fn exact(self) -> Exact {
        (self.mantissa.into(), i64::from(self.exponent) - 4)
    }

    /// `None` if it is too large.
    fn round((digits, exponent): Exact) -> Option<Self> {
        let Some(length) = digits.unsigned_abs().checked_ilog10().map(|log| log + 1) else {
            return Some(Self::default());
        };
        let five = digits.abs() * 10_i128.pow(5_u32.saturating_sub(length))
            / 10_i128.pow(length.saturating_sub(5));
        let (size, exponent) = match ((five + 5) / 10, exponent + i64::from(length)) {
            (10_000, exponent) => (1000, exponent + 1),
            rounded => rounded,
        };
        match exponent {
            10.. => None,
            ..-9 => Some(Self::default()),
            _ => Some(Self { mantissa: (size * digits.signum()) as i16, exponent: exponent as i8 }),
        }
    }

    /// `self operator other`.
    pub fn apply(self, operator: Operator, other: Self) -> Result<Self, Fault> {
        let ((a, p), (b, q)) = (self.exact(), other.exact());
        let aligned =
            |digits: i128, exponent: i64| digits * 10_i128.pow((exponent - p.min(q)) as u32);
        let exact = match operator {
            Operator::Add => (aligned(a, p) + aligned(b, q), p.min(q)),
            Operator::Subtract => (aligned(a, p) - aligned(b, q), p.min(q)),
            Operator::Multiply => (a * b, p + q),
            Operator::Divide => quotient((a, p), (b, q))
                .ok_or(Fault::DivideByZero { dividend: self.to_number() })?,
            Operator::Power => {
                let times = other
                    .to_number()
                    .whole()
                    .ok_or(Fault::FractionalPower { exponent: other.to_number() })?;
                let result = power((a, p), times.unsigned_abs());
                let result = if times < 0 { quotient((1, 0), result) } else { Some(result) };
                result.ok_or(Fault::DivideByZero { dividend: Number::ONE })?
            }
        };
        let (left, right) = (|| self.to_number(), || other.to_number());
        Self::round(exact).ok_or_else(|| Fault::Overflow {
            left: left(),
            operator,
            right: right(),
            capacity: Capacity::FourDigits,
        })
    }
}

/// Cut off far below the fifth digit, which alone decides the rounding.
fn quotient((a, p): Exact, (b, q): Exact) -> Option<Exact> {
    Some(((a * 10_i128.pow(30)).checked_div(b)?, p - q - 30))
}

/// By repeated squaring with 18 digits, so that the result too is rounded only once.
fn power(mut base: Exact, mut times: u64) -> Exact {
    let product = |(a, p): Exact, (b, q): Exact| {
        let dropped = (a * b).unsigned_abs().checked_ilog10().unwrap_or(0).saturating_sub(17);
        (a * b / 10_i128.pow(dropped), p + q + i64::from(dropped))
    };
    let mut result = (1, 0);
    while times > 0 {
        result = if times % 2 == 1 { product(result, base) } else { result };
        (base, times) = (product(base, base), times / 2);
    }
    result
}

/// The three bytes, in bits.
impl std::fmt::Display for Real {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [first, second, third] = self.bytes();
        write!(f, "{first:08b} {second:08b} {third:08b}")
    }
}
