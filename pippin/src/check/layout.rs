//! Tells students apart where no course system has named them: by their files, or by their folders.

use std::collections::{HashMap, HashSet};

/// The most folders in a student's name, as in `autumn/section2/name`.
const MAX_DEPTH: usize = 4;

/// How a class's files are laid out.
pub(super) struct Layout<'a> {
    /// The folders that every path begins with.
    shared: &'a str,
    /// How many folders after those make a student's name. With none, the file's name is that.
    depth: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn new(paths: &'a [String]) -> Self {
        let length = shared_start(paths.iter().map(String::as_str), '/');
        let shared = paths.first().map_or("", |path| &path[..length]);
        let stems: HashSet<&str> = paths.iter().map(|path| stem(path)).collect();
        let mut layout = Self { shared, depth: usize::from(stems.len() < paths.len()) };
        // Folders that mostly hold namesakes are sections, with the students inside them.
        let paths: HashSet<&str> = paths.iter().map(String::as_str).collect();
        while (1..MAX_DEPTH).contains(&layout.depth) && 2 * layout.namesakes(&paths) > paths.len() {
            layout.depth += 1;
        }
        layout
    }

    /// How many files have the same owner and the same name as another.
    fn namesakes(&self, paths: &HashSet<&str>) -> usize {
        let mut copies = HashMap::<_, usize>::new();
        paths
            .iter()
            .for_each(|path| *copies.entry((self.owner(path), base(path))).or_default() += 1);
        copies.into_values().filter(|&copies| copies > 1).sum()
    }

    pub(super) fn owner(&self, path: &str) -> String {
        match path[self.shared.len()..].rsplit_once('/').filter(|_| self.depth > 0) {
            Some((folders, _)) => {
                let folders =
                    folders.split('/').take(self.depth).map(|name| name.trim_end_matches(".zip"));
                folders.collect::<Vec<_>>().join("/")
            }
            None => stem(path).into(),
        }
    }

    /// The student whose own folder this is.
    pub(super) fn folder(&self, path: &str) -> Option<String> {
        let own = path.strip_prefix(self.shared)?.trim_end_matches('/');
        let is_theirs = !own.is_empty() && own.split('/').count() == self.depth;
        is_theirs.then(|| self.owner(&format!("{}{own}/", self.shared)))
    }
}

pub(super) fn base(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn stem(path: &str) -> &str {
    base(path).rsplit_once('.').map_or(base(path), |(stem, _)| stem)
}

/// The length of the start that all the texts share, up to and with its last `mark`.
pub(super) fn shared_start<'a>(mut texts: impl Iterator<Item = &'a str>, mark: char) -> usize {
    let first = texts.next().unwrap_or_default();
    let shared = texts.fold(first.len(), |most, text| {
        first.bytes().zip(text.bytes()).take(most).take_while(|(a, b)| a == b).count()
    });
    first[..first.floor_char_boundary(shared)].rfind(mark).map_or(0, |at| at + 1)
}
