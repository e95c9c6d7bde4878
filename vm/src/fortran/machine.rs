//! Runs FORTRAN statements directly, one to a step.

use std::ops::Range;
use std::sync::Arc;

use super::{Action, Expr, Image, Real, Reference, Statement};
use crate::event::Observer;
use crate::{Console, Event, Fault, Machine, Misfit, Number, Operator, Place, Stop};

/// The FORTRAN machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fortran {
    next: usize,
    memory: Vec<Real>,
    statements: Arc<[Statement]>,
}

impl Fortran {
    /// A machine about to run the image's first statement.
    pub fn new(image: &Image) -> Self {
        Self { next: 0, memory: image.memory.clone(), statements: image.statements.clone().into() }
    }

    fn execute(&mut self, console: &mut Console, budget: u64, seen: &mut impl Observer) -> Stop {
        let mut work = Work { memory: &mut self.memory, seen, overwritten: Vec::new() };
        for _ in 0..budget {
            let Some(statement) = self.statements.get(self.next) else { return Stop::Halted };
            let (cards_read, printed) = (console.cards_read, console.output.len());
            work.overwritten.clear();
            match work.obey(statement, console) {
                Ok(jump) => {
                    jump.into_iter().for_each(|target| work.seen.note(|| Event::Jumped(target)));
                    console.steps += 1;
                    if matches!(statement.action, Action::Stop) {
                        return Stop::Halted;
                    }
                    self.next = jump.unwrap_or(self.next + 1);
                    if matches!(statement.action, Action::Pause) {
                        return Stop::Paused;
                    }
                }
                // A statement may do several things before it faults, and must be left undone.
                Err(fault) => {
                    work.overwritten
                        .iter()
                        .rev()
                        .for_each(|&(address, old)| work.memory[address] = old);
                    console.cards_read = cards_read;
                    console.output.truncate(printed);
                    return fault.into();
                }
            }
        }
        if self.next < self.statements.len() { Stop::Running } else { Stop::Halted }
    }
}

struct Work<'a, O> {
    memory: &'a mut [Real],
    seen: &'a mut O,
    overwritten: Vec<(usize, Real)>,
}

impl<O: Observer> Work<'_, O> {
    /// Returns where the statement jumps, if it does.
    fn obey(
        &mut self,
        statement: &Statement,
        console: &mut Console,
    ) -> Result<Option<usize>, Fault> {
        match &statement.action {
            Action::Assign(reference, value) => self.assign(reference, value)?,
            Action::Do(counter, first, step) => {
                self.assign(counter, first)?;
                let step = self.value(step)?.to_number();
                if step <= Number::ZERO {
                    return Err(Fault::BadStep { step });
                }
            }
            Action::GoTo(target) => return Ok(Some(*target)),
            Action::Computed(targets, choice) => {
                return Ok(Some(targets[self.index(choice, targets.len())?]));
            }
            Action::If(value, targets) => {
                return Ok(Some(targets[(self.value(value)?.signum() + 1) as usize]));
            }
            Action::Read(references) => {
                for reference in references {
                    for cell in self.cells(reference)? {
                        let card = console.take_card(Real::from_number)?;
                        self.seen.note(|| Event::TookCard(card.to_number()));
                        self.set(cell, card)?;
                    }
                }
            }
            Action::Print(items) => items.iter().try_for_each(|item| self.print(item, console))?,
            Action::Continue | Action::Pause | Action::Stop => {}
        }
        for ending in &statement.closes {
            let counter =
                self.get(ending.counter)?.apply(Operator::Add, self.value(&ending.step)?)?;
            self.set(ending.counter, counter)?;
            if counter.to_number() <= self.value(&ending.limit)?.to_number() {
                return Ok(Some(ending.body));
            }
        }
        Ok(None)
    }

    fn assign(&mut self, reference: &Reference, value: &Expr) -> Result<(), Fault> {
        let (value, cells) = (self.value(value)?, self.cells(reference)?);
        self.set(cells.start, value)
    }

    fn print(&mut self, item: &Expr, console: &mut Console) -> Result<(), Fault> {
        let values = match item {
            Expr::Variable(reference) => {
                self.cells(reference)?.map(|cell| self.get(cell)).collect::<Result<_, _>>()?
            }
            _ => vec![self.value(item)?],
        };
        for value in values.into_iter().map(Real::to_number) {
            console.print(value)?;
            self.seen.note(|| Event::Printed(value));
        }
        Ok(())
    }

    fn value(&mut self, expr: &Expr) -> Result<Real, Fault> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Variable(reference) => {
                self.cells(reference).and_then(|cells| self.get(cells.start))
            }
            Expr::Negate(operand) => Ok(self.value(operand)?.negated()),
            Expr::Binary(operator, left, right) => {
                self.value(left)?.apply(*operator, self.value(right)?)
            }
        }
    }

    /// A choice from 1 to `count`, counted from 0.
    fn index(&mut self, expr: &Expr, count: usize) -> Result<usize, Fault> {
        let value = self.value(expr)?;
        let index = usize::try_from(value.truncated() - 1).ok().filter(|index| *index < count);
        index.ok_or_else(|| Fault::OutOfBounds {
            index: value.to_number(),
            first: 1,
            last: count as i64,
        })
    }

    fn cells(
        &mut self,
        Reference { address, shape, subscripts }: &Reference,
    ) -> Result<Range<usize>, Fault> {
        let (mut first, mut stride) = (*address, 1);
        for (subscript, &count) in subscripts.iter().zip(shape) {
            (first, stride) = (first + stride * self.index(subscript, count)?, stride * count);
        }
        Ok(first..first + if subscripts.is_empty() { shape.iter().product() } else { 1 })
    }

    fn get(&mut self, address: usize) -> Result<Real, Fault> {
        let value = *self.memory.get(address).ok_or(Fault::BadAddress { address })?;
        self.seen.note(|| Event::Read(Place::Cell(address), value.to_number()));
        Ok(value)
    }

    fn set(&mut self, address: usize, new: Real) -> Result<(), Fault> {
        let old = std::mem::replace(
            self.memory.get_mut(address).ok_or(Fault::BadAddress { address })?,
            new,
        );
        self.overwritten.push((address, old));
        self.seen.note(|| Event::Wrote {
            place: Place::Cell(address),
            old: old.to_number(),
            new: new.to_number(),
        });
        Ok(())
    }
}

impl Machine for Fortran {
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop {
        self.execute(console, budget, &mut ())
    }

    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop {
        self.execute(console, 1, events)
    }

    fn position(&self) -> usize {
        self.next
    }

    fn read(&self, place: Place) -> Option<Number> {
        let Place::Cell(address) = place else { return None };
        self.memory.get(address).map(|cell| cell.to_number())
    }

    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        if let Place::Cell(address) = place
            && let Some(cell) = self.memory.get_mut(address)
        {
            *cell = Real::from_number(value)?;
        }
        Ok(())
    }

    fn word(&self, address: usize) -> Option<String> {
        self.memory.get(address).map(Real::to_string)
    }
}
