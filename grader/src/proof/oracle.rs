//! The right answer for each input, as the reference gives it.

use pippin_vm::{Fault, Number, pippin};

use super::harness::{Harness, Runner};

/// A reference on the ten-digit machine is given up after this many steps. It is asked only where
/// PIPPIN overflowed, and a count that has run past a byte seldom comes back.
const WIDE_STEPS: u64 = 20_000;

pub(crate) struct Oracle {
    /// The program that gives the right answers.
    pub(crate) judge: Harness,
    /// Whether that is source on the ten-digit machine, standing in for PIPPIN.
    pub(crate) is_wide: bool,
    /// Then, its own PIPPIN translation, if that fits. Where this halts, the two agree.
    pub(crate) translation: Option<Harness>,
    pub(crate) strict: bool,
    pub(crate) max_steps: u64,
}

/// How an input counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum InputStatus {
    Required,
    /// The reference's own translation overflows, so a submission may too.
    Excusable,
    Skipped(Skip),
}

/// Why an input has no right answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    DoesNotFit,
    Overflows,
    DividesByZero,
    NeverHalts,
    TakesTooLong,
    RunsOutOfCards,
    Faults,
}

impl Skip {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::DoesNotFit => "the answer does not fit a byte",
            Self::Overflows => "the reference overflows",
            Self::DividesByZero => "the reference divides by zero",
            Self::NeverHalts => "the reference never halts",
            Self::TakesTooLong => "the reference does not halt in time",
            Self::RunsOutOfCards => "the reference runs out of cards",
            Self::Faults => "the reference faults",
        }
    }

    /// Whether any sound reference may meet it, at the edge of what its machine holds.
    pub(crate) fn is_natural(self) -> bool {
        matches!(self, Self::DoesNotFit | Self::Overflows | Self::DividesByZero)
    }

    fn of(fault: &Fault) -> Self {
        match fault {
            Fault::Overflow { .. } | Fault::Inexact { .. } => Self::Overflows,
            Fault::DivideByZero { .. } => Self::DividesByZero,
            Fault::NeverHalts { .. } => Self::NeverHalts,
            Fault::StepLimit { .. } => Self::TakesTooLong,
            Fault::OutOfCards { .. } => Self::RunsOutOfCards,
            _ => Self::Faults,
        }
    }
}

impl Oracle {
    /// The reference as PIPPIN code, if the answers are for PIPPIN and it fits there.
    pub(super) fn on_pippin(&self) -> Option<&Harness> {
        if self.is_wide { self.translation.as_ref() } else { Some(&self.judge) }
    }

    pub(crate) fn runner(&self) -> OracleRunner<'_> {
        let translation = self.translation.as_ref().map(Harness::runner);
        OracleRunner {
            oracle: self,
            judge: self.judge.runner(),
            translation,
            used_translation: false,
        }
    }
}

/// Asks the oracle again and again, on one pair of machines.
pub(crate) struct OracleRunner<'a> {
    oracle: &'a Oracle,
    judge: Runner<'a>,
    translation: Option<Runner<'a>>,
    used_translation: bool,
}

impl<'a> OracleRunner<'a> {
    pub(crate) fn ask(&mut self, values: &[Number]) -> InputStatus {
        match self
            .translation
            .as_mut()
            .map(|translation| translation.run(values, self.oracle.max_steps))
        {
            Some(Ok(())) => {
                self.used_translation = true;
                InputStatus::Required
            }
            Some(Err(Fault::Overflow { .. })) => self.ask_after_overflow(values),
            _ => self.ask_judge(values, self.oracle.max_steps),
        }
    }

    /// For a caller who has seen the translation overflow.
    pub(crate) fn ask_after_overflow(&mut self, values: &[Number]) -> InputStatus {
        match self.ask_judge(values, WIDE_STEPS) {
            InputStatus::Required if !self.oracle.strict => InputStatus::Excusable,
            status => status,
        }
    }

    fn ask_judge(&mut self, values: &[Number], limit: u64) -> InputStatus {
        self.used_translation = false;
        match self.judge.run(values, limit) {
            Err(fault) => InputStatus::Skipped(Skip::of(&fault)),
            Ok(())
                if self.oracle.is_wide
                    && self.judge.answer.numbers.iter().any(|&n| pippin::byte(n).is_err()) =>
            {
                InputStatus::Skipped(Skip::DoesNotFit)
            }
            Ok(()) => InputStatus::Required,
        }
    }

    /// The run that gave the last answer.
    pub(crate) fn answerer(&self) -> &Runner<'a> {
        self.translation.as_ref().filter(|_| self.used_translation).unwrap_or(&self.judge)
    }
}
