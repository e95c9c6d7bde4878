//! The result of a check, and a module for each form in which it is written.

mod answer;
mod csv;
mod feedback;
mod grades;
mod gradescope;
mod html;
mod junit;
mod report;
mod table;

pub use self::csv::csv;
pub use feedback::{feedback, feedback_warnings};
pub use grades::{Grades, grades};
pub use gradescope::gradescope;
pub use html::html;
pub use junit::junit;
pub use report::{Given, Report, Row, Verdict};
pub use table::table;

pub(crate) use report::{CaseResult, Example, Named, Points};
