//! The drum back end: three-address code to floating orders and plain 650 instructions.
//!
//! The layer has no move, no indexing, no cards and no whole-number division. Each of those is a
//! positive word among the orders, which leads to plain instructions kept aside and back to 0026.

mod accumulator;
mod layout;
mod lower;
mod optimal;
mod routines;

pub(crate) use layout::{ROOM, lay_out};
pub(crate) use lower::lower;

use std::collections::HashMap;

use pippin_asm::Span;
use pippin_vm::Number;

use crate::tree::{LabelId, VarId};

/// An address, before the drum is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Address {
    Fixed(u16),
    /// A variable, or an array's element.
    Cell(VarId, usize),
    /// A floating constant.
    Number(Number),
    /// A plain constant.
    Digits(u64),
    Label(LabelId),
    /// Another word of code, by its index.
    Slot(usize),
    /// A label or a working cell of the routines.
    Named(&'static str),
}

#[derive(Clone, Copy)]
struct Symbolic {
    negative: bool,
    code: u8,
    first: Address,
    second: Address,
}

/// A word of code.
struct Slot {
    word: Symbolic,
    /// The orders lie in consecutive cells. A plain instruction can be anywhere.
    among_orders: bool,
    label: Option<&'static str>,
    remark: Option<&'static str>,
    span: Span,
}

/// A program's words in the order of its listing.
pub(crate) struct Lowered {
    slots: Vec<Slot>,
    /// The slot that each label stands on.
    labels: HashMap<LabelId, usize>,
    /// The same for the routines' labels.
    routine_labels: HashMap<&'static str, usize>,
    /// The slot that ends each function, by the function's link, whose cell it is.
    exits: HashMap<VarId, usize>,
    /// For each slot before the final stop, the index of the three-address instruction that made it.
    pub(crate) origins: Vec<usize>,
}

impl Lowered {
    pub(crate) fn words(&self) -> usize {
        self.slots.len()
    }

    /// The word of code that an address stands for, if it does for one.
    fn slot_of(&self, address: Address) -> Option<usize> {
        match address {
            Address::Slot(slot) => Some(slot),
            Address::Label(label) => self.labels.get(&label).copied(),
            Address::Named(name) => self.routine_labels.get(name).copied(),
            Address::Cell(link, 0) => self.exits.get(&link).copied(),
            Address::Fixed(_) | Address::Cell(..) | Address::Number(_) | Address::Digits(_) => None,
        }
    }

    /// Whether a word goes on to a routine, and has no label or remark of its own.
    pub(crate) fn is_plain_call(&self, slot: usize) -> bool {
        self.slots.get(slot).is_some_and(|slot| {
            matches!(slot.word.second, Address::Named(_))
                && slot.label.is_none()
                && slot.remark.is_none()
        })
    }
}
