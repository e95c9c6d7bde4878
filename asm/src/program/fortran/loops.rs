//! Finds where each DO loop ends, and checks that the loops nest.

use std::collections::HashMap;

use pippin_vm::Number;

use super::problems::FortranProblem as Problem;
use super::{Expr, Kind, Reference, Statement};
use crate::Diagnostics;

/// Deeper loops are refused, which keeps these checks in proportion to the program.
const MAX_NESTING: usize = 50;

/// Fills in each statement's `closes`. `numbered` has the index of each statement number.
pub(super) fn close(
    statements: &mut [Statement],
    numbered: &HashMap<u32, usize>,
    report: &mut Diagnostics,
) {
    // Each open loop's DO statement and last statement.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for index in 0..statements.len() {
        let Statement { kind, span, .. } = &statements[index];
        for (head, _) in &open {
            if let Some(changed) =
                stored(kind).iter().find(|place| controls(&statements[*head].kind, &place.name))
            {
                report.add(changed.span, Problem::ChangesControl(&changed.name));
            }
        }
        if let Kind::Do { last, counter, step, .. } = kind
            && let Some(&end) = numbered.get(&last.0)
        {
            match statements[end].kind {
                _ if end <= index => report.add(last.1, Problem::EndsAbove(last.0)),
                _ if open.last().is_some_and(|&(_, outer)| outer < end) => {
                    report.add(*span, Problem::Overlap(last.0))
                }
                _ if open.len() == MAX_NESTING => {
                    report.add(*span, Problem::TooMany(MAX_NESTING, "loops inside each other"))
                }
                _ if !counter.subscripts.is_empty() => {
                    report.add(counter.span, Problem::SubscriptedCounter)
                }
                _ if step.constant().is_some_and(|step| step <= Number::ZERO) => {
                    report.add(step.span(), Problem::CountsDown)
                }
                Kind::Assign(..)
                | Kind::Read(_)
                | Kind::Print(_)
                | Kind::Continue
                | Kind::Pause => open.push((index, end)),
                _ => report.add(statements[end].span, Problem::CannotEndLoop(last.0)),
            }
        }
        while let Some((head, _)) = open.pop_if(|(_, end)| *end == index) {
            statements[index].closes.push(head);
        }
    }
}

fn stored(kind: &Kind) -> &[Reference] {
    match kind {
        Kind::Assign(place, _) | Kind::Do { counter: place, .. } => std::slice::from_ref(place),
        Kind::Read(places) => places,
        _ => &[],
    }
}

/// Whether a variable is a DO statement's counter, or a part of its limit or step.
fn controls(head: &Kind, name: &str) -> bool {
    fn mentions(expr: &Expr, name: &str) -> bool {
        match expr {
            Expr::Number(..) => false,
            Expr::Variable(reference) => {
                reference.name == name || reference.subscripts.iter().any(|s| mentions(s, name))
            }
            Expr::Negate(operand, _) => mentions(operand, name),
            Expr::Binary(_, left, right, _) => mentions(left, name) || mentions(right, name),
        }
    }
    matches!(head, Kind::Do { counter, limit, step, .. } if counter.name == name || mentions(limit, name) || mentions(step, name))
}
