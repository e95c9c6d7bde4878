//! A program wired up for checking: where its inputs go in, and where its answer comes out.

use std::ops::Range;

use pippin_asm::{Diagnostic, Image, Role};
use pippin_vm::pippin::{Lanes, Op};
use pippin_vm::{Console, Fault, Machine, Number, Place, Stop, Watchdog};

use super::space::CARD;
use crate::load::Loaded;
use crate::outcome::Value;

/// The output that stands for the printed numbers.
pub(super) const PRINTED: &str = "output";

/// An answer that prints more than this is cut off.
const MAX_PRINTED: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inlet {
    Cell(usize),
    Card,
    /// The program has no variable of this input's name.
    Nowhere,
}

#[derive(Clone)]
pub(super) enum Outlet {
    Place(Place),
    Array(Range<usize>),
    Printed,
}

pub(super) struct Subject {
    pub(super) loaded: Loaded,
    pub(super) inlets: Vec<Inlet>,
    pub(super) outlets: Vec<Outlet>,
    /// The cards that every trial begins with.
    pub(super) cards: Vec<Number>,
    start: Box<dyn Machine>,
}

impl Subject {
    /// The error is about the output with that index, which the program lacks.
    pub(super) fn new(
        loaded: Loaded,
        inputs: &[String],
        outputs: &[String],
        cards: &[Number],
    ) -> Result<Self, (usize, Diagnostic)> {
        let (program, start) = (&loaded.program, loaded.program.machine());

        let inlet = |name: &String| {
            if name == CARD {
                Inlet::Card
            } else {
                loaded.cell(name).map_or(Inlet::Nowhere, Inlet::Cell)
            }
        };
        let outlet = |name: &str| match program.find(name)[..] {
            _ if name == PRINTED => Ok(Outlet::Printed),
            [] if name.eq_ignore_ascii_case("ACC") && start.read(Place::Accumulator).is_some() => {
                Ok(Outlet::Place(Place::Accumulator))
            }
            [symbol] if symbol.length.is_some() && symbol.role == Role::Variable => {
                Ok(Outlet::Array(symbol.cells()))
            }

            _ => loaded.cell(name).map(|address| Outlet::Place(Place::Cell(address))),
        };
        let outlets = outputs
            .iter()
            .enumerate()
            .map(|(index, name)| outlet(name).map_err(|error| (index, error)));
        let (inlets, outlets) =
            (inputs.iter().map(inlet).collect(), outlets.collect::<Result<_, _>>()?);
        Ok(Self { loaded, inlets, outlets, cards: cards.to_vec(), start })
    }

    pub(super) fn runner(&self) -> Runner<'_> {
        let mut console = Console::with_cards(self.cards.clone());
        console.output_limit = MAX_PRINTED;
        Runner { subject: self, machine: self.start.fork(), console, answer: Vec::new() }
    }

    /// The line of the second store in `LOD #0`, `STO X`, `STO Z`, where X is an input and Z is not.
    pub(super) fn store_after_opening(&self, as_written: &Loaded) -> Option<usize> {
        let (Image::Pippin(written), Image::Pippin(run)) =
            (&as_written.program.image, &self.loaded.program.image)
        else {
            return None;
        };
        let (written, run) = (written.decoded(), run.decoded());
        let gave_way = |index: usize| (written[index].op, run[index].op) == (Op::Sto, Op::Lod);
        let index =
            (1..run.len()).find(|&index| gave_way(index - 1) && run[index].op == Op::Sto)?;
        as_written.line_at(2 * index)
    }

    /// For a PIPPIN program that can be run on many inputs at once.
    pub(super) fn lanes(&self) -> Option<Lanes> {
        let Image::Pippin(image) = &self.loaded.program.image else { return None };
        let inputs = self
            .inlets
            .iter()
            .filter_map(|inlet| if let Inlet::Cell(at) = inlet { Some(*at) } else { None });
        let outputs = self
            .outlets
            .iter()
            .filter_map(|o| if let Outlet::Place(Place::Cell(at)) = o { Some(*at) } else { None });
        Lanes::new(image, &inputs.chain(outputs).collect::<Vec<_>>())
    }
}

/// Runs a subject again and again, on one machine.
pub(super) struct Runner<'a> {
    subject: &'a Subject,
    pub(super) machine: Box<dyn Machine>,
    pub(super) console: Console,
    /// The last run's outputs, end to end.
    pub(super) answer: Vec<Number>,
}

impl Runner<'_> {
    pub(super) fn run(&mut self, values: &[Number], limit: u64) -> Result<(), Fault> {
        let (machine, console) = (&mut *self.machine, &mut self.console);
        machine.restore(&*self.subject.start);
        console.cards.truncate(self.subject.cards.len());
        console.output.clear();
        (console.cards_read, console.steps) = (0, 0);
        for (inlet, &value) in self.subject.inlets.iter().zip(values) {
            match inlet {
                Inlet::Cell(address) => {
                    machine.write(Place::Cell(*address), value).map_err(Fault::BadCard)?
                }
                Inlet::Card => console.cards.push(value),
                Inlet::Nowhere => {}
            }
        }
        if let Stop::Fault(fault) = Watchdog::new(limit).finish(machine, console) {
            return Err(fault);
        }
        let mut answer = std::mem::take(&mut self.answer);
        answer.clear();
        self.subject.outlets.iter().for_each(|outlet| self.read(outlet, &mut answer));
        self.answer = answer;
        Ok(())
    }

    fn read(&self, outlet: &Outlet, into: &mut Vec<Number>) {
        match outlet {
            Outlet::Place(place) => into.extend(self.machine.read(*place)),
            Outlet::Array(cells) => {
                into.extend(cells.clone().filter_map(|at| self.machine.read(Place::Cell(at))))
            }
            Outlet::Printed => into.extend_from_slice(&self.console.output),
        }
    }

    /// The last run's outputs, one value for each.
    pub(super) fn outputs(&self) -> Vec<Value> {
        let value = |outlet| {
            let mut numbers = Vec::new();
            self.read(outlet, &mut numbers);
            match (outlet, &numbers[..]) {
                (Outlet::Place(_), &[number]) => Value::Number(number),
                _ => Value::Array(numbers),
            }
        };
        self.subject.outlets.iter().map(value).collect()
    }
}

/// Exact whole numbers must be equal. Others may differ by a `tolerance`, relative to the expected one,
/// or absolute if either is zero.
pub(super) fn agree(expected: &[Number], got: &[Number], tolerance: f64) -> bool {
    let is_exact = |number: Number| number.whole().is_some_and(|whole| whole.abs() < 100_000_000);
    let is_close = |(&expected, &got): (&Number, &Number)| {
        expected == got
            || tolerance > 0.0 && !(is_exact(expected) && is_exact(got)) && {
                let scale = if [expected, got].contains(&Number::ZERO) {
                    1.0
                } else {
                    expected.abs().to_f64()
                };
                (expected.to_f64() - got.to_f64()).abs() <= tolerance * scale
            }
    };
    expected.len() == got.len() && expected.iter().zip(got).all(is_close)
}
