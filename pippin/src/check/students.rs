//! Finds each student's name in the path that a course system gave the file.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::submissions::Submission;

/// Moodle, Blackboard, Canvas and Gradescope. Each matches one part of a path.
static SYSTEMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let patterns = [
        r"^(?<name>.+?)_\d+_assignsubmission_(file|onlinetext)_?(?<file>.*)$",
        r"^.+_(?<name>[^_]+)_attempt_[\d-]+((?<receipt>\.txt)|_(?<file>.+))$",
        r"^(?<name>.+?)(?<late>_LATE|_late)?_\d+_\d+_(?<file>.+)$",
        r"^(?<name>submission_\d+)$",
    ];
    patterns.into_iter().flat_map(Regex::new).collect()
});

fn recognise(path: &str) -> Option<Captures<'_>> {
    SYSTEMS.iter().find_map(|system| path.split(['/', '\\']).find_map(|part| system.captures(part)))
}

/// The file's name as the student saved it.
pub(super) fn own_file_name(path: &str) -> &str {
    let base = path.rsplit('/').next().unwrap_or(path);
    recognise(base).and_then(|found| found.name("file")).map_or(base, |file| file.as_str())
}

/// Names each submission. Where no system is recognised, the name is the file's, or its folder's if
/// several files are called the same.
pub(super) fn name(submissions: &mut Vec<Submission>, roster: &str) {
    fn from_end(path: &str, index: usize) -> Option<&str> {
        let part = path.rsplit(['/', '\\']).nth(index)?;
        Some(
            part.rsplit_once('.')
                .filter(|_| index == 0 || part.ends_with(".zip"))
                .map_or(part, |(stem, _)| stem),
        )
    }
    let mut uses = HashMap::<String, usize>::new();
    for submission in submissions.iter() {
        *uses.entry(from_end(&submission.file, 0).unwrap_or_default().into()).or_default() += 1;
    }
    let mut others = HashMap::<String, usize>::new();
    let is_receipt = |submission: &Submission| {
        recognise(&submission.file).is_some_and(|found| found.name("receipt").is_some())
    };
    for submission in submissions.iter_mut() {
        let stem = from_end(&submission.file, 0).unwrap_or_default();
        let found = recognise(&submission.file);
        submission.late = found.as_ref().is_some_and(|found| found.name("late").is_some());
        submission.name = match found {
            Some(found) => {
                submitters(roster, &found["name"]).unwrap_or_else(|| found["name"].into())
            }
            None => from_end(&submission.file, 1).filter(|_| uses[stem] > 1).unwrap_or(stem).into(),
        };
        *others.entry(submission.name.clone()).or_default() += usize::from(!is_receipt(submission));
    }
    // Blackboard's receipt stays only as the row of a student who handed in nothing else.
    submissions.retain(|submission| !is_receipt(submission) || others[&submission.name] == 0);
}

/// The names that Gradescope's `submission_metadata.yml` lists under a submission's folder.
fn submitters(roster: &str, folder: &str) -> Option<String> {
    let entry = roster.lines().skip_while(|line| line.strip_suffix(':') != Some(folder)).skip(1);
    let people = entry.skip_while(|line| line.trim() != ":submitters:").skip(1);
    let people = people.take_while(|line| line.starts_with("  - ") || line.starts_with("    "));
    let names = people
        .filter_map(|line| Some(line.split_once(":name:")?.1.trim().trim_matches(['"', '\''])));
    names.map(String::from).reduce(|all, name| format!("{all}, {name}"))
}
