//! What the user says of how to read and translate a program.

use pippin_asm::{Action, Diagnostic, Language};
use pippin_compiler::{Mode, Precedence, Repair};
use pippin_vm::pippin::Division;

use super::values::Setting;
use crate::{Capability, Document, DrumOptions, Reading, Target};

/// How to read and translate a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The machine, or `None` for the document's own.
    pub target: Option<Target>,
    /// Which code to make of source.
    pub mode: Mode,
    /// The repairs to make even to the printed rules.
    pub repairs: Vec<Repair>,
    /// How source groups its operators, or `None` to leave that to its text.
    pub precedence: Option<Precedence>,
    /// The function of source to run, with the inputs as its arguments.
    pub entry: Option<String>,
    /// The starting values.
    pub settings: Vec<Setting>,
    /// The inputs whose opening stores are to be replaced.
    pub given: Vec<String>,
    /// The conventions of a hand-written program.
    pub reading: Reading,
    /// How to set up the drum.
    pub drum: DrumOptions,
    /// Other cells that will be asked for by name, which translation must therefore keep.
    pub(super) wanted: Vec<String>,
}

impl LoadOptions {
    /// The defaults, for this machine.
    pub fn for_target(target: Target) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    /// The defaults for a machine, with all that these options say of what source means.
    pub fn same_meaning_on(&self, target: Target) -> Self {
        Self { precedence: self.precedence, entry: self.entry.clone(), ..Self::for_target(target) }
    }

    /// For a view of compiled code: the default is then a machine that is compiled for.
    pub fn compiling(self, document: &Document) -> Self {
        let runs_directly = !document.targets()[0].is_compiled_for();
        Self {
            target: self.target.or(runs_directly.then(|| Target::with(Capability::Fractions))),
            ..self
        }
    }

    /// Whether a mode means anything for this document on this machine.
    pub fn allows(mode: Mode, document: &Document, target: Target) -> bool {
        check_mode(mode, document, target).is_ok()
    }

    /// Refuses a combination that cannot mean anything for this document.
    pub(super) fn check(&self, document: &Document, target: Target) -> Result<(), Diagnostic> {
        let (name, kind, own) = (&document.name, document.kind(), document.targets()[0]);
        let is_written_for = |capability| !document.is_source() && own.can(capability);
        if !document.targets().contains(&target) {
            let error = Diagnostic::error(format!("{name} is {kind}, which {target} cannot take"));
            return Err(error.advise("use {}, or give the language with `--from`", [own.action()]));
        }
        check_mode(self.mode, document, target)?;
        let about_source =
            [("precedence", self.precedence.is_some()), ("entry", self.entry.is_some())];
        if let Some((option, _)) = about_source.iter().find(|(_, is_given)| *is_given)
            && !document.is_in_handouts_language()
        {
            let error = format!("`{option}` is an option for JavaScript, and {name} is {kind}");
            return Err(Diagnostic::error(error).help("leave it out"));
        }
        if self.drum.resident.is_some() && !target.can(Capability::Drum) {
            let error = Diagnostic::error(format!("{target} has no drum for `--resident`"));
            return Err(error.advise("use {}", [Target::with(Capability::Drum).action()]));
        }
        if self.drum.start.is_some() && !is_written_for(Capability::Drum) {
            return Err(Diagnostic::error(format!(
                "`--start` is for drum listings, and {name} is {kind}"
            )));
        }
        if self.drum.origin > 0 && document.language != Language::Soap {
            let error =
                Diagnostic::error(format!("`--origin` moves a SOAP program, and {name} is {kind}"));
            return Err(
                error.help("it also moves an interpreter that is in SOAP, under a drum listing")
            );
        }
        if self.reading.division == Some(Division::Floor)
            && !is_written_for(Capability::Accumulator)
        {
            let error =
                format!("`--division floor` is for hand-written PIPPIN, and {name} is {kind}");
            return Err(Diagnostic::error(error).help("in source, write `Math.floor(a / b)`"));
        }
        Ok(())
    }
}

fn check_mode(mode: Mode, document: &Document, target: Target) -> Result<(), Diagnostic> {
    let has_rules = target.can(Capability::HandoutRules) && document.is_in_handouts_language();
    Err(match mode {
        Mode::Literal if !has_rules => Diagnostic::error(
            "the handout's rules translate only its own language, and only to PIPPIN",
        )
        .advise("leave out {}", [Action::Literal]),
        Mode::Optimised if !document.is_source() => Diagnostic::error(format!(
            "`-O` is for source, and {} is {}",
            document.name,
            document.kind()
        )),
        Mode::Optimised if !target.is_compiled_for() => {
            Diagnostic::error(format!("{} runs a program as it is", target.title()))
                .advise("{} needs another `--target`", [Action::Optimise])
        }
        _ => return Ok(()),
    })
}
