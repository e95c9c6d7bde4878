//! The handout's rules for expressions. Each leaves its result in the accumulator.

use pippin_vm::pippin::{Op::*, byte};

use super::{Arg, Generator, T1};
use crate::derivation::Repair;
use crate::rules;
use crate::tree::{Arithmetic, Expr, ExprKind, Logic, Relation, Unary};

impl Generator<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        self.out.open_expr(expr);
        match &expr.kind {
            ExprKind::Number(number) => {
                // Rule 1a.
                self.emit(Lod, Arg::Value(byte(*number).unwrap_or_default()));
            }
            ExprKind::Variable(variable) => {
                // Rule 1b.
                self.emit(Lod, Arg::Var(*variable));
            }
            // Rule 1c needs no code: parentheses only give the tree its shape.
            ExprKind::Unary(Unary::Negate, operand) => {
                // Rule 1d.
                if expr.constant() == Some((-128).into()) && self.repairs(Repair::SmallestByte) {
                    self.emit(Lod, Arg::Value(-128));
                } else {
                    self.expr(operand);
                    self.emit(Mul, Arg::Value(-1));
                }
            }
            ExprKind::Binary(op, left, right) => self.arithmetic(*op, left, right),
            ExprKind::Compare(relation, left, right) => self.comparison(*relation, left, right),
            ExprKind::Bool(true) => {
                // Rule 2g.
                self.emit(Lod, Arg::Value(1));
            }
            ExprKind::Bool(false) => {
                // Rule 2h.
                self.emit(Lod, Arg::Value(0));
            }
            ExprKind::Unary(Unary::Not, operand) => self.not(operand),
            ExprKind::Logic(Logic::And, left, right) => self.and(left, right),
            ExprKind::Logic(Logic::Or, left, right) => self.or(left, right),
            ExprKind::Unary(Unary::Abs, operand) => self.abs(operand),
            ExprKind::Unary(Unary::Floor | Unary::Trunc, operand) => {
                self.expr(operand);
            }
            ExprKind::Element(array, index) => {
                let element = self.element(*array, index);
                self.emit(Lod, element);
            }
            // The target's check has refused these.
            ExprKind::Unary(Unary::Sqrt, _) | ExprKind::Hypot(_) | ExprKind::Read(_) => {}
        }
        self.out.close();
    }

    fn arithmetic(&mut self, op: Arithmetic, left: &Expr, right: &Expr) {
        // Rules 1e to 1h.
        let instruction = match op {
            Arithmetic::Add => Add,
            Arithmetic::Subtract => Sub,
            Arithmetic::Multiply => Mul,
            Arithmetic::FloorQuotient => Div,
            Arithmetic::Divide | Arithmetic::Quotient => Div,
            Arithmetic::Remainder => return self.remainder(left, right),
            Arithmetic::Min | Arithmetic::Max => return self.min_or_max(op, left, right),
        };
        let held = self.operands(left, right);
        let may_round_up = op == Arithmetic::FloorQuotient
            && !(left.is_never_negative() && right.is_never_negative());
        if may_round_up && self.repairs(Repair::Floor) {
            self.divide_rounding_down(held, left, right);
        } else {
            self.emit(instruction, held);
        }
    }

    fn remainder(&mut self, left: &Expr, right: &Expr) {
        // Rule 1i.
        self.expr(right);
        let t2 = Arg::Temp(self.hold_during(2, |this| this.expr(left)));
        self.emit_all([(Sto, T1), (Div, t2), (Mul, t2), (Sto, t2), (Lod, T1), (Sub, t2)]);
    }

    fn comparison(&mut self, relation: Relation, left: &Expr, right: &Expr) {
        match relation {
            Relation::Less => {
                // Rule 2a.
                self.difference(left, right);
                self.emit(Cpl, T1);
            }
            Relation::LessOrEqual => {
                // Rule 2b.
                let (not_equal, done) = (self.label("notEq"), self.label("done"));
                self.difference(left, right);
                self.emit_all([(Cpz, T1), (Jmz, Arg::Label(not_equal)), (Jmp, Arg::Label(done))]);
                self.mark(not_equal);
                self.emit(Cpl, T1);
                self.mark(done);
                self.emit(Nop, Arg::None);
            }
            Relation::Greater => {
                // Rule 2c.
                self.rewritten(right, "<", Relation::Less, left);
            }
            Relation::GreaterOrEqual => {
                // Rule 2d.
                self.rewritten(right, "<=", Relation::LessOrEqual, left);
            }
            Relation::Equal => {
                // Rule 2e.
                self.difference(left, right);
                self.emit(Cpz, T1);
            }
            Relation::NotEqual => {
                // Rule 2f.
                self.rewritten(left, "==", Relation::Equal, right);
                self.emit(Not, Arg::None);
            }
        }
    }

    /// How every comparison begins: T1 = left − right.
    fn difference(&mut self, left: &Expr, right: &Expr) {
        let held = self.operands(left, right);
        self.emit_all([(Sub, held), (Sto, T1)]);
    }

    /// The code for a comparison that the source does not spell this way.
    fn rewritten(&mut self, left: &Expr, sign: &str, relation: Relation, right: &Expr) {
        let phrase =
            format!("{} {sign} {}", self.out.phrase(left.outer), self.out.phrase(right.outer));
        self.out.open(rules::for_relation(relation), left.outer.to(right.outer), phrase);
        self.comparison(relation, left, right);
        self.out.close();
    }

    fn not(&mut self, operand: &Expr) {
        // Rule 2i.
        self.expr(operand);
        self.emit(Not, Arg::None);
    }

    /// The code for `!operand`, where the source has no `!`.
    fn negated(&mut self, operand: &Expr) {
        self.out.open(rules::NOT, operand.outer, format!("!{}", self.out.phrase(operand.outer)));
        self.not(operand);
        self.out.close();
    }

    fn and(&mut self, left: &Expr, right: &Expr) {
        // Rule 2j.
        self.expr(left);
        if !is_harmless(right) && self.repairs(Repair::ShortCircuit) {
            let end = self.label("end");
            self.emit(Jmz, Arg::Label(end));
            self.expr(right);
            if !right.is_boolean() {
                self.emit(And, Arg::Value(1));
            }
            self.mark(end);
            self.emit(Nop, Arg::None);
        } else {
            let held = self.hold_during(1, |this| this.expr(right));
            self.emit(And, Arg::Temp(held));
        }
    }

    fn or(&mut self, left: &Expr, right: &Expr) {
        // Rule 2k.
        self.negated(left);
        if !is_harmless(right) && self.repairs(Repair::ShortCircuit) {
            let end = self.label("end");
            self.emit(Jmz, Arg::Label(end));
            self.negated(right);
            self.mark(end);
        } else {
            let held = self.hold_during(1, |this| this.negated(right));
            self.emit(And, Arg::Temp(held));
        }
        self.emit(Not, Arg::None);
    }
}

/// Whether working it out can never fault, so that it does no harm to do so needlessly.
fn is_harmless(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unary(Unary::Not, operand) => is_harmless(operand),
        kind => matches!(kind, ExprKind::Variable(_)) || expr.constant().is_some(),
    }
}
