//! The examples menu, and "check my answer".

use std::collections::HashMap;

use pippin_asm::Diagnostic;
use pippin_grader::{Assignment, Class, Grader};
use pippin_workbench::{Document, Progress, Result};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::examples;
use crate::program::Program;

/// These bound one check. The command has no such limits.
const MAX_INPUTS: u64 = 1 << 18;
const MAX_STEPS: u64 = 100_000;
const MAX_CASES: usize = 200;

/// An assignment comes with the files of its folder, just as one that is opened does.
pub(super) fn examples() -> Value {
    let all = examples::all();
    let programs = all.iter().filter(|example| example.is_program()).map(|example| {
        let (text, set, input) =
            (example.without_annotations(), example.given("--set"), example.given("--input"));
        json!({"name": example.path, "text": text, "set": set, "input": input, "target": example.only_target()})
    });
    let assignments = all.iter().filter(|example| example.is_assignment()).map(|assignment| {
        let folder = assignment.path.trim_end_matches(|c| c != '/');
        let files = all.iter().filter_map(|file| {
            Some((file.path.strip_prefix(folder).filter(|name| !name.contains('/'))?, file.text))
        });
        json!({"title": assignment.summary(), "files": files.collect::<HashMap<_, _>>()})
    });
    json!({"programs": programs.collect::<Vec<_>>(), "assignments": assignments.collect::<Vec<_>>()})
}

#[derive(Deserialize)]
pub(super) struct Check {
    program: Program,
    /// The assignment file and its reference, by their names.
    files: HashMap<String, String>,
}

pub(super) fn check(Check { program, files }: Check, progress: &dyn Progress) -> Result<Value> {
    let missing = |what: &str| {
        Diagnostic::error(format!("{what} is missing"))
            .help("open the assignment's .toml file and its reference together")
    };
    let (name, text) = files
        .iter()
        .find(|(name, _)| name.ends_with(".toml"))
        .ok_or_else(|| missing("the assignment file"))?;
    let mut assignment = Assignment::read(&Document::of_text(name, text.as_bytes())?, |path| {
        let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        Ok(Document::from_bytes(
            name,
            files.get(name).ok_or_else(|| missing(name))?.as_bytes(),
            None,
        )?)
    })?;
    if assignment.case_count() > MAX_CASES {
        return Err(Diagnostic::error(format!("the playground takes {MAX_CASES} cases at most"))
            .help("use `pippin check`")
            .into());
    }
    (assignment.max_inputs, assignment.max_steps) =
        (assignment.max_inputs.min(MAX_INPUTS), assignment.max_steps.min(MAX_STEPS));
    let give = assignment.opening_stores;
    let mut grading =
        Grader::new(assignment)?.start(Class::of_one("answer", program.document()))?;
    let report = grading.resume(progress)?.ok_or_else(|| {
        Diagnostic::error("the check takes too long to be done here").help("use `pippin check`")
    })?;
    Ok(json!({"report": report, "give": give}))
}
