//! A punched card.

use super::Word;
use crate::Number;

/// The eight words of a card.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Card {
    /// From left to right.
    pub words: [Word; 8],
    /// Whether it is a *load card*. After reading one, `RD` goes to its data address.
    pub is_load: bool,
}

impl Card {
    /// A card that begins with these words, and has zeros after them.
    pub fn new(words: impl IntoIterator<Item = Word>) -> Self {
        let mut card = Self::default();
        card.words.iter_mut().zip(words).for_each(|(place, word)| *place = word);
        card
    }

    /// Its number, if it holds one normalised floating number and nothing else.
    pub fn as_number(&self) -> Option<Number> {
        let number = self.words[0].to_number();
        (Word::from_number(number).is_ok_and(|word| Self::new([word]) == *self)).then_some(number)
    }
}

/// The words, with blanks between them.
impl std::fmt::Display for Card {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.words.map(|word| word.to_string()).join(" "))
    }
}
