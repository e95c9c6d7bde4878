//! A program that is ready to run, and what can be asked of it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use pippin_asm::{Diagnostic, Diagnostics, Image, Language, Program, Role, Span, Symbol, pseudo};
use pippin_compiler::{Compiled, Outline};
use pippin_vm::pippin::Division;
use pippin_vm::{Console, Number, Place};

use super::LoadOptions;
use crate::document::Document;
use crate::failure::Result;
use crate::target::Target;
use crate::values::{self, NameError, Setting};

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
    /// The opening stores that a given value has replaced, in the order of their inputs' names.
    pub(crate) opening_stores: Vec<OpeningStore>,
    /// How it was loaded.
    pub(crate) options: LoadOptions,
    /// The program as it was assembled, before any change or translation. Compiled source has none.
    pub(crate) written: Option<Arc<Program>>,
    pub(crate) report: Diagnostics,
}

/// A store of a sample value into an input, such as `LOD #48`, `STO W`.
#[derive(Clone, Default)]
pub(crate) struct OpeningStore {
    /// The input.
    pub(crate) name: String,
    pub(crate) line: Option<usize>,
    /// What it stored, if that is known.
    pub(crate) value: Option<Number>,
    /// The line of a store straight after it, which now gets the input and not the sample.
    pub(crate) copied_at_line: Option<usize>,
}

impl OpeningStore {
    pub(super) fn in_source(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

impl Loaded {
    /// The same program with the opening stores into `given` replaced. It is not read again.
    pub(crate) fn with_inputs(&self, given: Vec<String>, wanted: Vec<String>) -> Result<Self> {
        let options = LoadOptions { given, wanted, ..self.options.clone() };
        super::finish(&self.document, self.written.clone(), options, self.report.clone())
    }

    /// For each input that had any, the opening store that counts, which is its last.
    pub(crate) fn last_opening_stores(&self) -> impl Iterator<Item = &OpeningStore> {
        self.opening_stores.chunk_by(|a, b| a.name == b.name).filter_map(<[_]>::last)
    }

    /// The program whose names the user knows: for a deck on the drum, that is the deck.
    pub(crate) fn named_program(&self) -> &Program {
        self.written.as_deref().unwrap_or(&self.program)
    }

    /// Whether it says `@division floor`, and the options have chosen otherwise.
    pub(crate) fn overrides_division(&self) -> bool {
        let rounds_down = |program: &Program| matches!(&program.image, Image::Pippin(image) if image.division == Division::Floor);
        rounds_down(self.named_program()) && !rounds_down(&self.program)
    }

    /// The layout in which a numeric deck was read.
    pub(crate) fn dialect(&self) -> Option<pseudo::Dialect> {
        if let Image::Pseudo(deck) = &self.written.as_ref()?.image { deck.dialect } else { None }
    }

    /// Whether it has an instruction that may print.
    pub(crate) fn may_print(&self) -> bool {
        self.outline.as_ref().map_or_else(|| self.named_program().may_print(), |own| own.prints)
    }

    /// The cell that a user means by a name, be it the compiler's own.
    pub(crate) fn any_cell(&self, name: &str) -> Result<usize, Diagnostic> {
        let own = |_| values::cell(&self.document, &self.program, name);
        self.lookup(name).or_else(own).map_err(|error| error.worded("the program"))
    }

    /// As [`Self::lookup`], with the error in words.
    pub(crate) fn cell(&self, name: &str) -> Result<usize, Diagnostic> {
        self.lookup(name).map_err(|error| error.worded("the program"))
    }

    /// The cell that a user means by a name. In source, only the program's own variables have names.
    pub(crate) fn lookup(&self, name: &str) -> Result<usize, NameError> {
        let program = self.named_program();
        let address = values::cell(&self.document, program, name)?;
        let is_hidden = self.is_source() && !program.is_variable(address);
        self.translated(address)
            .filter(|_| !is_hidden)
            .ok_or_else(|| NameError::unknown(program, name))
    }

    /// Whether the program mentions a variable. PIPPIN has cells that its programs need not.
    pub(crate) fn uses(&self, name: &str) -> bool {
        let program = self.named_program();
        let is_unused = |cell| {
            program.symbols.iter().any(|own| own.address == cell && own.role != Role::Variable)
        };
        values::cell(&self.document, program, name).is_ok_and(|cell| !is_unused(cell))
            || self.array(name).is_some()
    }

    /// The cells of one of the program's arrays.
    pub(crate) fn array(&self, name: &str) -> Option<Range<usize>> {
        let [symbol] = self.named_program().find(name)[..] else { return None };
        let length = symbol.length.filter(|_| symbol.role == Role::Variable)?;
        self.translated(symbol.address).map(|first| first..first + length)
    }

    /// Where a cell of [`Self::named_program`] lies in the program that runs.
    fn translated(&self, address: usize) -> Option<usize> {
        let Some(deck) = self.written.as_ref().filter(|_| self.compiled.is_some()) else {
            return Some(address);
        };
        let (name, offset) = match deck.symbols.iter().find(|own| own.cells().contains(&address)) {
            Some(symbol) => (symbol.name.clone(), address - symbol.address),
            None => (deck.address_text(address), 0),
        };
        let is_it = |symbol: &&Symbol| symbol.name == name && symbol.role != Role::Scratch;
        Some(self.program.symbols.iter().find(is_it)?.address + offset)
    }

    pub(super) fn set(&mut self, Setting { name, value }: &Setting) -> Result<(), Diagnostic> {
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

    pub(crate) fn is_compiled_fortran(&self) -> bool {
        self.document.language == Language::Fortran && self.compiled.is_some()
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
        self.note_overwritten_values(&mut report);
        report.finish()
    }

    fn note_overwritten_values(&self, report: &mut Diagnostics) {
        let names = self.options.settings.iter().map(|setting| setting.name.clone());
        let names: Vec<String> = names.filter(|name| !self.options.given.contains(name)).collect();
        let given = (!names.is_empty()).then(|| self.with_inputs(names, Vec::new()).ok()).flatten();
        for OpeningStore { name, line, .. } in given.iter().flat_map(Self::last_opening_stores) {
            let note =
                format!("the program overwrites the starting value of {name} before it reads it");
            let line = line.map(|line| self.document.source.line_span(line)).unwrap_or_default();
            let help =
                "to put your value in place of the program's own, use `--give` and not `--set`";
            report.add(line, Diagnostic::note(note).help(help));
        }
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
