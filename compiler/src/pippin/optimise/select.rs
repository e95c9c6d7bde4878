//! Chooses instructions. Operands are used where they are, and a branch makes no 1 or 0.

use std::collections::HashMap;

use pippin_asm::{Role, Span};
use pippin_vm::pippin::Op::{self, *};
use pippin_vm::pippin::byte;

use super::Line;
use crate::pippin::extras::{Piece, min_or_max};
use crate::pippin::{Arg, Blank, addressing};
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, LabelId, Purpose, Relation, VarId};

/// For use within one operation. The three-address code's own temporaries come after them.
const SCRATCH: [Arg; 2] = [Arg::Temp(1), Arg::Temp(2)];

pub(super) fn select(source: &Code) -> Vec<Line> {
    let mut out = Selector {
        source,
        code: Vec::new(),
        places: HashMap::new(),
        labels: source.labels.len(),
        span: Span::default(),
    };
    let are_saved_together = |(a, _): &(Tac, Span), (b, _): &(Tac, Span)| {
        matches!((a, b), (Tac::Push(_), Tac::Push(_)) | (Tac::Pop(_), Tac::Pop(_)))
    };
    for group in source.instructions.chunk_by(are_saved_together) {
        out.span = group[0].1;
        match group[0].0 {
            Tac::Push(_) => out.on_stack(group.iter(), addressing::push),
            Tac::Pop(_) => out.on_stack(group.iter().rev(), addressing::pop),
            tac => out.instruction(tac),
        }
    }
    out.span = Span::default();
    out.emit([(Hlt, Arg::None)]);
    for label in out.code.iter_mut().filter_map(Line::label_mut) {
        *label = LabelId(out.places[label]);
    }
    out.code
}

struct Selector<'a> {
    source: &'a Code,
    code: Vec<Line>,
    places: HashMap<LabelId, usize>,
    labels: usize,
    span: Span,
}

