//! Code for what the handout has no rule for, or no right one.

use pippin_vm::pippin::Op::{self, *};

use super::{Arg, Generator, T1};
use crate::tree::{Arithmetic, Expr, LabelId};

/// Code with labels inside it.
pub(super) enum Piece {
    Do(Op, Arg),
    Mark(LabelId),
}

use Piece::*;

impl Generator<'_> {
    fn emit_pieces(&mut self, pieces: Vec<Piece>) {
        for piece in pieces {
            match piece {
                Do(op, arg) => self.emit(op, arg),
                Mark(label) => self.mark(label),
            }
        }
    }

    pub(super) fn abs(&mut self, operand: &Expr) {
        self.expr(operand);
        // The sign is 1 or 0. That makes −1 or 1, by which to multiply.
        self.emit_all([
            (Sto, T1),
            (Cpl, T1),
            (Mul, Arg::Value(-2)),
            (Add, Arg::Value(1)),
            (Mul, T1),
        ]);
    }

    pub(super) fn min_or_max(&mut self, op: Arithmetic, left: &Expr, right: &Expr) {
        let held = self.operands(left, right);
        let pieces = min_or_max(op, held, spare(held), &mut |role| self.out.label(role));
        self.emit_pieces(pieces);
    }

    pub(super) fn divide_rounding_down(&mut self, divisor: Arg, left: &Expr, right: &Expr) {
        let known = [left.is_never_negative(), right.is_never_negative()];
        let exact = self.label("exact");
        self.emit_pieces(floor_quotient(divisor, known, spare(divisor), exact));
    }
}

/// The two lowest temporaries other than `taken`.
fn spare(taken: Arg) -> [Arg; 2] {
    match taken {
        Arg::Temp(1) => [2, 3],
        Arg::Temp(2) => [1, 3],
        _ => [1, 2],
    }
    .map(Arg::Temp)
}

/// The accumulator divided by `divisor` and rounded down: DIV's answer, less 1 if there is a
/// remainder and the signs differ. `never_negative` tells of the dividend and of the divisor.
fn floor_quotient(
    divisor: Arg,
    never_negative: [bool; 2],
    [dividend, quotient]: [Arg; 2],
    exact: LabelId,
) -> Vec<Piece> {
    let mut code = vec![Do(Sto, dividend), Do(Div, divisor), Do(Sto, quotient)];
    code.extend([Do(Mul, divisor), Do(Sub, dividend), Do(Jmz, Arg::Label(exact))]);
    match never_negative {
        [_, true] => code.extend([Do(Cpl, dividend), Do(Mul, Arg::Value(-1))]),
        [true, _] => code.extend([Do(Cpl, divisor), Do(Mul, Arg::Value(-1))]),
        _ => {
            code.extend([
                Do(Cpl, dividend),
                Do(Sto, dividend),
                Do(Cpl, divisor),
                Do(Sub, dividend),
            ]);
            code.extend([Do(Jmz, Arg::Label(exact)), Do(Lod, Arg::Value(-1))]);
        }
    }
    code.extend([Mark(exact), Do(Add, quotient)]);
    code
}

/// The lesser or the greater of the accumulator and `b`. Their difference could overflow only if
/// their signs differ, and then the sign of the first decides alone.
pub(super) fn min_or_max(
    op: Arithmetic,
    b: Arg,
    [a, sign]: [Arg; 2],
    label: &mut dyn FnMut(&str) -> LabelId,
) -> Vec<Piece> {
    let [alike, choose, other, end] = ["alike", "choose", "other", "end"].map(label);
    let (if_less, if_not) = if op == Arithmetic::Min { (a, b) } else { (b, a) };
    let mut code = vec![Do(Sto, a), Do(Cpl, a), Do(Sto, sign), Do(Cpl, b), Do(Sub, sign)];
    code.extend([Do(Jmz, Arg::Label(alike)), Do(Cpl, a), Do(Jmp, Arg::Label(choose))]);
    code.extend([Mark(alike), Do(Lod, a), Do(Sub, b), Do(Sto, sign), Do(Cpl, sign)]);
    code.extend([
        Mark(choose),
        Do(Jmz, Arg::Label(other)),
        Do(Lod, if_less),
        Do(Jmp, Arg::Label(end)),
    ]);
    code.extend([Mark(other), Do(Lod, if_not), Mark(end), Do(Nop, Arg::None)]);
    code
}
