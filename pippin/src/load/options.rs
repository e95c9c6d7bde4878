//! What the user says of how to read and translate a program.

use pippin_asm::{Diagnostic, Language, ibm650, pseudo};
use pippin_compiler::{Mode, Repair};
use pippin_vm::pippin::Division;
use pippin_vm::pseudo::LoopTest;

use crate::document::Document;
use crate::target::Target;
use crate::values::Setting;

/// How to read and translate a program.
#[derive(Clone, Default)]
pub(crate) struct LoadOptions {
    pub(crate) target: Option<Target>,
    pub(crate) mode: Mode,
    pub(crate) settings: Vec<Setting>,
    /// The inputs whose opening stores are to be replaced.
    pub(crate) given: Vec<String>,
    /// Other cells that will be asked for by name, which translation must therefore keep.
    pub(crate) wanted: Vec<String>,
    /// The repairs to make in spite of `--literal`.
    pub(crate) repairs: Vec<Repair>,
    pub(crate) reading: Reading,
    pub(crate) start: Option<u16>,
    /// The cells to report after a run.
    pub(crate) shown: Vec<usize>,
    pub(crate) resident: Option<ibm650::Listing>,
}

/// The conventions of a hand-written program. Each overrides what the program says or suggests.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    pub(crate) dialect: Option<pseudo::Dialect>,
    pub(crate) loop_test: Option<LoopTest>,
    pub(crate) division: Option<Division>,
}

impl Reading {
    /// These, and `other`'s where these say nothing.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            dialect: self.dialect.or(other.dialect),
            loop_test: self.loop_test.or(other.loop_test),
            division: self.division.or(other.division),
        }
    }
}

impl LoadOptions {
    pub(crate) fn for_target(target: Target) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    /// For a command that shows compiled code: the default is then a target that is compiled for.
    pub(crate) fn compiling(self, document: &Document) -> Self {
        let runs_directly = document.targets()[0].compiled().is_none();
        Self { target: self.target.or(runs_directly.then_some(Target::Ibm650Float)), ..self }
    }
}

/// Refuses a combination of flags that cannot mean anything for this document.
pub(super) fn check(
    document: &Document,
    options: &LoadOptions,
    target: Target,
) -> Result<(), Diagnostic> {
    let targets = document.targets();
    let (name, kind) = (&document.name, document.kind());
    if !targets.contains(&target) {
        let error = Diagnostic::error(format!("{name} is {kind}, which {target} cannot take"));
        return Err(error
            .help(format!("use `--target {}`, or give the language with `--from`", targets[0])));
    }
    if options.mode == Mode::Literal
        && (target != Target::Pippin || document.language != Language::Js)
    {
        let error = Diagnostic::error(
            "the handout's rules translate only its own language, and only to PIPPIN",
        );
        return Err(error.help("leave out `--literal`"));
    }
    if options.mode == Mode::Optimised && !document.is_source() {
        return Err(Diagnostic::error(format!("`-O` is for source, and {name} is {kind}")));
    }
    if options.mode == Mode::Optimised && target == Target::Fortran {
        return Err(Diagnostic::error("the FORTRAN machine runs a program as it is")
            .help("`-O` needs another `--target`"));
    }
    if options.resident.is_some() && target != Target::Ibm650Float {
        return Err(Diagnostic::error(format!("{target} has no drum for `--resident`"))
            .help("use `--target ibm650-float`"));
    }
    if options.start.is_some() && document.language != Language::Drum {
        return Err(Diagnostic::error(format!(
            "`--start` is for drum listings, and {name} is {kind}"
        )));
    }
    if options.reading.division == Some(Division::Floor) && document.language != Language::Pippin {
        let error = Diagnostic::error(format!(
            "`--division floor` is for hand-written PIPPIN, and {name} is {kind}"
        ));
        return Err(error.help("in source, write `Math.floor(a / b)`"));
    }
    Ok(())
}
