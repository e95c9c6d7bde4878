//! Blackboard: `ASSIGNMENT_USER_attempt_TIME_FILE`, and a receipt `ASSIGNMENT_USER_attempt_TIME.txt`.

use std::sync::Arc;

use pippin_asm::Diagnostic;
use pippin_workbench::{Document, Result};

use super::{CourseSystem, Naming, Owner, System, by_pattern};

const PATTERN: &str = r"^(?<name>.+?_.+?)_attempt_(?<time>\d{4}(-\d\d){5})(\.txt|_(?<file>.+))$";

pub(super) const SYSTEM: System = System {
    name: "Blackboard",
    kind: CourseSystem::Blackboard,
    read,
    is_unmistakable: true,
    extras: &[],
};

fn read(names: &[&str], _: &str) -> Naming {
    let mut naming = by_pattern(PATTERN, names, |found| {
        let mut owner = Owner::of_groups(found);
        owner.student.attempt = found["time"].replace('-', "").parse().ok();
        owner
    });
    let titled: Vec<&str> = naming.owners.iter().flatten().map(|own| &*own.student.name).collect();
    let (title, is_guess) = title_length(&titled);
    for owner in naming.owners.iter_mut().flatten() {
        let student = &mut owner.student;
        student.name.drain(..title);
        student.id = Some(student.name.clone());
        owner.read_receipt = owner.file_name.is_none().then_some(typed_answer);
    }
    let example = naming.owners.iter().flatten().next().filter(|_| is_guess);
    naming.doubt = example.map(|own| {
        format!("it is a guess where the assignment's title ends and a user's name, such as `{}`, begins", own.student.name)
    });
    naming
}

/// Where the user's name begins in `ASSIGNMENT_USER`, of which both may hold a `_`, and whether that is a guess.
fn title_length(titled: &[&str]) -> (usize, bool) {
    let first = titled.first().copied().unwrap_or_default();
    let ends = first.match_indices('_').map(|(at, _)| at + 1);
    let ends = ends.filter(|&end| {
        titled.iter().all(|other| other.len() > end && other.starts_with(&first[..end]))
    });
    // A user's name has no blanks.
    let ends: Vec<usize> = ends.filter(|&end| !first[end..].contains(' ')).collect();
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    // In `Lab_3_s_1001`, the number 3 is the title's, and a bare 1001 is seldom a user's name.
    let goes_on = |pair: &[usize]| {
        is_number(&first[pair[0]..])
            || !first[..pair[0]].contains(' ') && !is_number(&first[pair[1]..])
    };
    let end =
        ends.windows(2).find(|pair| !goes_on(pair)).map(|pair| pair[0]).or(ends.last().copied());
    (end.unwrap_or(0), ends.len() != 1)
}

/// The receipt's "Submission Field" holds what was typed into the site, as HTML.
fn typed_answer(receipt: &Document) -> Result<Arc<Document>> {
    let field = receipt.source.text().split_once("Submission Field:").map(|(_, rest)| rest);
    let field = field
        .map_or("", |rest| rest.rsplit_once("\nComments:").map_or(rest, |(own, _)| own))
        .trim();
    if field.is_empty() || field.starts_with("There is no student submission text") {
        return Err(
            Diagnostic::error("this is Blackboard's receipt, and no answer came with it").into()
        );
    }
    let text = if field.starts_with('<') { format!("<html>{field}") } else { field.into() };
    Ok(Document::from_bytes("answer.txt", text.as_bytes(), None)?)
}
