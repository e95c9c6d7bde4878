//! The handout's rules for statements.

use pippin_vm::pippin::Op::*;

use super::{Arg, Generator, T1};
use crate::derivation::Repair;
use crate::rules;
use crate::tree::{Arithmetic, Expr, LabelId, Place, Stmt, StmtKind};

impl Generator<'_> {
    pub(super) fn statement(&mut self, statement: &Stmt) {
        if let StmtKind::Label(label) = statement.kind {
            return self.mark(label);
        }
        self.out.open_statement(statement);
        match &statement.kind {
            StmtKind::Block(body) => {
                // Rule S1.
                body.iter().for_each(|statement| self.statement(statement));
            }
            StmtKind::Assign { place: Place::Variable(variable), op, value } => {
                self.assignment(Arg::Var(*variable), *op, value);
            }
            StmtKind::Step { place: Place::Variable(variable), op } => {
                // Rules S2b and S2c.
                let by = if *op == Arithmetic::Add { 1 } else { -1 };
                let var = Arg::Var(*variable);
                self.emit_all([(Lod, Arg::Value(by)), (Add, var), (Sto, var)]);
            }
            StmtKind::While { test, body } => {
                // Rule S3a.
                self.looping(Some(test), body, None);
            }
            StmtKind::If { test, then, otherwise: None } => {
                // Rule S3b.
                let end = self.label("end");
                self.expr(test);
                self.emit(Jmz, Arg::Label(end));
                self.statement(then);
                self.nop_at(end);
            }
            StmtKind::If { test, then, otherwise: Some(otherwise) } => {
                // Rule S3c.
                let (second, end) = (self.label("else"), self.label("end"));
                self.expr(test);
                self.emit(Jmz, Arg::Label(second));
                self.statement(then);
                self.emit(Jmp, Arg::Label(end));
                self.mark(second);
                self.statement(otherwise);
                self.nop_at(end);
            }
            StmtKind::For { start, test, step, body } => {
                // Rule S3d.
                start.iter().for_each(|start| self.statement(start));
                self.looping(test.as_ref(), body, step.as_deref());
            }
            StmtKind::DoWhile { body, test } => {
                let (top, end) = (self.label("loop"), self.label("end"));
                self.mark(top);
                self.statement(body);
                self.expr(test);
                self.emit_all([(Jmz, Arg::Label(end)), (Jmp, Arg::Label(top))]);
                self.nop_at(end);
            }
            StmtKind::Goto(label) => {
                self.emit(Jmp, Arg::Label(*label));
            }
            StmtKind::Assign { place: place @ Place::Element(..), op, value } => {
                self.store_element(place, *op, value.clone(), statement.span);
            }
            StmtKind::Step { place: place @ Place::Element(..), op } => {
                self.store_element(
                    place,
                    Some(*op),
                    Expr::whole(1, statement.span),
                    statement.span,
                );
            }
            StmtKind::FillArray { array, elements } => self.fill(*array, elements, 0),
            StmtKind::ClearArray { array, is_clear: false } => self.clear(*array),
            StmtKind::ClearArray { is_clear: true, .. } => {}
            StmtKind::Rule(rule, body) => {
                if *rule == rules::ORDER {
                    self.note_order();
                }
                body.iter().for_each(|statement| self.statement(statement));
            }
            StmtKind::Call(call, arguments) => self.call(*call, arguments),
            StmtKind::Fail(failure, culprit) => {
                self.expr(culprit);
                self.emit(Div, Arg::Guard(0, *failure));
            }
            // The target's check has refused cards.
            StmtKind::Print(_) | StmtKind::SkipCard => {}
            // A label has been marked above.
            StmtKind::Label(_) => {}
        }
        self.out.close();
    }

    fn assignment(&mut self, var: Arg, op: Option<Arithmetic>, value: &Expr) {
        self.expr(value);
        match op {
            // Rule S2a.
            None => {}
            Some(Arithmetic::Add) => {
                // Rule S2d.
                self.emit(Add, var);
            }
            Some(Arithmetic::Subtract) => {
                // Rule S2e.
                self.emit_all([(Mul, Arg::Value(-1)), (Add, var)]);
            }
            Some(Arithmetic::Multiply) => {
                // Rule S2f.
                self.emit(Mul, var);
            }
            Some(Arithmetic::Quotient) => {
                // Rule S2g.
                self.emit_all([(Sto, T1), (Lod, var), (Div, T1)]);
            }
            Some(_) => {
                // Rule S2h.
                self.emit_all([(Sto, T1), (Lod, var), (Div, T1)]);
                let repaired = self.repairs(Repair::Remainder);
                self.emit(Mul, if repaired { T1 } else { var });
                self.emit_all([(Sto, T1), (Lod, var), (Sub, T1)]);
                if !repaired {
                    return;
                }
            }
        }
        self.emit(Sto, var);
    }

    fn looping(&mut self, test: Option<&Expr>, body: &Stmt, step: Option<&Stmt>) {
        let (top, end) = (self.label("loop"), self.label("end"));
        self.mark(top);
        if let Some(test) = test {
            self.expr(test);
            self.emit(Jmz, Arg::Label(end));
        }
        self.statement(body);
        step.iter().for_each(|step| self.statement(step));
        self.emit(Jmp, Arg::Label(top));
        self.nop_at(end);
    }

    fn nop_at(&mut self, label: LabelId) {
        self.mark(label);
        self.emit(Nop, Arg::None);
    }
}