impl Selector<'_> {
    fn instruction(&mut self, tac: Tac) {
        match tac {
            Tac::Move { from, .. } => self.emit([(Lod, self.arg(from))]),
            Tac::Binary { op, left, right, .. } => {
                self.arithmetic(op, self.arg(left), self.arg(right))
            }
            Tac::Test { relation, left, right, .. } => {
                self.test(relation, self.arg(left), self.arg(right))
            }
            Tac::Branch { relation, left, right, target } => {
                self.branch(relation, self.arg(left), self.arg(right), Arg::Label(target));
            }
            Tac::Jump(target) => self.emit([(Jmp, Arg::Label(target))]),
            Tac::Label(label) => self.mark(label),
            Tac::Loop { counter, limit, target } => {
                self.instruction(Tac::Binary {
                    op: Arithmetic::Add,
                    left: Value::Var(counter),
                    right: Value::ONE,
                    to: counter,
                });
                return self.branch(
                    Relation::LessOrEqual,
                    self.cell(counter),
                    self.arg(limit),
                    Arg::Label(target),
                );
            }
            Tac::Load { array, index, .. } => {
                let element = self.element(array, index);
                self.emit([(Lod, element)]);
            }
            Tac::Store { from, array, index } => {
                let element = self.element(array, index);
                self.emit([(Lod, self.arg(from)), (Sto, element)]);
            }
            Tac::Link { function, link, back, .. } => {
                return self.emit(addressing::link(function, link, back));
            }
            Tac::Return { link, is_last, .. } => {
                self.emit(is_last.then_some((Jmp, Arg::Blank(Blank::Exit(link)))))
            }
            Tac::Fail(failure, culprit) => {
                self.emit([(Lod, self.arg(culprit)), (Div, Arg::Guard(0, failure))])
            }
            // These come in groups.
            Tac::Push(_) | Tac::Pop(_) => return,
            // The target's check has refused whatever needs the others.
            Tac::Unary { .. }
            | Tac::Hypot { .. }
            | Tac::Dot { .. }
            | Tac::Read { .. }
            | Tac::Print(..) => {}
            Tac::CheckExact(_) | Tac::Stray(_) => {}
        }
        self.emit(tac.writes().map(|result| (Sto, self.cell(result))));
    }

    fn element(&mut self, array: VarId, index: Value) -> Arg {
        let (own, known) = (
            &self.source.variables[array.0],
            if let Value::Const(number) = index { Some(number) } else { None },
        );
        let length = own.length.unwrap_or(1);
        addressing::known_element(array, length, known).unwrap_or_else(|| {
            let blank = Blank::Element(array, self.label());
            self.emit([(Lod, self.arg(index))]);
            self.emit(addressing::index(array, length, own.purpose, blank));
            Arg::Blank(blank)
        })
    }

    fn on_stack<'t>(
        &mut self,
        group: impl Iterator<Item = &'t (Tac, Span)>,
        code: addressing::StackCode,
    ) {
        let Some(stack) = self.source.stack else { return };
        let saved = group.filter_map(|(tac, _)| {
            if let Tac::Push(value) = tac { Some(*value) } else { tac.writes().map(Value::Var) }
        });
        let cells: Vec<_> = saved
            .map(|value| (self.arg(value), Blank::Element(stack.cells, self.label())))
            .collect();
        self.emit(code(stack, self.source.variables[stack.cells.0].length.unwrap_or(1), &cells));
    }

    fn arithmetic(&mut self, op: Arithmetic, a: Arg, b: Arg) {
        match (op, a, b) {
            (Arithmetic::Add, Arg::Value(_), _) => self.emit([(Lod, b), (Add, a)]),
            (Arithmetic::Add, ..) => self.emit([(Lod, a), (Add, b)]),
            (Arithmetic::Subtract, Arg::Value(0), _) => {
                self.emit([(Lod, b), (Mul, Arg::Value(-1))])
            }
            (Arithmetic::Subtract, ..) => self.emit([(Lod, a), (Sub, b)]),
            (Arithmetic::Multiply, Arg::Value(_), _) => self.emit([(Lod, b), (Mul, a)]),
            (Arithmetic::Multiply, ..) => self.emit([(Lod, a), (Mul, b)]),
            (Arithmetic::Divide | Arithmetic::Quotient, ..) => self.emit([(Lod, a), (Div, b)]),
            // This way round needs no temporary, and a remainder is never −128.
            (Arithmetic::Remainder, ..) => {
                self.emit([(Lod, a), (Div, b), (Mul, b), (Sub, a), (Mul, Arg::Value(-1))])
            }
            (Arithmetic::FloorQuotient, ..) => self.floor_quotient(a, b),
            (Arithmetic::Min | Arithmetic::Max, ..) => {
                let b = self.in_a_cell(b);
                let pieces = min_or_max(op, b, SCRATCH, &mut |_| self.label());
                self.pieces(a, pieces);
            }
        }
    }

    /// Where the signs differ, `a` is moved a step towards 0, and the quotient then a step down:
    /// −7 / 2 rounds down to −6 / 2 − 1. Here `differ` is 1 in that case, and 0 otherwise.
    fn floor_quotient(&mut self, a: Arg, b: Arg) {
        let ([sign, differ], not) = (SCRATCH, (Not, Arg::None));
        let (test, step): (&[_], &[_]) = match (a, b) {
            (Arg::Value(1..), _) => (&[(Cpl, self.in_a_cell(b))], &[(Lod, a), (Sub, differ)]),
            (Arg::Value(..0), _) => (&[(Cpl, self.in_a_cell(b)), not], &[(Add, a)]),
            (Arg::Value(0), _) | (_, Arg::Value(0)) => return self.emit([(Lod, a), (Div, b)]),
            (_, Arg::Value(1..)) => (&[(Cpl, a)], &[(Add, a)]),
            (_, Arg::Value(..0)) => (&[(Cpl, a), not, (And, a)], &[(Lod, a), (Sub, differ)]),
            _ => (
                &[(Cpl, b), (Sto, sign), (Cpl, a), (Sub, sign), (Sto, sign), (And, a)],
                &[(Mul, sign), (Add, a)],
            ),
        };
        self.emit([test, &[(Sto, differ)], step, &[(Div, b), (Sub, differ)]].concat());
    }

    /// Leaves 1 if the relation holds, and 0 if not.
    fn test(&mut self, relation: Relation, a: Arg, b: Arg) {
        let (relation, a, b) = cheapest(relation, a, b);
        self.difference(a, b);
        let t = SCRATCH[0];
        match relation {
            Relation::Equal | Relation::NotEqual => self.emit([(Not, Arg::None)]),
            Relation::Less | Relation::GreaterOrEqual if b == Arg::Value(0) => {
                self.emit([(Cpl, a)])
            }
            Relation::Less | Relation::GreaterOrEqual => self.emit([(Sto, t), (Cpl, t)]),
            Relation::Greater | Relation::LessOrEqual => {
                let equal = self.label();
                self.emit([(Jmz, Arg::Label(equal)), (Sto, t), (Cpl, t), (Not, Arg::None)]);
                self.mark(equal);
            }
        }
        if matches!(relation, Relation::NotEqual | Relation::GreaterOrEqual | Relation::LessOrEqual)
        {
            self.emit([(Not, Arg::None)]);
        }
    }

    fn branch(&mut self, relation: Relation, a: Arg, b: Arg, target: Arg) {
        if let (Relation::Greater, a, b) = cheapest(relation, a, b) {
            let equal = self.label();
            self.difference(a, b);
            self.emit([
                (Jmz, Arg::Label(equal)),
                (Sto, SCRATCH[0]),
                (Cpl, SCRATCH[0]),
                (Jmz, target),
            ]);
            return self.mark(equal);
        }
        self.test(relation.negated(), a, b);
        self.emit([(Jmz, target)]);
    }

    fn difference(&mut self, a: Arg, b: Arg) {
        self.emit([(Lod, a)].into_iter().chain((b != Arg::Value(0)).then_some((Sub, b))));
    }

    /// CPL cannot take a number.
    fn in_a_cell(&mut self, arg: Arg) -> Arg {
        let Arg::Value(_) = arg else { return arg };
        self.emit([(Lod, arg), (Sto, Arg::Temp(3))]);
        Arg::Temp(3)
    }

    fn pieces(&mut self, first: Arg, pieces: Vec<Piece>) {
        self.emit([(Lod, first)]);
        for piece in pieces {
            match piece {
                Piece::Do(op, arg) => self.emit([(op, arg)]),
                Piece::Mark(label) => self.mark(label),
            }
        }
    }

    fn arg(&self, value: Value) -> Arg {
        match value {
            Value::Const(number) => Arg::Value(byte(number).unwrap_or_default()),
            Value::Var(variable) => self.cell(variable),
        }
    }

    fn cell(&self, variable: VarId) -> Arg {
        let own = &self.source.variables[variable.0];
        match (own.role, own.purpose) {
            (Role::Scratch, Purpose::Value | Purpose::Temporary) => Arg::Temp(4 + variable.0),
            (_, purpose) => addressing::cell(variable, purpose),
        }
    }

    fn label(&mut self) -> LabelId {
        self.labels += 1;
        LabelId(self.labels)
    }

    fn mark(&mut self, label: LabelId) {
        self.places.insert(label, self.code.len());
    }

    fn emit(&mut self, instructions: impl IntoIterator<Item = (Op, Arg)>) {
        self.code.extend(instructions.into_iter().map(|(op, arg)| Line {
            op,
            arg,
            span: self.span,
        }));
    }
}

/// The same comparison in its cheapest form, in which `a − b` fits wherever it did before.
fn cheapest(relation: Relation, a: Arg, b: Arg) -> (Relation, Arg, Arg) {
    use Relation::*;
    let strict = if relation == LessOrEqual { Less } else { GreaterOrEqual };
    match (relation, a, b) {
        (Equal | NotEqual, Arg::Value(0), _) => (relation, b, a),
        (LessOrEqual | Greater, Arg::Value(0), _) => (strict.negated(), b, a),
        (LessOrEqual | Greater, Arg::Value(low @ 1..), _) => (strict, Arg::Value(low - 1), b),
        (LessOrEqual | Greater, _, Arg::Value(high @ ..0)) => (strict, a, Arg::Value(high + 1)),
        _ => (relation, a, b),
    }
}
