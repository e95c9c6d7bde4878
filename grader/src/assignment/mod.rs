//! What a teacher asks for, whether in a file or on the command line.

mod file;
mod names;
mod task;
mod values;

pub(crate) use names::{Input, Output, Wiring};
pub(crate) use task::{Case, Task};
pub(crate) use values::Values;

use std::sync::Arc;

use pippin_asm::{Diagnostic, Span};
use pippin_vm::Number;
use pippin_workbench::{Blame, Document, Error, Reading, Result, Target, Value};

use names::Name;

/// Past this many inputs, a sample is tried.
const DEFAULT_MAX_INPUTS: u64 = 1 << 24;
const DEFAULT_STEPS: u64 = 1_000_000;

/// A value, and where the assignment file says it.
#[derive(Clone)]
pub(crate) struct Located<T> {
    pub(crate) value: T,
    pub(crate) span: Span,
}

impl<T> Located<T> {
    fn nowhere(value: T) -> Self {
        Self { value, span: Span::default() }
    }
}

/// An assignment as it is written. A [`Grader`](crate::Grader) finds its mistakes.
#[derive(Clone)]
#[non_exhaustive]
pub struct Assignment {
    /// What reports call it.
    pub title: String,
    /// What the student is asked to do, in Markdown.
    pub task: String,
    /// The text that an answer begins as.
    pub starter: String,
    /// The machine, or `None` for the reference's own.
    pub target: Option<Target>,
    /// How to read the submissions.
    pub reading: Reading,
    /// Whether no overflow is excused.
    pub strict: bool,
    /// Whether the inputs replace opening stores.
    pub opening_stores: bool,
    /// The steps that a submission may take on one input.
    pub max_steps: u64,
    /// Past this many inputs, a sample is tried.
    pub max_inputs: u64,
    /// The file that spans point into. The short form has none.
    pub(crate) file: Option<Arc<Document>>,
    pub(crate) reference: Option<Located<Arc<Document>>>,
    /// `None` for the reference's own.
    inputs: Option<Vec<Located<WrittenInput>>>,
    outputs: Vec<Located<Name<Output>>>,
    cases: Vec<Located<WrittenCase>>,
    tolerance: Option<f64>,
    pub(crate) correct_points: Located<f64>,
    pub(crate) mechanical_points: Located<f64>,
    pub(crate) max_instructions: Option<usize>,
}

#[derive(Clone)]
struct WrittenInput {
    name: Name<Input>,
    /// In `cards = ["1..9", "1..9"]`, one for each card. A variable takes them all together.
    values: Vec<Values>,
}

#[derive(Clone)]
struct WrittenCase {
    name: String,
    set: Vec<(String, Number)>,
    cards: Vec<Number>,
    expect: Vec<(Name<Output>, Value)>,
    points: f64,
}

impl Assignment {
    /// The short form: a reference, with all else at its default.
    pub fn of_reference(reference: Arc<Document>) -> Self {
        Self::new(reference.name.clone(), Some(Located::nowhere(reference)))
    }

    fn new(title: String, reference: Option<Located<Arc<Document>>>) -> Self {
        Self {
            title,
            task: String::new(),
            starter: String::new(),
            file: None,
            correct_points: Located::nowhere(if reference.is_some() { 1.0 } else { 0.0 }),
            reference,
            target: None,
            reading: Reading::default(),
            inputs: None,
            outputs: Vec::new(),
            strict: false,
            opening_stores: true,
            tolerance: None,
            mechanical_points: Located::nowhere(0.0),
            cases: Vec::new(),
            max_instructions: None,
            max_steps: DEFAULT_STEPS,
            max_inputs: DEFAULT_MAX_INPUTS,
        }
    }

    /// Chooses the inputs. Each is a name such as `W`, for every byte value, or is like `W=1..127`.
    pub fn set_inputs(&mut self, items: &[String]) -> Result<()> {
        let input = |item: &String| {
            let (name, values) = match item.split_once('=') {
                Some((name, range)) => (name, Values::parse(range)?),
                None => (&**item, Values::bytes()),
            };
            Ok(Located::nowhere(WrittenInput { name: Name::input(name)?, values: vec![values] }))
        };
        self.inputs = Some(items.iter().map(input).collect::<Result<_, Diagnostic>>()?);
        Ok(())
    }

    /// Chooses the outputs, by the names that an assignment file would give them.
    pub fn set_outputs(&mut self, names: &[String]) -> Result<()> {
        let outputs = names.iter().map(|name| Name::output(name).map(Located::nowhere));
        self.outputs = outputs.collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The program that gives the right answers.
    pub fn reference(&self) -> Option<&Arc<Document>> {
        self.reference.as_ref().map(|reference| &reference.value)
    }

    /// The assignment file's text with another path for its reference. The short form has no file.
    pub fn text_with_reference(&self, path: &str) -> Option<String> {
        let mut text = self.file.as_ref()?.source.text().to_string();
        if let Some(Located { span, .. }) = self.reference {
            text.replace_range(span.start..span.end, &toml::Value::from(path).to_string());
        }
        Some(text)
    }

    /// How many cases it has.
    pub fn case_count(&self) -> usize {
        self.cases.len()
    }

    pub(crate) fn names_its_inputs(&self) -> bool {
        self.inputs.is_some()
    }

    pub(crate) fn max_score(&self) -> f64 {
        let cases: f64 = self.cases.iter().map(|case| case.value.points).sum();
        self.correct_points.value + self.mechanical_points.value + cases
    }

    pub(crate) fn reference_span(&self) -> Span {
        self.reference.as_ref().map(|reference| reference.span).unwrap_or_default()
    }

    /// A mistake of the teacher's.
    pub(crate) fn mistake(&self, span: Span, error: Diagnostic) -> Error {
        match &self.file {
            Some(file) => Error::within(file, Blame::Request, vec![error.at(span)]),
            None => error.into(),
        }
    }

    pub(crate) fn how_to_name_inputs(&self) -> String {
        if self.cases.iter().any(|case| !case.value.cards.is_empty()) {
            return "give a range for each card, as `cards = [\"1..9\", \"1..9\"]` under `[inputs]`".into();
        }
        let how = if self.file.is_some() { "under `[inputs]`" } else { "as in `--inputs W,X`" };
        format!("name the variables that hold the inputs, {how}")
    }
}
