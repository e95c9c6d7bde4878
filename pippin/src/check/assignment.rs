//! What a teacher asks for, whether in a file or on the command line.

use std::sync::Arc;
use std::time::Instant;

use pippin_asm::{Diagnostic, Span};
use pippin_vm::Number;

use super::space::{Axis, Values};
use crate::document::Document;
use crate::failure::{Exit, Failure, Result};
use crate::load::Recipe;
use crate::outcome::Value;
use crate::target::Target;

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
    pub(crate) fn nowhere(value: T) -> Self {
        Self { value, span: Span::default() }
    }
}

pub(crate) struct Assignment {
    pub(crate) title: String,
    /// The file that spans point into. The short form has none.
    pub(crate) file: Option<Arc<Document>>,
    pub(crate) reference: Option<Located<Arc<Document>>>,
    pub(crate) target: Option<Target>,
    /// How to read the submissions.
    pub(crate) reading: Recipe,
    /// `None` for the reference's own.
    pub(crate) inputs: Option<Vec<Located<Axis>>>,
    pub(crate) outputs: Vec<Located<String>>,
    pub(crate) strict: bool,
    pub(crate) opening_stores: bool,
    pub(crate) tolerance: Option<f64>,
    pub(crate) correct_points: Located<f64>,
    pub(crate) mechanical_points: Located<f64>,
    pub(crate) cases: Vec<Located<Case>>,
    pub(crate) max_instructions: Option<usize>,
    pub(crate) max_steps: u64,
    pub(crate) max_inputs: u64,
    /// When to give up.
    pub(crate) deadline: Option<Instant>,
}

/// One run whose result the teacher gives.
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) set: Vec<(String, Number)>,
    pub(crate) cards: Vec<Number>,
    /// The printed numbers go by the name `output`.
    pub(crate) expect: Vec<(String, Value)>,
    pub(crate) points: f64,
}

impl Assignment {
    /// With all that is not said at its default.
    pub(crate) fn new(title: String, reference: Option<Located<Arc<Document>>>) -> Self {
        Self {
            title,
            file: None,
            correct_points: Located::nowhere(if reference.is_some() { 1.0 } else { 0.0 }),
            reference,
            target: None,
            reading: Recipe::default(),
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
            deadline: None,
        }
    }

    /// Takes the inputs as `--inputs` lists them: `W,X` or `W=1..127,X=0..127`.
    pub(crate) fn set_inputs(&mut self, items: &[String]) -> Result<()> {
        let axis = |item: &String| {
            let (name, values) =
                item.split_once('=').map_or((&**item, Ok(Values::bytes())), |(name, range)| {
                    (name, Values::parse(range))
                });
            Ok(Located::nowhere(Axis { name: name.trim().into(), values: values? }))
        };
        self.inputs = Some(items.iter().map(axis).collect::<Result<_, Diagnostic>>()?);
        Ok(())
    }

    pub(super) fn max_score(&self) -> f64 {
        let cases: f64 = self.cases.iter().map(|case| case.value.points).sum();
        self.correct_points.value + self.mechanical_points.value + cases
    }

    /// A mistake of the teacher's.
    pub(super) fn mistake(&self, span: Span, error: Diagnostic) -> Failure {
        match &self.file {
            Some(file) => Failure::within(file, Exit::CallAtFault, vec![error.at(span)]),
            None => Failure::call(error),
        }
    }
}
