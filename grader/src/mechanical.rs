//! Decides whether a submission is the rule-by-rule translation of the reference.
//!
//! Both are first brought to a form without label names, opening stores or final HLT. Temporaries
//! are compared by what they carry: each read must be reached by the same stores on both sides.

use std::collections::BTreeSet;

use pippin_asm::{Image, Program, Role};
use pippin_compiler::{Mode, Repair};
use pippin_vm::pippin::{FIRST_VARIABLE, Instruction, Op};
use pippin_workbench::{Loaded, Target, load};
use serde::Serialize;

/// The first place where a submission leaves the rules.
#[derive(Clone, Serialize)]
pub(crate) struct Departure {
    /// In the submission.
    pub(crate) line: Option<usize>,
    pub(crate) found: Option<String>,
    pub(crate) expected: Option<String>,
    pub(crate) rule: Option<String>,
    pub(crate) message: String,
}

/// The translations that count: the printed rules, with any choice of the repairs.
pub(crate) struct Key {
    translations: Vec<(Loaded, Vec<Step>)>,
    variables: Vec<String>,
    inputs: Vec<String>,
}

struct Step {
    op: Op,
    operand: Operand,
    /// Its index in the program as written.
    index: usize,
}

#[derive(Clone, PartialEq)]
enum Operand {
    None,
    Value(u8),
    /// With the index, if it is an array.
    Variable(usize, usize),
    Temporary(u8),
    Target(usize),
    /// A byte of an instruction, which is named as a jump's target is.
    Code(usize, u8),
}

/// The kinds of departure. A missing instruction also moves the jumps, so those are looked at later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Difference {
    Instruction,
    Jump,
    Temporary,
}

