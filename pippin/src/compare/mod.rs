//! One program on every target: its code side by side, and what running it takes and gives.

mod alignment;
mod measure;
mod text;

pub(crate) use text::text;

use std::sync::Arc;

use pippin_compiler::Mode;
use pippin_vm::Number;
use serde::Serialize;

use crate::document::Document;
use crate::failure::Result;
use crate::json;
use crate::load::{Recipe, load};
use crate::target::Target;
use alignment::Row;
use measure::Measure;

#[derive(Serialize)]
pub(crate) struct Comparison {
    file: String,
    /// The targets that have a column of code in each row.
    targets: Vec<Target>,
    refusals: Vec<Refusal>,
    rows: Vec<Row>,
    runs: Vec<Measure>,
    agree: bool,
    /// That the results agree, or how and why they do not.
    conclusions: Vec<String>,
    diagnostics: Vec<json::Message>,
    #[serde(skip)]
    pub(crate) warnings: Vec<pippin_asm::Diagnostic>,
}

/// Why a target cannot take the program.
#[derive(Serialize)]
struct Refusal {
    target: Target,
    optimised: bool,
    reason: String,
}

impl Comparison {
    pub(crate) fn wants_cards(&self) -> bool {
        self.runs.iter().any(|run| matches!(run.outcome.fault, Some(("out-of-cards", _))))
    }

    /// The columns show the code of the recipe's mode. It fails only if no target takes the program.
    pub(crate) fn new(
        document: &Arc<Document>,
        recipe: &Recipe,
        cards: &[Number],
        max_steps: u64,
    ) -> Result<Self> {
        let (mut programs, mut refusals, mut last_failure) =
            (Vec::new(), Vec::<Refusal>::new(), None);
        let mut warnings = Vec::new();
        for &target in document.targets() {
            let plain = if recipe.mode == Mode::Literal && target == Target::Pippin {
                Mode::Literal
            } else {
                Mode::Repaired
            };
            for mode in [plain, Mode::Optimised].into_iter().take(if target.compiled().is_some() {
                2
            } else {
                1
            }) {
                let optimised = mode == Mode::Optimised;
                let resident = recipe.resident.clone().filter(|_| target == Target::Ibm650Float);
                match load(
                    document,
                    &Recipe { target: Some(target), mode, resident, ..recipe.clone() },
                ) {
                    Ok(loaded) => {
                        let new: Vec<_> = loaded
                            .diagnostics_for_run()
                            .into_iter()
                            .filter(|w| !warnings.contains(w))
                            .collect();
                        warnings.extend(new);
                        programs.push((loaded, optimised));
                    }
                    Err(failure) => {
                        if !refusals.last().is_some_and(|last| {
                            last.target == target && last.reason == failure.reason()
                        }) {
                            refusals.push(Refusal {
                                target,
                                optimised,
                                reason: failure.reason().into(),
                            });
                        }
                        last_failure = Some(failure);
                    }
                }
            }
        }
        if let Some(failure) = last_failure.filter(|_| programs.is_empty()) {
            return Err(failure);
        }
        let runs = measure::measure_all(&programs, cards, max_steps);
        let mut columns = Vec::new();
        for ((loaded, optimised), run) in programs.into_iter().zip(&runs) {
            if optimised == (recipe.mode == Mode::Optimised) || loaded.target.compiled().is_none() {
                let visits = run.visits(&loaded, cards);
                columns.push((loaded, visits));
            }
        }
        let (agree, conclusions) = measure::conclude(&runs);
        Ok(Self {
            file: document.name.clone(),
            targets: columns.iter().map(|(loaded, _)| loaded.target).collect(),
            rows: alignment::rows(&document.source, &columns),
            diagnostics: json::messages(&warnings, Some(document)),
            refusals,
            runs,
            agree,
            conclusions,
            warnings,
        })
    }
}
