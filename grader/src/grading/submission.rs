//! The third step of grading: a submission is read, once, and wired up for each way of running it.

use pippin_asm::Diagnostic;
use pippin_workbench::{Capability, Document, LoadOptions, Loaded, Result, Target, load};

use super::Grader;
use crate::class::Submission;
use crate::proof::Harness;

/// A submission that can be run.
pub(super) struct LoadedSubmission {
    pub(super) as_written: Loaded,
    /// For the proof, if the assignment has a reference.
    pub(super) harness: Option<Harness>,
    /// The same, with its answer taken from where it seems to be, if that is another place.
    pub(super) elsewhere: Option<Harness>,
    /// One for each of the assignment's cases.
    pub(super) cases: Vec<Harness>,
}

impl LoadedSubmission {
    /// The error is why the submission is invalid.
    pub(super) fn new(grader: &Grader, submission: &Submission) -> Result<Self> {
        let (task, assignment) = (&grader.task, &grader.task.assignment);
        let document = submission.document.clone()?;
        let (languages, wanted) = task.target.own_languages();
        if !languages.contains(&document.language) {
            let error =
                format!("the assignment asks for {wanted}, and this is {}", kind(&document));
            return Err(Diagnostic::error(error).into());
        }
        let as_written = load(&document, &task.load_options())?;
        let instructions = as_written.program.instructions();
        if let Some(most) = assignment.max_instructions.filter(|most| instructions > *most) {
            let error = format!(
                "the program has {instructions} instructions, and the assignment allows {most}"
            );
            return Err(Diagnostic::error(error).into());
        }
        let wired = |wiring| Harness::new(&as_written, wiring, assignment.opening_stores);
        let harness = grader.reference.as_ref().map(|_| wired(&task.wiring)).transpose()?;
        let elsewhere =
            grader.reference.as_ref().zip(harness.as_ref()).and_then(|(reference, own)| {
                Some(own.with_outlets(reference.misplaced_answer(own, task.tolerance())?))
            });
        let cases =
            task.cases.iter().map(|case| wired(&case.value.wiring)).collect::<Result<_>>()?;
        Ok(Self { as_written, harness, elsewhere, cases })
    }

    /// What the sweep runs for this submission.
    pub(super) fn harnesses(&self) -> impl Iterator<Item = &Harness> {
        self.harness.iter().chain(&self.elsewhere)
    }
}

/// Text in no other language is taken for source, and is called that only if it compiles.
fn kind(document: &std::sync::Arc<Document>) -> &'static str {
    let compiles =
        || load(document, &LoadOptions::for_target(Target::with(Capability::Fractions))).is_ok();
    if !document.is_in_handouts_language() || compiles() {
        document.kind()
    } else {
        "something else"
    }
}
