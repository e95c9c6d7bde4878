//! Input cards whose number varies: `cards = { each = "1..9", count = "0..5", then = 0 }`.

use std::fmt;

use pippin_vm::Number;

use super::Values;

/// The most cards that `count` may ask for.
pub(super) const MAX_CARDS: usize = 200;

#[derive(Clone)]
pub(crate) struct Deck {
    pub(crate) each: Values,
    /// How many such cards there may be, from the fewest up.
    pub(crate) counts: Vec<usize>,
    /// Whether a card in front says how many there are.
    pub(crate) count_first: bool,
    /// The cards that follow them.
    pub(crate) then: Vec<Number>,
}

impl Deck {
    /// The cards in the longest deck.
    pub(crate) fn longest(&self) -> usize {
        usize::from(self.count_first) + self.counts.last().unwrap_or(&0) + self.then.len()
    }

    /// How many decks there are, which may be far too many to count in a word.
    pub(crate) fn combinations(&self) -> f64 {
        self.counts.iter().map(|&count| (self.each.count as f64).powi(count as i32)).sum()
    }

    /// Writes the deck of this number, counting from the shortest, as [`Self::write`] does.
    pub(crate) fn fill(&self, mut number: u64, values: &mut [Number]) {
        for &count in &self.counts {
            let decks = self.each.count.saturating_pow(count as u32);
            if number < decks {
                let digit = |place| number / self.each.count.pow(place) % self.each.count;
                return self
                    .write((0..count as u32).rev().map(|at| self.each.get(digit(at))), values);
            }
            number -= decks;
        }
    }

    /// Every trial has equally many values. So the cards are padded with zeros, and the last value is their number.
    pub(crate) fn write(
        &self,
        cards: impl ExactSizeIterator<Item = Number>,
        values: &mut [Number],
    ) {
        let first = self.count_first.then_some(Number::from(cards.len() as i64));
        let cards = first.into_iter().chain(cards).chain(self.then.iter().copied());
        values.fill(Number::ZERO);
        let length = values.iter_mut().zip(cards).map(|(value, card)| *value = card).count();
        values[self.longest()] = (length as i64).into();
    }
}

/// `0 to 5 cards, each 1 to 9, then 0`.
impl fmt::Display for Deck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.count_first {
            f.write_str("a card with the count, then ")?;
        }
        match self.counts[..] {
            [first, .., last] if last - first + 1 == self.counts.len() => {
                write!(f, "{first} to {last}")?
            }
            _ => f.write_str(
                &self.counts.iter().map(usize::to_string).collect::<Vec<_>>().join(" or "),
            )?,
        }
        write!(f, " cards, each {}", self.each)?;
        self.then.iter().try_for_each(|card| write!(f, ", then {card}"))
    }
}
