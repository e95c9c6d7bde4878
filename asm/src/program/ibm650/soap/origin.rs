//! Moves a SOAP program up the drum. An even move keeps every instruction as well placed as it was.
//!
//! The cells that move are those with a word, a name or a region, apart from those that cards pass
//! through. An address moves with its cell, but a constant's digits stay as they are.

use std::collections::BTreeSet;

use pippin_vm::ibm650::{DRUM, Op, TURN};

use super::super::placement::Cell;
use super::assembler::{Assembled, Symbolic};
use super::line::{Address, Operation};
use super::problems::SoapProblem as Problem;
use crate::Diagnostics;

const BAND: u16 = TURN as u16;

/// The cells that the program's `RD` and `PCH` use.
pub(super) fn card_cells<'a>(program: &'a Assembled) -> impl Iterator<Item = u16> + 'a {
    let cells = |word: &Symbolic| match (word.op(), word.data) {
        (Some(Op::Rd), Cell::Fixed(address)) => {
            address / BAND * BAND + 1..address / BAND * BAND + 11
        }
        (Some(Op::Pch), Cell::Fixed(address)) => {
            address / BAND * BAND + 27..address / BAND * BAND + 37
        }
        _ => 0..0,
    };
    program.words.iter().flat_map(cells)
}

pub(super) struct Mover<'a> {
    chosen: &'a [u16],
    moving: BTreeSet<u16>,
    amount: u16,
    /// If no line is numbered 0000, that data address is only a blank that an addition fills in.
    has_line_zero: bool,
}

impl<'a> Mover<'a> {
    /// It reports whatever the move would break.
    pub(super) fn new(
        program: &Assembled,
        chosen: &'a [u16],
        amount: u16,
        report: &mut Diagnostics,
    ) -> Self {
        let has_line_zero =
            program.words.iter().any(|word| word.line.location.address == Address::Number(0));
        let mut mover = Self { chosen, moving: BTreeSet::new(), amount, has_line_zero };
        if amount == 0 {
            return mover;
        }
        let own = program
            .words
            .iter()
            .map(|word| word.at)
            .chain(program.names.iter().map(|(_, cell)| *cell));
        let own = own
            .map(|cell| mover.location(cell))
            .chain(chosen.iter().chain(&program.region_cells).copied());
        let mut moving: BTreeSet<u16> = own.filter(|cell| usize::from(*cell) < DRUM).collect();
        let mut staying: BTreeSet<u16> = card_cells(program).collect();
        moving.retain(|cell| !staying.contains(cell));
        mover.moving = moving;

        for word in &program.words {
            let written = [word.data, word.next].map(|cell| mover.unmoved(cell));
            let used = [
                word.op().is_some_and(|op| op.timing().data.is_some()),
                word.op().is_some_and(|op| op != Op::Stop),
            ];
            staying.extend(
                written
                    .into_iter()
                    .zip(used)
                    .filter(|(cell, is_used)| *is_used && !mover.moving.contains(cell))
                    .map(|(cell, _)| cell),
            );
            let is_by_band = word.op() == Some(Op::Tlu)
                || matches!((word.op(), word.data), (Some(Op::Rd | Op::Pch), Cell::Free(_)));
            let is_number = |(cell, field): (u16, Address)| {
                cell > 0 && matches!(field, Address::Number(_)) && mover.moving.contains(&cell)
            };
            let fields = written.into_iter().zip([word.line.data.address, word.line.next.address]);
            if is_by_band && !amount.is_multiple_of(BAND) {
                report.add(word.line.span, Problem::MovesWithinBand);
            } else if matches!(word.line.operation, Operation::Code(code) if code > 0 || written[1] == 0)
                && fields.into_iter().any(is_number)
                && word.line.data.text.len() == 4
            {
                report.add(word.line.span, Problem::ConstantStays);
            }
        }
        let is_taken = |cell: &u16| usize::from(*cell) >= DRUM || staying.contains(cell);
        if let Some(cell) = mover.moving.iter().map(|cell| cell + amount).find(is_taken) {
            report.push(Problem::NoRoomToMove { amount, cell }.into());
        }
        mover
    }

    fn unmoved(&self, cell: Cell) -> u16 {
        match cell {
            Cell::Fixed(address) => address,
            Cell::Free(index) => self.chosen[index],
        }
    }

    pub(super) fn location(&self, cell: Cell) -> u16 {
        let address = self.unmoved(cell);
        if self.moving.contains(&address) { address + self.amount } else { address }
    }

    /// A word's two addresses.
    pub(super) fn addresses(&self, word: &Symbolic) -> [u16; 2] {
        let address =
            |cell: Cell, field: Address, is_address: bool| match (word.line.operation, field) {
                (Operation::Pseudo(_), _) => self.unmoved(cell),
                (_, Address::Number(number))
                    if !is_address || number == 0 && !self.has_line_zero =>
                {
                    self.unmoved(cell)
                }
                _ => self.location(cell),
            };
        let data = match (word.op(), word.data) {
            (Some(Op::Rd | Op::Pch), Cell::Fixed(band)) => band,
            (op, cell) => {
                address(cell, word.line.data.address, op.is_some_and(|op| !op.ignores_address()))
            }
        };
        [data, address(word.next, word.line.next.address, word.op().is_some())]
    }
}
