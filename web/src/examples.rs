//! The examples, which are built into the program.

use include_dir::{Dir, DirEntry, include_dir};

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

/// A file of the examples.
#[non_exhaustive]
pub struct Example {
    /// With `/` between its parts.
    pub path: String,
    /// Its content.
    pub text: &'static str,
}

/// Every file, in every folder.
pub fn all() -> Vec<Example> {
    fn within(folder: &'static Dir) -> Vec<Example> {
        let found = |entry: &'static DirEntry| match entry {
            DirEntry::Dir(inner) => within(inner),
            DirEntry::File(file) => {
                vec![Example {
                    path: file.path().to_string_lossy().replace('\\', "/"),
                    text: file.contents_utf8().unwrap_or_default(),
                }]
            }
        };
        folder.entries().iter().flat_map(found).collect()
    }
    let mut all = within(&EXAMPLES);
    all.push(Example {
        path: "ibm650/interpreter.soap".into(),
        text: pippin_asm::ibm650::INTERPRETER,
    });
    all.sort_by(|a, b| a.path.cmp(&b.path));
    all
}

/// The key and value of a comment that says what a run is given, or what it must give.
fn annotation(line: &str) -> Option<(&str, &str)> {
    let (key, value) =
        line.strip_prefix(['/', ';', 'C'])?.trim_start_matches(['/', ' ']).split_once(':')?;
    (["given", "needs", "only", "literal"].contains(&key) || key.starts_with("expect"))
        .then_some((key, value))
}

impl Example {
    /// Whether it is a program that stands alone.
    pub fn is_program(&self) -> bool {
        !self.path.contains('/')
    }

    /// Whether it is an assignment file.
    pub fn is_assignment(&self) -> bool {
        self.path.ends_with(".toml")
    }

    /// An assignment's title, or the first sentence of a program's first comment.
    pub fn summary(&self) -> String {
        if let Some(title) = self.text.lines().find_map(|line| line.strip_prefix("title = ")) {
            return title.trim_matches('"').into();
        }
        let comments = self.text.lines().map_while(|line| {
            Some(line.strip_prefix(['/', ';', 'C'])?.trim_start_matches(['/', ' ']))
        });
        comments
            .collect::<Vec<_>>()
            .join(" ")
            .split(". ")
            .next()
            .unwrap_or_default()
            .trim_end_matches('.')
            .into()
    }

    pub(crate) fn without_annotations(&self) -> String {
        self.text
            .lines()
            .filter(|line| annotation(line).is_none())
            .collect::<Vec<_>>()
            .join("\n")
            .trim_end()
            .to_string()
            + "\n"
    }

    /// The one target for which it is meant, or nothing.
    pub(crate) fn only_target(&self) -> &str {
        self.text
            .lines()
            .filter_map(annotation)
            .find(|(key, _)| *key == "only")
            .map_or("", |(_, target)| target.trim())
    }

    /// What its first run gives each `flag`, such as `--set`.
    pub(crate) fn given(&self, flag: &str) -> String {
        let flags = self.text.lines().filter_map(annotation).find(|(key, _)| *key == "given");
        let words = flags.and_then(|(_, flags)| shlex::split(flags)).unwrap_or_default();
        words
            .windows(2)
            .filter(|pair| pair[0] == flag)
            .map(|pair| &*pair[1])
            .collect::<Vec<_>>()
            .join(" ")
    }
}