impl Key {
    /// `None` unless the reference is source that some choice of rules translates.
    pub(crate) fn new<'a>(
        reference: &Loaded,
        inputs: impl Iterator<Item = &'a str>,
    ) -> Option<Self> {
        let own = reference.program.symbols.iter().filter(|symbol| symbol.role == Role::Variable);
        let variables = own.map(|symbol| symbol.name.clone()).collect();
        let mut key = Self {
            translations: Vec::new(),
            variables,
            inputs: inputs.map(String::from).collect(),
        };
        let translate = |choice: u32| {
            let repairs = (0..)
                .zip(Repair::ALL)
                .filter(|(bit, _)| choice >> bit & 1 == 1)
                .map(|(_, r)| *r)
                .collect();
            let mut options = reference.options.same_meaning_on(Target::Pippin);
            (options.mode, options.repairs) = (Mode::Literal, repairs);
            load(&reference.document, &options).ok()
        };
        let all = (1 << Repair::ALL.len()) - 1;
        // Most references need no repair, and then every choice gives the same code.
        let image = |choice| Some(translate(choice)?.program.image.clone());
        let least = if image(all).is_some_and(|own| Some(own) == image(0)) { all } else { 0 };
        for loaded in (least..=all).rev().filter_map(translate) {
            if key.translations.iter().all(|(known, _)| known.program.image != loaded.program.image)
            {
                let steps = key.steps(&loaded.program);
                key.translations.push((loaded, steps));
            }
        }
        (!key.translations.is_empty()).then_some(key)
    }

    /// The length of the translation that has every repair.
    pub(crate) fn instructions(&self) -> Option<usize> {
        self.translations.first().map(|(loaded, _)| loaded.program.instructions())
    }

    /// `None` if the submission, as written, is one of the translations.
    pub(crate) fn departure(&self, submission: &Loaded) -> Option<Departure> {
        let steps = self.steps(&submission.program);
        let differences: Vec<_> = self
            .translations
            .iter()
            .map(|(_, wanted)| first_difference(wanted, &steps))
            .collect::<Option<_>>()?;
        let (nearest, (difference, at)) =
            differences.into_iter().enumerate().rev().max_by_key(|(_, first)| *first)?;
        let (translation, wanted) = &self.translations[nearest];

        let text = |loaded: &Loaded, steps: &[Step]| {
            steps.get(at).map(|step| loaded.program.code[step.index].text.clone())
        };
        let (found, expected) = (text(submission, &steps), text(translation, wanted));
        let last = submission.program.code.len().saturating_sub(1);
        let line = submission.line_at(2 * steps.get(at).map_or(last, |step| step.index));
        let origin = wanted.get(at).and_then(|step| {
            translation.compiled.as_ref()?.derivation.as_ref()?.origin(step.index)
        });
        let rule = origin.map(|origin| format!("{} for `{}`", origin.rule, origin.phrase));
        let (place, by) =
            (format!("line {}", line.unwrap_or(1)), rule.as_deref().unwrap_or("the rules"));
        let message = match (&found, &expected, difference) {
            (Some(found), Some(_), Difference::Jump) => {
                let target = if let Operand::Target(target) = wanted[at].operand {
                    steps.get(target)
                } else {
                    None
                };
                let line = target.and_then(|step| submission.line_at(2 * step.index));
                let target = line.map_or("the end".into(), |line| format!("line {line}"));
                format!("{place} has `{found}`, but {by} jumps to {target}")
            }
            (Some(found), Some(_), Difference::Temporary) => {
                format!("{place} has `{found}`, but {by} stored that value in another cell")
            }
            (Some(found), Some(expected), _) => {
                format!("{place} has `{found}`, but {by} gives `{expected}`")
            }
            (Some(found), None, _) => {
                format!("{place} has an extra `{found}`, after the end of the rules' code")
            }
            (None, expected, _) => {
                format!("the code ends at {place}, but {by} gives `{}` next", expected.as_deref()?)
            }
        };
        Some(Departure { line, found, expected, rule, message })
    }

    fn steps(&self, program: &Program) -> Vec<Step> {
        let Image::Pippin(image) = &program.image else { return Vec::new() };
        let code = image.decoded();
        let inputs: Vec<usize> = self
            .inputs
            .iter()
            .filter_map(|name| Some(program.find(name).first()?.address))
            .collect();
        let opening = program.clone().disarm_opening_stores(&inputs);
        let mut kept: Vec<usize> = (0..code.len())
            .filter(|i| !opening.iter().any(|store| store.code.contains(i)))
            .collect();
        kept.pop_if(|last| code[*last].op == Op::Hlt);

        let variable = |address: u8| {
            let symbol =
                program.symbols.iter().find(|own| own.cells().contains(&address.into()))?;
            let mut names = self.variables.iter();
            let exact = names.clone().position(|own| *own == symbol.name);
            let index =
                exact.or_else(|| names.position(|own| own.eq_ignore_ascii_case(&symbol.name)));
            Some(Operand::Variable(index?, usize::from(address) - symbol.address))
        };
        let step_at = |address: u8| kept.partition_point(|&kept| 2 * kept < address.into());
        // The number that a call stores in a jump is an address.
        let plants_return = |index: usize| {
            let store = code.get(index + 1).filter(|own| own.op == Op::Sto);
            store
                .and_then(|own| code.get(usize::from(own.operand) / 2))
                .is_some_and(|own| own.op.jumps())
        };
        let step = |&index: &usize| {
            let Instruction { op, immediate, operand } = code[index];
            let operand = match op {
                _ if !op.has_operand() => Operand::None,
                _ if op.jumps() || immediate && plants_return(index) => {
                    Operand::Target(step_at(operand))
                }
                _ if immediate => Operand::Value(operand),
                _ if usize::from(operand) < FIRST_VARIABLE => {
                    Operand::Code(step_at(operand & !1), operand & 1)
                }
                _ => variable(operand).unwrap_or(Operand::Temporary(operand)),
            };
            Step { op, operand, index }
        };
        kept.iter().map(step).collect()
    }
}

fn first_difference(wanted: &[Step], got: &[Step]) -> Option<(Difference, usize)> {
    let difference = |at: usize| match (wanted.get(at), got.get(at)) {
        (Some(a), Some(b)) if a.op == b.op => match (&a.operand, &b.operand) {
            (Operand::Temporary(_), Operand::Temporary(_)) => (a.op != Op::Sto
                && stores_reaching(wanted, at) != stores_reaching(got, at))
            .then_some(Difference::Temporary),
            (a, b) if a == b => None,
            (Operand::Target(_), Operand::Target(_)) => Some(Difference::Jump),
            _ => Some(Difference::Instruction),
        },
        _ => Some(Difference::Instruction),
    };
    (0..wanted.len().max(got.len())).filter_map(|at| Some((difference(at)?, at))).min()
}

/// The stores whose value the step at `read` can find in its temporary.
fn stores_reaching(steps: &[Step], read: usize) -> BTreeSet<usize> {
    let leads_to = |from: usize, to: usize| {
        steps[from].op.jumps() && steps[from].operand == Operand::Target(to)
            || from + 1 == to && !matches!(steps[from].op, Op::Jmp | Op::Hlt)
    };
    let is_store = |at: usize| steps[at].op == Op::Sto && steps[at].operand == steps[read].operand;
    let (mut seen, mut pending) = (BTreeSet::new(), vec![read]);
    while let Some(to) = pending.pop() {
        pending.extend(
            (0..steps.len())
                .filter(|&from| leads_to(from, to) && seen.insert(from) && !is_store(from)),
        );
    }
    seen.into_iter().filter(|&at| is_store(at)).collect()
}
