//! Each machine's text and file forms, to images and back.
//!
//! A machine's module reads text into a `Listing` of typed symbolic instructions, assembles a
//! listing into a [`Program`], and prints both. The compiler makes the same listings.
//!
//! ```
//! use pippin_asm::{Diagnostics, Source, pippin};
//!
//! let mut report = Diagnostics::default();
//! let listing = pippin::read(&Source::new("LOD #3\nSTO W\nHLT"), &mut report).unwrap();
//! let program = pippin::assemble(&listing, &mut report).unwrap();
//! assert_eq!(program.code[1].machine_code, "00000101 10000000");
//! ```

mod action;
mod caption;
mod decode;
mod diagnostic;
mod directive;
mod documents;
mod fenced;
mod highlight;
mod language;
mod lines;
mod listing;
mod markup;
mod plain;
mod problems;
mod program;
mod prose;
mod results;
mod source;
mod trailing;
mod web_page;

pub use action::Action;
pub use caption::{Blank, Caption};
pub use decode::{decode, is_simulator_save};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, nearest};
pub use highlight::{TokenKind, highlight};
pub use language::Language;
pub use listing::{Label, Line};
pub use program::{
    Exit, Image, OpeningStore, Placed, Program, Role, Symbol, fortran, ibm650, pippin, pseudo,
};
pub use source::{Source, Span};
// For the compiler's front end and the workbench alone.
#[doc(hidden)]
pub use {documents::is_document, fenced::fenced_source, prose::reads_as_prose};
