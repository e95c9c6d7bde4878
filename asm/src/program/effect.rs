//! What an instruction reads, writes and jumps to, in the same terms for every machine.

use std::ops::Range;

use pippin_vm::Place;

/// What one instruction may do.
#[derive(Default)]
pub(super) struct Effect {
    pub(super) address: usize,
    /// The cells that it may read, and those that it may write. An index widens one to its array.
    pub(super) reads: Vec<Range<usize>>,
    pub(super) writes: Vec<Range<usize>>,
    /// Whether its address is worked out in the run, so that a cell stands for its whole array.
    pub(super) is_indexed: bool,
    pub(super) reads_accumulator: bool,
    /// The one place that it sets, if the value comes only from what it reads.
    pub(super) result: Option<Place>,
    /// The instructions to which it may jump, by their indices.
    pub(super) jumps: Vec<usize>,
    /// Whether it never goes on to the next instruction.
    pub(super) never_falls_through: bool,
    pub(super) reads_card: bool,
    pub(super) prints: bool,
}

/// The range that holds only this cell.
pub(super) fn one(cell: usize) -> Range<usize> {
    cell..cell + 1
}
