//! Checks homework against a reference, on every input.
//!
//! An [`Assignment`] and a [`Class`] go into a [`Grader`], and a [`Report`] of plain values comes out.

mod assignment;
mod class;
mod grading;
mod mechanical;
mod parallel;
mod proof;
pub mod reports;

pub use assignment::Assignment;
pub use class::{Class, Download};
pub use grading::Grader;
pub use reports::{Report, Verdict};
