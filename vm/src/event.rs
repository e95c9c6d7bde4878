//! What a step did, for those who watch.

use crate::Number;
use crate::ibm650::Word;

/// Somewhere that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// A cell of data memory, by its address.
    Cell(usize),
    /// The machine's accumulator, if it has one.
    Accumulator,
}

/// One thing that an instruction did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// It used the value in this place.
    Read(Place, Number),
    /// It stored a value.
    Wrote {
        /// Where.
        place: Place,
        /// What was there before.
        old: Number,
        /// What is there now.
        new: Number,
    },
    /// It jumped to this address.
    Jumped(usize),
    /// It read this card.
    TookCard(Number),
    /// It printed this number.
    Printed(Number),
    /// It printed words, and no number.
    PrintedText,
    /// It punched a card that is more than one number.
    Punched([Word; 8]),
    /// It waited for so many word times.
    Waited(Wait, u64),
}

/// What an instruction of the IBM 650 waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wait {
    /// Its own word, to come round on the drum.
    Instruction,
    /// Its data, to come round on the drum.
    Data,
    /// The card reader.
    Reader,
    /// The card punch.
    Punch,
}

/// A machine's one loop is generic over this, so the fast loop and the traced loop cannot disagree.
pub(crate) trait Observer {
    fn note(&mut self, event: impl FnOnce() -> Event);
}

/// Nobody is watching: the events are never even built.
impl Observer for () {
    #[inline(always)]
    fn note(&mut self, _: impl FnOnce() -> Event) {}
}

impl Observer for Vec<Event> {
    fn note(&mut self, event: impl FnOnce() -> Event) {
        self.push(event());
    }
}
