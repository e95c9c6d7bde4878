//! What may make an assignment grade otherwise than its author means.

use pippin_asm::{Role, Severity};

use super::exam::{Exam, own_inputs};
use crate::load::{Loaded, Recipe};

impl Exam {
    /// `submissions` are those that could be loaded.
    pub(super) fn warnings(&self, submissions: &[&Loaded]) -> Vec<String> {
        let (assignment, mut warnings) = (&self.assignment, Vec::new());
        let lacking =
            |name: &str| submissions.iter().filter(|loaded| loaded.cell(name).is_err()).count();
        for case in assignment.cases.iter().map(|case| &case.value) {
            let names: Vec<String> = case.set.iter().map(|(name, _)| name.clone()).collect();
            for name in names
                .iter()
                .filter(|name| !submissions.is_empty() && lacking(name) == submissions.len())
            {
                warnings.push(format!("\"{}\" sets `{name}`, which no submission has", case.name));
            }
            let left_out = self
                .proof
                .iter()
                .flat_map(|proof| &proof.inputs)
                .filter(|input| *input != super::space::CARD);
            for input in
                left_out.filter(|input| !names.iter().any(|name| name.eq_ignore_ascii_case(input)))
            {
                warnings.push(format!(
                    "\"{}\" does not set the input `{input}`, so each program keeps its own value",
                    case.name
                ));
            }
        }
        let Some(proof) = &self.proof else {
            warnings.extend(assignment.reference.iter().map(|_| {
let how = self.how_to_name_inputs();
format!("no input is varied, so only the cases are tried and `correct` is no proof: {how}")
}));
            return warnings;
        };
        let (reference, how) = (&proof.oracle.judge, self.how_to_name_inputs());
        let doubts = reference.loaded.diagnostics().into_iter();
        for doubt in doubts.filter(|doubt| doubt.severity == Severity::Warning) {
            let line = doubt.span.map(|span| reference.loaded.document.source.line(span));
            let place = line.map_or(String::new(), |line| format!("line {line} of "));
            let label = doubt.label.map_or(String::new(), |label| format!(" ({label})"));
            warnings.push(format!("in {place}the reference, {}{label}", doubt.message));
        }
        if proof.inputs.is_empty() && reference.cards.is_empty() {
            warnings.push(format!(
                "the reference has no inputs, so an answer that just stores the \
                 result passes: {how}"
            ));
        }
        for axis in own_inputs(&reference.loaded) {
            let name = axis.value.name;
            if !proof
                .inputs
                .iter()
                .any(|input| reference.loaded.cell(input).ok() == reference.loaded.cell(&name).ok())
            {
                warnings.push(format!(
                    "the reference reads `{name}`, which is not among the inputs and \
                     so is not varied"
                ));
            }
        }
        for input in
            proof.inputs.iter().filter(|input| assignment.inputs.is_none() && lacking(input) > 0)
        {
            warnings.push(format!(
                "the reference's input `{input}` is missing from {} of the submissions: {how}",
                lacking(input)
            ));
        }
        if let Some(most) = assignment.max_instructions
            && assignment.mechanical_points.value > 0.0
            && let Ok(translation) = self.load(&reference.loaded.document, &Recipe::default(), &[])
            && let needed = translation.program.instructions()
            && most < needed
        {
            warnings.push(format!(
                "the mechanical translation has {needed} instructions, which is more than the limit"
            ));
        }
        warnings
    }

    pub(super) fn how_to_name_inputs(&self) -> String {
        if self.assignment.cases.iter().any(|case| !case.value.cards.is_empty()) {
            return "give a range for each card, as `cards = [\"1..9\", \"1..9\"]` under `[inputs]`".into();
        }
        let how = if self.assignment.file.is_some() {
            "under `[inputs]`"
        } else {
            "as in `--inputs W,X`"
        };
        format!("name the variables that hold the inputs, {how}")
    }
}

/// Whether a program mentions a variable. PIPPIN has cells that its programs need not.
pub(super) fn uses(loaded: &Loaded, name: &str) -> bool {
    let is_spare = |address| {
        loaded.program.symbols.iter().any(|s| s.address == address && s.role == Role::Spare)
    };
    loaded.cell(name).is_ok_and(|address| !is_spare(address))
}
