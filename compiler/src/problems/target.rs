//! What a target cannot do, and where the handout's printed rules go wrong.

use pippin_asm::{Action, Diagnostic};
use pippin_vm::{Misfit, Number};

use crate::options::FrontEnd;
use crate::target::Descriptor;
use crate::{Repair, Rule, Target};

pub(crate) enum TargetProblem {
    Lacks { target: Target, need: Need, able: Option<Target> },
    TooBig { excess: Excess, roomier: Option<Target>, fits_optimised: bool },
    DropsFraction(FrontEnd),
    WholeUpdate,
    OutOfRange(Misfit),
    Rounded(Number, Number),
    PrintedRule(Rule, Repair),
}

/// Something in a program that not every target can take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Number(Number),
    Printing,
    Reading,
    Rounding,
    Function(&'static str),
}

/// More of something than a machine holds.
pub(crate) struct Excess {
    pub(crate) needed: usize,
    pub(crate) room: usize,
    pub(crate) what: String,
    pub(crate) machine: &'static str,
}

impl From<TargetProblem> for Diagnostic {
    fn from(problem: TargetProblem) -> Self {
        use TargetProblem::*;
        match problem {
            Lacks { target, need, able } => {
                let Descriptor { machine, hold, .. } = target.descriptor();
                let error = Self::error(match need {
                    Need::Number(number) => {
                        hold(number).err().iter().map(Misfit::to_string).collect()
                    }
                    Need::Printing => format!("{machine} cannot print"),
                    Need::Reading => format!("{machine} cannot read cards"),
                    Need::Rounding => format!("{machine} has no fractions to round"),
                    Need::Function(name) => format!("{machine} has no `{name}`"),
                });
                match able {
                    Some(able) => error.advise("use {}", [choose(able)]),
                    None => error.help(
                        "no target that can do this has room for the program: make it smaller",
                    ),
                }
            }
            TooBig { excess: Excess { needed, room, what, machine }, roomier, fits_optimised } => {
                let error = Self::error(format!(
                    "the program needs {needed} {what}, and {machine} holds {room}"
                ));
                match (fits_optimised, roomier) {
                    (true, Some(target)) => error.advise(
                        "with {} it fits, and {} has room for it as it is",
                        [Action::Optimise, choose(target)],
                    ),
                    (true, None) => error.advise("with {} it fits", [Action::Optimise]),
                    (false, Some(target)) => error.advise("{} has room for it", [choose(target)]),
                    (false, None) => error.help("no other target has room for it: make it smaller"),
                }
            }
            OutOfRange(misfit) => Self::error(misfit.to_string()).help("no target holds it"),
            Rounded(written, held) => Self::warning(format!("{written} is rounded to {held}"))
                .help("the floating layer keeps eight digits"),
            DropsFraction(FrontEnd::Fortran) => Self::warning("this division drops its fraction")
                .label("7 / 2 is 3 here, and 3.5 on the FORTRAN machine")
                .advise("{} keeps the fraction", [choose(Target::WITH_FRACTIONS)]),
            DropsFraction(FrontEnd::JavaScript) => {
                Self::warning("this division drops its fraction")
                    .label("7 / 2 is 3 here, and 3.5 in JavaScript")
                    .advise(
                        "say so with `Math.floor(a / b)` or `Math.trunc(a / b)`, \
                     or keep the fraction with {}",
                        [choose(Target::WITH_FRACTIONS)],
                    )
            }
            WholeUpdate => Self::warning("`/=` drops the fraction, unlike in JavaScript")
                .label("the handout makes it a division of whole numbers")
                .help(
                    "write `x = x / y` to keep the fraction, or `x = Math.trunc(x / y)` to drop it",
                ),
            PrintedRule(_, repair @ Repair::SmallestByte) => {
                Self::error("the printed rules cannot translate -128")
                    .label(repair.harm())
                    .advise("leave out {}, or write `(-127 - 1)`", [Action::Literal])
            }
            PrintedRule(rule, repair) => {
                Self::warning(format!("{rule}, as printed, can go wrong here"))
                    .label(repair.harm())
                    .advise("without {}, the compiler repairs it", [Action::Literal])
            }
        }
    }
}

fn choose(target: Target) -> Action {
    Action::Target(target.name())
}

impl Repair {
    /// What the printed rule would break.
    pub fn harm(self) -> &'static str {
        match self {
            Self::Temporary => {
                "the other operand's code overwrites the temporary in which a value waits"
            }
            Self::Remainder => {
                "it multiplies by the variable, not the divisor, and never stores the result"
            }
            Self::Floor => "DIV rounds toward zero, so a negative quotient is not rounded down",
            Self::ShortCircuit => "the right side runs even when the left side settles the answer",
            Self::SmallestByte => "it loads 128 first, which is no byte",
            Self::Order => "the right operand comes first, and may change what the left one reads",
        }
    }

    /// What is done about it.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::Temporary => "wait in a temporary that the next code leaves alone",
            Self::Remainder => "multiply by the divisor, and store the result",
            Self::Floor => "take 1 off a negative quotient that is not exact",
            Self::ShortCircuit => "skip the right side if the left settles it",
            Self::SmallestByte => "load -128 directly",
            Self::Order => "take this value first, as JavaScript does",
        }
    }
}
