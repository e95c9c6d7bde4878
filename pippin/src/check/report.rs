//! The result of a check, as plain values. Scripts depend on every key here.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fmt;

use serde::{Serialize, Serializer};

use super::mechanical::Departure;
use super::submissions::Submission;
use crate::json;
use crate::outcome::{Value, count, grouped};
use crate::target::Target;

#[derive(Serialize)]
pub(crate) struct Report {
    pub(crate) title: String,
    pub(crate) target: Target,
    /// What was tried, and what was set aside.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) submissions: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Correct,
    Wrong,
    Invalid,
}

#[derive(Serialize)]
pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) file: String,
    /// The course system's number or name for the student.
    pub(crate) id: Option<String>,
    pub(crate) late: bool,
    /// Whether it is the best of its student's files.
    pub(crate) counts: bool,
    pub(crate) verdict: Verdict,
    pub(crate) score: Points,
    pub(crate) max_score: Points,
    /// The inputs on which it was judged, which leaves out the skipped ones.
    pub(crate) tried: usize,
    pub(crate) skipped: usize,
    pub(crate) excused: usize,
    pub(crate) failed: usize,
    /// False if slow runs were left unfinished, so that there may be more failures.
    pub(crate) failed_is_exact: bool,
    pub(crate) exhaustive: bool,
    pub(crate) mechanical: Option<bool>,
    pub(crate) instructions: usize,
    pub(crate) counterexample: Option<Example>,
    pub(crate) departure: Option<Departure>,
    /// The inputs whose opening stores gave way.
    pub(crate) opening_stores: Vec<String>,
    pub(crate) cases: Vec<CaseResult>,
    pub(crate) diagnostics: Vec<json::Message>,
    /// The reason for the verdict, in a line.
    pub(crate) summary: String,
    /// What else the student should be told.
    pub(crate) feedback: Vec<String>,
    #[serde(skip)]
    pub(super) wants_mechanical: bool,
    #[serde(skip)]
    pub(super) unused_inputs: Vec<String>,
    /// The line of a store that gets an input where its author meant the opening constant.
    #[serde(skip)]
    pub(super) copies_input_at: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) passed: bool,
    pub(crate) points: Points,
    pub(crate) failure: Option<Example>,
}

/// One run beside what was expected of it.
#[derive(Clone, Serialize)]
pub(crate) struct Example {
    pub(crate) inputs: Named,
    pub(crate) expected: Named,
    pub(crate) got: Option<Named>,
    pub(crate) fault: Option<json::Fault>,
    /// The command that shows the run.
    pub(crate) replay: String,
}

#[derive(Clone)]
pub(crate) struct Named(pub(super) Vec<(String, Value)>);

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Points(pub(super) f64);

impl Report {
    pub(super) fn new(title: &str, target: Target) -> Self {
        Self {
            title: title.into(),
            target,
            notes: Vec::new(),
            warnings: Vec::new(),
            submissions: Vec::new(),
        }
    }

    pub(super) fn choose_rows_that_count(&mut self) {
        let mut best = HashMap::new();
        for (index, row) in self.submissions.iter().enumerate() {
            let chosen = best.entry((row.name.clone(), row.id.clone())).or_insert(index);
            *chosen = if row.merit() > self.submissions[*chosen].merit() { index } else { *chosen };
        }
        for (index, row) in self.submissions.iter_mut().enumerate() {
            row.counts = best[&(row.name.clone(), row.id.clone())] == index;
        }
        // A course system vouches for its names. One that is taken from a path may cover several people.
        let is_answer = |row: &&Row| row.id.is_none() && row.verdict != Verdict::Invalid;
        let passed_over = self.submissions.iter().filter(is_answer).filter(|row| !row.counts);
        let names: BTreeSet<&str> = passed_over.map(|row| &*row.name).collect();
        self.warnings.extend(names.into_iter().map(|name| {
            format!("several answers are taken to be `{name}`'s, and only the best of them counts")
        }));
    }

    /// `3 correct, 1 wrong, 0 invalid`.
    pub(super) fn totals(&self) -> String {
        let total = |verdict| {
            format!(
                "{} {verdict}",
                self.submissions.iter().filter(|row| row.verdict == verdict).count()
            )
        };
        [Verdict::Correct, Verdict::Wrong, Verdict::Invalid].map(total).join(", ")
    }
}

