//! Each language's card of instructions, for an editor's help.

pub(super) mod fortran;
pub(super) mod handout;
pub(super) mod ibm650;
pub(super) mod pippin;
pub(super) mod pseudo;
pub(super) mod soap;

/// One line of a language's card of instructions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// What is typed: `LOD`, `while`, `Math.floor`.
    pub word: &'static str,
    /// A tiny example.
    pub form: &'static str,
    /// What it does, in a sentence, with backticks round code.
    pub meaning: &'static str,
    /// Its machine code, if it has one.
    pub code: Option<String>,
}

/// An entry's word, form and meaning.
type Row = (&'static str, &'static str, &'static str);

/// The entries of a table. `code` finds a word's machine code.
fn entries(rows: &[Row], code: impl Fn(&str) -> Option<String>) -> Vec<Entry> {
    rows.iter()
        .map(|&(word, form, meaning)| Entry { word, form, meaning, code: code(word) })
        .collect()
}
