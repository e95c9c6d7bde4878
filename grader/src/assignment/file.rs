//! Reads an assignment file. Teachers keep these for years, so every key here stays.

use std::sync::Arc;

use indexmap::IndexMap;
use pippin_asm::pseudo::Dialect;
use pippin_asm::{Diagnostic, Span, nearest};
use pippin_vm::Number;
use pippin_vm::pippin::Division;
use pippin_vm::pseudo::LoopTest;
use pippin_workbench::{Blame, Document, Error, Reading, Result, Target, Value};
use serde::Deserialize;
use toml::Spanned;

use super::names::Name;
use super::{Assignment, Input, Located, Output, Values, WrittenCase, WrittenInput};

type Any = Spanned<toml::Value>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    title: Option<String>,
    task: Option<String>,
    starter: Option<String>,
    target: Option<Target>,
    reference: Option<Spanned<String>>,
    #[serde(default)]
    outputs: Vec<Spanned<String>>,
    strict: Option<bool>,
    opening_stores: Option<bool>,
    tolerance: Option<Spanned<f64>>,
    division: Option<DivisionKey>,
    dialect: Option<DialectKey>,
    r#loop: Option<LoopKey>,
    inputs: Option<IndexMap<String, Any>>,
    points: Option<Points>,
    #[serde(default)]
    case: Vec<Spanned<CaseTable>>,
    #[serde(default)]
    limits: Limits,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum DivisionKey {
    Truncate,
    Floor,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum DialectKey {
    Book,
    BookVars,
    Notes,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum LoopKey {
    Lt,
    Le,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Points {
    correct: Option<Spanned<f64>>,
    mechanical: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseTable {
    name: Option<String>,
    #[serde(default)]
    set: IndexMap<String, Any>,
    input: Option<Any>,
    #[serde(default)]
    expect: IndexMap<String, Any>,
    output: Option<Any>,
    points: Option<Spanned<f64>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Limits {
    instructions: Option<usize>,
    steps: Option<std::num::NonZeroU64>,
    inputs: Option<std::num::NonZeroU64>,
}

impl Assignment {
    /// Reads an assignment file. `open` fetches the reference, by the path that the file gives it.
    pub fn read(
        document: &Arc<Document>,
        open: impl FnOnce(&str) -> Result<Arc<Document>>,
    ) -> Result<Self> {
        let fail = |error| Error::within(document, Blame::Request, vec![error]);
        let file: File =
            toml::from_str(document.source.text()).map_err(|error| fail(reworded(&error)))?;
        let reference = file.reference.as_ref().map(|name| {
            let span = name.span().into();
            let opened = open(name.get_ref())
                .map_err(|mut failure| fail(failure.diagnostics.remove(0).at(span)));
            opened.map(|value| Located { value, span })
        });
        let title = file.title.clone().unwrap_or_else(|| document.name.clone());
        let mut assignment =
            Self { file: Some(document.clone()), ..Self::new(title, reference.transpose()?) };
        assignment.fill(file).map_err(fail)?;
        Ok(assignment)
    }

    fn fill(&mut self, file: File) -> Result<(), Diagnostic> {
        self.target = file.target;
        self.task = file.task.clone().unwrap_or_default();
        self.starter = file.starter.clone().unwrap_or_default();
        self.reading = reading(&file);
        for Located { value: name, span } in file.outputs.into_iter().map(located) {
            let value = Name::output(&name).map_err(|error| error.at(span))?;
            self.outputs.push(Located { value, span });
        }
        self.strict = file.strict.unwrap_or(self.strict);
        self.opening_stores = file.opening_stores.unwrap_or(self.opening_stores);
        self.tolerance = file
            .tolerance
            .map(|given| amount(Some(given), 0.0))
            .transpose()?
            .map(|amount| amount.value);
        self.max_instructions = file.limits.instructions;
        self.max_steps = file.limits.steps.map_or(self.max_steps, u64::from);
        self.max_inputs = file.limits.inputs.map_or(self.max_inputs, u64::from);
        if let Some(points) = file.points {
            self.correct_points = amount(points.correct, 0.0)?;
            self.mechanical_points = amount(points.mechanical, 0.0)?;
        }
        if let Some(inputs) = file.inputs {
            let inputs = inputs.iter().map(|(name, values)| input(name, values));
            self.inputs = Some(inputs.collect::<Result<_, _>>()?);
        }
        let default_points = if self.reference.is_some() { 0.0 } else { 1.0 };
        for (number, table) in (1..).zip(file.case) {
            let Located { value, span } = located(table);
            let case = case(value, number, default_points)?;
            if case.expect.is_empty() {
                let error = Diagnostic::error("this case expects nothing");
                return Err(error
                    .help("add `expect = { W = 6 }` or `output = [1, 2, 3]`")
                    .at(span));
            }
            self.cases.push(Located { value: case, span });
        }
        Ok(())
    }
}

fn reading(file: &File) -> Reading {
    let mut reading = Reading::default();
    reading.division = file.division.as_ref().map(|key| match key {
        DivisionKey::Truncate => Division::Truncate,
        DivisionKey::Floor => Division::Floor,
    });
    reading.dialect = file.dialect.as_ref().map(|key| match key {
        DialectKey::Book => Dialect::Book,
        DialectKey::BookVars => Dialect::BookVars,
        DialectKey::Notes => Dialect::Notes,
    });
    reading.loop_test = file.r#loop.as_ref().map(|key| match key {
        LoopKey::Lt => LoopTest::Below,
        LoopKey::Le => LoopTest::UpTo,
    });
    reading
}

fn located<T>(spanned: Spanned<T>) -> Located<T> {
    Located { span: spanned.span().into(), value: spanned.into_inner() }
}

/// The parser speaks of fields, and lists every key that it knows.
fn reworded(error: &toml::de::Error) -> Diagnostic {
    let (span, message) = (error.span().map(Span::from).unwrap_or_default(), error.message());
    let span = Span::new(span.start.saturating_sub(usize::from(span.is_empty())), span.end);
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let error = match &quoted[..] {
        [word, known @ ..] if message.starts_with("unknown") => {
            let what = if message.starts_with("unknown field") { "key" } else { "choice" };
            Diagnostic::error(format!("there is no {what} `{word}` here")).suggest(
                nearest(word, known.iter().copied()),
                format!("the {what}s here are {}", known.join(", ")),
            )
        }
        _ if message.contains("nonzero") => {
            Diagnostic::error("a limit must be a whole number from 1 up")
        }
        _ => Diagnostic::error(message)
            .help("an assignment is TOML: text goes in quotes, as in `W = \"1..127\"`"),
    };
    error.at(span)
}

fn amount(given: Option<Spanned<f64>>, default: f64) -> Result<Located<f64>, Diagnostic> {
    let amount = given.map_or(Located::nowhere(default), located);
    match (0.0..1e9).contains(&amount.value) {
        true => Ok(amount),
        false => Err(Diagnostic::error("this must be a number from 0 up").at(amount.span)),
    }
}

/// `cards` has a list of values for each card.
fn input(key: &str, values: &Any) -> Result<Located<WrittenInput>, Diagnostic> {
    let span = values.span().into();
    if values.get_ref().is_bool() {
        let error = Diagnostic::error(format!("`{key}` stands among the inputs"));
        return Err(error
            .help("a key of the whole assignment goes above the first table")
            .at(span));
    }
    let (name, lists) = match (key, values.get_ref()) {
        ("cards" | "input" | "machine:cards", toml::Value::Array(cards)) => {
            let variable = (key != "machine:cards").then(|| key.into());
            (Name { variable, part: Some(Input::Card) }, cards.iter().collect())
        }
        (_, values) => (Name::input(key).map_err(|error| error.at(span))?, vec![values]),
    };
    let parse =
        |list: &toml::Value| Values::parse(&list.to_string().replace(['"', '\'', '[', ']'], ""));
    let values =
        lists.into_iter().map(parse).collect::<Result<_, _>>().map_err(|error| error.at(span))?;
    Ok(Located { value: WrittenInput { name, values }, span })
}

fn case(table: CaseTable, count: usize, default_points: f64) -> Result<WrittenCase, Diagnostic> {
    let mut case = WrittenCase {
        name: table.name.unwrap_or_else(|| format!("case {count}")),
        set: Vec::new(),
        cards: table.input.as_ref().map(numbers).transpose()?.unwrap_or_default(),
        expect: Vec::new(),
        points: amount(table.points, default_points)?.value,
    };
    for (name, value) in table.set {
        case.set.push((name, number(value.get_ref(), &value)?));
    }
    for (name, value) in table.expect {
        let name = Name::output(&name).map_err(|error| error.at(value.span().into()))?;
        let is_list = value.get_ref().is_array();
        let value = if is_list {
            Value::Array(numbers(&value)?)
        } else {
            Value::Number(number(value.get_ref(), &value)?)
        };
        case.expect.push((name, value));
    }
    if let Some(output) = table.output {
        let name = Name { variable: None, part: Some(Output::Printed) };
        case.expect.push((name, Value::Array(numbers(&output)?)));
    }
    Ok(case)
}

fn numbers(list: &Any) -> Result<Vec<Number>, Diagnostic> {
    let items =
        list.get_ref().as_array().map_or(std::slice::from_ref(list.get_ref()), Vec::as_slice);
    items.iter().map(|item| number(item, list)).collect()
}

fn number(value: &toml::Value, place: &Any) -> Result<Number, Diagnostic> {
    let parsed = value
        .as_bool()
        .map(|truth| i64::from(truth).into())
        .or_else(|| value.to_string().parse().ok());
    parsed.ok_or_else(|| {
        Diagnostic::error(format!("{value} is not a number")).at(place.span().into())
    })
}
