//! Runs every subject on every trial.
//!
//! The trials are cut into blocks, which run in parallel. In a block the reference's answers are
//! worked out once, and each subject gets a few thousand steps for each trial. Slower runs are put
//! off, and then finished from the smallest input up: for as long as they could still change the
//! verdict or the counterexample, and a little longer for the count.

use std::collections::BinaryHeap;
use std::ops::Range;
use std::time::Instant;

use indicatif::ProgressBar;
use pippin_vm::{Fault, Number};
use rayon::prelude::*;

use super::oracle::{Oracle, Standing};
use super::space::{Rank, Space};
use super::subject::{Runner, Subject, agree};
use super::tally::{Findings, Mark, Tally};

const BLOCK: usize = 4096;
pub(super) const QUICK_STEPS: u64 = 4096;
/// After this many slow runs in a block, the subject's other trials there are put off unseen.
const PATIENCE: usize = 4;
/// The steps spent on only counting the failures of a subject that is known to be wrong.
const COUNTING_STEPS: u64 = 4_000_000;
/// Bounds the memory that sorting the slow trials takes.
const RANKED_AT_ONCE: usize = 1 << 18;

pub(super) struct Sweep<'a> {
    pub(super) space: &'a Space,
    pub(super) oracle: &'a Oracle,
    pub(super) subjects: &'a [&'a Subject],
    pub(super) max_steps: u64,
    pub(super) tolerance: f64,
    pub(super) deadline: Option<Instant>,
    /// Whether the subjects are PIPPIN programs, which can run many inputs at once.
    pub(super) in_lanes: bool,
}

impl Sweep<'_> {
    pub(super) fn run(&self, progress: &ProgressBar) -> Findings {
        let nothing = || Findings::new(self.subjects.len());
        progress.set_length(self.space.trials as u64);
        let block = |findings, index: usize| {
            if self.is_late() {
                return findings;
            }
            let trials = index * BLOCK..self.space.trials.min((index + 1) * BLOCK);
            let findings = if self.in_lanes {
                self.block_in_lanes(trials.clone(), findings)
            } else {
                self.block(trials.clone(), findings)
            };
            progress.inc(trials.len() as u64);
            findings
        };
        let blocks = (0..self.space.trials.div_ceil(BLOCK)).into_par_iter();
        let mut findings = blocks.fold(nothing, block).reduce(nothing, Findings::merged);
        let subjects = findings.tallies.par_iter_mut().zip(self.subjects);
        subjects.for_each(|(tally, subject)| self.finish(subject, tally, progress));
        findings
    }

    /// Once this is so, the findings are not whole.
    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    fn block(&self, trials: Range<usize>, mut findings: Findings) -> Findings {
        let mut consultant = self.oracle.consultant();
        let mut questions = Vec::new();
        for trial in trials {
            let values = self.space.values(trial);
            let standing = consultant.ask(&values);
            findings.count(standing);
            if !matches!(standing, Standing::Skipped(_)) {
                questions.push((trial, values, standing, consultant.answerer().answer.clone()));
            }
        }
        for (subject, tally) in self.subjects.iter().zip(&mut findings.tallies) {
            let (mut runner, mut slow) = (subject.runner(), 0);
            for (trial, values, standing, answer) in &questions {
                let mark = match slow < PATIENCE {
                    true => self.mark(&mut runner, values, *standing, answer, QUICK_STEPS),
                    false => Mark::Undecided,
                };
                slow += usize::from(mark == Mark::Undecided);
                tally.count(mark, *trial, 0.0, self.space);
            }
        }
        findings
    }

    fn mark(
        &self,
        runner: &mut Runner,
        values: &[Number],
        standing: Standing,
        answer: &[Number],
        steps: u64,
    ) -> Mark {
        match runner.run(values, steps.min(self.max_steps)) {
            Ok(()) if agree(answer, &runner.answer, self.tolerance) => Mark::Right,
            Err(Fault::Overflow { .. }) if standing == Standing::Excusable => Mark::Excused,
            Err(Fault::StepLimit { .. }) if steps < self.max_steps => Mark::Undecided,
            _ => Mark::Wrong,
        }
    }

    /// Finishes the runs that were put off.
    fn finish(&self, subject: &Subject, tally: &mut Tally, progress: &ProgressBar) {
        let (mut spent, mut done, mut stride) = (0, None, 2);
        progress.inc_length(tally.undecided.iter().map(|trials| trials.len() as u64).sum());
        loop {
            let ranks = self.smallest_after(done, &tally.undecided, RANKED_AT_ONCE);
            if ranks.is_empty() {
                return tally.undecided.clear();
            }
            let mut rest = &ranks[..];
            while let Some(batch) =
                rest.split_off(..stride.min(rest.len())).filter(|batch| !batch.is_empty())
            {
                if self.is_late()
                    || spent > COUNTING_STEPS
                        && tally.smallest.is_some_and(|smallest| smallest < batch[0])
                {
                    return;
                }
                let machines = || (self.oracle.consultant(), subject.runner());
                let marks = batch.par_iter().map_init(machines, |(consultant, runner), rank| {
                    let values = self.space.values(rank.trial);
                    let standing = consultant.ask(&values);
                    (
                        self.mark(
                            runner,
                            &values,
                            standing,
                            &consultant.answerer().answer,
                            u64::MAX,
                        ),
                        runner.console.steps,
                    )
                });
                let marks: Vec<(Mark, u64)> = marks.collect();
                let steps: u64 = marks.iter().map(|(_, steps)| steps).sum();
                marks
                    .iter()
                    .zip(batch)
                    .for_each(|((mark, _), rank)| tally.count(*mark, rank.trial, 0.0, self.space));
                progress.inc(batch.len() as u64);
                spent += if tally.smallest.is_some() { steps } else { 0 };
                // A long stride could run into a great many slow failures at once.
                stride = if steps < COUNTING_STEPS { (2 * stride).min(128) } else { 2 };
            }
            done = ranks.last().copied();
        }
    }

    /// The `count` smallest of the trials that rank above `done`, in order.
    fn smallest_after(
        &self,
        done: Option<Rank>,
        trials: &[Range<usize>],
        count: usize,
    ) -> Vec<Rank> {
        let mut heap = BinaryHeap::new();
        for rank in trials.iter().cloned().flatten().map(|trial| self.space.rank(trial)) {
            if done < Some(rank) && (heap.len() < count || heap.peek() > Some(&rank)) {
                heap.push(rank);
            }
            if heap.len() > count {
                heap.pop();
            }
        }
        heap.into_sorted_vec()
    }
}
