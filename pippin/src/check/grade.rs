//! Grades a class: one sweep for everybody, then each one's cases, points and feedback.

use indicatif::ProgressBar;
use pippin_asm::{Diagnostic, Language};
use pippin_compiler::Mode;
use rayon::prelude::*;

use super::exam::{Exam, Proof};
use super::report::{CaseResult, Example, Points, Report, Row, Verdict};
use super::space::CARD;
use super::subject::{Inlet, Subject};
use super::submissions::Submission;
use super::sweep::Sweep;
use super::tally::{Findings, Tally};
use super::warnings::uses;
use crate::failure::{Failure, Result};
use crate::json;
use crate::load::{Loaded, Recipe, load};
use crate::outcome::{count, grouped};
use crate::target::Target;

/// A submission that can be run.
struct Entrant {
    as_written: Loaded,
    subject: Option<Subject>,
}

impl Exam {
    pub(crate) fn grade(
        &self,
        submissions: &[Submission],
        progress: &ProgressBar,
    ) -> Result<Report> {
        // This fails only when the pool is there already.
        let _ = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK).build_global();
        let entrants: Vec<Result<Entrant>> =
            submissions.par_iter().map(|submission| self.admit(submission)).collect();
        let mut subjects: Vec<&Subject> =
            entrants.iter().flatten().flat_map(|entrant| &entrant.subject).collect();
        let mut report = Report::new(&self.assignment.title, self.target);
        report.warnings = self.warnings(
            &entrants.iter().flatten().map(|entrant| &entrant.as_written).collect::<Vec<_>>(),
        );
        let mut findings = Findings::default();
        if let Some(proof) = &self.proof {
            self.check_inputs_are_used(proof, &subjects)?;
            let literal = self.literal_translation(proof);
            subjects.extend(&literal);
            let sweep = self.sweep(proof, &subjects);
            findings = sweep.run(progress);
            if sweep.is_late() {
                return Err(Diagnostic::error("the check takes too long to be done here")
                    .help("use `pippin check`")
                    .into());
            }
            self.describe(proof, &findings, &mut report)?;
            if let Some(example) = literal
                .as_ref()
                .and_then(|s| self.counterexample(proof, s, findings.tallies.last()?))
            {
                report.warnings.push(format!(
                    "the handout's printed rules miscompile the reference \
                         ({example}), so a student who follows them loses points"
                ));
            }
        }
        let skipped = findings.skipped.values().sum();
        let mut tallies = findings.tallies.iter();
        let entrants: Vec<_> = entrants
            .iter()
            .map(|entrant| (entrant, entrant.as_ref().ok().and_then(|_| tallies.next())))
            .collect();
        let row = |(submission, &(entrant, tally)): (
            &Submission,
            &(&Result<Entrant>, Option<&Tally>),
        )| {
            let mut row = Row::new(submission, Points(self.assignment.max_score()));
            let marked = entrant
                .as_ref()
                .map_err(Failure::clone)
                .and_then(|entrant| self.mark(entrant, tally, skipped, &mut row));
            if let Err(failure) = marked {
                row = Row::new(submission, row.max_score);
                row.diagnostics = json::messages(&failure.diagnostics, failure.document.as_deref());
            }
            row.explained()
        };
        report.submissions = submissions.par_iter().zip(&entrants).map(row).collect();
        report.choose_rows_that_count();
        Ok(report)
    }

    fn recipe(&self) -> Recipe {
        Recipe { target: Some(self.target), ..self.assignment.reading.clone() }
    }

    fn admit(&self, submission: &Submission) -> Result<Entrant> {
        let document = submission.document.as_ref().map_err(Failure::clone)?;
        let (wanted, languages): (_, &[Language]) = match self.target {
            Target::Pippin => ("PIPPIN assembly", &[Language::Pippin]),
            Target::Fortran => ("FORTRAN", &[Language::Fortran]),
            Target::Ibm650 => ("pseudo-code", &[Language::Pseudo]),
            Target::Ibm650Float => {
                ("pseudo-code or a drum listing", &[Language::Pseudo, Language::Drum])
            }
        };
        if !languages.contains(&document.language) {
            let is_source = document.language != Language::Js
                || load(document, &Recipe::for_target(Target::Ibm650Float)).is_ok();
            let found = if is_source { document.kind() } else { "something else" };
            return Err(Diagnostic::error(format!(
                "the assignment asks for {wanted}, and this is {found}"
            ))
            .into());
        }
        let as_written = load(document, &self.recipe())?;
        let instructions = as_written.program.instructions();
        if let Some(most) = self.assignment.max_instructions.filter(|most| instructions > *most) {
            let error = format!(
                "the program has {instructions} instructions, and the assignment allows {most}"
            );
            return Err(Diagnostic::error(error).into());
        }
        let subject = self.proof.as_ref().map(|proof| {
            let loaded = self.load(document, &self.recipe(), &proof.inputs)?;
            let subject =
                Subject::new(loaded, &proof.inputs, &proof.outputs, &proof.oracle.judge.cards);
            subject.map_err(|(_, error)| Failure::from(error))
        });
        Ok(Entrant { as_written, subject: subject.transpose()? })
    }

    /// The reference by the printed rules, where that differs from its repaired translation.
    fn literal_translation(&self, proof: &Proof) -> Option<Subject> {
        let repaired = &proof.oracle.translation.as_ref()?.loaded;
        let literal = self.load(
            &repaired.document,
            &Recipe { mode: Mode::Literal, ..Recipe::default() },
            &proof.inputs,
        );
        let literal =
            literal.ok().filter(|literal| literal.program.image != repaired.program.image)?;
        Subject::new(literal, &proof.inputs, &proof.outputs, &[]).ok()
    }

    pub(super) fn sweep<'a>(&self, proof: &'a Proof, subjects: &'a [&'a Subject]) -> Sweep<'a> {
        Sweep {
            space: &proof.space,
            oracle: &proof.oracle,
            subjects,
            max_steps: self.assignment.max_steps,
            tolerance: self.tolerance(),
            deadline: self.assignment.deadline,
            in_lanes: self.target == Target::Pippin,
        }
    }

    /// The handout's `initialValue1` is an input of the reference's, but no student's.
    fn check_inputs_are_used(&self, proof: &Proof, subjects: &[&Subject]) -> Result<()> {
        let is_unused =
            |index: &usize| subjects.iter().all(|subject| subject.inlets[*index] == Inlet::Nowhere);
        let unused = (0..proof.inputs.len()).find(is_unused);
        let Some(index) =
            unused.filter(|_| self.assignment.inputs.is_none() && !subjects.is_empty())
        else {
            return Ok(());
        };

        let error = Diagnostic::error(format!(
            "no submission uses the reference's input `{}`",
            proof.inputs[index]
        ));
        Err(error.help(self.how_to_name_inputs()).into())
    }

    fn describe(&self, proof: &Proof, findings: &Findings, report: &mut Report) -> Result<()> {
        let (space, notes) = (&proof.space, &mut report.notes);
        let skipped = findings
            .skipped
            .iter()
            .map(|(skip, n)| format!("{} skipped: {}", count(*n as u64, "input"), skip.reason()));
        let excusable = (findings.excusable > 0).then(|| {
            let inputs = count(findings.excusable as u64, "input");
            format!(
                "overflow is excused on {inputs}, where the reference's own translation overflows"
            )
        });
        let set_aside: Vec<String> = skipped.chain(excusable).collect();
        if findings.excusable + findings.skipped.values().sum::<usize>() == space.trials {
            let error = Diagnostic::error(format!(
                "no input is left to judge by: {}",
                set_aside.join("; ")
            ));
            let help = "check the reference and the inputs; cards are given as `cards = [\"1..9\", \"1..9\"]` under `[inputs]`";
            let span = self.assignment.reference.as_ref().map(|reference| reference.span);
            return Err(self.assignment.mistake(span.unwrap_or_default(), error.help(help)));
        }
        let cards = proof.inputs.iter().filter(|name| *name == CARD).count() as u64;
        let mut names: Vec<String> =
            proof.inputs.iter().filter(|name| *name != CARD).cloned().collect();
        names.extend((cards > 0).then(|| count(cards, "card")));
        let (inputs, outputs, trials) =
            (names.join(", "), proof.outputs.join(", "), grouped(space.trials as u64));
        notes.push(match space.is_exhaustive() {
            true if names.is_empty() => format!(
                "{outputs} is compared in one run, since the reference has no \
                 inputs"
            ),
            true => format!("{outputs} is compared on all {trials} inputs ({inputs})"),
            false => format!(
                "{outputs} is compared on a sample of {trials} of the {} inputs \
                     ({inputs}): this is no proof",
                if space.combinations < 1e15 {
                    grouped(space.combinations as u64)
                } else {
                    format!("{:.1e}", space.combinations)
                }
            ),
        });
        notes.extend(set_aside);
        let disarmed = &proof.oracle.judge.loaded.disarmed;
        notes.extend((!disarmed.is_empty()).then(|| {
            format!(
                "the inputs take the place of the reference's opening stores into {}",
                disarmed.join(", ")
            )
        }));
        Ok(())
    }

    fn counterexample(&self, proof: &Proof, subject: &Subject, tally: &Tally) -> Option<Example> {
        let (values, mut consultant) =
            (proof.space.values(tally.smallest?.trial), proof.oracle.consultant());
        consultant.ask(&values);
        Some(self.example(
            subject,
            &proof.inputs,
            &values,
            &proof.outputs,
            consultant.answerer().outputs(),
        ))
    }

    fn mark(
        &self,
        entrant: &Entrant,
        tally: Option<&Tally>,
        skipped: usize,
        row: &mut Row,
    ) -> Result<()> {
        let (assignment, loaded) = (&self.assignment, &entrant.as_written);
        let mut score = 0.0;
        row.instructions = loaded.program.instructions();
        row.diagnostics = json::messages(&loaded.diagnostics(), Some(&loaded.document));
        for case in assignment.cases.iter().map(|case| &case.value) {
            let (passed, example) = self.try_case(case, &loaded.document, &self.recipe())?;
            score += if passed { case.points } else { 0.0 };
            let failure = (!passed).then_some(example);
            row.cases.push(CaseResult {
                name: case.name.clone(),
                passed,
                points: Points(case.points),
                failure,
            });
        }
        if let (Some(proof), Some(subject), Some(tally)) = (&self.proof, &entrant.subject, tally) {
            (row.tried, row.skipped, row.excused) =
                (proof.space.trials - skipped, skipped, tally.excused);
            (row.failed, row.failed_is_exact) = (tally.failed, tally.undecided.is_empty());
            row.exhaustive = proof.space.is_exhaustive();
            row.counterexample = self.counterexample(proof, subject, tally);
            row.unused_inputs = proof
                .inputs
                .iter()
                .filter(|name| *name != CARD && !uses(loaded, name))
                .cloned()
                .collect();
            row.opening_stores = subject.loaded.disarmed.clone();
            row.copies_input_at = subject.store_after_opening(loaded);
            row.departure = proof.key.as_ref().and_then(|key| key.departure(loaded));
            row.mechanical = proof.key.as_ref().map(|_| row.departure.is_none());
            row.wants_mechanical =
                assignment.mechanical_points.value > 0.0 || assignment.file.is_none();
        } else {
            (row.tried, row.failed) =
                (row.cases.len(), row.cases.iter().filter(|case| !case.passed).count());
        }

        score += if row.failed == 0 { assignment.correct_points.value } else { 0.0 };
        score +=
            if row.mechanical == Some(true) { assignment.mechanical_points.value } else { 0.0 };
        let failed_case = row.cases.iter().find_map(|case| case.failure.clone());
        row.counterexample = row.counterexample.take().or(failed_case);
        row.verdict = if row.counterexample.is_none() { Verdict::Correct } else { Verdict::Wrong };
        row.score = Points(score);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{Assignment, Located};
    use crate::document::Document;

    #[test]
    fn lanes_find_what_the_plain_sweep_finds() {
        let document =
            |name, text: &str| Document::from_bytes(name, text.as_bytes(), None).unwrap();
        let reference = document("a.js", "while (x > y) x -= y; z = Math.floor((x * 30) / y)");
        let mut assignment =
            Assignment::new(String::new(), Some(Located::nowhere(reference.clone())));
        assignment.set_inputs(&["x=-20..100".into(), "y=-1..9".into()]).unwrap();
        assignment.outputs = vec![Located::nowhere("z".into())];
        let exam = Exam::new(assignment).unwrap();
        let (proof, mut random) = (exam.proof.as_ref().unwrap(), fastrand::Rng::with_seed(5));

        let listing =
            crate::forms::disassembly(&load(&reference, &Recipe::default()).unwrap().program);
        let mutant = |_| {
            let mut lines: Vec<&str> = listing.lines().collect();
            let at = random.usize(..lines.len());
            lines[at] = random
                .choice(["NOP", "ADD #1", "STO Y", "MUL X", "DIV Z", "JMP 0", "STO 3", "HLT"])?;
            let loaded = load(&document("a.pip", &lines.join("\n")), &Recipe::default()).ok()?;
            Subject::new(loaded, &proof.inputs, &proof.outputs, &[]).ok()
        };
        let mutants: Vec<Subject> = (0..60).filter_map(mutant).collect();
        let mutants: Vec<&Subject> = mutants.iter().collect();
        let [fast, plain] = [true, false].map(|in_lanes| {
            let found =
                Sweep { in_lanes, ..exam.sweep(proof, &mutants) }.run(&ProgressBar::hidden());
            let tallies =
                found.tallies.iter().map(|tally| (tally.failed, tally.excused, tally.smallest));
            (tallies.collect::<Vec<_>>(), found.excusable, found.skipped.values().sum::<usize>())
        });
        assert!(fast == plain);
        assert!(fast.0.len() > 30 && fast.1 > 0 && fast.2 > 0);
    }
}
