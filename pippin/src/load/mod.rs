//! Takes a document through whichever stages lie between its language and a machine.

mod loaded;
mod recipe;

pub(crate) use loaded::Loaded;
pub(crate) use recipe::Recipe;

use std::path::Path;
use std::sync::Arc;

use pippin_asm::{Diagnostic, Diagnostics, Language, Program, fortran, ibm650, pippin, pseudo};
use pippin_compiler::{Compiled, Mode, Options, Outline, compile, lower_deck, outline};
use pippin_vm::Place;

use crate::document::Document;
use crate::failure::{Exit, Failure, Result};
use crate::target::Target;
use crate::values;

/// Loads for the recipe's target, or else for the document's own.
pub(crate) fn load(document: &Arc<Document>, recipe: &Recipe) -> Result<Loaded> {
    let has_resident =
        recipe.resident.is_some() && document.targets().contains(&Target::Ibm650Float);
    let own = if has_resident { Target::Ibm650Float } else { document.targets()[0] };
    let target = recipe.target.unwrap_or(own);
    let blame = |failure| Failure { target: Some(target), ..failure };
    recipe::check(document, recipe, target).map_err(|error| blame(error.into()))?;

    let mut report = Diagnostics::default();
    let mut findings = Findings::default();
    let Some((program, compiled)) = translate(document, recipe, target, &mut findings, &mut report)
    else {
        return Err(blame(Failure::within(document, Exit::ProgramAtFault, report.finish())));
    };
    findings.disarmed.sort();
    findings.disarmed.dedup();
    let mut loaded = Loaded {
        document: document.clone(),
        target,
        program,
        compiled,
        values: Vec::new(),
        shown: recipe.shown.clone(),
        dialect: findings.dialect,
        disarmed: findings.disarmed,
        outline: findings.outline,
        report,
    };
    for setting in &recipe.settings {
        loaded.set(setting).map_err(|error| blame(error.into()))?;
    }
    Ok(loaded)
}

/// As [`load`], but source with no target goes on to an abler one if it needs to.
pub(crate) fn load_where_it_fits(document: &Arc<Document>, recipe: &Recipe) -> Result<Loaded> {
    let first = load(document, recipe);
    let may_move = document.language == Language::Js
        && recipe.target.is_none()
        && recipe.mode != Mode::Literal;
    let Some(mut refusal) = first.as_ref().err().filter(|_| may_move).cloned() else {
        return first;
    };
    for &target in &Target::COMPILED[1..] {
        match load(document, &Recipe { target: Some(target), ..recipe.clone() }) {
            Ok(mut loaded) => {
                let note = format!("running on {target}, since {}", refusal.reason());
                let mut note = Diagnostic::note(note);
                note.help = refusal
                    .diagnostics
                    .iter()
                    .find_map(|found| found.help.clone().filter(|help| help.contains("`-O`")));
                loaded.report.push(note);
                return Ok(loaded);
            }
            // The same words again mean that the target is not the trouble.
            Err(failure) if failure.reason() == refusal.reason() => break,
            Err(failure) => refusal = failure,
        }
    }
    Err(refusal)
}

/// Reads an interpreter's image.
pub(crate) fn resident(path: &Path) -> Result<ibm650::Listing> {
    let (document, mut report) =
        (Document::open(path, Some(Language::Drum))?, Diagnostics::default());
    let listing = ibm650::read(&document.source, &mut report);
    listing.ok_or_else(|| Failure::within(&document, Exit::CallAtFault, report.finish()))
}

/// What comes to light on the way to a program.
#[derive(Default)]
struct Findings {
    dialect: Option<pseudo::Dialect>,
    disarmed: Vec<String>,
    outline: Option<Outline>,
}

fn translate(
    document: &Document,
    recipe: &Recipe,
    target: Target,
    findings: &mut Findings,
    report: &mut Diagnostics,
) -> Option<(Program, Option<Compiled>)> {
    let source = &document.source;
    let mut options = Options::new(target.compiled().unwrap_or_default(), recipe.mode);
    options.language = document.language;
    options.resident.clone_from(&recipe.resident);
    options.given.clone_from(&recipe.given);
    options.repairs.clone_from(&recipe.repairs);
    let mut disarm = |mut program: Program| {
        let cells: Vec<usize> =
            recipe.given.iter().filter_map(|name| values::cell(&program, name).ok()).collect();
        let stores = program.disarm_opening_stores(&cells);
        findings.disarmed =
            stores.iter().map(|store| program.name_of(Place::Cell(store.cell))).collect();
        program
    };
    let compiled = match document.language {
        Language::Pippin => {
            let mut listing = pippin::read(source, report)?;
            listing.division = recipe.division.unwrap_or(listing.division);
            let program = pippin::assemble(&listing, report)?;
            pippin::lint(&listing, &program, report);
            return Some((disarm(program), None));
        }
        Language::Pseudo => {
            let listing = pseudo::read(source, recipe.deck, report)?;
            findings.dialect = listing.dialect;
            let program = disarm(pseudo::assemble(&listing, report)?);
            if target == Target::Ibm650 {
                return Some((program, None));
            }
            lower_deck(&program, &options, report)?
        }
        Language::Drum => {
            let mut listing = ibm650::read(source, report)?;
            listing.start = recipe.start.or(listing.start);
            return Some((ibm650::assemble(&listing, recipe.resident.as_ref(), report)?, None));
        }
        Language::Fortran if target == Target::Fortran => {
            let listing = fortran::read(source, report)?;
            fortran::lint(&listing, source, report);
            let program = disarm(fortran::assemble(&listing, report)?);
            findings.outline = outline(source, &options);
            return Some((program, None));
        }
        _ => compile(source, &options, report)?,
    };
    findings.disarmed.extend_from_slice(&compiled.outline.disarmed);
    findings.outline = document.is_source().then(|| compiled.outline.clone());
    Some((compiled.program.clone(), Some(compiled)))
}
