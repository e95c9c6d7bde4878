//! An assignment made ready for grading: its defaults settled, and its mistakes found.

use std::sync::Arc;

use pippin_asm::{Diagnostic, Image, Role, Span, pippin};
use pippin_vm::pippin::Op;
use pippin_vm::{Number, Place};

use super::assignment::{Assignment, Located};
use super::mechanical::Key;
use super::oracle::Oracle;
use super::space::{Axis, CARD, Space, Values};
use super::subject::{Inlet, PRINTED, Subject};
use super::warnings::uses;
use crate::document::Document;
use crate::failure::{Exit, Failure, Result};
use crate::load::{Loaded, Recipe, load, load_where_it_fits};
use crate::target::Target;

/// The size of a sample on PIPPIN, and on the slower machines.
const SAMPLE: [u64; 2] = [200_000, 20_000];

pub(crate) struct Exam {
    pub(super) assignment: Assignment,
    pub(super) target: Target,
    pub(super) proof: Option<Proof>,
}

/// All that comes of having a reference.
pub(super) struct Proof {
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    pub(super) space: Space,
    pub(super) oracle: Oracle,
    pub(super) key: Option<Key>,
}

/// Whatever is wrong with a reference is the teacher's to mend.
fn teachers(failure: Failure) -> Failure {
    Failure { exit: Exit::CallAtFault, ..failure }
}

impl Exam {
    pub(crate) fn new(assignment: Assignment) -> Result<Self> {
        let reference = assignment.reference.clone();
        let target = match (assignment.target, &reference) {
            (Some(target), _) => target,
            (_, Some(reference)) => {
                load_where_it_fits(&reference.value, &Recipe::default()).map_err(teachers)?.target
            }
            _ => Target::Pippin,
        };
        let mut exam = Self { assignment, target, proof: None };
        exam.check_values_fit()?;
        match reference {
            Some(reference) => exam.proof = exam.prepare(&reference)?,
            None => exam.check_without_reference()?,
        }
        let points = &exam.assignment.mechanical_points;
        if points.value > 0.0 && exam.proof.as_ref().is_none_or(|proof| proof.key.is_none()) {
            let error = Diagnostic::error("no translation could earn the points for `mechanical`");
            let help = "it needs `target = \"pippin\"`, and a reference in source that fits PIPPIN";
            return Err(exam.assignment.mistake(points.span, error.help(help)));
        }
        Ok(exam)
    }

    /// Only a machine that rounds is allowed any.
    pub(super) fn tolerance(&self) -> f64 {
        match self.target {
            Target::Pippin | Target::Ibm650 => 0.0,
            Target::Ibm650Float => self.assignment.tolerance.unwrap_or(1e-6),
            Target::Fortran => self.assignment.tolerance.unwrap_or(2e-3),
        }
    }

    /// Loads a program so that these inputs can be given to it.
    pub(super) fn load(
        &self,
        document: &Arc<Document>,
        recipe: &Recipe,
        inputs: &[String],
    ) -> Result<Loaded> {
        let given = if self.assignment.opening_stores { inputs.to_vec() } else { Vec::new() };
        load(document, &Recipe { given, ..recipe.clone() })
    }

    fn check_without_reference(&self) -> Result<()> {
        let assignment = &self.assignment;
        let first_input = assignment.inputs.iter().flatten().next().map(|axis| axis.span);
        let needy = first_input
            .or((assignment.correct_points.value > 0.0).then_some(assignment.correct_points.span));
        let error = match (needy, &assignment.cases[..]) {
            (Some(_), _) => "this needs a reference to compare with",
            (_, []) => "the assignment has neither a reference nor a case",
            _ => return Ok(()),
        };
        let error =
            Diagnostic::error(error).help("add `reference = \"answer.js\"` above the first table");
        Err(assignment.mistake(needy.unwrap_or_default(), error))
    }

