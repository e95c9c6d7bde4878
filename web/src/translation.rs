//! The code that the page shows for each target, and its derivation.

use pippin_asm::{Diagnostic, Placed};
use pippin_workbench::explanation::Explanation;
use pippin_workbench::{Capability, Loaded, Result, Target, json, load};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::program::Program;

pub(super) fn compile(program: Program) -> Result<Value> {
    let document = program.document()?;
    let column = |&target: &Target| {
        let loaded = load(&document, &program.options(&document, target));
        let diagnostics =
            loaded.as_ref().map_or_else(|failure| failure.diagnostics.clone(), Loaded::diagnostics);
        json!({
            "target": target,
            "code": loaded.as_ref().ok().map(|loaded| loaded.program.code.iter().map(|placed| line(loaded, placed)).collect::<Vec<_>>()),
            "instructions": loaded.as_ref().map_or(0, |loaded| loaded.program.instructions()),
            "formats": target.formats(),
            "diagnostics": json::messages(&diagnostics, Some(&document)),
        })
    };
    let columns: Vec<Value> = document.targets().iter().map(column).collect();
    Ok(
        json!({"kind": document.kind(), "extension": document.extension(), "isSource": document.is_source(), "columns": columns}),
    )
}

fn line(loaded: &Loaded, placed: &Placed) -> Value {
    let program = &loaded.program;
    let label = program
        .labels
        .iter()
        .find(|(_, at)| *at == placed.address && !loaded.target.can(Capability::LabelInstructions));
    json!({
        "address": program.address_text(placed.address),
        "label": label.map(|(name, _)| name),
        "text": placed.text,
        "line": (!placed.span.is_empty()).then(|| loaded.document.source.line(placed.span)),
    })
}

#[derive(Deserialize)]
pub(super) struct Explain {
    program: Program,
    target: Target,
    step: usize,
}

pub(super) fn explain(Explain { program, target, step }: Explain) -> Result<Value> {
    let document = program.document()?;
    let loaded = load(&document, &program.options(&document, target))?;
    let explanation = Explanation::new(&loaded);
    let steps = explanation
        .ok_or_else(|| Diagnostic::note("This runs as it is, so no rule translates it."))??
        .steps;
    let index = step.min(steps.len() - 1);
    Ok(json!({"count": steps.len(), "index": index, "step": steps[index]}))
}
