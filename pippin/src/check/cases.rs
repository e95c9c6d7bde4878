//! Single runs: the teacher's cases, and the replay of a counterexample.

use std::sync::Arc;

use pippin_vm::Number;

use super::assignment::Case;
use super::exam::Exam;
use super::report::{Example, Named};
use super::space::CARD;
use super::subject::{Inlet, Subject, agree};
use crate::document::Document;
use crate::failure::Result;
use crate::load::Recipe;
use crate::outcome::Value;
use crate::target::Target;
use crate::{faults, json};

impl Exam {
    /// Runs a case, and tells whether it passed. The error is that the program lacks an output.
    pub(super) fn try_case(
        &self,
        case: &Case,
        document: &Arc<Document>,
        recipe: &Recipe,
    ) -> Result<(bool, Example)> {
        let (inputs, values): (Vec<String>, Vec<Number>) = case.set.iter().cloned().unzip();
        let (outputs, expected): (Vec<String>, Vec<Value>) = case.expect.iter().cloned().unzip();
        let subject =
            Subject::new(self.load(document, recipe, &inputs)?, &inputs, &outputs, &case.cards);
        let example = self.example(
            &subject.map_err(|(_, error)| error)?,
            &inputs,
            &values,
            &outputs,
            expected,
        );
        let agrees = |((_, expected), (_, got)): (&(_, Value), &(_, Value))| {
            agree(expected.numbers(), got.numbers(), self.tolerance())
        };
        Ok((
            example
                .got
                .as_ref()
                .is_some_and(|got| example.expected.0.iter().zip(&got.0).all(agrees)),
            example,
        ))
    }

    /// One run in full, as a student is shown it.
    pub(super) fn example(
        &self,
        subject: &Subject,
        inputs: &[String],
        values: &[Number],
        outputs: &[String],
        expected: Vec<Value>,
    ) -> Example {
        let mut runner = subject.runner();
        let fault = runner.run(values, self.assignment.max_steps).err().map(|fault| {
            let error = faults::word(&fault, &subject.loaded, &*runner.machine);
            json::Fault {
                help: None,
                ..json::Fault::new(fault.kind(), &error, &subject.loaded.document)
            }
        });
        let variables = inputs.iter().zip(values).filter(|(name, _)| *name != CARD);
        let mut given: Vec<_> =
            variables.map(|(name, value)| (name.clone(), Value::Number(*value))).collect();
        let cards = &runner.console.cards;
        given.extend((!cards.is_empty()).then(|| ("cards".into(), Value::Array(cards.clone()))));
        let named = |values: Vec<Value>| Named(outputs.iter().cloned().zip(values).collect());
        Example {
            inputs: Named(given),
            expected: named(expected),
            got: fault.is_none().then(|| named(runner.outputs())),
            replay: self.replay(
                subject,
                inputs,
                values,
                cards,
                fault.as_ref().is_some_and(|f| f.kind == "step-limit"),
            ),
            fault,
        }
    }

    fn replay(
        &self,
        subject: &Subject,
        inputs: &[String],
        values: &[Number],
        cards: &[Number],
        is_endless: bool,
    ) -> String {
        let file = &subject.loaded.document.name;
        let file =
            if file.starts_with('-') && file != "-" { format!("./{file}") } else { file.clone() };
        let mut words: Vec<String> = vec!["--trace".into()];
        let flag = if self.assignment.opening_stores { "--give" } else { "--set" };
        for ((name, value), _) in inputs
            .iter()
            .zip(values)
            .zip(&subject.inlets)
            .filter(|(_, i)| matches!(i, Inlet::Cell(_)))
        {
            words.extend([flag.into(), format!("{name}={value}")]);
        }
        if self.target != Target::Pippin {
            let cards: Vec<String> = cards.iter().map(Number::to_string).collect();
            words.extend([
                "--input".into(),
                cards.join(" "),
                "--target".into(),
                self.target.to_string(),
            ]);
        }
        words.extend(self.assignment.reading.reading_flags());
        if is_endless {
            words.extend(["--max-steps".into(), self.assignment.max_steps.min(1000).to_string()]);
        }
        words.push(file);
        let is_plain = |word: &str| {
            !word.is_empty()
                && word.chars().all(|c| c.is_ascii_alphanumeric() || "=-_./".contains(c))
        };
        let quoted = |word: &String| {
            if is_plain(word) {
                word.clone()
            } else {
                shlex::try_quote(word).unwrap_or_default().into()
            }
        };
        format!("pippin run {}", words.iter().map(quoted).collect::<Vec<_>>().join(" "))
    }
}
