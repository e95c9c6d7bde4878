//! How a command ends.

use std::process::ExitCode;
use std::sync::Arc;

use pippin_asm::{Diagnostic, Severity};

use crate::document::Document;
use crate::target::Target;
use crate::{json, terminal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exit {
    Success = 0,
    /// The user's program does not compile, faults, or is wrong.
    ProgramAtFault = 1,
    /// The command line or a file is at fault.
    CallAtFault = 2,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Why a command could not do its work.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The text that their spans point into.
    pub(crate) document: Option<Arc<Document>>,
    pub(crate) target: Option<Target>,
}

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub(crate) fn call(diagnostic: Diagnostic) -> Self {
        Self {
            exit: Exit::CallAtFault,
            diagnostics: vec![diagnostic],
            document: None,
            target: None,
        }
    }

    pub(crate) fn within(
        document: &Arc<Document>,
        exit: Exit,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        Self { exit, diagnostics, document: Some(document.clone()), target: None }
    }

    /// The first error's words, for a place that has room for one line.
    pub(crate) fn reason(&self) -> &str {
        let error = self.diagnostics.iter().find(|found| found.severity == Severity::Error);
        error.map_or("", |error| &error.message)
    }

    pub(crate) fn report(&self, as_json: bool) -> Exit {
        if as_json {
            terminal::print_json(&json::Run::invalid(self));
        } else {
            terminal::show(&self.diagnostics, self.document.as_deref());
        }
        self.exit
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::call(diagnostic)
    }
}
