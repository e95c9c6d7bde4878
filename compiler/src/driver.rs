//! Takes a source through the stages, and says what to try if the result is too big.

use pippin_asm::{Diagnostics, Image, Language, Program, Source};

use crate::generate::{for_drum, generate};
use crate::problems::TargetProblem as Problem;
use crate::tree::Tree;
use crate::{Compiled, Outline, Repair, Target, fortran, js, opening, tac, target};

/// How to compile.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The machine to compile for.
    pub target: Target,
    /// FORTRAN, or else the handout's language.
    pub language: Language,
    /// Which code to make.
    pub mode: Mode,
    /// The repairs to make even in [`Mode::Literal`].
    pub repairs: Vec<Repair>,
    /// The inputs whose starting values take the place of opening stores such as `W = 48`.
    pub given: Vec<String>,
    /// An interpreter to load under a drum program, in place of the built-in floating layer.
    pub resident: Option<pippin_asm::ibm650::Listing>,
}

impl Options {
    /// The options for this target and mode.
    pub fn new(target: Target, mode: Mode) -> Self {
        Self { target, mode, ..Self::default() }
    }
}

/// Which code to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// The handout's code wherever that is right, and the smallest repair where it is not.
    #[default]
    Repaired,
    /// The handout's printed rules and nothing else. Only PIPPIN has them.
    Literal,
    /// The same results as [`Mode::Repaired`], in as few instructions as can be found.
    Optimised,
}

/// Compiles and assembles a source. Without a result, `report` has at least one error.
pub fn compile(source: &Source, options: &Options, report: &mut Diagnostics) -> Option<Compiled> {
    let (tree, disarmed) = parse(source, options, report)?;
    target::check(&tree, options, report);
    report.accept(())?;
    let mut compiled = match generate(&tree, source, options, report) {
        Ok(compiled) => compiled?,
        Err(excess) => {
            let shorter = Options::new(options.target, Mode::Optimised);
            let fits_optimised = options.mode == Mode::Repaired && fits(&tree, source, &shorter);
            report.push(
                Problem::TooBig {
                    excess,
                    roomier: roomier(&tree, source, options),
                    fits_optimised,
                }
                .into(),
            );
            return None;
        }
    };

    compiled.outline = Outline::new(&tree, source, disarmed);
    compiled.checks = tree.checks;
    report.accept(compiled)
}

/// The outline of a source that has no errors, without compiling it.
pub fn outline(source: &Source, options: &Options) -> Option<Outline> {
    let (tree, disarmed) = parse(source, options, &mut Diagnostics::default())?;
    Some(Outline::new(&tree, source, disarmed))
}

/// The tree, and the inputs whose opening stores gave way.
fn parse(
    source: &Source,
    options: &Options,
    report: &mut Diagnostics,
) -> Option<(Tree, Vec<String>)> {
    let mut tree = match options.language {
        Language::Fortran => {
            let listing = pippin_asm::fortran::read(source, report)?;
            if options.target == Target::Ibm650Float {
                pippin_asm::fortran::lint(&listing, source, report);
            }
            fortran::translate(&listing, options.target)
        }
        _ => js::parse(source, report)?,
    };
    let disarmed = opening::disarm(&mut tree, &options.given);
    Some((tree, disarmed))
}

/// Lowers an assembled pseudo-code program onto the drum. `None` for any other, or after an error.
pub fn lower_deck(
    program: &Program,
    options: &Options,
    report: &mut Diagnostics,
) -> Option<Compiled> {
    let Image::Pseudo(deck) = &program.image else { return None };
    let lowered = for_drum(&tac::from_deck(program, deck), None, Some(deck), options, report);
    lowered
        .map_err(|excess| {
            report.push(
                Problem::TooBig { excess, roomier: Some(Target::Ibm650), fits_optimised: false }
                    .into(),
            )
        })
        .ok()?
}

/// The first of the abler targets that has room for the program.
fn roomier(tree: &Tree, source: &Source, options: &Options) -> Option<Target> {
    Target::ALL
        .iter()
        .copied()
        .filter(|&target| target > options.target)
        .find(|&target| fits(tree, source, &Options::new(target, Mode::Repaired)))
}

fn fits(tree: &Tree, source: &Source, options: &Options) -> bool {
    matches!(generate(tree, source, options, &mut Diagnostics::default()), Ok(Some(_)))
}
