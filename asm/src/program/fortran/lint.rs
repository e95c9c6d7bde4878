//! Warns where a program from a FORTRAN textbook would mean something else here.

use pippin_vm::Operator;

use super::problems::FortranProblem as Problem;
use super::{Expr, Kind, Listing, Reference};
use crate::{Diagnostics, Source};

/// Warns of each fraction that other FORTRANs drop. It is for the targets that keep fractions.
pub fn lint(listing: &Listing, source: &Source, report: &mut Diagnostics) {
    let mut lint = Lint { source, report };
    for statement in &listing.statements {
        match &statement.kind {
            Kind::Assign(place, value) => lint.store(place, value),
            Kind::Do { counter, first, limit, step, .. } => {
                [first, limit, step].into_iter().for_each(|value| lint.store(counter, value));
            }
            Kind::Computed(_, choice) => lint.index(choice),
            Kind::If(value, _) => _ = lint.type_of(value, Type::Real),
            Kind::Read(places) => places.iter().for_each(|place| _ = lint.variable(place)),
            Kind::Print(items) => items.iter().for_each(|item| _ = lint.type_of(item, Type::Real)),
            Kind::GoTo(_)
            | Kind::Dimension(_)
            | Kind::Continue
            | Kind::Pause
            | Kind::Stop
            | Kind::End => {}
        }
    }
}

/// What other FORTRANs take an expression for. An operation has the later of its operands' types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Type {
    IntegerConstant,
    Integer,
    /// A real that has no fraction, such as `2.0 * N`.
    WholeReal,
    Real,
}

struct Lint<'a> {
    source: &'a Source,
    report: &'a mut Diagnostics,
}

impl Lint<'_> {
    fn store(&mut self, place: &Reference, value: &Expr) {
        let wanted = self.variable(place);
        if (self.type_of(value, wanted), wanted) == (Type::Real, Type::Integer) {
            self.report.add(value.span(), Problem::StoresFraction(&place.name));
        }
    }

    /// A subscript or a choice loses its fraction here too, so its last division is harmless.
    fn index(&mut self, index: &Expr) {
        match index {
            Expr::Binary(Operator::Divide, left, right, _) => {
                _ = [left, right].map(|operand| self.type_of(operand, Type::Integer));
            }
            _ => _ = self.type_of(index, Type::Integer),
        }
    }

    fn variable(&mut self, Reference { name, subscripts, .. }: &Reference) -> Type {
        subscripts.iter().for_each(|subscript| self.index(subscript));
        if name.starts_with(|c| ('I'..='N').contains(&c)) { Type::Integer } else { Type::Real }
    }

    /// `wanted` is the type that the value will be used as.
    fn type_of(&mut self, expr: &Expr, wanted: Type) -> Type {
        match expr {
            Expr::Number(number, _) if number.has_fraction() => Type::Real,
            Expr::Number(_, span) if self.source.slice(*span).contains(['.', 'E', 'e']) => {
                Type::WholeReal
            }
            Expr::Number(..) => Type::IntegerConstant,
            Expr::Variable(reference) => self.variable(reference),
            Expr::Negate(operand, _) => self.type_of(operand, wanted),
            Expr::Binary(operator, left, right, span) => {
                let joint = self.type_of(left, wanted).max(self.type_of(right, wanted));
                if !makes_fraction(*operator, left, right) {
                    return joint;
                }
                match (joint, wanted) {
                    (Type::Integer, _) | (Type::IntegerConstant, Type::Integer) => {
                        self.report.add(*span, Problem::KeepsFraction);
                        joint
                    }
                    // Whoever writes `X = 1 / 3` means a third.
                    (Type::IntegerConstant, _) => joint,
                    (Type::WholeReal | Type::Real, _) => Type::Real,
                }
            }
        }
    }
}

/// Whether an operation may divide two whole numbers with something left over.
fn makes_fraction(operator: Operator, left: &Expr, right: &Expr) -> bool {
    let whole = |operand: &Expr| operand.constant()?.whole();
    match operator {
        Operator::Divide => {
            whole(left).zip(whole(right)).and_then(|(a, b)| a.checked_rem(b)) != Some(0)
        }
        Operator::Power => whole(right).is_some_and(|exponent| exponent < 0),
        _ => false,
    }
}
