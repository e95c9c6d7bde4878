//! A block of a sweep on PIPPIN, many trials at a time. It finds what the plain block would.

use std::cell::LazyCell;
use std::ops::Range;

use pippin_asm::Image;
use pippin_vm::pippin::{Fate, LANES, Lanes, Row};
use pippin_vm::{Number, Place};
use pippin_workbench::Value;

use super::QUICK_STEPS;
use super::harness::{Answer, Harness, Inlet, Outlet};
use super::oracle::{InputStatus, OracleRunner, Skip};
use super::sweep::{Comparison, Question};
use super::tally::{Findings, Mark};

/// A trial for each lane, with its right answer.
struct Batch {
    first: usize,
    inputs: Vec<Row>,
    answers: Vec<Row>,
    /// These have all bits set in the lanes that count, and in those that may overflow.
    counts: Row,
    excusable: Row,
}

impl Batch {
    /// Its trials one by one, for a program that cannot be run in lanes.
    fn questions(&self) -> impl Iterator<Item = Question> {
        (0..LANES).filter(|&lane| self.counts[lane] != 0).map(|lane| {
            let number = |row: &Row| Number::from(i64::from(row[lane]));
            let answer: Vec<_> = self.answers.iter().map(number).map(Value::Number).collect();
            let status = match self.excusable[lane] {
                0 => InputStatus::Required,
                _ => InputStatus::Excusable,
            };
            (
                self.first + lane,
                self.inputs.iter().map(number).collect(),
                status,
                Answer::of(&answer),
            )
        })
    }

    fn run(&self, lanes: &mut Lanes, harness: &Harness, steps: u64) {
        let input = |(inlet, row)| {
            if let &Inlet::Cell(address) = inlet { Some((address, row)) } else { None }
        };
        lanes.run(harness.inlets.iter().zip(&self.inputs).filter_map(input), steps);
    }
}

/// `None` for a program that cannot be run on many inputs at once.
fn lanes_for(harness: &Harness) -> Option<Lanes> {
    let Image::Pippin(image) = &harness.loaded.program.image else { return None };
    let mut cells = Vec::new();
    for inlet in &harness.inlets {
        match inlet {
            Inlet::Cell(address) => cells.push(*address),
            Inlet::Missing => {}
            Inlet::Card | Inlet::CardCount => return None,
        }
    }
    for outlet in &harness.outlets {
        match outlet {
            Outlet::Place(Place::Cell(address)) => cells.push(*address),
            Outlet::Place(Place::Accumulator) | Outlet::Missing => {}
            Outlet::Array(_) | Outlet::Printed | Outlet::Jump => return None,
        }
    }
    Lanes::new(image, &cells)
}

fn outputs<'a>(lanes: &'a Lanes, harness: &'a Harness) -> impl Iterator<Item = &'a Row> {
    harness.outlets.iter().filter_map(|outlet| {
        if let Outlet::Place(place) = outlet { lanes.read(*place) } else { None }
    })
}

/// The assignment's inputs, and the answers that are not skipped, are known to be bytes.
fn byte(number: Number) -> i8 {
    number.whole().unwrap_or_default() as i8
}

impl Comparison<'_> {
    pub(crate) fn block_in_lanes(&self, trials: Range<usize>, mut findings: Findings) -> Findings {
        let oracle = self.oracle;
        let reference =
            if oracle.is_wide { oracle.translation.as_ref() } else { Some(&oracle.judge) };
        let mut reference = reference.and_then(|harness| Some((harness, lanes_for(harness)?)));
        let mut oracle_runner = oracle.runner();
        let batch = |first: usize| {
            self.batch(
                first..trials.end.min(first + LANES),
                reference.as_mut(),
                &mut oracle_runner,
                &mut findings,
            )
        };
        let batches: Vec<Batch> = trials.clone().step_by(LANES).map(batch).collect();

        let questions =
            LazyCell::new(|| batches.iter().flat_map(Batch::questions).collect::<Vec<_>>());
        for (harness, tally) in self.harnesses.iter().zip(&mut findings.tallies) {
            let Some(mut lanes) = lanes_for(harness) else {
                self.try_each(harness, &questions, tally);
                continue;
            };
            let lacks_output = harness.outlets.contains(&Outlet::Missing);
            for batch in &batches {
                let mut doubtful = batch.counts;
                batch.run(&mut lanes, harness, QUICK_STEPS.min(self.max_steps));
                let mut wrong = if lacks_output { [-1; LANES] } else { lanes.not_halted() };
                for (got, expected) in outputs(&lanes, harness).zip(&batch.answers) {
                    (0..LANES).for_each(|lane| wrong[lane] |= got[lane] ^ expected[lane]);
                }
                (0..LANES).for_each(|lane| doubtful[lane] &= wrong[lane]);
                if doubtful == [0; LANES] {
                    continue;
                }
                for lane in (0..LANES).filter(|&lane| doubtful[lane] != 0) {
                    let mark = match lanes.fate(lane) {
                        Fate::Undecided => Mark::Undecided,
                        Fate::Overflow if batch.excusable[lane] != 0 => Mark::Excused,
                        _ => Mark::Wrong,
                    };
                    let size: u32 =
                        batch.inputs.iter().map(|row| u32::from(row[lane].unsigned_abs())).sum();
                    tally.count(mark, batch.first + lane, size.into(), self.space);
                }
            }
        }
        findings
    }

    fn batch(
        &self,
        trials: Range<usize>,
        reference: Option<&mut (&Harness, Lanes)>,
        oracle_runner: &mut OracleRunner,
        findings: &mut Findings,
    ) -> Batch {
        let mut values = vec![Number::ZERO; self.space.axes.len()];
        let mut batch = Batch {
            first: trials.start,
            inputs: vec![[0; LANES]; values.len()],
            answers: vec![[0; LANES]; self.oracle.judge.outlets.len()],
            counts: [0; LANES],
            excusable: [0; LANES],
        };
        for (lane, trial) in trials.clone().enumerate() {
            self.space.fill(trial, &mut values);
            batch.inputs.iter_mut().zip(&values).for_each(|(row, value)| row[lane] = byte(*value));
        }
        let lanes = reference.map(|(harness, lanes)| {
            batch.run(lanes, harness, QUICK_STEPS);
            batch.answers = outputs(lanes, harness).copied().collect();
            &*lanes
        });
        for lane in 0..trials.len() {
            let status = match lanes.map_or(Fate::Undecided, |lanes| lanes.fate(lane)) {
                Fate::Halted => InputStatus::Required,
                Fate::DivideByZero => InputStatus::Skipped(Skip::DividesByZero),
                Fate::NeverHalts => InputStatus::Skipped(Skip::NeverHalts),
                Fate::Overflow if !self.oracle.is_wide => InputStatus::Skipped(Skip::Overflows),
                fate => {
                    values
                        .iter_mut()
                        .zip(&batch.inputs)
                        .for_each(|(value, row)| *value = i64::from(row[lane]).into());
                    let status = if fate == Fate::Overflow {
                        oracle_runner.ask_after_overflow(&values)
                    } else {
                        oracle_runner.ask(&values)
                    };
                    batch
                        .answers
                        .iter_mut()
                        .zip(&oracle_runner.answerer().answer.numbers)
                        .for_each(|(row, value)| row[lane] = byte(*value));
                    status
                }
            };
            findings.count(status);
            batch.counts[lane] = -i8::from(!matches!(status, InputStatus::Skipped(_)));
            batch.excusable[lane] = -i8::from(status == InputStatus::Excusable);
        }
        batch
    }
}