    fn check_values_fit(&self) -> Result<()> {
        let axes = self.assignment.inputs.iter().flatten();
        let axes = axes.map(|axis| (axis.span, axis.value.name == CARD, axis.value.values.edges()));
        let cases = self.assignment.cases.iter().map(|Located { value: case, span }| {
            let has_cards =
                !case.cards.is_empty() || case.expect.iter().any(|(name, _)| name == PRINTED);
            (
                *span,
                has_cards,
                case.set
                    .iter()
                    .map(|(_, value)| *value)
                    .chain(case.cards.iter().copied())
                    .chain(case.expect.iter().flat_map(|(_, value)| value.numbers()).copied())
                    .collect(),
            )
        });
        let outputs = self
            .assignment
            .outputs
            .iter()
            .map(|output| (output.span, output.value == PRINTED, Vec::new()));
        for (span, has_cards, values) in axes.chain(cases).chain(outputs) {
            let error = match values
                .into_iter()
                .filter_map(|value| self.target.holds(value).err())
                .max_by_key(|misfit| misfit.value.abs())
            {
                _ if has_cards && self.target == Target::Pippin => {
                    "PIPPIN cannot read cards or print".into()
                }
                Some(misfit) => misfit.to_string(),
                None => continue,
            };
            return Err(self
                .assignment
                .mistake(span, Diagnostic::error(error).help("change this, or the target")));
        }
        Ok(())
    }

    /// `None` if the reference serves only to check the cases.
    fn prepare(&self, reference: &Located<Arc<Document>>) -> Result<Option<Proof>> {
        let (assignment, document) = (&self.assignment, &reference.value);
        let is_source = document.is_source();
        let wants_acc = assignment
            .outputs
            .iter()
            .map(|output| &output.value)
            .chain(
                assignment
                    .cases
                    .iter()
                    .flat_map(|case| case.value.expect.iter().map(|(name, _)| name)),
            )
            .any(|name| name.eq_ignore_ascii_case("ACC"));
        let is_wide = is_source && self.target == Target::Pippin && !wants_acc;
        let reading = if is_source { Recipe::default() } else { assignment.reading.clone() };
        let target = match self.target {
            _ if is_wide => Target::Ibm650,
            Target::Fortran if !document.targets().contains(&Target::Fortran) => {
                Target::Ibm650Float
            }
            target => target,
        };
        let recipe = Recipe { target: Some(target), ..reading };
        let plain = load(document, &recipe).map_err(teachers)?;
        self.check_cases(&plain, &recipe)?;

        let axes = assignment.inputs.clone().unwrap_or_else(|| own_inputs(&plain));
        let inputs: Vec<String> = axes.iter().map(|axis| axis.value.name.clone()).collect();
        let outputs = self.outputs(&plain, reference.span)?;
        let cards =
            if inputs.iter().any(|name| name == CARD) { &[][..] } else { plain.program.cards() };
        let subject = |loaded| Subject::new(loaded, &inputs, &outputs, cards);
        let judge = subject(self.load(document, &recipe, &inputs).map_err(teachers)?).map_err(
            |(index, mut error)| {
                error.message = error.message.replace("the program", "the reference");
                assignment.mistake(
                    assignment.outputs.get(index).map_or(reference.span, |output| output.span),
                    error,
                )
            },
        )?;
        for (index, (Located { value: axis, span }, inlet)) in
            axes.iter().zip(&judge.inlets).enumerate()
        {
            if let (Inlet::Nowhere, Err(mut error)) = (inlet, plain.cell(&axis.name)) {
                error.message = error.message.replace("the program", "the reference");
                return Err(assignment.mistake(*span, error));
            } else if *inlet != Inlet::Card && judge.inlets[..index].contains(inlet) {
                return Err(assignment.mistake(
                    *span,
                    Diagnostic::error(format!("the input `{}` is given twice", axis.name)),
                ));
            }
        }
        let is_idle = |output: &&Located<String>| {
            plain.cell(&output.value).is_ok() && !uses(&plain, &output.value)
        };
        if let Some(Located { value, span }) = assignment.outputs.iter().find(is_idle) {
            return Err(assignment.mistake(
                *span,
                Diagnostic::error(format!("the reference never uses the output `{value}`")),
            ));
        }
        if inputs.is_empty()
            && !assignment.cases.is_empty()
            && judge.runner().run(&[], assignment.max_steps).is_err()
        {
            return Ok(None);
        }

        let translate = || {
            subject(self.load(document, &Recipe::for_target(Target::Pippin), &inputs).ok()?).ok()
        };
        let translation = is_wide.then(translate).flatten();
        let oracle = Oracle {
            judge,
            is_wide,
            translation,
            strict: assignment.strict,
            max_steps: assignment.max_steps.max(100_000),
        };
        let key = (is_source && self.target == Target::Pippin)
            .then(|| Key::new(&plain, &inputs))
            .flatten();
        let axes = axes.into_iter().map(|axis| axis.value).collect();
        let space = Space::new(
            axes,
            assignment.max_inputs,
            SAMPLE[usize::from(self.target != Target::Pippin)],
        );
        Ok(Some(Proof { inputs, outputs, space, oracle, key }))
    }

