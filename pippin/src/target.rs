//! The machines, as users name them.

use clap::ValueEnum;
use pippin_asm::{Diagnostic, Language};
use pippin_compiler as compiler;
use pippin_vm::{Misfit, Number, fortran, ibm650, pippin, pseudo};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Target {
    /// The handout's 8-bit accumulator machine
    Pippin,
    /// IBM 650 pseudo-code, with ten-digit whole numbers
    Ibm650,
    /// The IBM 650 itself, under the floating-decimal system of 1954
    Ibm650Float,
    /// The computer whose machine language is FORTRAN
    Fortran,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Capability {
    Accumulator,
    Arrays,
    Cards,
    Printing,
}

impl Capability {
    /// What a message says of a machine without it.
    pub(crate) fn lack(self) -> &'static str {
        match self {
            Self::Accumulator => "has no accumulator",
            Self::Arrays => "has no arrays",
            Self::Cards => "cannot read cards",
            Self::Printing => "cannot print",
        }
    }
}

impl Target {
    /// What a sentence calls it.
    pub(crate) fn title(self) -> &'static str {
        ["PIPPIN", "the pseudo-code", "the floating layer", "the FORTRAN machine"][self as usize]
    }

    /// The targets that source compiles to, from the least able to the most.
    pub(crate) const COMPILED: &[Self] = &[Self::Pippin, Self::Ibm650, Self::Ibm650Float];

    /// Whether it can do something.
    pub(crate) fn can(self, capability: Capability) -> bool {
        (self == Self::Pippin) == (capability == Capability::Accumulator)
    }

    /// The languages in which a program for it is written by hand, and their name in a message.
    pub(crate) fn own_languages(self) -> (&'static [Language], &'static str) {
        match self {
            Self::Pippin => (&[Language::Pippin], "PIPPIN assembly"),
            Self::Ibm650 => (&[Language::Pseudo], "pseudo-code"),
            Self::Ibm650Float => {
                (&[Language::Pseudo, Language::Drum], "pseudo-code or a drum listing")
            }
            Self::Fortran => (&[Language::Fortran], "FORTRAN"),
        }
    }

    /// The relative error that its rounding makes natural, if it rounds.
    pub(crate) fn tolerance(self) -> Option<f64> {
        match self {
            Self::Pippin | Self::Ibm650 => None,
            Self::Ibm650Float => Some(1e-6),
            Self::Fortran => Some(2e-3),
        }
    }

    /// What its arithmetic keeps.
    pub(crate) fn numbers(self) -> &'static str {
        match self {
            Self::Pippin | Self::Ibm650 => "whole numbers",
            Self::Ibm650Float => "eight digits",
            Self::Fortran => "four digits",
        }
    }

    /// What a cell makes of this value.
    pub(crate) fn holds(self, value: Number) -> Result<Number, Misfit> {
        match self {
            Self::Pippin => pippin::byte(value).and(Ok(value)),
            Self::Ibm650 => pseudo::word(value).and(Ok(value)),
            Self::Ibm650Float => ibm650::Word::from_number(value).map(ibm650::Word::to_number),
            Self::Fortran => fortran::Real::from_number(value).map(fortran::Real::to_number),
        }
    }

    /// A warning, if a cell would round this value. `what` stands before it.
    pub(crate) fn rounding(self, what: &str, value: Number) -> Option<Diagnostic> {
        let held = self.holds(value).ok().filter(|held| *held != value)?;
        let warning = Diagnostic::warning(format!("{what} {value} is rounded to {held}"));
        Some(warning.help(format!("{self} keeps {}", self.numbers())))
    }

    /// The compiler's name for it.
    pub(crate) fn compiled(self) -> Option<compiler::Target> {
        match self {
            Self::Pippin => Some(compiler::Target::Pippin),
            Self::Ibm650 => Some(compiler::Target::Ibm650),
            Self::Ibm650Float => Some(compiler::Target::Ibm650Float),
            Self::Fortran => None,
        }
    }
}

impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.to_possible_value().unwrap_or_default().get_name())
    }
}
