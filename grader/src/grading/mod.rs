//! Grades a class, in steps that each have a module:
//!
//! 1. validate the assignment (`assignment::task`);
//! 2. prepare the reference (`proof::reference`);
//! 3. load each submission, once (`submission`);
//! 4. run them all on every input (`proof::sweep`);
//! 5. judge each (`judge`);
//! 6. put the results into words (`wording` and `warnings`).

mod brief;
mod example;
mod judge;
mod submission;
mod warnings;
mod wording;

pub use brief::Brief;

use pippin_asm::Diagnostic;
use pippin_compiler::Mode;
use pippin_workbench::{Capability, LoadOptions, Progress, Result, load};

use crate::assignment::{Assignment, Located, Task};
use crate::class::Class;
use crate::mechanical::Key;
use crate::parallel;
use crate::proof::{Findings, Harness, Inlet, Reference, Sweep};
use crate::reports::Report;
use submission::LoadedSubmission;

/// An assignment that has no mistakes, with its reference ready to give the right answers.
pub struct Grader {
    task: Task,
    /// `None` if only the cases are tried.
    reference: Option<Reference>,
    /// The rule-by-rule translations of the reference, if it has any.
    key: Option<Key>,
    /// The reference by the printed rules, where that differs from its repaired translation.
    literal: Option<Harness>,
}

/// The grading of one class, which can be paused and resumed.
pub struct Grading {
    grader: Grader,
    class: Class,
    /// One for each of the class's submissions.
    loaded: Vec<Result<LoadedSubmission>>,
    sweep: Sweep,
}

impl Grader {
    /// It fails with the first mistake in the assignment or its reference.
    pub fn new(assignment: Assignment) -> Result<Self> {
        let task = Task::new(assignment)?;
        let mut grader = Self { task, reference: None, key: None, literal: None };
        let task = &grader.task;
        if let Some(loaded) = &task.reference {
            grader.check_cases()?;
            grader.reference = Reference::new(task, loaded)?;
            if grader.reference.is_some()
                && loaded.is_source()
                && task.target.can(Capability::HandoutRules)
            {
                grader.key = Key::new(loaded, task.wiring.input_variables());
            }
            grader.literal = grader.literal_translation();
        }
        let (assignment, points) = (&task.assignment, &task.assignment.mechanical_points);
        if points.value > 0.0 && grader.key.is_none() {
            let error = Diagnostic::error("no translation could earn the points for `mechanical`");
            let help = "it needs `target = \"pippin\"`, and a reference in source that fits PIPPIN";
            return Err(assignment.mistake(points.span, error.help(help)));
        }
        Ok(grader)
    }

    /// Loads the class's submissions. [`Grading::resume`] then runs them.
    pub fn start(self, class: Class) -> Result<Grading> {
        let loaded = parallel::map(&class.submissions, |own| LoadedSubmission::new(&self, own));
        self.check_inputs_are_used(&loaded)?;
        let sweep = Sweep::new(self.harnesses(&loaded).len());
        Ok(Grading { grader: self, class, loaded, sweep })
    }

    /// All the programs that a sweep runs.
    fn harnesses<'a>(&'a self, loaded: &'a [Result<LoadedSubmission>]) -> Vec<&'a Harness> {
        loaded.iter().flatten().flat_map(LoadedSubmission::harnesses).chain(&self.literal).collect()
    }

    fn check_cases(&self) -> Result<()> {
        let (task, assignment) = (&self.task, &self.task.assignment);
        let Some(reference) = &task.reference else { return Ok(()) };
        for Located { value: case, span } in &task.cases {
            let harness = Harness::new(reference, &case.wiring, assignment.opening_stores);
            let problem = harness.as_ref().map_or_else(
                |failure| Some(failure.reason().into()),
                |harness| {
                    let mut inputs = case.wiring.input_variables();
                    let unknown = inputs.find_map(|name| harness.loaded.cell(name).err());
                    let failure = || example::try_case(task, case, harness).map(|e| e.to_string());
                    unknown.map(|error| error.message).or_else(failure)
                },
            );
            if let Some(problem) = problem {
                let error =
                    Diagnostic::error(format!("the reference fails \"{}\": {problem}", case.name));
                return Err(
                    assignment.mistake(*span, error.help("mend the case, or the reference"))
                );
            }
        }
        Ok(())
    }

