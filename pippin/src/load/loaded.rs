//! A program that is ready to run, and what can be asked of it.

use std::collections::BTreeSet;
use std::sync::Arc;

use pippin_asm::{Diagnostic, Diagnostics, Language, Program, Span, pseudo};
use pippin_compiler::{Compiled, Outline};
use pippin_vm::{Console, Number, Place};

use crate::document::Document;
use crate::target::Target;
use crate::values::{self, Setting};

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

        if self.is_source() && !self.program.is_variable(address) {
            return Err(values::unknown_name(&self.program, name));
        }
        Ok(address)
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
