//! Peephole rules: a few instructions in a row, and fewer that do the same.
//!
//! The search in `tests/agree/peephole.rs` found them, and a test there proves each on all bytes.

use pippin_vm::pippin::Op::{self, *};

use Need::*;
use Operand::*;

/// How much of the accumulator the code that follows depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    #[default]
    Nothing,
    WhetherZero,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Operand {
    No,
    /// Any cell or number, and the same one wherever the letter comes again.
    A,
    B,
    /// A temporary that nothing reads afterwards.
    T,
    /// Just this number.
    N(i8),
}

pub(super) type Pattern = [(Op, Operand)];

/// Each rule holds where no more than this is needed.
#[rustfmt::skip]
pub(super) const RULES: &[(Need, &Pattern, &Pattern)] = &[
    (Value, &[(Mul, N(1))], &[]),
    (Value, &[(Sub, N(0))], &[]),
    (WhetherZero, &[(Lod, A), (Add, A)], &[(Lod, A)]),
    (WhetherZero, &[(Lod, A), (Mul, A)], &[(Lod, A)]),
    (WhetherZero, &[(Mul, N(-1)), (Mul, A)], &[(And, A)]),
    (WhetherZero, &[(Not, No), (Sub, N(1))], &[]),
    (Value, &[(Lod, A), (Not, No)], &[(Cpz, A)]),
    (Value, &[(Not, No), (Not, No)], &[(And, N(1))]),
    (Value, &[(Sub, A), (Add, A)], &[]),
    (Value, &[(Lod, A), (Add, B), (Sub, A)], &[(Lod, B)]),
    (Value, &[(Lod, A), (Mul, N(-1)), (Add, A)], &[(Lod, N(0))]),
    (Value, &[(Lod, A), (Mul, N(-1)), (Add, B)], &[(Lod, B), (Sub, A)]),
    (Value, &[(Lod, A), (Sub, B), (Mul, N(-1))], &[(Lod, B), (Sub, A)]),
    (Value, &[(Lod, A), (Sub, B), (Sub, A)], &[(Lod, B), (Mul, N(-1))]),
    (Value, &[(Mul, N(-1)), (Sub, A), (Mul, N(-1))], &[(Add, A)]),
    (Value, &[(Mul, N(0)), (Sub, A), (Mul, N(-1))], &[(Lod, A)]),
    (Value, &[(Sto, T), (Lod, N(0)), (Sub, T)], &[(Mul, N(-1))]),
    (Value, &[(Sto, T), (Lod, N(1)), (Sub, T)], &[(Sub, N(1)), (Mul, N(-1))]),
    (Value, &[(Add, A), (Sto, T), (Lod, A), (Sub, T)], &[(Mul, N(-1))]),
    (Value, &[(Cpl, A), (Sto, T), (Lod, B), (Sub, T)], &[(Cpl, A), (Mul, N(-1)), (Add, B)]),
    (Value, &[(Lod, N(-1)), (Sub, A), (Sto, T), (Cpl, T)], &[(Cpl, A), (Not, No)]),
    (Value, &[(Lod, N(0)), (Sub, A), (Sto, T), (Cpl, T)], &[(Cpl, A), (Not, No), (And, A)]),
    (Value, &[(Mul, N(-1)), (Sto, T), (Lod, A), (Sub, T)], &[(Add, A)]),
    (Value, &[(Not, No), (Sto, T), (Lod, A), (Sub, T)], &[(Not, No), (Mul, N(-1)), (Add, A)]),
    (Value, &[(Sub, A), (Sto, T), (Lod, A), (Sub, T)], &[(Sub, A), (Mul, N(-1)), (Add, A)]),
    (Value, &[(Lod, A), (Add, A), (Sto, T), (Lod, B), (Sub, T)], &[(Lod, B), (Sub, A), (Sub, A)]),
    (Value, &[(Lod, A), (Add, B), (Sto, T), (Lod, A), (Sub, T)], &[(Lod, B), (Mul, N(-1))]),
    (Value, &[(Lod, A), (Sub, B), (Sto, T), (Lod, A), (Sub, T)], &[(Lod, B)]),
    (WhetherZero, &[(And, N(1))], &[]),
    (WhetherZero, &[(Cpz, A), (Not, No)], &[(Lod, A)]),
    (Value, &[(Cpz, A), (Not, No), (Mul, N(-1))], &[(Cpz, A), (Sub, N(1))]),
    (Value, &[(And, A), (Sto, T), (Lod, B), (Sub, T)], &[(And, A), (Mul, N(-1)), (Add, B)]),
    (Value, &[(Cpz, A), (Sto, T), (Lod, A), (Sub, T)], &[(Cpz, A), (Mul, N(-1)), (Add, A)]),
    (Value, &[(Cpz, A), (Sto, T), (Lod, B), (Sub, T)], &[(Cpz, A), (Mul, N(-1)), (Add, B)]),
    (Value, &[(Lod, A), (Mul, N(-1)), (Sto, T), (Cpl, T)], &[(Cpl, A), (Not, No), (And, A)]),
    (Value, &[(Mul, N(-1)), (Sto, T), (Cpl, T), (Not, No)], &[(Sub, N(1)), (Sto, T), (Cpl, T)]),
    (WhetherZero, &[(Mul, N(-1)), (Add, N(1))], &[(Sub, N(1))]),
];
