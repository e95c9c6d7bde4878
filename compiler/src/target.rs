//! The machines that source can be compiled for, and what each can do.

use std::ops::RangeInclusive;

use pippin_vm::ibm650::Word;
use pippin_vm::{Misfit, Number, pippin, pseudo};

/// A machine to compile for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Target {
    /// The 8-bit accumulator machine.
    #[default]
    Pippin,
    /// The pseudo-code interpreter, with ten-digit whole numbers.
    Ibm650,
    /// The IBM 650 itself, under the floating-decimal system.
    Ibm650Float,
}

impl Target {
    /// Every target, in the order in which they are tried.
    pub const ALL: &[Self] = &[Self::Pippin, Self::Ibm650, Self::Ibm650Float];

    /// The target to advise when a program needs its fractions kept.
    pub(crate) const WITH_FRACTIONS: Self = Self::Ibm650Float;

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.descriptor().name
    }

    pub(crate) fn has(self, feature: Feature) -> bool {
        self.descriptor().features.contains(&feature)
    }

    pub(crate) fn descriptor(self) -> Descriptor {
        use Feature::*;
        match self {
            Self::Pippin => Descriptor {
                name: "pippin",
                machine: "PIPPIN",
                features: &[Accumulator, TruthValues, MinMax, Remainder, FloorQuotient, Stack],
                whole_numbers: -128..=127,
                capacity: 16,
                hold: |number| pippin::byte(number).map(|_| number),
            },
            Self::Ibm650 => Descriptor {
                name: "ibm650",
                machine: "the pseudo-code",
                features: &[Cards, CountingLoop],
                capacity: 128,
                whole_numbers: -9_999_999_999..=9_999_999_999,
                hold: |number| pseudo::word(number).map(|_| number),
            },
            Self::Ibm650Float => Descriptor {
                name: "ibm650-float",
                machine: "the floating layer",
                features: &[Cards, Fractions, Roots, Remainder, FloorQuotient, DotProduct],
                capacity: 128,
                whole_numbers: -99_999_999..=99_999_999,
                hold: |number| Word::from_number(number).map(Word::to_number),
            },
        }
    }
}

/// All that the compiler knows of a target, apart from its back end.
pub(crate) struct Descriptor {
    name: &'static str,
    /// What messages call it.
    pub(crate) machine: &'static str,
    features: &'static [Feature],
    /// The range in which its arithmetic on whole numbers is exact.
    pub(crate) whole_numbers: RangeInclusive<i64>,
    /// How many elements an array has room for, if its length changes.
    pub(crate) capacity: usize,
    /// What a number becomes in one of its cells.
    pub(crate) hold: fn(Number) -> Result<Number, Misfit>,
}

/// Something that only some targets have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Feature {
    /// Reading and printing.
    Cards,
    /// Numbers keep their fractions.
    Fractions,
    /// `Math.sqrt` and `Math.hypot`.
    Roots,
    /// Arithmetic goes through one accumulator, so the right operand is best worked out first.
    Accumulator,
    // For each of the rest, the back end has code of its own. Elsewhere it is made of simpler steps.
    /// A comparison that gives 1 or 0.
    TruthValues,
    MinMax,
    Remainder,
    FloorQuotient,
    CountingLoop,
    DotProduct,
    Stack,
}
