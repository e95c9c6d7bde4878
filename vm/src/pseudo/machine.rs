//! The pseudo-code interpreter.

use std::ops::Range;
use std::sync::Arc;

use super::operations::Step;
use super::program::{Program, ROOM};
use super::threaded::{Store, Threaded};
use super::{Image, Instruction, LARGEST, MEMORY, spaced, word};
use crate::event::Observer;
use crate::{Console, Event, Fault, Machine, Misfit, Number, Place, Stop};

/// The machine that runs pseudo-code.
#[derive(Debug, PartialEq, Eq)]
pub struct Interpreter {
    store: Store,
    code: Arc<Threaded>,
    /// No cell outside these can have changed since the start.
    changing: Range<usize>,
}

impl Clone for Interpreter {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), changing: self.changing.clone(), ..*self }
    }

    /// A proof starts one program afresh millions of times, and most programs use a few cells.
    fn clone_from(&mut self, other: &Self) {
        if !Arc::ptr_eq(&self.code, &other.code) {
            return *self = other.clone();
        }
        let cells = covering(self.changing.clone(), other.changing.clone());
        self.store.data[cells.clone()].copy_from_slice(&other.store.data[cells]);
        (self.store.next, self.changing) = (other.store.next, other.changing.clone());
    }
}

fn covering(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

impl Interpreter {
    /// A machine about to run the image's first instruction.
    pub fn new(image: &Image) -> Self {
        let mut data = [0; ROOM];
        for (cell, &value) in data.iter_mut().zip(&image.data) {
            *cell = value.clamp(-LARGEST, LARGEST);
        }
        let written = image.program.iter().map(|instruction| image.written(*instruction));
        let changing = written.filter(|cells| !cells.is_empty()).reduce(covering).unwrap_or(0..0);
        Self {
            store: Store { next: 0, data },
            code: Arc::new(Threaded::new(Program::new(image))),
            changing,
        }
    }

    /// Runs one instruction the plain way, which can say why the machine stops.
    fn execute(&mut self, console: &mut Console, seen: &mut impl Observer) -> Stop {
        let (program, index) = (&self.code.program, self.store.next);
        let Some(instruction) = program.instruction(index) else { return Stop::Halted };
        if instruction.is_spoilt() {
            let Instruction { op, fields: [x, y, z] } = instruction;
            let word = format!("{:+} {x:03} {y:03} {z:03}", op.code());
            return Fault::BadInstruction { word }.into();
        }
        match (Step { program, index, data: &mut self.store.data, console, seen })
            .obey(instruction.op)
        {
            Ok(None) => self.store.next += 1,
            Ok(Some(target)) => {
                self.store.next = target;
                seen.note(|| Event::Jumped(program.address(target)));
            }
            Err(stop) => {
                console.steps += u64::from(stop == Stop::Halted);
                return stop;
            }
        }
        console.steps += 1;
        self.status()
    }

    /// To pass the last instruction is to halt.
    fn status(&self) -> Stop {
        self.code.program.instruction(self.store.next).map_or(Stop::Halted, |_| Stop::Running)
    }
}

impl Machine for Interpreter {
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop {
        let mut left = budget;
        while left > 0 {
            // One step is kept back for the plain way, since the threaded code may have given up.
            let steps = self.code.run(&mut self.store, console, left - 1);
            console.steps += steps;
            left -= steps + 1;
            match self.execute(console, &mut ()) {
                Stop::Running => {}
                stop => return stop,
            }
        }
        self.status()
    }

    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop {
        self.execute(console, events)
    }

    fn position(&self) -> usize {
        self.code.program.address(self.store.next)
    }

    fn read(&self, place: Place) -> Option<Number> {
        match place {
            Place::Cell(address @ ..MEMORY) => Some(self.store.data[address].into()),
            _ => None,
        }
    }

    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        if let Place::Cell(address @ ..MEMORY) = place {
            self.store.data[address] = word(value)?;
            self.changing = covering(self.changing.clone(), address..address + 1);
        }
        Ok(())
    }

    fn word(&self, address: usize) -> Option<String> {
        self.store.data[..MEMORY].get(address).map(|&word| spaced(word))
    }
}
