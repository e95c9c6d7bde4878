//! Moodle: a folder `NAME_NUMBER_assignsubmission_file`, or the same in front of each file's name.

use super::{CourseSystem, Owner, System, by_pattern};

/// A team's number is its group's, and the default group has none.
const PATTERN: &str =
    r"^(?<name>.+?)(_(?<id>\d+))?_assignsubmission_(file|onlinetext)_?(?<file>.*)$";

pub(super) const SYSTEM: System = System {
    name: "Moodle",
    kind: CourseSystem::Moodle,
    read: |names, _| by_pattern(PATTERN, names, Owner::of_groups),
    is_unmistakable: true,
    extras: &[],
};
