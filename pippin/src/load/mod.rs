//! Takes a document through whichever stages lie between its language and a machine.

mod loaded;
mod options;

pub(crate) use loaded::{Loaded, OpeningStore};
pub(crate) use options::{LoadOptions, LoadOptions as Recipe, Reading};

use std::path::Path;
use std::sync::Arc;

use pippin_asm::{
    Diagnostic, Diagnostics, Image, Language, Program, Role, Symbol, fortran, ibm650, pippin,
    pseudo,
};
use pippin_compiler::{self as compiler, Mode};
use pippin_vm::{Number, Place};

use crate::document::Document;
use crate::failure::{Exit, Failure, Result};
use crate::target::Target;
use crate::values;

/// Loads for the target of the options, or else for the document's own.
pub(crate) fn load(document: &Arc<Document>, options: &LoadOptions) -> Result<Loaded> {
    let has_resident =
        options.resident.is_some() && document.targets().contains(&Target::Ibm650Float);
    let own = if has_resident { Target::Ibm650Float } else { document.targets()[0] };
    let target = options.target.unwrap_or(own);
    let blame = |failure| Failure { target: Some(target), ..failure };
    options::check(document, options, target).map_err(|error| blame(error.into()))?;

    let mut report = Diagnostics::default();
    let is_compiled = document.is_source() && target.compiled().is_some();
    let written = (!is_compiled).then(|| assemble(document, options, &mut report)).flatten();
    if report.has_errors() {
        return Err(blame(Failure::within(document, Exit::ProgramAtFault, report.finish())));
    }
    let options = LoadOptions { target: Some(target), ..options.clone() };
    finish(document, written.map(Arc::new), options, report).map_err(blame)
}

