//! What lies outside a machine.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::ibm650::{Card, Clock};
use crate::{Event, Fault, Number};

/// How many bytes of words a run may print.
const TEXT_LIMIT: usize = 10_000_000;

/// A machine's card reader, printer and meters.
///
/// None of this decides what the machine does next, apart from the cards. Keeping it apart is what
/// lets two states of a machine be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Console {
    /// The input cards, read or not. More may be added after [`Fault::OutOfCards`].
    pub cards: Vec<Number>,
    /// Those of the cards that are eight words and not one number, by their places among them.
    pub word_cards: Arc<BTreeMap<usize, Card>>,
    /// How many cards have been read.
    pub cards_read: usize,
    /// The numbers printed so far.
    pub output: Vec<Number>,
    /// The cards that the IBM 650 has punched so far.
    pub punched: Vec<Card>,
    /// How many times the program may print, be it a number or only words.
    pub output_limit: usize,
    /// The instructions that print words, by their addresses.
    pub forms: Arc<BTreeMap<usize, Form>>,
    /// Everything printed so far. It is kept only if there are forms.
    pub printings: Vec<Printing>,
    text_length: usize,
    /// The instructions completed so far.
    pub steps: u64,
    /// The IBM 650's time so far.
    pub clock: Clock,
    /// The 1954 paper's averages for the floating orders alone, in tenths of a millisecond.
    pub tenths_of_ms: u64,
    /// Where a whole-number division or root first dropped a fraction.
    pub fraction_lost_at: Option<usize>,
}

/// What a machine must know of the words that go with an instruction that prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    /// The length of the words, in bytes.
    pub length: usize,
    /// Whether the instruction's number is output too.
    pub has_number: bool,
}

/// One use of the printer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Printing {
    /// The address of its form, if it has one.
    pub form: Option<usize>,
    /// The number that the machine gave.
    pub value: Number,
}

impl Console {
    /// A console with these cards in its reader.
    pub fn with_cards(cards: Vec<Number>) -> Self {
        Self {
            cards,
            word_cards: Arc::default(),
            punched: Vec::new(),
            clock: Clock::default(),
            cards_read: 0,
            output: Vec::new(),
            output_limit: 1_000_000,
            forms: Arc::default(),
            printings: Vec::new(),
            text_length: 0,
            steps: 0,
            tenths_of_ms: 0,
            fraction_lost_at: None,
        }
    }

    /// How many times the program has printed, be it a number or only words.
    pub fn printed(&self) -> usize {
        self.printings.len().max(self.output.len())
    }

    /// Forgets all that was printed.
    pub fn clear_printed(&mut self) {
        self.output.clear();
        self.printings.clear();
        self.punched.clear();
        self.text_length = 0;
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

    /// Prints on the form of the first of these instructions that has one.
    #[inline]
    pub(crate) fn print_from(
        &mut self,
        addresses: impl IntoIterator<Item = usize>,
        value: Number,
    ) -> Result<Event, Fault> {
        if self.forms.is_empty() {
            return self.print(value).map(|()| Event::Printed(value));
        }
        let form = addresses.into_iter().find_map(|at| Some((at, *self.forms.get(&at)?)));
        self.fill_in(form, value)
    }

    fn fill_in(&mut self, form: Option<(usize, Form)>, value: Number) -> Result<Event, Fault> {
        let Form { length, has_number } =
            form.map_or(Form { length: 0, has_number: true }, |(_, form)| form);
        if self.printings.len() >= self.output_limit {
            return Err(Fault::OutputLimit { limit: self.output_limit });
        }
        if length > TEXT_LIMIT - self.text_length {
            return Err(Fault::TextLimit { limit: TEXT_LIMIT });
        }
        self.text_length += length;
        self.printings.push(Printing { form: form.map(|(address, _)| address), value });
        self.output.extend(has_number.then_some(value));
        Ok(if has_number { Event::Printed(value) } else { Event::PrintedText })
    }
}

impl Default for Console {
    fn default() -> Self {
        Self::with_cards(Vec::new())
    }
}
