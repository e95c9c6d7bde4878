//! Moves a SOAP program up the drum. An even move keeps every instruction as well placed as it was.
//!
//! The cells that move are those with a word, a name or a region, apart from those that cards pass
//! through. An address moves with its cell, but a constant's digits stay as they are.

use std::collections::BTreeSet;
use std::ops::Range;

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
    /// The cells in `layer` stay too. It reports whatever the move would break.
    pub(super) fn new(
        program: &Assembled,
        chosen: &'a [u16],
        layer: Range<u16>,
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
        let mut staying: BTreeSet<u16> = card_cells(program).chain(layer).collect();
        moving.retain(|cell| !staying.contains(cell));
        mover.moving = moving;

        let is_beside_numbered = |cell: u16| {
            let is_numbered = |own: u16| mover.moving.contains(&own) && !chosen.contains(&own);
            cell > 0 && (is_numbered(cell - 1) || is_numbered(cell + 1))
        };
        let kept = staying.clone();
        for word in &program.words {
            let written = [word.data, word.next].map(|cell| mover.unmoved(cell));
            let used = [
                word.op().is_some_and(|op| op.timing().data.is_some()),
                word.op().is_some_and(|op| op != Op::Stop),
            ];
            let moved = mover.addresses(word);
            for side in (0..2).filter(|&side| used[side] && moved[side] == written[side]) {
                let cell = written[side];
                staying.extend(Some(cell).filter(|cell| !mover.moving.contains(cell)));
                if !kept.contains(&cell) && is_beside_numbered(cell) {
                    report.add(word.line.span, Problem::AddressStays(cell));
                }
            }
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
                // An address just outside a region, such as a loop's limit, goes with the region.
                (_, Address::InRegion(_, number))
                    if let Some(first) = (self.unmoved(cell) + 1).checked_sub(number)
                        && self.moving.contains(&first) =>
                {
                    (self.unmoved(cell) + self.amount) % 10_000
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
