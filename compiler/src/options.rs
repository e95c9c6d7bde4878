//! What the caller can choose.

use pippin_asm::Language;

use crate::{Repair, Target};

/// How to compile.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The machine to compile for.
    pub target: Target,
    /// FORTRAN, or else the handout's language.
    pub language: Language,
    /// Which code to make.
    pub mode: Mode,
    /// The repairs to make even in [`Mode::Literal`].
    pub repairs: Vec<Repair>,
    /// The inputs whose starting values take the place of opening stores such as `W = 48`.
    pub given: Vec<String>,
    /// The variables that will be given starting values. The entry's defaults give way to those.
    pub started: Vec<String>,
    /// How to group operators. `None` leaves it to a `// @precedence` comment, or else to the handout.
    pub precedence: Option<Precedence>,
    /// The function to run, with the inputs as its arguments.
    pub entry: Option<String>,
    /// An interpreter to load under a drum program, in place of the built-in floating layer.
    pub resident: Option<pippin_asm::ibm650::Listing>,
}

impl Options {
    /// The options for this target and mode.
    pub fn new(target: Target, mode: Mode) -> Self {
        Self { target, mode, ..Self::default() }
    }

    pub(crate) fn front_end(&self) -> FrontEnd {
        if self.language == Language::Fortran { FrontEnd::Fortran } else { FrontEnd::JavaScript }
    }
}

/// The languages that can be compiled.
#[derive(Clone, Copy)]
pub(crate) enum FrontEnd {
    Fortran,
    JavaScript,
}

/// How a chain of operators, such as `a + b * c`, is grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precedence {
    /// From left to right: `(a + b) * c`.
    #[default]
    Handout,
    /// `* / %` before `+ -`, and `&&` before `||`: `a + (b * c)`.
    JavaScript,
}

/// Which code to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// The handout's code wherever that is right, and the smallest repair where it is not.
    #[default]
    Repaired,
    /// The handout's printed rules and nothing else. Only PIPPIN has them.
    Literal,
    /// The same results as [`Mode::Repaired`], in as few instructions as can be found.
    Optimised,
}
