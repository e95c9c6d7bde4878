//! The course systems. Each has a module that reads the names in its downloads, and a place in [`ALL`].

mod blackboard;
mod brightspace;
mod canvas;
mod gradescope;
mod moodle;

pub(super) use gradescope::ROSTER;

use std::sync::Arc;

use pippin_workbench::{Document, Result};
use regex_lite::{Captures, Regex};

use super::{CourseSystem, Student};

/// Those whose names are hardest to mistake come first.
pub(super) static ALL: [System; 5] =
    [moodle::SYSTEM, blackboard::SYSTEM, brightspace::SYSTEM, gradescope::SYSTEM, canvas::SYSTEM];

pub(super) struct System {
    pub(super) name: &'static str,
    pub(super) kind: CourseSystem,
    /// Reads a download's outermost names, all together. It is given the text of any roster too.
    pub(super) read: fn(&[&str], &str) -> Naming,
    /// Whether no student would give a file such a name by chance.
    pub(super) is_unmistakable: bool,
    /// The files that it adds to a download, which are nobody's.
    pub(super) extras: &'static [&'static str],
}

/// What a system makes of some names.
pub(super) struct Naming {
    /// For each name, its owner, unless this system would not have written it.
    pub(super) owners: Vec<Option<Owner>>,
    /// A warning, if the names could be read in another way.
    pub(super) doubt: Option<String>,
}

type ReceiptReader = fn(&Document) -> Result<Arc<Document>>;

#[derive(Clone)]
pub(super) struct Owner {
    pub(super) student: Student,
    /// The file's name as the student saved it.
    pub(super) file_name: Option<String>,
    /// For a receipt: how to take out an answer that was typed into the site.
    pub(super) read_receipt: Option<ReceiptReader>,
}

impl Owner {
    pub(super) fn new(student: Student) -> Self {
        Self { student, file_name: None, read_receipt: None }
    }

    /// From a pattern's groups `name`, `id` and `file`.
    fn of_groups(found: &Captures) -> Self {
        let group = |name| found.name(name).map(|group| group.as_str().to_string());
        let student = Student {
            name: group("name").unwrap_or_default(),
            id: group("id"),
            ..Student::default()
        };
        Self { file_name: group("file"), ..Self::new(student) }
    }
}

/// Reads each name that fits a pattern.
fn by_pattern(pattern: &str, names: &[&str], owner: impl Fn(&Captures) -> Owner) -> Naming {
    let pattern = Regex::new(pattern).ok();
    let owners = names.iter().map(|name| Some(owner(&pattern.as_ref()?.captures(name)?)));
    Naming { owners: owners.collect(), doubt: None }
}
