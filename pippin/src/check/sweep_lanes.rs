//! A block of a sweep on PIPPIN, many trials at a time. It finds what the plain block would.

use std::ops::Range;

use pippin_vm::Number;
use pippin_vm::pippin::{Fate, LANES, Lanes, Row};

use super::oracle::{Consultant, Skip, Standing};
use super::subject::{Inlet, Outlet, Subject};
use super::sweep::{QUICK_STEPS, Sweep};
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
    fn run(&self, lanes: &mut Lanes, subject: &Subject, steps: u64) {
        let input = |(inlet, row)| {
            if let &Inlet::Cell(address) = inlet { Some((address, row)) } else { None }
        };
        lanes.run(subject.inlets.iter().zip(&self.inputs).filter_map(input), steps);
    }
}

fn outputs<'a>(lanes: &'a Lanes, subject: &'a Subject) -> impl Iterator<Item = &'a Row> {
    subject.outlets.iter().filter_map(|outlet| {
        if let Outlet::Place(place) = outlet { lanes.read(*place) } else { None }
    })
}

/// The assignment's inputs, and the answers that are not skipped, are known to be bytes.
fn byte(number: Number) -> i8 {
    number.whole().unwrap_or_default() as i8
}

impl Sweep<'_> {
    pub(super) fn block_in_lanes(&self, trials: Range<usize>, mut findings: Findings) -> Findings {
        let oracle = self.oracle;
        let reference =
            if oracle.is_wide { oracle.translation.as_ref() } else { Some(&oracle.judge) };
        let mut reference = reference.and_then(|subject| Some((subject, subject.lanes()?)));
        let mut consultant = oracle.consultant();
        let batch = |first: usize| {
            self.batch(
                first..trials.end.min(first + LANES),
                reference.as_mut(),
                &mut consultant,
                &mut findings,
            )
        };
        let batches: Vec<Batch> = trials.clone().step_by(LANES).map(batch).collect();

        for (subject, tally) in self.subjects.iter().zip(&mut findings.tallies) {
            let mut lanes = subject.lanes();
            for batch in &batches {
                let mut doubtful = batch.counts;
                if let Some(lanes) = &mut lanes {
                    batch.run(lanes, subject, QUICK_STEPS.min(self.max_steps));
                    let mut wrong = lanes.not_halted();
                    for (got, expected) in outputs(lanes, subject).zip(&batch.answers) {
                        (0..LANES).for_each(|lane| wrong[lane] |= got[lane] ^ expected[lane]);
                    }
                    (0..LANES).for_each(|lane| doubtful[lane] &= wrong[lane]);
                }
                if doubtful == [0; LANES] {
                    continue;
                }
                for lane in (0..LANES).filter(|&lane| doubtful[lane] != 0) {
                    let mark =
                        match lanes.as_ref().map_or(Fate::Undecided, |lanes| lanes.fate(lane)) {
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
        reference: Option<&mut (&Subject, Lanes)>,
        consultant: &mut Consultant,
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
        let lanes = reference.map(|(subject, lanes)| {
            batch.run(lanes, subject, QUICK_STEPS);
            batch.answers = outputs(lanes, subject).copied().collect();
            &*lanes
        });
        for lane in 0..trials.len() {
            let standing = match lanes.map_or(Fate::Undecided, |lanes| lanes.fate(lane)) {
                Fate::Halted => Standing::Required,
                Fate::DivideByZero => Standing::Skipped(Skip::DividesByZero),
                Fate::NeverHalts => Standing::Skipped(Skip::NeverHalts),
                Fate::Overflow if !self.oracle.is_wide => Standing::Skipped(Skip::Overflows),
                fate => {
                    values
                        .iter_mut()
                        .zip(&batch.inputs)
                        .for_each(|(value, row)| *value = i64::from(row[lane]).into());
                    let standing = if fate == Fate::Overflow {
                        consultant.ask_after_overflow(&values)
                    } else {
                        consultant.ask(&values)
                    };
                    batch
                        .answers
                        .iter_mut()
                        .zip(&consultant.answerer().answer)
                        .for_each(|(row, value)| row[lane] = byte(*value));
                    standing
                }
            };
            findings.count(standing);
            batch.counts[lane] = -i8::from(!matches!(standing, Standing::Skipped(_)));
            batch.excusable[lane] = -i8::from(standing == Standing::Excusable);
        }
        batch
    }
}
