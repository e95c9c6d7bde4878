//! Runs a timeline forward or back, as far as the next breakpoint or data trap.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};

use pippin_vm::{Event, Fault, Place, Stop, Watchdog};

use super::landmarks::Landmarks;
use super::timeline::Timeline;
use crate::load::Loaded;

#[derive(Clone, PartialEq)]
pub(crate) enum Trap {
    Line(usize),
    Address(usize),
    Write(RangeInclusive<Place>),
    Read(RangeInclusive<Place>),
}

/// Why a movement ended.
#[derive(PartialEq)]
pub(crate) enum Halt {
    Arrived,
    Trapped(usize),
    Interrupted,
    /// The timeline's own stop tells more.
    Stopped,
    /// It never halts, or has run for long enough. It can be stepped all the same.
    GaveUp(Fault),
}

pub(crate) struct Debugger {
    pub(crate) loaded: Loaded,
    pub(crate) timeline: Timeline,
    /// By their numbers.
    pub(crate) traps: BTreeMap<usize, Trap>,
    landmarks: Landmarks,
    interrupt: &'static AtomicBool,
}

impl Debugger {
    /// Setting `interrupt` ends a movement early.
    pub(crate) fn new(loaded: Loaded, timeline: Timeline, interrupt: &'static AtomicBool) -> Self {
        Self {
            landmarks: Landmarks::new(&loaded),
            loaded,
            timeline,
            traps: BTreeMap::new(),
            interrupt,
        }
    }

    /// A breakpoint on the first line, from this one on, that has code.
    pub(crate) fn line_trap(&self, line: usize) -> Option<Trap> {
        self.landmarks.line_with_code(line).map(Trap::Line)
    }

    /// Takes a number of steps, or fewer if a trap springs.
    pub(crate) fn step(&mut self, count: u64) -> Halt {
        let goal = self.timeline.now().saturating_add(count);
        self.forward(None, |now, _| now >= goal)
    }

    /// Runs until another statement begins.
    pub(crate) fn next_statement(&mut self, max_steps: u64) -> Halt {
        self.forward(Some(max_steps), |_, entered| entered)
    }

    /// As [`Self::resume`], but a breakpoint on the very first instruction stops it.
    pub(super) fn begin(&mut self, max_steps: u64) -> Halt {
        let at_start = self.sprung(usize::MAX, &[], self.timeline.machine.position());
        at_start.map_or_else(|| self.resume(max_steps), Halt::Trapped)
    }

    pub(crate) fn resume(&mut self, max_steps: u64) -> Halt {
        if !self.traps.is_empty() {
            return self.forward(Some(max_steps), |_, _| false);
        }
        let mut watchdog = Watchdog::new(self.timeline.now().saturating_add(max_steps));
        loop {
            let budget = self.timeline.stride();
            self.timeline.advance(|machine, console| watchdog.run(machine, console, budget));
            if let Some(halt) = self.ended() {
                return halt;
            }
        }
    }

    /// `arrived` is given the step, and whether a statement begins there.
    fn forward(&mut self, max_steps: Option<u64>, arrived: impl Fn(u64, bool) -> bool) -> Halt {
        let mut watchdog =
            max_steps.map(|steps| Watchdog::new(self.timeline.now().saturating_add(steps)));
        let mut events = Vec::new();
        loop {
            let (from, before) = (self.timeline.machine.position(), self.timeline.now());
            events.clear();
            self.timeline.advance(|machine, console| {
                let stop = machine.step(console, &mut events);
                watchdog
                    .as_mut()
                    .map_or(stop.clone(), |watchdog| watchdog.review(stop, machine, console))
            });
            let (to, ended) = (self.timeline.machine.position(), self.ended());
            let moved = self.timeline.now() > before;
            match (
                self.sprung(from, &events, to)
                    .filter(|_| moved && (from != to || self.timeline.stop.goes_on())),
                ended,
            ) {
                (Some(number), _) => return Halt::Trapped(number),
                (_, Some(halt)) => return halt,
                _ if arrived(self.timeline.now(), self.entered(from, &events, to).is_some()) => {
                    return Halt::Arrived;
                }
                _ => {}
            }
        }
    }

    fn ended(&mut self) -> Option<Halt> {
        match &self.timeline.stop {
            Stop::Running => self.is_interrupted().then_some(Halt::Interrupted),
            Stop::Fault(fault @ (Fault::NeverHalts { .. } | Fault::StepLimit { .. })) => {
                let halt = Halt::GaveUp(fault.clone());
                self.timeline.retry();
                Some(halt)
            }
            _ => Some(Halt::Stopped),
        }
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed) && self.interrupt.swap(false, Ordering::Relaxed)
    }

    /// Goes back to the last step at which a trap sprang, or else to the start.
    pub(crate) fn reverse(&mut self) -> Halt {
        let mut latest = self.timeline.now().saturating_sub(1);
        while let Some((mut machine, mut console)) =
            self.timeline.replay_before(latest).filter(|_| !self.traps.is_empty())
        {
            let (first, mut last_trap, mut events) = (console.steps, None, Vec::new());
            while console.steps < latest {
                let from = machine.position();
                events.clear();
                machine.step(&mut console, &mut events);
                last_trap = self
                    .sprung(from, &events, machine.position())
                    .map(|trap| (console.steps, trap))
                    .or(last_trap);
            }
            if let Some((step, number)) = last_trap {
                self.timeline.seek(step);
                return Halt::Trapped(number);
            }
            self.timeline.seek(first);
            if self.is_interrupted() {
                return Halt::Interrupted;
            }
            latest = first;
        }
        self.timeline.seek(0);
        Halt::Arrived
    }

    fn entered(&self, from: usize, events: &[Event], to: usize) -> Option<usize> {
        self.landmarks.entered(
            events.iter().any(|event| matches!(event, Event::Jumped(_))).then_some(from),
            to,
        )
    }

    /// The trap that a step springs.
    fn sprung(&self, from: usize, events: &[Event], to: usize) -> Option<usize> {
        let springs = |trap: &Trap| match trap {
            Trap::Line(line) => self.entered(from, events, to) == Some(*line),
            Trap::Address(address) => to == *address,
            Trap::Write(places) => events
                .iter()
                .any(|e| matches!(e, Event::Wrote { place, .. } if places.contains(place))),
            Trap::Read(places) => {
                events.iter().any(|e| matches!(e, Event::Read(place, _) if places.contains(place)))
            }
        };
        self.traps.iter().find(|(_, trap)| springs(trap)).map(|(number, _)| *number)
    }
}
