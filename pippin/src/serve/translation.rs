//! The code that the page shows for each target, and its derivation.

use pippin_asm::{Diagnostic, Image, Language, Placed};
use serde::Deserialize;
use serde_json::{Value, json};

use super::program::Program;
use crate::explanation::Explanation;
use crate::failure::Result;
use crate::load::{Loaded, load};
use crate::target::Target;
use crate::{forms, json};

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
            "formats": forms::formats(target).iter().map(|format| forms::name(*format)).collect::<Vec<_>>(),
            "diagnostics": json::messages(&diagnostics, Some(&document)),
        })
    };
    let extension = match document.language {
        Language::Pippin => "pip",
        Language::Pseudo => "pc",
        Language::Drum => "650",
        Language::Fortran => "f",
        _ => "js",
    };
    let columns: Vec<Value> = document.targets().iter().map(column).collect();
    Ok(
        json!({"kind": document.kind(), "extension": extension, "isSource": document.is_source(), "columns": columns}),
    )
}

fn line(loaded: &Loaded, placed: &Placed) -> Value {
    let program = &loaded.program;
    // The pseudo-code's labels are instructions of their own.
    let label = program
        .labels
        .iter()
        .find(|(_, at)| *at == placed.address && !matches!(program.image, Image::Pseudo(_)));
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
    let compiled = loaded.compiled.as_ref().filter(|_| document.is_source());
    let compiled = compiled
        .ok_or_else(|| Diagnostic::note("This runs as it is, so no rule translates it."))?;
    let steps = Explanation::new(compiled, &document.source)?.steps;
    let index = step.min(steps.len() - 1);
    Ok(json!({"count": steps.len(), "index": index, "step": steps[index]}))
}
