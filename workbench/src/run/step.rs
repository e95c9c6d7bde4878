//! One step of any machine, as a value.

use pippin_asm::{Placed, Program};
use pippin_vm::{Console, Event, Machine, Number, Place, Stop, Wait};

use crate::Loaded;

/// An instruction that has been run, and what it did.
#[non_exhaustive]
pub struct Step {
    /// The instruction.
    pub placed: Placed,
    /// What it did, in order.
    pub events: Vec<Event>,
    /// Whether it worked on a word's digits, as a plain 650 instruction does.
    pub(super) is_on_digits: bool,
}

impl Step {
    /// Runs one instruction. There is no step if that faults.
    pub(crate) fn take(
        loaded: &Loaded,
        machine: &mut dyn Machine,
        console: &mut Console,
    ) -> (Option<Self>, Stop) {
        let (placed, steps) = (loaded.program.next_instruction(machine), console.steps);
        let (is_on_digits, mut events) =
            (loaded.target.descriptor().works_on_digits(machine), Vec::new());
        let stop = machine.step(console, &mut events);
        (
            placed.filter(|_| console.steps > steps).map(|placed| Self {
                placed,
                events,
                is_on_digits,
            }),
            stop,
        )
    }

    /// What it waited for on the IBM 650, and for how many word times.
    pub fn waits(&self) -> impl Iterator<Item = (Wait, u64)> {
        self.events.iter().filter_map(|event| {
            if let Event::Waited(cause, length) = event { Some((*cause, *length)) } else { None }
        })
    }

    /// The same in words, as in `47 for the instruction`.
    pub(super) fn waits_in_words(&self) -> Vec<String> {
        let mut waits: Vec<(Wait, u64)> = self.waits().collect();
        waits.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0 };
            later.0 == first.0
        });
        let words = |(cause, length): (Wait, u64)| match cause {
            Wait::Instruction => format!("{length} for the instruction"),
            Wait::Reader => format!("{length} for the reader"),
            Wait::Punch => format!("{length} for the punch"),
            _ => format!("{length} for its data"),
        };
        waits.into_iter().map(words).collect()
    }

    /// A value that it read or wrote. Digits are a number only in one of the program's variables.
    pub(super) fn shown(
        &self,
        program: &Program,
        machine: &dyn Machine,
        place: Place,
        value: Number,
    ) -> String {
        match place {
            Place::Cell(at) if self.is_on_digits && !program.is_variable(at) => {
                machine.word(at).unwrap_or_default()
            }
            _ => value.to_string(),
        }
    }
}