impl Row {
    /// The row of a submission that could not be run.
    pub(super) fn new(submission: &Submission, max_score: Points) -> Self {
        let (tried, skipped, excused, failed, instructions) = Default::default();
        let (counterexample, departure, opening_stores, cases, diagnostics, summary, feedback) =
            Default::default();
        Self {
            name: submission.name.clone(),
            file: submission.file.clone(),
            id: submission.id.clone(),
            counts: true,
            unused_inputs: Vec::new(),
            copies_input_at: None,
            late: submission.late,
            verdict: Verdict::Invalid,
            score: Points(0.0),
            failed_is_exact: true,
            exhaustive: false,
            mechanical: None,
            wants_mechanical: false,
            max_score,
            tried,
            skipped,
            excused,
            failed,
            instructions,
            counterexample,
            departure,
            opening_stores,
            cases,
            diagnostics,
            summary,
            feedback,
        }
    }

    /// The more, the better. A score is not negative, so its bits are in its own order.
    pub(super) fn merit(&self) -> (u64, Reverse<u8>) {
        (self.score.rounded().to_bits(), Reverse(self.verdict as u8))
    }

    /// Puts the findings into words.
    pub(super) fn explained(mut self) -> Self {
        let at_line = |message: &json::Message| {
            message.line.map_or(String::new(), |line| format!("line {line}: ")) + &message.message
        };
        let only_cases = self.tried == self.cases.len() && !self.exhaustive;
        let tried = count(self.tried as u64, if only_cases { "case" } else { "input" });
        let first_error = self.diagnostics.iter().position(|message| message.severity == "error");
        self.summary = match (&self.counterexample, first_error) {
            (_, Some(index)) => at_line(&self.diagnostics[index]),
            (Some(example), _) => example.to_string(),
            _ if only_cases => format!("passes {tried}"),
            _ if self.exhaustive => format!("proved on {tried}"),
            _ => format!("right on a sample of {tried}, which is no proof"),
        };
        let feedback = &mut self.feedback;
        if self.failed > 0 {
            let at_least = if self.failed_is_exact { "" } else { "at least " };
            feedback.push(format!("fails on {at_least}{} of {tried}", grouped(self.failed as u64)));
        }
        if self.failed > 0 && !self.unused_inputs.is_empty() {
            feedback.push(format!(
                "it never uses {}, where the input is given",
                self.unused_inputs.join(" or ")
            ));
        }
        feedback.extend(
            self.counterexample.iter().map(|example| format!("replay: {}", example.replay)),
        );
        let failures =
            self.cases.iter().filter_map(|case| Some((&case.name, case.failure.as_ref()?)));
        feedback.extend(failures.map(|(name, failure)| format!("fails \"{name}\": {failure}")));
        let departure = self.departure.as_ref().filter(|_| self.wants_mechanical);
        feedback
            .extend(departure.map(|departure| format!("not mechanical: {}", departure.message)));
        if !self.opening_stores.is_empty() {
            feedback.push(format!(
                "the inputs replace its opening stores into {}",
                self.opening_stores.join(", ")
            ));
        }
        feedback.extend(self.copies_input_at.filter(|_| self.failed > 0).map(|line| {
            format!("so line {line} stores an input: if it means the constant, load that again")
        }));
        if self.excused > 0 {
            feedback.push(format!(
                "overflows on {}, which is excused",
                count(self.excused as u64, "input")
            ));
        }
        for (index, message) in self.diagnostics.iter().enumerate() {
            feedback.extend(
                (Some(index) != first_error)
                    .then(|| format!("{}: {}", message.severity, at_line(message))),
            );
            feedback.extend(message.help.iter().map(|help| format!("help: {help}")));
        }
        self
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["correct", "wrong", "invalid"][*self as usize])
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.inputs.0.is_empty() {
            write!(f, "with {}: ", self.inputs)?;
        }
        write!(f, "expected {}", self.expected)?;
        match (&self.got, &self.fault) {
            (Some(got), _) => write!(f, ", got {got}"),
            (_, Some(json::Fault { message, line: Some(line), kind, .. }))
                if *kind != "never-halts" =>
            {
                write!(f, ", but line {line} faults: {message}")
            }
            (_, fault) => fault.iter().try_for_each(|fault| write!(f, ", but {}", fault.message)),
        }
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .0
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .collect::<Vec<_>>()
                .join(", "),
        )
    }
}

impl Serialize for Named {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, json::value(value))))
    }
}

impl Points {
    /// Without the dust that adding tenths leaves.
    fn rounded(self) -> f64 {
        (self.0 * 1e6).round() / 1e6 + 0.0
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rounded().fmt(f)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = self.rounded();
        if points.fract() == 0.0 {
            serializer.serialize_i64(points as i64)
        } else {
            serializer.serialize_f64(points)
        }
    }
}
