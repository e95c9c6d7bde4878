//! Takes the numbers in front of a program's lines for the addresses of its instructions.

use pippin_vm::pseudo::{Field, MEMORY};

use super::problems::PseudoProblem as Problem;
use super::word::Row;
use super::{Listing, Operand};
use crate::Diagnostics;

/// Sets the listing's origin from the `rows` of its instructions, which must count up by one.
pub(super) fn place(listing: &mut Listing, rows: &[Option<Row>], report: &mut Diagnostics) {
    let numbered = || rows.iter().enumerate().filter_map(|(index, row)| Some((index, (*row)?)));
    let Some((index, first)) = numbered().next() else { return };
    let origin = first.number.saturating_sub(index);
    if origin + rows.len() > MEMORY {
        let problem = Problem::PastMemory { address: origin, length: rows.len() };
        return report.add(first.span, problem);
    }
    listing.origin = origin;
    if let Some((index, row)) = numbered().find(|(index, row)| row.number != origin + index) {
        let jumps_by_address = listing.code.iter().any(|line| {
            line.instruction.op.fields()[2] == Field::Target
                && matches!(line.instruction.fields[2], Operand::Address(_))
        });
        report.add(row.span, Problem::RowOutOfStep { expected: origin + index, jumps_by_address });
    }
}
