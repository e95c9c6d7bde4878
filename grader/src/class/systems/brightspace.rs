//! Brightspace: `USER-FOLDER - NAME - DATE - FILE`, or a folder of that name without the file's.

use super::{Owner, System, by_pattern};

/// A name and a file's name may hold ` - ` too. The date is the first part with a year in it.
const PATTERN: &str = r"^(?<id>\d+)-\d+ - (?<name>.+?) - [^-]*?\d{4}.*?( - (?<file>.+))?$";

pub(super) const SYSTEM: System = System {
    name: "Brightspace",
    read: |names, _| by_pattern(PATTERN, names, Owner::of_groups),
    is_unmistakable: true,
    extras: &["index.html"],
};
