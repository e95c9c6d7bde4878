//! Cuts text into lines and words that remember where they stood.

use crate::Span;

/// A piece of the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Piece<'a> {
    pub(crate) fn whole(text: &'a str) -> Self {
        Self { text, span: Span::new(0, text.len()) }
    }

    /// `part` must be a slice of this piece's text.
    pub(crate) fn part(self, part: &'a str) -> Self {
        let start = self.span.start + (part.as_ptr().addr() - self.text.as_ptr().addr());
        Self { text: part, span: Span::new(start, start + part.len()) }
    }

    pub(crate) fn trim(self) -> Self {
        self.part(self.text.trim())
    }

    pub(crate) fn lines(self) -> impl Iterator<Item = Self> {
        self.text.split('\n').map(move |line| self.part(line))
    }

    /// The words between blanks and commas.
    pub(crate) fn words(self) -> impl Iterator<Item = Self> {
        let words = self.text.split(|c: char| c.is_whitespace() || c == ',');
        words.filter(|word| !word.is_empty()).map(move |word| self.part(word))
    }

    /// What stands before the first of the comment `marks`.
    pub(crate) fn before(self, marks: &[&str]) -> Self {
        let end = marks.iter().filter_map(|mark| self.text.find(mark)).min();
        self.part(&self.text[..end.unwrap_or(self.text.len())])
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The text without a leading sign.
pub(crate) fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}
