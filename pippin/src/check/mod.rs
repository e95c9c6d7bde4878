//! Checks homework against a reference, on every input.
//!
//! An [`Assignment`] and the [`submissions`] go in, and a [`Report`] of plain values comes out.

mod assignment;
pub(crate) mod bundle;
mod cases;
mod exam;
mod file;
mod grade;
mod layout;
mod mechanical;
mod oracle;
mod report;
pub(crate) mod reports;
mod space;
mod students;
mod subject;
pub(crate) mod submissions;
mod sweep;
mod sweep_lanes;
mod tally;
mod warnings;

pub(crate) use assignment::{Assignment, Located};
pub(crate) use exam::Exam;
pub(crate) use report::{Report, Verdict};
