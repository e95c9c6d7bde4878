//! Looks at the text that trails a word on its line, in a deck or a drum listing.

use pippin_vm::Number;

use crate::Span;
use crate::lines::{Piece, is_digits, unsigned};

impl Piece<'_> {
    /// What follows a span of this line.
    pub(crate) fn after(self, span: Span) -> Self {
        self.part(&self.text[span.end - self.span.start..])
    }

    /// This line from one of its words on.
    pub(crate) fn from(self, word: Piece) -> Self {
        self.part(&self.text[word.span.start - self.span.start..])
    }

    /// Whether trailing text stands in a column of its own.
    pub(crate) fn is_set_apart(self) -> bool {
        self.text.starts_with("  ") || self.text.starts_with('\t') || self.text.starts_with(" \t")
    }

    /// Whether trailing text begins with a number or a sign that is no part of a remark, as the
    /// number in `   10 values follow` is.
    pub(crate) fn begins_with_stray_number(self) -> bool {
        let mut words = self.words().map(|word| word.text);
        let (Some(first), second) = (words.next(), words.next()) else { return false };
        if unsigned(first).is_empty() {
            return second.is_none_or(is_digits);
        }
        let is_count = self.is_set_apart()
            && first.len() < 10
            && second.is_some_and(|word| word.parse::<Number>().is_err());
        first.parse::<Number>().is_ok() && !is_count
    }
}
