//! The FORTRAN machine's numbers, against exact rational arithmetic.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use pippin_vm::fortran::Real;
use pippin_vm::{Number, Operator};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

fn operand() -> impl Strategy<Value = (Real, BigRational)> {
    let size = prop_oneof![6 => 1000..10_000_i64, 2 => prop::sample::select(vec![0, 1000, 1250, 2000, 5000, 9995, 9999])];
    (size, any::<bool>(), prop_oneof![-9..10, -2..3]).prop_map(|(size, negative, exponent)| {
        let digits = if negative { -size } else { size };
        (
            Real::from_number(Number::new(digits, exponent - 4)).unwrap(),
            whole(digits) * whole(10).pow(exponent - 4),
        )
    })
}

/// `None` for an overflow.
fn rounded(exact: &BigRational) -> Option<Number> {
    let digits = |exponent: i32| (exact / whole(10).pow(exponent - 4)).round();
    let exponent = (-10..10).find(|&exponent| digits(exponent).abs() < whole(10_000))?;
    Some(if exponent < -9 {
        Number::ZERO
    } else {
        Number::new(digits(exponent).to_integer().try_into().unwrap(), exponent - 4)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1967), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn each_result_is_the_exact_one_rounded((a, x) in operand(), (b, y) in operand(), times in -6..12_i32) {
        let power = Real::from_number(i64::from(times).into()).unwrap();
        for (operator, b, exact) in [
            (Operator::Add, b, Some(&x + &y)),
            (Operator::Subtract, b, Some(&x - &y)),
            (Operator::Multiply, b, Some(&x * &y)),
            (Operator::Divide, b, (!y.is_zero()).then(|| &x / &y)),
            (Operator::Power, power, (!x.is_zero() || times >= 0).then(|| x.pow(times))),
        ] {
            let expected = exact.ok_or("divide-by-zero").and_then(|exact| rounded(&exact).ok_or("overflow"));
            prop_assert_eq!(a.apply(operator, b).map(Real::to_number).map_err(|fault| fault.kind()), expected);
        }
    }
}

#[test]
fn a_number_is_stored_in_the_papers_three_bytes() {
    let bytes = |text: &str| Real::from_number(text.parse().unwrap()).unwrap().bytes();
    assert_eq!(bytes("-.1234E-3"), [0x12, 0x34, 0b0011_0011]);
    assert_eq!(bytes("48"), [0x48, 0x00, 0b0000_0010]);
}
