//! Gradescope: a folder `submission_NUMBER` for each, and one file that lists who made them.

use std::collections::HashMap;

use super::{CourseSystem, Naming, Owner, System, by_pattern};
use crate::class::Submitter;

pub(in super::super) const ROSTER: &str = "submission_metadata.yml";

pub(super) const SYSTEM: System = System {
    name: "Gradescope",
    kind: CourseSystem::Gradescope,
    read,
    is_unmistakable: false,
    extras: &[],
};

fn read(names: &[&str], roster: &str) -> Naming {
    let submitters = submitters(roster);
    by_pattern(r"^(?<name>submission_(?<id>\d+))$", names, |found| {
        let mut owner = Owner::of_groups(found);
        owner.student.attempt = found["id"].parse().ok();
        if let Some(people) = submitters.get(&found["name"]) {
            let names: Vec<&str> = people.iter().map(|person| &*person.name).collect();
            owner.student.name = names.join(", ");
            owner.student.submitters = people.clone();
        }
        owner
    })
}

/// The people listed under each submission's folder. A pair has two.
fn submitters(roster: &str) -> HashMap<&str, Vec<Submitter>> {
    let (mut people, mut folder, mut in_list) = (HashMap::<_, Vec<Submitter>>::new(), "", false);
    for line in roster.lines() {
        if !line.starts_with(' ') {
            folder = line.trim_end_matches(':');
        } else if line.starts_with("  :") {
            in_list = line.trim() == ":submitters:";
        } else if in_list {
            let (people, line) = (people.entry(folder).or_default(), line.trim_start());
            people.extend(line.starts_with("- ").then(Submitter::default));
            let Some(person) = people.last_mut() else { continue };
            match line.trim_start_matches("- ").split_once(": ") {
                Some((":name", name)) => person.name = unquoted(name.trim()),
                Some((":sid", id)) => person.id = unquoted(id.trim()),
                Some((":email", email)) => person.email = unquoted(email.trim()),
                _ => {}
            }
        }
    }
    people.retain(|_, people| !people.is_empty());
    people
}

fn unquoted(yaml: &str) -> String {
    match yaml.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'"),
        None => serde_json::from_str(&yaml.replace("\\x", "\\u00")).unwrap_or_else(|_| yaml.into()),
    }
}
