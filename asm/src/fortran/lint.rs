//! Warns where a program from a FORTRAN textbook would mean something else here.

use pippin_vm::Operator;

use super::{Expr, Kind, Listing, Reference};
use crate::problems::FortranProblem as Problem;
use crate::{Diagnostics, Source};

/// Warns of each division that other FORTRANs do in integers. It is for the targets that keep fractions.
pub fn lint(listing: &Listing, source: &Source, report: &mut Diagnostics) {
    let mut lint = Lint { source, report };
    for statement in &listing.statements {
        match &statement.kind {
            Kind::Assign(_, value) | Kind::If(value, _) => _ = lint.type_of(value),
            Kind::Do { first, step, .. } => _ = [first, step].map(|value| lint.type_of(value)),
            Kind::Print(items) => items.iter().for_each(|item| _ = lint.type_of(item)),
            // A subscript, a choice or a limit acts the same with its fraction as without.
            _ => {}
        }
    }
}

/// What other FORTRANs take an expression for. An operation has the later of its operands' types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Type {
    /// Whoever writes `1 / 3` means a third, so constants alone draw no warning.
    IntegerConstant,
    Integer,
    Real,
}

struct Lint<'a> {
    source: &'a Source,
    report: &'a mut Diagnostics,
}

impl Lint<'_> {
    fn type_of(&mut self, expr: &Expr) -> Type {
        match expr {
            Expr::Number(_, span) if self.source.slice(*span).contains(['.', 'E', 'e']) => {
                Type::Real
            }
            Expr::Number(..) => Type::IntegerConstant,
            Expr::Variable(Reference { name, .. })
                if name.starts_with(|c| ('I'..='N').contains(&c)) =>
            {
                Type::Integer
            }
            Expr::Variable(_) => Type::Real,
            Expr::Negate(operand, _) => self.type_of(operand),
            Expr::Binary(operator, left, right, span) => {
                let joint = self.type_of(left).max(self.type_of(right));
                if (*operator, joint) == (Operator::Divide, Type::Integer) {
                    self.report.add(*span, Problem::KeepsFraction);
                }
                joint
            }
        }
    }
}
