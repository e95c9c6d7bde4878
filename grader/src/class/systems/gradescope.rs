//! Gradescope: a folder `submission_NUMBER` for each, and one file that lists who made them.

use std::collections::HashMap;

use super::{Naming, Owner, System, by_pattern};

pub(in super::super) const ROSTER: &str = "submission_metadata.yml";

pub(super) const SYSTEM: System =
    System { name: "Gradescope", read, is_unmistakable: false, extras: &[] };

fn read(names: &[&str], roster: &str) -> Naming {
    let submitters = submitters(roster);
    by_pattern(r"^(?<name>submission_(?<id>\d+))$", names, |found| {
        let mut owner = Owner::of_groups(found);
        if let Some(names) = submitters.get(&found["name"]) {
            owner.student.name = names.join(", ");
        }
        owner
    })
}

/// The names listed under each submission's folder. A pair has two.
fn submitters(roster: &str) -> HashMap<&str, Vec<String>> {
    let (mut names, mut folder, mut in_list) = (HashMap::<_, Vec<_>>::new(), "", false);
    for line in roster.lines() {
        if !line.starts_with(' ') {
            folder = line.trim_end_matches(':');
        } else if line.starts_with("  :") {
            in_list = line.trim() == ":submitters:";
        } else if let Some((_, name)) = line.split_once(":name:").filter(|_| in_list) {
            names.entry(folder).or_default().push(unquoted(name.trim()));
        }
    }
    names
}

fn unquoted(yaml: &str) -> String {
    match yaml.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'"),
        None => serde_json::from_str(&yaml.replace("\\x", "\\u00")).unwrap_or_else(|_| yaml.into()),
    }
}
