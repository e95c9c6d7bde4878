//! The JSON view of runs and diagnostics. Scripts depend on every key here.

use pippin_asm::{Diagnostic, Severity};
use pippin_vm::Number;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use crate::document::Document;
use crate::failure::Failure;
use crate::outcome::{self, Outcome};
use crate::target::Target;

#[derive(Default, Serialize)]
pub(crate) struct Run {
    status: &'static str,
    target: Option<Target>,
    variables: Map<String, Value>,
    acc: Option<Value>,
    output: Vec<Value>,
    steps: u64,
    instructions: usize,
    fault: Option<Fault>,
    diagnostics: Vec<Message>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dialect: Option<&'static str>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    memory: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    estimated_ms: Option<f64>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Fault {
    pub(crate) kind: &'static str,
    pub(crate) message: String,
    pub(crate) line: Option<usize>,
    pub(crate) help: Option<String>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Message {
    #[serde(serialize_with = "as_text")]
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
    pub(crate) label: Option<String>,
    /// How many characters of the line it is about.
    pub(crate) length: Option<usize>,
}

impl Run {
    pub(crate) fn new(outcome: &Outcome, diagnostics: &[Diagnostic], document: &Document) -> Self {
        Self {
            status: if outcome.fault.is_some() { "fault" } else { "halted" },
            target: Some(outcome.target),
            variables: outcome
                .variables
                .iter()
                .map(|v| (v.name.clone(), value(&v.value)))
                .collect(),
            acc: outcome.acc.map(number),
            output: outcome.output.iter().copied().map(number).collect(),
            steps: outcome.steps,
            instructions: outcome.instructions,
            fault: outcome.fault.as_ref().map(|(kind, error)| Fault::new(kind, error, document)),
            diagnostics: messages(&[diagnostics, &outcome.remarks].concat(), Some(document)),
            dialect: outcome.dialect,
            memory: outcome
                .memory
                .iter()
                .map(|(at, word)| (at.clone(), word.as_str().into()))
                .collect(),
            estimated_ms: outcome.estimated_ms,
        }
    }

    pub(crate) fn invalid(failure: &Failure) -> Self {
        let diagnostics = messages(&failure.diagnostics, failure.document.as_deref());
        Self { status: "invalid", target: failure.target, diagnostics, ..Self::default() }
    }
}

impl Fault {
    pub(crate) fn new(kind: &'static str, error: &Diagnostic, document: &Document) -> Self {
        let line = error.span.map(|span| document.source.line(span));
        Self { kind, message: error.message.clone(), line, help: error.help.clone() }
    }
}

pub(crate) fn messages(diagnostics: &[Diagnostic], document: Option<&Document>) -> Vec<Message> {
    let message = |diagnostic: &Diagnostic| {
        let place = diagnostic.span.zip(document.map(|document| &document.source));
        Message {
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            line: place.map(|(span, source)| source.line(span)),
            column: place.map(|(span, source)| source.column(span)),
            label: diagnostic.label.clone(),
            length: place.map(|(span, source)| {
                source.slice(span).chars().take_while(|c| *c != '\n').count()
            }),
        }
    };
    diagnostics.iter().map(message).collect()
}

fn as_text<S: Serializer>(
    value: &impl std::fmt::Display,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

pub(crate) fn number(number: Number) -> Value {
    number.whole().map_or_else(|| number.to_f64().into(), Value::from)
}

pub(crate) fn value(value: &outcome::Value) -> Value {
    match value {
        outcome::Value::Number(single) => number(*single),
        outcome::Value::Array(elements) => elements.iter().copied().map(number).collect(),
    }
}