    fn check_cases(&self, reference: &Loaded, recipe: &Recipe) -> Result<()> {
        for Located { value: case, span } in &self.assignment.cases {
            let unknown = case.set.iter().find_map(|(name, _)| reference.cell(name).err());
            let problem = match (unknown, self.try_case(case, &reference.document, recipe)) {
                (Some(error), _) => error.message,
                (_, Err(failure)) => failure.reason().into(),
                (_, Ok((false, example))) => example.to_string(),
                (_, Ok((true, _))) => continue,
            };
            let error =
                Diagnostic::error(format!("the reference fails \"{}\": {problem}", case.name));
            return Err(self
                .assignment
                .mistake(*span, error.help("mend the case, or the reference")));
        }
        Ok(())
    }

    /// Unless they are given: the printed numbers, or else the one variable that is assigned.
    fn outputs(&self, reference: &Loaded, span: Span) -> Result<Vec<String>> {
        if !self.assignment.outputs.is_empty() {
            return Ok(self.assignment.outputs.iter().map(|output| output.value.clone()).collect());
        }
        let assigned = match (&reference.program.image, &reference.outline) {
            (_, Some(outline)) if !outline.prints => outline.assigned.clone(),
            (Image::Pippin(image), _) => {
                let stores = image
                    .code()
                    .iter()
                    .filter(|[code, at]| *code == Op::Sto as u8 && !(132..136).contains(at));
                let cells: std::collections::BTreeSet<usize> =
                    stores.map(|[_, at]| usize::from(*at)).collect();
                cells.into_iter().map(|at| reference.program.name_of(Place::Cell(at))).collect()
            }
            _ => vec![PRINTED.into()],
        };
        if assigned.len() == 1 {
            return Ok(assigned);
        }
        let first = assigned.first().map_or("ACC", String::as_str);
        let how = if self.assignment.file.is_some() {
            format!("outputs = [\"{first}\"]")
        } else {
            format!("--outputs {first}")
        };
        let assigned = if assigned.is_empty() { "nothing".into() } else { assigned.join(", ") };
        let error = Diagnostic::error(format!(
            "the reference assigns {assigned}, so it is not clear what the answer is"
        ));
        Err(self.assignment.mistake(span, error.help(format!("say which, as in `{how}`"))))
    }
}

/// What the reference reads before it assigns it, over every byte value.
pub(super) fn own_inputs(reference: &Loaded) -> Vec<Located<Axis>> {
    let program = &reference.program;
    let mut names: Vec<String> = match &reference.outline {
        Some(outline) => outline.inputs.iter().map(|input| input.name.clone()).collect(),
        None => {
            // A named cell with a value of its own, such as `one: 1`, is a constant.
            let is_constant = |at: usize| {
                at >= 132 && program.machine().read(Place::Cell(at)) != Some(Number::ZERO)
            };
            let cells = pippin::inputs(program);
            let symbols = program
                .symbols
                .iter()
                .filter(|s| s.role == Role::Variable && cells.contains(&s.address));
            symbols
                .filter(|symbol| !is_constant(symbol.address))
                .map(|symbol| symbol.name.clone())
                .collect()
        }
    };
    names.sort();
    names.into_iter().map(|name| Located::nowhere(Axis { name, values: Values::bytes() })).collect()
}
