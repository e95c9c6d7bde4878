//! Ends runs that would not end by themselves.

use std::collections::BTreeSet;

use crate::{Console, Fault, Machine, Stop};

/// The first state is remembered after this many steps: most programs have halted by then.
const FIRST_LOOK: u64 = 256;

/// Runs a machine under a step limit, and proves that it never halts where that can be done.
///
/// A machine that returns to a state, with no card read in between, will return to it for ever. At
/// step 256, and at ever longer intervals, the watchdog remembers the state, and for a while compares each
/// new state with it (Brent's method). The rest of the time the machine runs at full speed.
pub struct Watchdog {
    limit: u64,
    next_look: u64,
    look: Option<Look>,
}

struct Look {
    state: Box<dyn Machine>,
    position: usize,
    cards_read: usize,
    from: u64,
    until: u64,
}

impl Watchdog {
    /// A watchdog for one run of at most `limit` steps.
    pub fn new(limit: u64) -> Self {
        Self { limit, next_look: FIRST_LOOK, look: None }
    }

    /// Runs to the end, through any pauses.
    pub fn finish(&mut self, machine: &mut dyn Machine, console: &mut Console) -> Stop {
        loop {
            match self.run(machine, console, u64::MAX) {
                Stop::Paused => {}
                stop => return stop,
            }
        }
    }

    /// Runs at most `budget` steps.
    pub fn run(&mut self, machine: &mut dyn Machine, console: &mut Console, budget: u64) -> Stop {
        let end = console.steps.saturating_add(budget);
        while console.steps < end {
            let stride = if self.look.is_some() {
                1
            } else {
                self.next_look.saturating_sub(console.steps).max(1)
            };
            let allowed = self.limit.min(end).saturating_sub(console.steps);
            let stop = machine.run(console, stride.min(allowed));
            let stop = self.review(stop, machine, console);
            if stop != Stop::Running {
                return stop;
            }
        }
        Stop::Running
    }

    /// For a caller who steps the machine: passes on each step's `stop`, or the fault that it proves.
    pub fn review(&mut self, stop: Stop, machine: &dyn Machine, console: &Console) -> Stop {
        if !stop.goes_on() {
            return stop;
        }
        let steps = console.steps;
        if let Some(look) = &self.look {
            if steps > look.from
                && look.position == machine.position()
                && look.cards_read == console.cards_read
                && look.state.same_state(machine)
            {
                return Fault::NeverHalts { cycle: cycle(machine, steps - look.from) }.into();
            }
            if steps >= look.until {
                self.look = None;
            }
        }
        if steps >= self.limit {
            return Fault::StepLimit { limit: self.limit }.into();
        }
        if steps >= self.next_look {
            // Looking is slow, so a long run spends only a small part of its steps on it.
            let until = steps + (steps / 128).max(steps.min(1 << 16));
            let cards_read = console.cards_read;
            self.look = Some(Look {
                state: machine.fork(),
                position: machine.position(),
                cards_read,
                from: steps,
                until,
            });
            self.next_look = steps.saturating_mul(if steps < 1 << 16 { 2 } else { 4 });
        }
        stop
    }
}

/// The addresses visited on one trip round a loop of `period` steps.
fn cycle(machine: &dyn Machine, period: u64) -> Vec<usize> {
    let (mut copy, mut console) = (machine.fork(), Console::default());
    let mut visited = BTreeSet::new();
    for _ in 0..period {
        visited.insert(copy.position());
        copy.run(&mut console, 1);
        console.clear_printed();
    }
    visited.into_iter().collect()
}
