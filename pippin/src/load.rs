//! Takes a document through whichever stages lie between its language and a machine.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use pippin_asm::{
    Diagnostic, Diagnostics, Language, Program, Role, Span, fortran, ibm650, pippin, pseudo,
};
use pippin_compiler::{Compiled, Mode, Options, Outline, Repair, compile, lower_deck, outline};
use pippin_vm::pippin::Division;
use pippin_vm::pseudo::LoopTest;
use pippin_vm::{Console, Number, Place};

use crate::document::Document;
use crate::failure::{Exit, Failure, Result};
use crate::target::Target;
use crate::values::{self, Setting};

/// How to read and translate a program.
#[derive(Clone, Default)]
pub(crate) struct Recipe {
    pub(crate) target: Option<Target>,
    pub(crate) mode: Mode,
    pub(crate) settings: Vec<Setting>,
    /// The inputs whose opening stores are to give way.
    pub(crate) given: Vec<String>,
    /// The repairs to make in spite of `--literal`.
    pub(crate) repairs: Vec<Repair>,
    pub(crate) deck: pseudo::Options,
    pub(crate) division: Option<Division>,
    pub(crate) start: Option<u16>,
    pub(crate) shown: Vec<usize>,
    pub(crate) resident: Option<ibm650::Listing>,
}

impl Recipe {
    pub(crate) fn for_target(target: Target) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    /// For a command that shows compiled code: the default is then a target that is compiled for.
    pub(crate) fn compiling(self, document: &Document) -> Self {
        let runs_directly = document.targets()[0].compiled().is_none();
        Self { target: self.target.or(runs_directly.then_some(Target::Ibm650Float)), ..self }
    }

    /// The flags that would have a file read in this way.
    pub(crate) fn reading_flags(&self) -> Vec<String> {
        let dialect = self.deck.dialect.map(|dialect| format!("--dialect={}", dialect.name()));
        let test = self
            .deck
            .loop_test
            .map(|test| if test == LoopTest::Below { "--loop=lt" } else { "--loop=le" });
        let division = self
            .division
            .filter(|division| *division == Division::Floor)
            .map(|_| "--division=floor");
        dialect.into_iter().chain(test.into_iter().chain(division).map(String::from)).collect()
    }
}

/// A program that is ready to run.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub(crate) document: Arc<Document>,
    pub(crate) target: Target,
    /// With the starting values in it.
    pub(crate) program: Program,
    /// What the compiler made, if it had a part.
    pub(crate) compiled: Option<Compiled>,
    /// What the program is like, if it is source.
    pub(crate) outline: Option<Outline>,
    /// The starting values, under the program's own names.
    pub(crate) values: Vec<(String, Number)>,
    /// The layout in which a numeric deck was read.
    pub(crate) dialect: Option<pseudo::Dialect>,
    /// The inputs whose opening stores gave way.
    pub(crate) disarmed: Vec<String>,
    /// The cells to report after a run.
    pub(crate) shown: Vec<usize>,
    pub(crate) report: Diagnostics,
}

/// Loads for the recipe's target, or else for the document's own.
pub(crate) fn load(document: &Arc<Document>, recipe: &Recipe) -> Result<Loaded> {
    let has_resident =
        recipe.resident.is_some() && document.targets().contains(&Target::Ibm650Float);
    let own = if has_resident { Target::Ibm650Float } else { document.targets()[0] };
    let target = recipe.target.unwrap_or(own);
    let blame = |failure| Failure { target: Some(target), ..failure };
    check_recipe(document, recipe, target).map_err(|error| blame(error.into()))?;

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

/// Refuses a combination of flags that cannot mean anything for this document.
fn check_recipe(document: &Document, recipe: &Recipe, target: Target) -> Result<(), Diagnostic> {
    let targets = document.targets();
    let (name, kind) = (&document.name, document.kind());
    if !targets.contains(&target) {
        let error = Diagnostic::error(format!("{name} is {kind}, which {target} cannot take"));
        return Err(error
            .help(format!("use `--target {}`, or give the language with `--from`", targets[0])));
    }
    if recipe.mode == Mode::Literal
        && (target != Target::Pippin || document.language != Language::Js)
    {
        let error = Diagnostic::error(
            "the handout's rules translate only its own language, and only to PIPPIN",
        );
        return Err(error.help("leave out `--literal`"));
    }
    if recipe.mode == Mode::Optimised && !document.is_source() {
        return Err(Diagnostic::error(format!("`-O` is for source, and {name} is {kind}")));
    }
    if recipe.mode == Mode::Optimised && target == Target::Fortran {
        return Err(Diagnostic::error("the FORTRAN machine runs a program as it is")
            .help("`-O` needs another `--target`"));
    }
    if recipe.resident.is_some() && target != Target::Ibm650Float {
        return Err(Diagnostic::error(format!("{target} has no drum for `--resident`"))
            .help("use `--target ibm650-float`"));
    }
    if recipe.start.is_some() && document.language != Language::Drum {
        return Err(Diagnostic::error(format!(
            "`--start` is for drum listings, and {name} is {kind}"
        )));
    }
    if recipe.division == Some(Division::Floor) && document.language != Language::Pippin {
        let error = Diagnostic::error(format!(
            "`--division floor` is for hand-written PIPPIN, and {name} is {kind}"
        ));
        return Err(error.help("in source, write `Math.floor(a / b)`"));
    }
    Ok(())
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
            let program = disarm(fortran::assemble(&fortran::read(source, report)?, report)?);
            findings.outline = outline(source, &options);
            return Some((program, None));
        }
        _ => compile(source, &options, report)?,
    };
    findings.disarmed.extend_from_slice(&compiled.outline.disarmed);
    findings.outline = document.is_source().then(|| compiled.outline.clone());
    Some((compiled.program.clone(), Some(compiled)))
}

