//! What lies outside a machine.

use crate::{Fault, Number};

/// A machine's card reader, printer and meters.
///
/// None of this decides what the machine does next, apart from the cards. Keeping it apart is what
/// lets two states of a machine be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Console {
    /// The input cards, read or not. More may be added after [`Fault::OutOfCards`].
    pub cards: Vec<Number>,
    /// How many cards have been read.
    pub cards_read: usize,
    /// The numbers printed so far.
    pub output: Vec<Number>,
    /// How many numbers may be printed.
    pub output_limit: usize,
    /// The instructions completed so far.
    pub steps: u64,
    /// The time that the floating orders so far would have taken in 1954, in tenths of a millisecond.
    pub tenths_of_ms: u64,
    /// Where a whole-number division or root first dropped a fraction.
    pub fraction_lost_at: Option<usize>,
}

impl Console {
    /// A console with these cards in its reader.
    pub fn with_cards(cards: Vec<Number>) -> Self {
        Self {
            cards,
            cards_read: 0,
            output: Vec::new(),
            output_limit: 1_000_000,
            steps: 0,
            tenths_of_ms: 0,
            fraction_lost_at: None,
        }
    }

    /// Takes the next card in a machine's own form. A card that has no such form stays unread.
    pub(crate) fn take_card<T>(
        &mut self,
        convert: impl FnOnce(Number) -> Result<T, crate::Misfit>,
    ) -> Result<T, Fault> {
        let read = self.cards_read;
        let card = *self.cards.get(read).ok_or(Fault::OutOfCards { read })?;
        let value = convert(card).map_err(Fault::BadCard)?;
        self.cards_read += 1;
        Ok(value)
    }

    pub(crate) fn print(&mut self, value: Number) -> Result<(), Fault> {
        if self.output.len() >= self.output_limit {
            return Err(Fault::OutputLimit { limit: self.output_limit });
        }
        self.output.push(value);
        Ok(())
    }
}

impl Default for Console {
    fn default() -> Self {
        Self::with_cards(Vec::new())
    }
}
