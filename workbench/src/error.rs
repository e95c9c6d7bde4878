//! Why something could not be done.

use std::sync::Arc;

use pippin_asm::{Diagnostic, Severity};

use crate::{Document, Target};

/// What has to be mended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// The user's program, which does not compile or assemble.
    Program,
    /// The request: an option, a file or an assignment.
    Request,
}

/// One or more errors, perhaps with warnings among them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    /// What has to be mended.
    pub blame: Blame,
    /// The messages.
    pub diagnostics: Vec<Diagnostic>,
    /// The text that their spans point into.
    pub document: Option<Arc<Document>>,
    /// The machine that a program was being loaded for.
    pub target: Option<Target>,
    /// Whether the trouble lies with that machine, so that another might do.
    pub(crate) is_targets: bool,
}

/// The result of work that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Messages about places in a document.
    pub fn within(document: &Arc<Document>, blame: Blame, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            blame,
            diagnostics,
            document: Some(document.clone()),
            target: None,
            is_targets: false,
        }
    }

    /// The first error's words, for a place that has room for one line.
    pub fn reason(&self) -> &str {
        let error = self.diagnostics.iter().find(|found| found.severity == Severity::Error);
        error.map_or("", |error| &error.message)
    }
}

/// A message about the request, and about no place in a document.
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        let (blame, diagnostics) = (Blame::Request, vec![diagnostic]);
        Self { blame, diagnostics, document: None, target: None, is_targets: false }
    }
}