impl Loaded {
    /// The cell that a user means by a name, be it the compiler's own.
    pub(crate) fn any_cell(&self, name: &str) -> Result<usize, Diagnostic> {
        match self.document.language {
            Language::Fortran => values::fortran_cell(&self.program, &self.document.source, name),
            _ => values::cell(&self.program, name),
        }
    }

    /// The cell that a user means by a name. In source, only the program's own variables have names.
    pub(crate) fn cell(&self, name: &str) -> Result<usize, Diagnostic> {
        let address = self.any_cell(name)?;
        let is_own =
            |s: &pippin_asm::Symbol| s.role == Role::Variable && s.cells().contains(&address);
        if self.is_source() && !self.program.symbols.iter().any(is_own) {
            return Err(values::unknown_name(&self.program, name));
        }
        Ok(address)
    }

    fn set(&mut self, Setting { name, value }: &Setting) -> Result<(), Diagnostic> {
        let address = self.cell(name)?;
        self.program.set(address, *value).map_err(|misfit| {
            let error = Diagnostic::error(format!("{name} = {misfit}"));
            match crate::faults::roomier_target(self, *value) {
                Some(target) => error.help(format!("use `--target {target}`")),
                None => error,
            }
        })?;
        if let Some(warning) = self.target.rounding(&format!("{name} ="), *value) {
            self.report.push(warning);
        }
        self.values.push((self.program.name_of(Place::Cell(address)), *value));
        Ok(())
    }

    /// Whether its names are a source program's, and not an assembly listing's.
    pub(crate) fn is_source(&self) -> bool {
        self.document.is_source()
    }

    /// Where each statement stands, in order. In assembly, each instruction is one.
    pub(crate) fn statements(&self) -> Vec<Span> {
        match self.compiled.as_ref().and(self.outline.as_ref()) {
            Some(outline) => outline.statements.clone(),
            None => {
                let spans = self.program.code.iter().map(|placed| placed.span);
                spans.filter(|span| !span.is_empty()).collect::<BTreeSet<_>>().into_iter().collect()
            }
        }
    }

    /// The warnings and notes of loading.
    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.report.clone().finish()
    }

    /// Those, and the warnings that matter only when the program is about to run.
    pub(crate) fn diagnostics_for_run(&self) -> Vec<Diagnostic> {
        let mut report = self.report.clone();
        if let Some(outline) = &self.outline {
            let given: Vec<&str> = self.values.iter().map(|(name, _)| &**name).collect();
            outline.warn_of_unset_inputs(&given, &mut report);
        }
        report.finish()
    }

    /// A console with these cards, or else the deck's own.
    pub(crate) fn console(&self, cards: Option<Vec<Number>>) -> Console {
        Console::with_cards(cards.unwrap_or_else(|| self.program.cards().to_vec()))
    }

    /// The source line of the instruction at an address.
    pub(crate) fn line_at(&self, address: usize) -> Option<usize> {
        let span = self.program.at(address)?.span;
        (!span.is_empty()).then(|| self.document.source.line(span))
    }
}
