//! Keeps names apart in listings, where case does not count.

use std::collections::HashMap;

/// Hands out names that differ in more than case: `end`, `end2`, `end3`.
#[derive(Default)]
pub(crate) struct Names {
    /// Each name taken, in upper case, with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl Names {
    pub(crate) fn fresh(&mut self, wanted: &str) -> String {
        let joint = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let mut name = wanted.to_string();
        while self.taken.contains_key(&name.to_uppercase()) {
            let tried = self.taken.entry(wanted.to_uppercase()).or_default();
            *tried += 1;
            name = format!("{wanted}{joint}{tried}");
        }
        self.taken.insert(name.to_uppercase(), 1);
        name
    }
}
