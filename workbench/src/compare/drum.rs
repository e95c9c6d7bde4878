//! Where the IBM 650's time goes.

use pippin_vm::ibm650::{Clock, TURN};
use pippin_vm::{Event, Number, Wait};
use serde::Serialize;

use crate::{Loaded, Step};

/// A path is looked for among so many steps, and has at most so many instructions.
const STEPS_SEARCHED: usize = 500;
const LONGEST_PATH: usize = 20;

/// A run's word times, by what they were spent on.
#[derive(Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Shares {
    /// For the drum, the reader and the punch, in plain instructions.
    pub waiting: u64,
    /// Fetching and decoding, by the built-in layer.
    pub interpreting: u64,
    /// The rest.
    pub arithmetic: u64,
}

impl Shares {
    pub(super) fn new(Clock { word_times, waiting, interpreting, .. }: Clock) -> Self {
        Self { waiting, interpreting, arithmetic: word_times - waiting - interpreting }
    }

    pub(super) fn sentence(self, name: &str) -> String {
        let all = (self.waiting + self.interpreting + self.arithmetic).max(1);
        let [waiting, interpreting, arithmetic] =
            [self.waiting, self.interpreting, self.arithmetic]
                .map(|part| (100 * part + all / 2) / all);
        match self.interpreting {
            // An interpreter on the drum is all plain instructions.
            0 => {
                format!("{name} spends {waiting}% of its time waiting, and {arithmetic}% working.")
            }
            _ => format!(
                "{name} spends {waiting}% of its time waiting, {interpreting}% interpreting and {arithmetic}% on arithmetic."
            ),
        }
    }
}

/// Some plain instructions that run one after another, as the drum turns.
#[derive(Default)]
#[non_exhaustive]
pub struct Path {
    /// Where the drum stands as it begins, from 0 to 49.
    pub angle: u64,
    /// For each instruction, the word times of its waiting for itself, its work until it needs its
    /// data, its waiting for that, and the rest of its work.
    pub instructions: Vec<[u64; 4]>,
}

impl Path {
    /// The longest early in the run.
    pub(super) fn new(loaded: &Loaded, cards: &[Number]) -> Self {
        let (mut machine, mut console) =
            (loaded.program.machine(), loaded.console(Some(cards.to_vec())));
        let (mut longest, mut path) = (Self::default(), Self::default());
        for _ in 0..STEPS_SEARCHED {
            let before = console.clock;
            let (Some(step), stop) = Step::take(loaded, &mut *machine, &mut console) else { break };
            let waited = |wanted| {
                step.waits()
                    .filter(|(cause, _)| *cause == wanted)
                    .map(|(_, length)| length)
                    .sum::<u64>()
            };
            let (for_itself, for_data) = (waited(Wait::Instruction), waited(Wait::Data));
            let work = console.clock.word_times - before.word_times - for_itself - for_data;
            let uses_cards = step
                .events
                .iter()
                .any(|event| matches!(event, Event::Waited(Wait::Reader | Wait::Punch, _)));
            if console.clock.interpreting > before.interpreting || uses_cards {
                path = Self { angle: console.clock.word_times % TURN, instructions: Vec::new() };
            } else {
                path.instructions.push([for_itself, work.min(3), for_data, work - work.min(3)]);
            }
            if path.instructions.len() > longest.instructions.len() {
                longest = Self { angle: path.angle, instructions: path.instructions.clone() };
            }
            if !stop.goes_on() || longest.instructions.len() == LONGEST_PATH {
                break;
            }
        }
        longest
    }
}
