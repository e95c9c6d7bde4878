//! FORTRAN's expressions: subscripts that count from 1, two dimensions, and powers.

use pippin_asm::fortran::{Expr as Written, Reference};
use pippin_asm::{Role, Span};
use pippin_vm::Operator;

use super::Front;
use crate::Check;
use crate::target::Feature;
use crate::tree::{
    Arithmetic, Expr, ExprKind, Place, Purpose, Relation, StmtKind, Unary, VarId, Variable,
};

impl Front<'_> {
    pub(super) fn expr(&mut self, written: &Written) -> Expr {
        let kind = match written {
            Written::Number(number, _) => ExprKind::Number(*number),
            Written::Variable(reference) => {
                let place = self.place(reference);
                self.fetch(place).kind
            }
            Written::Negate(operand, _) => {
                ExprKind::Unary(Unary::Negate, self.expr(operand).into())
            }
            Written::Binary(operator, left, right, span) => {
                let op = match operator {
                    Operator::Add => Arithmetic::Add,
                    Operator::Subtract => Arithmetic::Subtract,
                    Operator::Multiply => Arithmetic::Multiply,
                    Operator::Divide => Arithmetic::Divide,
                    _ => return self.power(left, right, *span),
                };
                let kind = ExprKind::Binary(op, self.expr(left).into(), self.expr(right).into());
                // A message about a division must show it, even if it is part of a loop's limit.
                if op == Arithmetic::Divide {
                    return Expr::new(kind, *span);
                }
                kind
            }
        };
        self.node_at(kind, written.span())
    }

    /// A loop's limit is written in its DO statement, but belongs to its last, where it is worked out.
    fn node_at(&self, kind: ExprKind, written: Span) -> Expr {
        Expr::new(kind, if written.start >= self.span.start { written } else { self.span })
    }

    /// An expression that can be used twice at no cost.
    pub(super) fn atom(&mut self, written: &Written) -> Expr {
        let value = self.expr(written);
        self.settled(value)
    }

    fn settled(&mut self, value: Expr) -> Expr {
        if value.constant().is_some() || matches!(value.kind, ExprKind::Variable(_)) {
            return value;
        }
        let held = self.hold(value);
        self.node(ExprKind::Variable(held))
    }

    /// As [`Self::atom`], without its fraction.
    pub(super) fn subscript(&mut self, written: &Written) -> Expr {
        let value = self.atom(written);
        if !self.target.has(Feature::Fractions)
            || value.constant().is_some_and(|number| !number.has_fraction())
        {
            return value;
        }
        self.settled(self.node(ExprKind::Unary(Unary::Trunc, value.into())))
    }

    pub(super) fn place(&mut self, reference: &Reference) -> Place {
        let id = self.ids[&reference.name];
        let mut index = |written| {
            let subscript = self.subscript(written);
            self.less_one(subscript)
        };
        match &reference.subscripts[..] {
            [] => Place::Variable(id),
            [only] => Place::Element(id, index(only)),
            [row, column, ..] => {
                let (row, column) = (index(row), index(column));
                let shape = &self.listing.variables[id.0].shape;
                // The array's own check would miss a row that leads into the next column, and could
                // not say which subscript is at fault.
                let rows = shape[0];
                let row = self.checked(row, rows, reference.span);
                let column = self.checked(column, shape[1], reference.span);
                let start = self.binary(Arithmetic::Multiply, column, self.whole(rows as i64));
                Place::Element(id, self.binary(Arithmetic::Add, start, row))
            }
        }
    }

    /// As [`Self::atom`], with a fault unless `index` is from 0 to below `count`.
    fn checked(&mut self, index: Expr, count: usize, span: Span) -> Expr {
        let index = self.settled(index);
        let known = index.constant().and_then(|number| number.whole());
        if !known.is_some_and(|known| (0..count as i64).contains(&known)) {
            let check = self.zero_if_below(index.clone(), count);
            self.hold(self.node_at(check.kind, span));
        }
        index
    }

    /// A small power is a product. Any other is a loop.
    fn power(&mut self, base: &Written, exponent: &Written, span: Span) -> Expr {
        let (base, exponent) = (self.atom(base), self.atom(exponent));
        let known = exponent.constant().and_then(|number| number.whole());
        if let Some(times @ 1..=4) = known {
            return (1..times).fold(base.clone(), |product, _| {
                self.binary(Arithmetic::Multiply, product, base.clone())
            });
        }
        let size = known.map_or_else(
            || self.node(ExprKind::Unary(Unary::Abs, exponent.clone().into())),
            |n| self.whole(n.abs()),
        );
        let (result, left) = (self.hold(self.whole(1)), self.hold(size));
        let [result_value, left_value] = [result, left].map(|id| self.node(ExprKind::Variable(id)));
        let multiply = StmtKind::Assign {
            place: Place::Variable(result),
            op: Some(Arithmetic::Multiply),
            value: base,
        };
        let body = self.block([
            multiply,
            StmtKind::Step { place: Place::Variable(left), op: Arithmetic::Subtract },
        ]);
        let against_zero = |relation, value: Expr| {
            self.node(ExprKind::Compare(relation, value.into(), self.whole(0).into()))
        };
        let (test, is_negative) = (
            against_zero(Relation::Greater, left_value.clone()),
            against_zero(Relation::Less, exponent),
        );
        self.emit(StmtKind::While { test, body });
        if known.is_none() && self.target.has(Feature::Fractions) {
            // Only a whole exponent counts down to exactly 0.
            let check = self.zero_if_below(left_value, 1);
            let check = self.mark_as_check(Check::Exponent, span, check);
            self.hold(check);
        }
        if known.is_none_or(|times| times < 0) {
            // `Divide` warns where it drops its fraction, and a variable exponent is seldom negative.
            let is_quiet = known.is_none() && !self.target.has(Feature::Fractions);
            let op = if is_quiet { Arithmetic::Quotient } else { Arithmetic::Divide };
            let value =
                self.node_at(self.binary(op, self.whole(1), result_value.clone()).kind, span);
            let then =
                self.block([StmtKind::Assign { place: Place::Variable(result), op: None, value }]);
            self.emit(StmtKind::If { test: is_negative, then, otherwise: None });
        }
        result_value
    }

    /// An element of a hidden array of zeros, which faults unless `index` is a whole number below `count`.
    pub(super) fn zero_if_below(&mut self, index: Expr, count: usize) -> Expr {
        let zeros = self.hidden_variable(format!("_upto{count}"), Some(count));
        self.node(ExprKind::Element(zeros, index.into()))
    }

    /// Puts a value in a hidden variable.
    pub(super) fn hold(&mut self, value: Expr) -> VarId {
        self.hidden += 1;
        let held = self.hidden_variable(format!("_{}", self.hidden), None);
        self.emit(StmtKind::Assign { place: Place::Variable(held), op: None, value });
        held
    }

    /// No FORTRAN name begins with `_`.
    fn hidden_variable(&mut self, name: String, length: Option<usize>) -> VarId {
        *self.ids.entry(name.clone()).or_insert_with(|| {
            self.tree.variables.push(Variable {
                name: format!("H{name}"),
                length,
                role: Role::Scratch,
                purpose: Purpose::Value,
                span: self.span,
            });
            VarId(self.tree.variables.len() - 1)
        })
    }

    pub(super) fn less_one(&self, value: Expr) -> Expr {
        match value.constant().and_then(|number| number.whole()) {
            Some(whole) => self.whole(whole - 1),
            None => self.binary(Arithmetic::Subtract, value, self.whole(1)),
        }
    }

    pub(super) fn fetch(&self, place: Place) -> Expr {
        self.node(match place {
            Place::Variable(id) => ExprKind::Variable(id),
            Place::Element(array, index) => ExprKind::Element(array, index.into()),
        })
    }

    pub(super) fn binary(&self, op: Arithmetic, left: Expr, right: Expr) -> Expr {
        self.node(ExprKind::Binary(op, left.into(), right.into()))
    }

    pub(super) fn whole(&self, whole: i64) -> Expr {
        self.node(ExprKind::Number(whole.into()))
    }

    pub(super) fn node(&self, kind: ExprKind) -> Expr {
        Expr::new(kind, self.span)
    }
}
