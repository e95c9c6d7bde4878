//! The views of a check's report.

mod files;
mod table;

pub(crate) use files::{csv, gradescope, html, junit};
pub(crate) use table::table;
