//! The text that goes with an instruction that prints or reads. The machines hold only numbers,
//! so the text lives in a comment: `PRNT X ; @text "GCD is {}\n"`.

use std::fmt;

/// What a person sees when an instruction runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caption {
    /// The words before and after a printed number.
    Text(String, Blank, String),
    /// The question to ask for a card.
    Question(String),
}

/// What a printed number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blank {
    /// Nothing: only the words are printed.
    Unused,
    /// Itself.
    Number,
    /// `true` or `false`.
    Truth,
    /// The next element of an array, which is shown when its list ends.
    Item,
    /// The same, as `true` or `false`.
    TruthItem,
    /// Nothing: the items so far are shown here, as Node.js lays an array out.
    List,
}

impl fmt::Display for Caption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(before, _, after) => write!(f, "@text {:?}", format!("{before}{{}}{after}")),
            Self::Question(question) => write!(f, "@ask {question:?}"),
        }
    }
}
