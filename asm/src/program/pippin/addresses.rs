//! Checks the numbers that stand before instructions: their addresses, or the numbers of a list.

use super::Operand;
use super::line::Parsed;
use super::problems::PippinProblem as Problem;
use crate::Diagnostics;

/// Whether the lines are numbered 1, 2, 3 (or from 0, or all 1 as Markdown allows).
pub(super) fn is_numbered_list(rows: &[Parsed]) -> bool {
    let numbers: Vec<usize> = rows.iter().filter_map(|row| Some(row.address?.0)).collect();
    let counts_from = |first| numbers.iter().copied().eq(first..first + numbers.len());
    rows.iter().find(|row| row.is_code()).is_some_and(|first| first.address.is_some())
        && numbers != [0]
        && (counts_from(0) || counts_from(1) || numbers.iter().all(|&number| number == 1))
}

/// In a numbered list, `JMP 4` could mean item 4 or byte 4.
pub(super) fn refuse_jumps_to_numbers(rows: &[Parsed], report: &mut Diagnostics) {
    for (instruction, span) in rows.iter().filter_map(|row| row.instruction.as_ref()) {
        if let (true, Operand::Address(target)) = (instruction.op.jumps(), &instruction.operand) {
            report.add(*span, Problem::AmbiguousJump { op: instruction.op, target: *target });
        }
    }
}

/// Reports the first address that is not its instruction's. The rest would follow from that slip.
pub(super) fn check<'a>(code: impl Iterator<Item = &'a Parsed<'a>>, report: &mut Diagnostics) {
    for (slot, row) in code.enumerate() {
        for (written, span) in row.address.into_iter().chain(row.address_of_bits) {
            if written != 2 * slot {
                let counts_lines = written == slot || written == slot + 1;
                let problem = Problem::WrongAddress { written, real: 2 * slot, counts_lines };
                return report.add(span, problem);
            }
        }
    }
}