    fn literal_translation(&self) -> Option<Harness> {
        let repaired = &self.reference.as_ref()?.oracle.translation.as_ref()?.loaded;
        let mut options = LoadOptions::default();
        (options.mode, options.given) = (Mode::Literal, repaired.options.given.clone());
        let literal = load(&repaired.document, &options).ok()?;
        let replaces_opening_stores = self.task.assignment.opening_stores;
        let harness = Harness::new(&literal, &self.task.wiring, replaces_opening_stores).ok()?;
        (harness.loaded.program.image != repaired.program.image).then_some(harness)
    }

    /// In the handout's `W = initialValue1`, the student's input is W and not the placeholder.
    fn check_inputs_are_used(&self, loaded: &[Result<LoadedSubmission>]) -> Result<()> {
        let (task, assignment) = (&self.task, &self.task.assignment);
        let Some(reference) = task.reference.as_ref().filter(|_| !assignment.names_its_inputs())
        else {
            return Ok(());
        };
        let harnesses: Vec<&Harness> =
            loaded.iter().flatten().flat_map(|own| &own.harness).collect();
        for (index, name) in task.wiring.input_variables().enumerate() {
            let is_missing = |own: &&Harness| own.inlets[index] == Inlet::Missing;
            let is_placeholder = (reference.outline.as_ref())
                .is_none_or(|outline| outline.placeholders.iter().any(|own| own == name));
            if is_placeholder && !harnesses.is_empty() && harnesses.iter().all(is_missing) {
                let error =
                    Diagnostic::error(format!("no submission uses the reference's input `{name}`"));
                return Err(error.help(assignment.how_to_name_inputs()).into());
            }
        }
        Ok(())
    }
}

impl Grading {
    /// Works until the report is ready, or gives `None` when `progress` asks for a pause.
    pub fn resume(&mut self, progress: &dyn Progress) -> Result<Option<Report>> {
        let Self { grader, class, loaded, sweep } = self;
        if let Some(reference) = &grader.reference {
            if !sweep.resume(&grader.task, reference, &grader.harnesses(loaded), progress) {
                return Ok(None);
            }
            check_inputs_are_left(&grader.task, reference, &sweep.findings)?;
        }
        let findings = &sweep.findings;
        let mut tallies = &findings.tallies[..];
        let with_tallies = class.submissions.iter().zip(&*loaded).map(|(submission, loaded)| {
            let count = loaded.iter().flat_map(LoadedSubmission::harnesses).count();
            (submission, loaded, tallies.split_off(..count).unwrap_or_default())
        });
        let rows = parallel::map(with_tallies, |(submission, loaded, tallies)| {
            let judgement = loaded.as_ref().map(|own| judge::judge(grader, own, tallies, findings));
            wording::row(grader, submission, judgement)
        });
        let mut report = Report::new(&grader.task.assignment.title, grader.task.target, rows);
        report.notes = wording::notes(grader, findings);
        if !class.is_one_answer {
            let loaded: Vec<_> = loaded.iter().flatten().collect();
            report.warnings = warnings::about_assignment(grader, &loaded, findings);
            report.warnings.extend(warnings::about_class(class, &report));
        }
        Ok(Some(report))
    }
}

fn check_inputs_are_left(task: &Task, reference: &Reference, findings: &Findings) -> Result<()> {
    if findings.excusable + findings.total_skipped() < reference.space.trials {
        return Ok(());
    }
    let reasons = wording::set_aside(findings).join("; ");
    let error = Diagnostic::error(format!("no input is left to judge by: {reasons}")).help(
        "check the reference and the inputs; cards are given as `cards = [\"1..9\", \"1..9\"]` under `[inputs]`",
    );
    Err(task.assignment.mistake(task.assignment.reference_span(), error))
}
