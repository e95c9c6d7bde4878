//! The machines that source can be compiled for, and what each can do.

use pippin_asm::{Diagnostics, Span};
use pippin_vm::ibm650::Word;
use pippin_vm::{Number, pippin, pseudo};

use crate::problems::{Feature, TargetProblem as Problem};
use crate::tree::{Arithmetic, Expr, ExprKind, Stmt, StmtKind, Tree, Unary};

/// A machine to compile for. Each can do more than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Target {
    /// The 8-bit accumulator machine.
    #[default]
    Pippin,
    /// The pseudo-code interpreter, with ten-digit whole numbers.
    Ibm650,
    /// The IBM 650 itself, under the floating-decimal system.
    Ibm650Float,
}

impl Target {
    /// Every target, from the least able to the most.
    pub const ALL: &[Self] = &[Self::Pippin, Self::Ibm650, Self::Ibm650Float];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["pippin", "ibm650", "ibm650-float"][self as usize]
    }

    /// The least able target that holds a number exactly.
    fn holding(number: Number) -> Self {
        match (pippin::byte(number), pseudo::word(number)) {
            (Ok(_), _) => Self::Pippin,
            (_, Ok(_)) => Self::Ibm650,
            _ => Self::Ibm650Float,
        }
    }
}

/// Reports all that the program needs and the target lacks.
pub(crate) fn check(tree: &Tree, options: &crate::Options, report: &mut Diagnostics) {
    let target = options.target;
    let mut survey = Survey::default();
    for variable in tree.variables.iter().filter(|variable| variable.length.is_some()) {
        survey.needs.push((variable.span, Feature::Arrays, Target::Ibm650));
    }
    tree.body.iter().for_each(|statement| survey.statement(statement));

    for (span, feature, _) in &survey.needs {
        let Feature::Number(number) = *feature else { continue };
        match Word::from_number(number).map(Word::to_number) {
            Err(misfit) => return report.add(*span, Problem::OutOfRange(misfit)),
            Ok(held) if held != number && target == Target::Ibm650Float => {
                report.add(*span, Problem::Rounded(number, held))
            }
            Ok(_) => {}
        }
    }
    let able = survey.needs.iter().map(|need| need.2).max().unwrap_or(target);
    let has_decimals = survey.needs.iter().any(|(_, feature, _)| match feature {
        Feature::Number(number) => number.has_fraction(),
        feature => matches!(feature, Feature::Function(_)),
    });
    let mut reported = Vec::new();
    for (span, feature, _) in survey.needs.into_iter().filter(|need| need.2 > target) {
        if !reported.contains(&feature) && !report.is_flooded() {
            reported.push(feature);
            report.add(span, Problem::Lacks { target, feature, able });
        }
    }
    if target < Target::Ibm650Float && !report.has_errors() {
        survey
            .divisions
            .into_iter()
            .for_each(|span| report.add(span, Problem::DropsFraction(options.language)));
    } else if has_decimals && target == Target::Ibm650Float {
        // Among whole numbers `/=` is what the handout says. Among decimals it is a trap.
        survey
            .updates_by_division
            .into_iter()
            .for_each(|span| report.add(span, Problem::WholeUpdate));
    }
}

#[derive(Default)]
struct Survey {
    /// Each feature in use, with the least able target that has it.
    needs: Vec<(Span, Feature, Target)>,
    divisions: Vec<Span>,
    updates_by_division: Vec<Span>,
}

impl Survey {
    fn statement(&mut self, statement: &Stmt) {
        match statement.kind {
            StmtKind::Print(_) => {
                self.needs.push((statement.span, Feature::Printing, Target::Ibm650))
            }
            StmtKind::Assign { op: Some(Arithmetic::Quotient), .. } => {
                self.updates_by_division.push(statement.span)
            }
            StmtKind::SkipCard => {
                self.needs.push((statement.span, Feature::Reading, Target::Ibm650))
            }
            _ => {}
        }
        let (expressions, statements) = statement.parts();
        expressions.into_iter().for_each(|expr| self.expr(expr));
        statements.into_iter().for_each(|statement| self.statement(statement));
    }

    fn expr(&mut self, expr: &Expr) {
        if let Some(number) = expr.constant() {
            return self.needs.push((expr.span, Feature::Number(number), Target::holding(number)));
        }
        let divides = |kind: &ExprKind| matches!(kind, ExprKind::Binary(Arithmetic::Divide, ..));
        let mut need = |feature, target| self.needs.push((expr.span, feature, target));
        match &expr.kind {
            ExprKind::Read => need(Feature::Reading, Target::Ibm650),
            ExprKind::Unary(Unary::Sqrt, _) => {
                need(Feature::Function("Math.sqrt"), Target::Ibm650Float)
            }
            ExprKind::Hypot(_) => need(Feature::Function("Math.hypot"), Target::Ibm650Float),
            ExprKind::Unary(Unary::Floor | Unary::Trunc, of) if of.contains(&divides) => {
                need(Feature::Rounding, Target::Ibm650Float);
            }
            kind if divides(kind) => self.divisions.push(expr.span),
            _ => {}
        }
        expr.operands().into_iter().for_each(|operand| self.expr(operand));
    }
}
