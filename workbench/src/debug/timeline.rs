//! A run that can go to any of its steps. Going back is a replay from the last checkpoint.

use std::sync::OnceLock;

use pippin_vm::{Console, Machine, Misfit, Number, Place, Stop};

use crate::run::narrate;
use crate::{CallStack, Loaded, Step};

/// With more than this many, every other one is dropped. So memory stays bounded however long the run.
const MAX_CHECKPOINTS: usize = 256;
const FIRST_INTERVAL: u64 = 64;

/// A run that can go to any of its steps.
pub struct Timeline {
    /// The machine at this step.
    pub machine: Box<dyn Machine>,
    /// Its cards, output and count of steps.
    pub console: Console,
    /// What the last attempt to step came to.
    pub stop: Stop,
    /// In order, and none later than now.
    checkpoints: Vec<Checkpoint>,
    interval: u64,
}

struct Checkpoint {
    machine: Box<dyn Machine>,
    /// Without its cards and its output, which are only counted.
    meters: Console,
    printed: usize,
    printings: usize,
    punched: usize,
    /// A person changed a value here, so no replay could make this state again.
    is_edit: bool,
    /// Worked out when they are first asked for, so that a run need not follow its calls.
    calls: OnceLock<CallStack>,
}

/// The step that led to where a timeline stands.
#[non_exhaustive]
pub struct LastStep {
    /// The instruction, and what it did.
    pub step: Step,
    /// The same, in one plain sentence.
    pub sentence: String,
    /// The machine as it was before the step.
    pub before: Box<dyn Machine>,
}

impl Timeline {
    /// A timeline at its start.
    pub fn new(machine: Box<dyn Machine>, console: Console) -> Self {
        let mut timeline = Self {
            machine,
            console,
            stop: Stop::Running,
            checkpoints: Vec::new(),
            interval: FIRST_INTERVAL,
        };
        timeline.remember(false);
        timeline
    }

    /// The steps taken so far.
    pub fn now(&self) -> u64 {
        self.console.steps
    }

    /// The steps that can be run before a checkpoint is due.
    pub(super) fn stride(&self) -> u64 {
        self.interval - self.now() % self.interval
    }

    /// Lets `run` take at most [`Self::stride`] steps, unless the run has ended.
    pub(super) fn advance(&mut self, run: impl FnOnce(&mut dyn Machine, &mut Console) -> Stop) {
        if self.stop.goes_on() {
            let due = self.now() + self.stride();
            self.stop = run(&mut *self.machine, &mut self.console);
            if self.now() == due && self.stop.goes_on() {
                self.remember(false);
            }
        }
    }

    /// Goes to a step, or as near as the run gets. An edit after that step is forgotten.
    pub fn seek(&mut self, step: u64) {
        if step < self.now() {
            self.checkpoints
                .truncate(self.checkpoints.partition_point(|kept| kept.meters.steps <= step));
            let Some(checkpoint) = self.checkpoints.last() else { return };
            let mut console = checkpoint.meters.clone();
            (console.cards, console.output) =
                (std::mem::take(&mut self.console.cards), std::mem::take(&mut self.console.output));
            console.output.truncate(checkpoint.printed);
            console.printings = std::mem::take(&mut self.console.printings);
            console.printings.truncate(checkpoint.printings);
            console.punched = std::mem::take(&mut self.console.punched);
            console.punched.truncate(checkpoint.punched);
            (self.machine, self.console, self.stop) =
                (checkpoint.machine.fork(), console, Stop::Running);
        }
        while self.now() < step && self.stop.goes_on() {
            let budget = self.stride().min(step - self.now());
            self.advance(|machine, console| machine.run(console, budget));
        }
    }

    /// A run of its own from the last checkpoint before `step`, which leaves this one as it is.
    pub(super) fn replay_before(&self, step: u64) -> Option<(Box<dyn Machine>, Console)> {
        let checkpoint = self.checkpoints.iter().rfind(|kept| kept.meters.steps < step)?;
        let mut console = checkpoint.meters.clone();
        console.cards.clone_from(&self.console.cards);
        Some((checkpoint.machine.fork(), console))
    }

    /// The step that led here.
    pub fn last_step(&self, loaded: &Loaded) -> Option<LastStep> {
        let (mut machine, mut console) = self.replay_before(self.now())?;
        let mut left = self.now() - 1 - console.steps;
        while left > 0 && machine.run(&mut console, left).goes_on() {
            left = self.now() - 1 - console.steps;
        }
        let before = machine.fork();
        let step = Step::take(loaded, &mut *machine, &mut console).0?;
        Some(LastStep { sentence: narrate(loaded, &step, &*before, &*machine), step, before })
    }

