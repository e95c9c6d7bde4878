//! The counterparts of the handout's rules for expressions: one instruction for each operator, and
//! compare-and-jump for conditions.

use super::statements::Generator;
use super::{Tac, Value};
use crate::rules;
use crate::target::Feature;
use crate::tree::{Arithmetic, Expr, ExprKind, LabelId, Logic, Relation, Unary, VarId};

impl Generator<'_> {
    /// Where the value will be. A number or a variable needs no code.
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        atom(expr).unwrap_or_else(|| Value::Var(self.compute(expr, None)))
    }

    pub(super) fn value_into(&mut self, expr: &Expr, to: VarId) {
        match atom(expr) {
            Some(from) => self.emit(Tac::Move { from, to }),
            None => drop(self.compute(expr, Some(to))),
        }
    }

    /// Computes the operands, then the result. Unless a place is `wanted`, that goes in the first
    /// temporary that the operands have left free.
    fn compute(&mut self, expr: &Expr, wanted: Option<VarId>) -> VarId {
        self.out.open_expr(expr);
        let in_use = self.in_use;
        let operands = if expr.is_boolean() { Vec::new() } else { expr.operands() };
        let values = self.values(operands);
        let busy = std::mem::replace(&mut self.in_use, in_use);
        let to = wanted.unwrap_or_else(|| self.temporary());
        let kept = self.in_use;
        self.in_use = kept.max(busy);

        match (&expr.kind, &values[..]) {
            (ExprKind::Binary(Arithmetic::FloorQuotient, a, b), &[left, right]) => {
                self.floor_quotient(left, right, [a, b].map(|e| e.is_never_negative()), to);
            }
            (ExprKind::Binary(op, ..), &[left, right]) => {
                self.arithmetic(*op, left, right, to);
            }
            (ExprKind::Unary(op, _), &[of]) => self.unary(*op, of, to),
            (ExprKind::Element(array, _), &[index]) => {
                self.emit(Tac::Load { array: *array, index, to });
            }
            (&ExprKind::Read(caption), _) => {
                self.emit(Tac::Read { to, caption });
            }
            (ExprKind::Hypot(_), sides) => self.hypot(sides, to),
            _ if self.target.has(Feature::TruthValues) => self.truth(expr, to),
            _ => {
                let no = self.out.label("false");
                self.jump_if(false, expr, no);
                self.either(Value::ONE, no, Value::ZERO, to);
            }
        }
        self.in_use = kept;
        self.out.close();
        to
    }

    /// PIPPIN takes the right operand first, so that the left ends up in the accumulator.
    fn values(&mut self, mut operands: Vec<&Expr>) -> Vec<Value> {
        if !self.target.has(Feature::Accumulator) {
            return operands.into_iter().map(|operand| self.value(operand)).collect();
        }
        operands.reverse();
        let values: Vec<Value> = operands.into_iter().map(|operand| self.value(operand)).collect();
        values.into_iter().rev().collect()
    }

    /// `to` = 1 or 0, by the instructions that PIPPIN has for making those.
    fn truth(&mut self, test: &Expr, to: VarId) {
        let (relation, left, right) = match &test.kind {
            ExprKind::Logic(op, left, right) => {
                let (settles, settled, done) =
                    (*op == Logic::Or, self.out.label("settled"), self.out.label("done"));
                self.jump_if(settles, left, settled);
                self.truth(right, to);
                self.emit(Tac::Jump(done));
                self.emit(Tac::Label(settled));
                self.emit(Tac::Move { from: Value::whole(settles.into()), to });
                return self.emit(Tac::Label(done));
            }
            ExprKind::Compare(relation, left, right) => self.comparison(*relation, left, right),
            ExprKind::Unary(Unary::Not, operand) => {
                (Relation::Equal, self.value(operand), Value::ZERO)
            }
            _ => (Relation::NotEqual, self.value(test), Value::ZERO),
        };
        self.emit(Tac::Test { relation, left, right, to });
    }

    /// `a > b` is `b < a`. On PIPPIN it matters which is subtracted from which: only one may overflow.
    fn comparison(
        &mut self,
        relation: Relation,
        left: &Expr,
        right: &Expr,
    ) -> (Relation, Value, Value) {
        let is_turned = matches!(relation, Relation::Greater | Relation::GreaterOrEqual);
        // Only PIPPIN, which reads no cards, is free to take the sides in either order.
        let values = match is_turned && self.target.has(Feature::Accumulator) {
            true => vec![self.value(left), self.value(right)],
            false => self.values(vec![left, right]),
        };
        match relation {
            Relation::Greater => (Relation::Less, values[1], values[0]),
            Relation::GreaterOrEqual => (Relation::LessOrEqual, values[1], values[0]),
            _ => (relation, values[0], values[1]),
        }
    }

    /// `to = first`, or `to = second` for one who jumps to `other`.
    fn either(&mut self, first: Value, other: LabelId, second: Value, to: VarId) {
        let done = self.out.label("done");
        self.emit(Tac::Move { from: first, to });
        self.emit(Tac::Jump(done));
        self.emit(Tac::Label(other));
        self.emit(Tac::Move { from: second, to });
        self.emit(Tac::Label(done));
    }

    fn binary(&mut self, op: Arithmetic, left: Value, right: Value, to: VarId) {
        self.emit(Tac::Binary { op, left, right, to });
    }

    fn branch(&mut self, relation: Relation, left: Value, right: Value, target: LabelId) {
        self.emit(Tac::Branch { relation, left, right, target });
    }

    pub(super) fn arithmetic(&mut self, op: Arithmetic, left: Value, right: Value, to: VarId) {
        match op {
            Arithmetic::Divide if !self.target.has(Feature::Fractions) => {
                self.binary(Arithmetic::Quotient, left, right, to);
            }
            Arithmetic::Remainder if !self.target.has(Feature::Remainder) => {
                let multiple = self.temporary();
                self.binary(Arithmetic::Quotient, left, right, multiple);
                self.binary(Arithmetic::Multiply, Value::Var(multiple), right, multiple);
                self.binary(Arithmetic::Subtract, left, Value::Var(multiple), to);
            }
            Arithmetic::Min | Arithmetic::Max if !self.target.has(Feature::MinMax) => {
                let less = self.out.label("less");
                self.branch(Relation::Less, left, right, less);
                let (if_less, if_not) =
                    if op == Arithmetic::Min { (left, right) } else { (right, left) };
                self.either(if_not, less, if_less, to);
            }
            _ => self.binary(op, left, right, to),
        }
    }

    /// DIV rounds toward zero, which is one too many when the quotient is negative and not exact.
    fn floor_quotient(&mut self, left: Value, right: Value, never_negative: [bool; 2], to: VarId) {
        if never_negative == [true, true] {
            return self.binary(Arithmetic::Quotient, left, right, to);
        }
        if self.target.has(Feature::FloorQuotient) {
            return self.binary(Arithmetic::FloorQuotient, left, right, to);
        }
        let (quotient, multiple, exact) =
            (self.temporary(), self.temporary(), self.out.label("exact"));
        self.binary(Arithmetic::Quotient, left, right, quotient);
        self.binary(Arithmetic::Multiply, Value::Var(quotient), right, multiple);
        if never_negative[1] {
            self.branch(Relation::GreaterOrEqual, left, Value::Var(multiple), exact);
        } else {
            let (negative, down) = (self.out.label("negative"), self.out.label("down"));
            self.branch(Relation::Less, right, Value::ZERO, negative);
            self.branch(Relation::GreaterOrEqual, left, Value::Var(multiple), exact);
            self.emit(Tac::Jump(down));
            self.emit(Tac::Label(negative));
            self.branch(Relation::GreaterOrEqual, Value::Var(multiple), left, exact);
            self.emit(Tac::Label(down));
        }
        self.binary(Arithmetic::Subtract, Value::Var(quotient), Value::ONE, quotient);
        self.emit(Tac::Label(exact));
        self.emit(Tac::Move { from: Value::Var(quotient), to });
    }

    fn unary(&mut self, op: Unary, of: Value, to: VarId) {
        match op {
            Unary::Negate => {
                self.binary(Arithmetic::Subtract, Value::ZERO, of, to);
            }
            Unary::Abs => {
                let done = self.out.label("done");
                self.emit(Tac::Move { from: of, to });
                self.branch(Relation::GreaterOrEqual, Value::Var(to), Value::ZERO, done);
                self.binary(Arithmetic::Subtract, Value::ZERO, Value::Var(to), to);
                self.emit(Tac::Label(done));
            }
            _ if self.target.has(Feature::Fractions) => {
                self.emit(Tac::Unary { op, of, to });
            }
            _ => {
                self.emit(Tac::Move { from: of, to });
            }
        }
    }

    /// The floating layer takes three sides at a time. The result so far is the next first side.
    fn hypot(&mut self, sides: &[Value], to: VarId) {
        let mut so_far = sides[0];
        let mut pairs = sides[1..].chunks(2).peekable();
        while let Some(pair) = pairs.next() {
            let to = if pairs.peek().is_some() { self.temporary() } else { to };
            self.emit(Tac::Hypot {
                sides: [so_far, pair[0], *pair.get(1).unwrap_or(&Value::ZERO)],
                to,
            });
            so_far = Value::Var(to);
        }
    }

    /// Jumps to `target` if the condition's truth is `sense`, and goes on otherwise.
    pub(super) fn jump_if(&mut self, sense: bool, test: &Expr, target: LabelId) {
        let phrase = format!(
            "a jump {} {}",
            if sense { "if" } else { "unless" },
            self.out.phrase(test.span)
        );
        self.out.open(rules::for_expr(test), test.span, phrase);
        let in_use = self.in_use;
        match &test.kind {
            ExprKind::Compare(relation, left, right) => {
                let (relation, left, right) = self.comparison(*relation, left, right);
                self.branch(if sense { relation } else { relation.negated() }, left, right, target);
            }
            ExprKind::Unary(Unary::Not, operand) => {
                self.jump_if(!sense, operand, target);
            }
            ExprKind::Logic(op, left, right) => {
                // A false left side settles `&&`, and a true one settles `||`.
                let settles = *op == Logic::Or;
                let skip = (settles != sense).then(|| self.out.label("skip"));
                self.jump_if(settles, left, skip.unwrap_or(target));
                self.jump_if(sense, right, target);
                skip.into_iter().for_each(|skip| self.emit(Tac::Label(skip)));
            }
            _ => match self.value(test) {
                Value::Const(number) if (Value::Const(number) != Value::ZERO) != sense => {}
                Value::Const(_) => self.emit(Tac::Jump(target)),
                value => {
                    let relation = if sense { Relation::NotEqual } else { Relation::Equal };
                    self.branch(relation, value, Value::ZERO, target);
                }
            },
        }
        self.in_use = in_use;
        self.out.close();
    }
}

fn atom(expr: &Expr) -> Option<Value> {
    match expr.kind {
        ExprKind::Variable(variable) => Some(Value::Var(variable)),
        _ => expr.constant().map(Value::Const),
    }
}