/// As [`load`], but with no target given it goes on to an abler one if the program or its `cards` need to.
pub(crate) fn load_where_it_fits(
    document: &Arc<Document>,
    options: &LoadOptions,
    cards: Option<&[Number]>,
) -> Result<Loaded> {
    let may_move = matches!(document.language, Language::Js | Language::Pseudo)
        && options.target.is_none()
        && options.mode != Mode::Literal;
    if !may_move {
        return load(document, options);
    }
    let attempt = |options: &LoadOptions| {
        let loaded = load(document, options)?;
        let cards = cards.unwrap_or(loaded.program.cards()).iter().filter(|c| c.has_fraction());
        let misfit = cards.filter_map(|card| loaded.target.holds(*card).err()).next();
        match misfit.filter(|_| loaded.named_program().may_read_cards()) {
            Some(misfit) => Err(Failure::call(Diagnostic::error(format!("the card {misfit}")))),
            None => Ok(loaded),
        }
    };
    let mut refusal = match attempt(options) {
        Ok(loaded) => return Ok(loaded),
        Err(refusal) => refusal,
    };
    for &target in &document.targets()[1..] {
        match attempt(&LoadOptions { target: Some(target), ..options.clone() }) {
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

/// The program for the machine whose language it is written in.
fn assemble(
    document: &Document,
    options: &LoadOptions,
    report: &mut Diagnostics,
) -> Option<Program> {
    let (source, reading) = (&document.source, options.reading);
    match document.language {
        Language::Pippin => {
            let listing = pippin::read(source, report)?;
            let program = pippin::assemble(&listing, report)?;
            pippin::lint(&listing, &program, report);
            Some(program)
        }
        Language::Pseudo => {
            let mut deck = pseudo::Options::default();
            (deck.dialect, deck.loop_test) = (reading.dialect, reading.loop_test);
            pseudo::assemble(&pseudo::read(source, deck, report)?, report)
        }
        Language::Drum => {
            let mut listing = ibm650::read(source, report)?;
            listing.start = options.start.or(listing.start);
            ibm650::assemble(&listing, options.resident.as_ref(), report)
        }
        _ => {
            let listing = fortran::read(source, report)?;
            fortran::lint(&listing, source, report);
            fortran::assemble(&listing, report)
        }
    }
}

/// Replaces the opening stores, translates for the target, and gives the starting values.
///
/// `written` is the assembled program, unless the document is source to be compiled.
fn finish(
    document: &Arc<Document>,
    written: Option<Arc<Program>>,
    options: LoadOptions,
    mut report: Diagnostics,
) -> Result<Loaded> {
    let target = options.target.unwrap_or(document.targets()[0]);
    let mut compiling = compiler::Options::new(target.compiled().unwrap_or_default(), options.mode);
    compiling.language = document.language;
    compiling.resident.clone_from(&options.resident);
    compiling.repairs.clone_from(&options.repairs);
    compiling.given = options.given.iter().map(|name| values::flat_name(document, name)).collect();

    let (mut program, mut opening_stores) = (written.as_deref().cloned(), Vec::new());
    if let Some(program) = &mut program {
        if let (Image::Pippin(image), Some(division)) =
            (&mut program.image, options.reading.division)
        {
            image.division = division;
        }
        opening_stores = replace_opening_stores(document, program, &options.given);
    }
    let compiled = match &mut program {
        None => compiler::compile(&document.source, &compiling, &mut report),
        Some(deck) if target != document.targets()[0] => {
            name_bare_cells(deck, &options);
            compiler::lower_deck(deck, &compiling, &mut report)
        }
        Some(Program { image: Image::Pseudo(deck), .. }) => {
            for decimal in &deck.decimals {
                let misfit = target.holds(decimal.value).err().map(|misfit| misfit.to_string());
                let error = Diagnostic::error(misfit.unwrap_or_default());
                report.add(decimal.span, error.help("use `--target ibm650-float`"));
            }
            None
        }
        Some(_) => None,
    };
    let program = compiled.as_ref().map(|compiled| compiled.program.clone()).or(program);
    let Some(program) = program.filter(|_| !report.has_errors()) else {
        return Err(Failure::within(document, Exit::ProgramAtFault, report.finish()));
    };
    let outline = match &compiled {
        _ if !document.is_source() => None,
        Some(compiled) => Some(compiled.outline.clone()),
        None => compiler::outline(&document.source, &compiling),
    };
    if written.is_none() {
        let names = outline.iter().flat_map(|outline| &outline.disarmed);
        opening_stores = names.map(|name| OpeningStore::in_source(name)).collect();
    }
    opening_stores.sort_by(|a, b| a.name.cmp(&b.name));

    let settings = options.settings.clone();
    let mut loaded = Loaded {
        document: document.clone(),
        target,
        program,
        compiled,
        outline,
        values: Vec::new(),
        opening_stores,
        options,
        written,
        report,
    };
    if loaded.overrides_division() {
        let note =
            "`@division floor` is ignored, since DIV rounds toward zero on the machine chosen";
        loaded.report.push(Diagnostic::note(note));
    }
    settings.iter().try_for_each(|setting| loaded.set(setting))?;
    Ok(loaded)
}

fn replace_opening_stores(
    document: &Document,
    program: &mut Program,
    given: &[String],
) -> Vec<OpeningStore> {
    let cells: Vec<usize> =
        given.iter().filter_map(|name| values::cell(document, program, name).ok()).collect();
    let stores = if cells.is_empty() { Vec::new() } else { program.disarm_opening_stores(&cells) };
    let line = |address| Some(document.source.line(program.at(address)?.span));
    let store = |store: pippin_asm::OpeningStore| OpeningStore {
        name: program.name_of(Place::Cell(store.cell)),
        line: line(store.address),
        value: store.value,
        copied_at_line: store.copied_at.and_then(line),
    };
    stores.into_iter().map(store).collect()
}

/// Only a deck's named cells can be found on the drum, so each that is asked for by number gets a name.
fn name_bare_cells(deck: &mut Program, options: &LoadOptions) {
    let settings = options.settings.iter().map(|setting| &setting.name);
    for name in settings.chain(&options.given).chain(&options.wanted) {
        if let (Image::Pseudo(_), Ok(address)) = (&deck.image, values::named_cell(deck, name))
            && !deck.symbols.iter().any(|symbol| symbol.cells().contains(&address))
        {
            let name = deck.address_text(address);
            deck.symbols.push(Symbol { name, address, length: None, role: Role::Spare });
        }
    }
}