    /// The calls that have not returned at this step.
    pub fn calls(&self, loaded: &Loaded) -> CallStack {
        let known = self.checkpoints.iter().rposition(|kept| kept.calls.get().is_some());
        let rest = &self.checkpoints[known.unwrap_or(0)..];
        let ends = rest.iter().skip(1).map(|next| next.meters.steps).chain([self.now()]);
        let mut calls = CallStack::default();
        for (checkpoint, end) in rest.iter().zip(ends) {
            calls = checkpoint.calls.get_or_init(|| calls).clone();
            let mut console = checkpoint.meters.clone();
            console.cards.clone_from(&self.console.cards);
            calls.follow(loaded, &mut *checkpoint.machine.fork(), &mut console, end);
        }
        calls
    }

    /// Changes a value at this step.
    pub fn edit(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        self.machine.write(place, value)?;
        self.checkpoints
            .pop_if(|last| last.meters.steps == self.console.steps && last.meters.steps > 0);
        self.remember(true);
        self.retry();
        Ok(())
    }

    /// After a change of a value or of the cards, the instruction that faulted may work.
    pub fn retry(&mut self) {
        if matches!(self.stop, Stop::Fault(_)) {
            self.stop = Stop::Running;
        }
    }

    /// Back to the very start, before any edit.
    pub fn restart(&mut self) {
        self.seek(0);
        self.checkpoints.truncate(1);
        (self.machine, self.stop) = (self.checkpoints[0].machine.fork(), Stop::Running);
    }

    fn remember(&mut self, is_edit: bool) {
        let (cards, output) =
            (std::mem::take(&mut self.console.cards), std::mem::take(&mut self.console.output));
        let (printings, punched) = (
            std::mem::take(&mut self.console.printings),
            std::mem::take(&mut self.console.punched),
        );
        self.checkpoints.push(Checkpoint {
            machine: self.machine.fork(),
            meters: self.console.clone(),
            printed: output.len(),
            printings: printings.len(),
            punched: punched.len(),
            is_edit,
            calls: OnceLock::new(),
        });
        (self.console.cards, self.console.output) = (cards, output);
        (self.console.printings, self.console.punched) = (printings, punched);
        if self.checkpoints.iter().filter(|kept| !kept.is_edit).count() > MAX_CHECKPOINTS {
            self.interval *= 2;
            self.checkpoints
                .retain(|kept| kept.is_edit || kept.meters.steps.is_multiple_of(self.interval));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::{Document, LoadOptions, Target, load};

    const COUNTING: &str = "for (x = 0; x < 100; x++) for (y = 0; y < 20; y++) z = x; z = z * z";
    const READING: &str =
        "a = new Array(3); for (i = 0; ; i++) { a[i % 3] += read(); console.log(a[0]) }";
    const PAUSING: &str = "DIMENSION A(2)\n10 READ, A\nPAUSE\nPRINT, A(1) / 3\nGO TO 10\nEND";

    fn timeline(target: Target, text: &str) -> Timeline {
        let loaded = load(
            &Document::from_bytes("-", text.as_bytes(), None).unwrap(),
            &LoadOptions::for_target(target),
        )
        .unwrap();
        Timeline::new(
            loaded.program.machine(),
            Console::with_cards((0..3001).map(Number::from).collect()),
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 100, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn n_forward_and_k_back_is_n_less_k_forward(n in prop_oneof![1..200_u64, 1..60_000_u64], k in 1..20_000_u64) {
            for (target, text) in [(Target::Pippin, COUNTING), (Target::Ibm650, READING), (Target::Ibm650Float, READING), (Target::Fortran, PAUSING)] {
                let (mut there_and_back, mut direct) = (timeline(target, text), timeline(target, text));
                there_and_back.seek(n);
                let goal = there_and_back.now() - 1 - k % there_and_back.now();
                there_and_back.seek(goal);
                for _ in 0..goal {
                    direct.machine.step(&mut direct.console, &mut Vec::new());
                }
                prop_assert!(there_and_back.machine.same_state(&*direct.machine));
                prop_assert_eq!(there_and_back.console, direct.console);
            }
        }
    }

    #[test]
    fn a_hundred_million_steps_keep_few_checkpoints() {
        let mut timeline = timeline(Target::Ibm650, "for (i = 0; ; i++) {}");
        timeline.seek(100_000_000);
        assert_eq!(
            (timeline.now(), timeline.checkpoints.len() <= MAX_CHECKPOINTS),
            (100_000_000, true)
        );
    }
}
