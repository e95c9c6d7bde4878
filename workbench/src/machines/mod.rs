//! The machines. All that differs between them is asked of one [`Descriptor`], in the machine's own module.

mod cards;
mod descriptor;
mod fortran;
mod ibm650;
mod options;
mod pippin;
mod pseudo;

pub use cards::Entry as CardEntry;
pub use descriptor::Capability;
pub use options::{DrumOptions, Format, Reading};

pub(crate) use descriptor::{Descriptor, Export, Faulted, LanguageFacts};

use pippin_asm::{Action, Diagnostic, Language};
use pippin_vm::{Misfit, Number};
use serde::{Deserialize, Serialize};

/// A machine, as users name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Target {
    /// The handout's 8-bit accumulator machine.
    #[default]
    Pippin,
    /// IBM 650 pseudo-code, with ten-digit whole numbers.
    Ibm650,
    /// The IBM 650 itself, under the floating-decimal system of 1954.
    Ibm650Float,
    /// The computer whose machine language is FORTRAN.
    Fortran,
}

/// The handout's language, which is no machine's own. Its targets are tried in this order.
pub(crate) const HANDOUT: LanguageFacts = LanguageFacts {
    language: Language::Js,
    name: "js",
    kind: "source",
    extension: "js",
    is_source: true,
    card: cards::handout::card,
    targets: &[Target::Pippin, Target::Ibm650, Target::Ibm650Float],
};

pub(crate) fn language_facts(language: Language) -> &'static LanguageFacts {
    let mut own = Target::ALL.iter().flat_map(|target| target.descriptor().facts().languages);
    own.find(|facts| facts.language == language).unwrap_or(&HANDOUT)
}

impl Target {
    /// Every machine.
    pub const ALL: &[Self] = &[Self::Pippin, Self::Ibm650, Self::Ibm650Float, Self::Fortran];

    pub(crate) fn descriptor(self) -> &'static dyn Descriptor {
        match self {
            Self::Pippin => &pippin::Pippin,
            Self::Ibm650 => &pseudo::PseudoCode,
            Self::Ibm650Float => &ibm650::Ibm650,
            Self::Fortran => &fortran::Fortran,
        }
    }

    /// Every language that some machine can run, each with its name as an option.
    pub fn languages() -> impl Iterator<Item = (&'static str, Language)> {
        let own = Self::ALL.iter().flat_map(|target| target.descriptor().facts().languages);
        [&HANDOUT].into_iter().chain(own).map(|facts| (facts.name, facts.language))
    }

    /// The one machine that can do something, or the first of several.
    pub fn with(capability: Capability) -> Self {
        Self::ALL.iter().copied().find(|target| target.can(capability)).unwrap_or_default()
    }

    /// Its name as an option: `ibm650-float`.
    pub fn name(self) -> &'static str {
        self.descriptor().facts().name
    }

    /// What a sentence calls it: "the floating layer".
    pub fn title(self) -> &'static str {
        self.descriptor().facts().title
    }

    /// What it is, in a line.
    pub fn summary(self) -> &'static str {
        self.descriptor().facts().summary
    }

    /// Whether it can do something.
    pub fn can(self, capability: Capability) -> bool {
        self.descriptor().facts().capabilities.contains(&capability)
    }

    /// Whether the compiler makes code for it.
    pub fn is_compiled_for(self) -> bool {
        self.descriptor().facts().compiled.is_some()
    }

    /// The languages in which homework for it is written, and their name in a message.
    pub fn own_languages(self) -> (&'static [Language], &'static str) {
        self.descriptor().facts().homework
    }

    /// The machine with the same arithmetic and the most room, on which right answers are worked out.
    pub fn widened(self) -> Self {
        self.descriptor().facts().widened
    }

    /// The relative error that its rounding makes natural, if it rounds.
    pub fn tolerance(self) -> Option<f64> {
        self.descriptor().facts().tolerance
    }

    /// Its formats of machine code. The first is the default.
    pub fn formats(self) -> &'static [Format] {
        self.descriptor().facts().formats
    }

    /// What a cell makes of this value.
    pub fn holds(self, value: Number) -> Result<Number, Misfit> {
        self.descriptor().holds(value)
    }

    /// What its arithmetic keeps.
    pub(crate) fn numbers(self) -> &'static str {
        self.descriptor().facts().numbers
    }

    /// The advice to choose it.
    pub(crate) fn action(self) -> Action {
        Action::Target(self.name())
    }

    /// A warning, if a cell would round this value. `what` stands before it.
    pub(crate) fn rounding(self, what: &str, value: Number) -> Option<Diagnostic> {
        let held = self.holds(value).ok().filter(|held| *held != value)?;
        let warning = Diagnostic::warning(format!("{what} {value} is rounded to {held}"));
        Some(warning.help(format!("{self} keeps {}", self.numbers())))
    }
}

impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
