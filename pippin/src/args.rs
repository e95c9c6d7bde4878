//! The command line. Scripts depend on every name here.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use pippin_asm::pseudo::Dialect;
use pippin_asm::{Diagnostic, Language};
use pippin_compiler::Mode;
use pippin_vm::pippin::Division;
use pippin_vm::pseudo::LoopTest;

use crate::commands::{CheckArgs, CompareArgs, DebugArgs, ExamplesArgs, ExplainArgs, ServeArgs};
use crate::failure::Result;
use crate::load::{self, LoadOptions, Reading};
use crate::target::Target;
use crate::values::Setting;

pub(crate) const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// Watch a program become machine code, for PIPPIN and the IBM 650
#[derive(Parser)]
#[command(name = "pippin", version, max_term_width = 100)]
#[command(after_help = "Example:\n  pippin run gcd.js --set W=48 --set X=18")]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print one JSON value, for failures too
    #[arg(long, global = true, display_order = 100)]
    pub(crate) json: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run a program, and show what it prints and its final variables
    #[command(after_help = "Example:\n  pippin run gcd.js --set W=48 --set X=18 --trace")]
    Run(RunArgs),
    /// Print a program's assembly, with the source lines as comments
    #[command(after_help = "Example:\n  pippin compile gcd.js --target ibm650")]
    Compile(ConvertArgs),
    /// Print a program's machine code
    #[command(after_help = "Example:\n  pippin asm gcd.pip --tables")]
    Asm(AsmArgs),
    /// Turn machine code back into assembly
    #[command(after_help = "Example:\n  pippin asm gcd.pip | pippin disasm -")]
    Disasm(ConvertArgs),
    /// Derive a program's code rule by rule, as the handout does
    #[command(after_help = "Example:\n  pippin explain gcd.js --tree")]
    Explain(ExplainArgs),
    /// Set every target's code side by side, with size, steps and results
    #[command(
        after_help = "Example:\n  pippin compare gcd.js --set W=48 --set X=18 --html gcd.html"
    )]
    Compare(CompareArgs),
    /// Check homework against a reference, on every input
    #[command(after_help = "Example:\n  pippin check gcd.js answer.pip --inputs W,X --outputs W")]
    Check(CheckArgs),
    /// Step forward and back, with breakpoints and data traps
    #[command(after_help = "Example:\n  pippin debug gcd.js --set W=48 --set X=18")]
    Debug(DebugArgs),
    /// Serve the playground to this computer's browser
    #[command(after_help = "Example:\n  pippin serve --port 8650")]
    Serve(ServeArgs),
    /// List the built-in examples, or write them to a folder
    #[command(after_help = "Example:\n  pippin examples lesson")]
    Examples(ExamplesArgs),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(pippin completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(alias = "man", after_help = "Example:\n  pippin manual > pippin.1 && man ./pippin.1")]
    Manual,
}

/// Which program, and how to read and translate it.
#[derive(Args)]
pub(crate) struct ProgramArgs {
    /// The program, or - for standard input
    pub(crate) file: PathBuf,
    /// The machine [default: the file's own; for source, pippin]
    #[arg(long, short)]
    target: Option<Target>,
    /// Follow the handout's printed rules, mistakes and all
    #[arg(long)]
    literal: bool,
    /// Make the code as short as can be found
    #[arg(short = 'O', long, alias = "optimize", conflicts_with = "literal")]
    optimise: bool,
    /// Give a variable its starting value
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<Setting>,
    #[command(flatten)]
    pub(crate) reading: ReadingArgs,
    #[command(flatten)]
    pub(crate) drum: DrumArgs,
}

#[derive(Args)]
#[command(next_help_heading = "The IBM 650's drum")]
pub(crate) struct DrumArgs {
    /// Where to begin; 0026 and 0029 enter the floating layer [default: the first line's address]
    #[arg(long, value_name = "ADDR", value_parser = drum_address)]
    start: Option<u16>,
    /// Report these cells, both ends included
    #[arg(long, value_name = "A..B", value_parser = cell_range)]
    pub(crate) show: Vec<RangeInclusive<usize>>,
    /// An interpreter's image, to run in place of the built-in floating layer
    #[arg(long, value_name = "FILE")]
    resident: Option<PathBuf>,
}

/// `--set W=48 X=18` lacks a second `--set`. If the file comes last, it is the file that is left over.
pub(crate) fn missing_set(error: &clap::Error) -> Option<Diagnostic> {
    let words: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into()).collect();
    let is_setting = |word: &String| word.parse::<Setting>().is_ok() && !word.starts_with('-');
    let [flag, first, second] = words.array_windows().find(|[flag, first, second]| {
        ["--set", "--give"].contains(&&**flag) && is_setting(first) && is_setting(second)
    })?;
    let slip = Diagnostic::error(format!("`{second}` needs a `{flag}` of its own"))
        .help(format!("write `{flag} {first} {flag} {second}`"));
    (error.kind() == clap::error::ErrorKind::UnknownArgument).then_some(slip)
}

fn drum_address(text: &str) -> Result<u16, &'static str> {
    let address = text.parse().ok().filter(|address| matches!(address, 0..2000 | 8000..=8003));
    address.ok_or("the addresses are 0000 to 1999, and 8000 to 8003")
}

fn cell_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let (first, last) = (drum_address(first)?, drum_address(last)?);
    (first <= last).then_some(first.into()..=last.into()).ok_or("the lower address comes first")
}

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadingArgs {
    /// The file's language [default: from its extension or its content]
    #[arg(long, value_name = "LANGUAGE")]
    pub(crate) from: Option<LanguageArg>,
    /// The layout of a numeric pseudo-code deck [default: from its data]
    #[arg(long)]
    pub(crate) dialect: Option<DialectArg>,
    /// Whether the pseudo-code's LOOP repeats only below its limit, or at it too
    #[arg(long = "loop", value_name = "TEST")]
    pub(crate) loop_test: Option<LoopArg>,
    /// How DIV rounds in a hand-written PIPPIN program
    #[arg(long, value_name = "ROUNDING")]
    pub(crate) division: Option<DivisionArg>,
}

/// What a run is given.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct InputArgs {
    /// As --set, but the value also takes the place of an opening store such as `LOD #48`, `STO W`
    #[arg(long, value_name = "NAME=VALUE")]
    give: Vec<Setting>,
    /// The input cards, in place of the deck's own
    #[arg(long, value_name = "\"1 2 3\"", allow_hyphen_values = true, conflicts_with = "cards")]
    pub(crate) input: Vec<String>,
    /// A file of input cards, in place of the deck's own
    #[arg(long, value_name = "FILE")]
    pub(crate) cards: Option<PathBuf>,
    /// Stop after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STEPS)]
    max_steps: u64,
}

#[derive(Args)]
pub(crate) struct RunArgs {
    /// Show a line for each step, on standard error
    #[arg(long)]
    pub(crate) trace: bool,
    #[command(flatten)]
    pub(crate) program: ProgramArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct ConvertArgs {
    /// Write to this file
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) program: ProgramArgs,
}

#[derive(Args)]
pub(crate) struct AsmArgs {
    /// The form of the machine code [default: listing; for pseudo-code, deck]
    #[arg(long)]
    pub(crate) format: Option<Format>,
    /// Add the variable and label tables, as comments
    #[arg(long)]
    pub(crate) tables: bool,
    /// The input cards for a SIMH script
    #[arg(long, value_name = "\"1 2 3\"", allow_hyphen_values = true)]
    pub(crate) input: Vec<String>,
    #[command(flatten)]
    pub(crate) convert: ConvertArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    /// Addresses and words, with comments
    Listing,
    /// PIPPIN: bits alone
    Binary,
    /// PIPPIN: the applet's save file
    Applet,
    /// PIPPIN: the JSON of vnmsim
    Vnmsim,
    /// Pseudo-code: a numeric deck
    Deck,
    /// The drum: a script for Open SIMH's i650
    Simh,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LanguageArg {
    Js,
    Pippin,
    Pseudo,
    Drum,
    Fortran,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DialectArg {
    Book,
    BookVars,
    Notes,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LoopArg {
    Lt,
    Le,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DivisionArg {
    Truncate,
    Floor,
}

impl ProgramArgs {
    pub(crate) fn options(&self) -> Result<LoadOptions> {
        Ok(LoadOptions {
            target: self.target,
            mode: match (self.literal, self.optimise) {
                (true, _) => Mode::Literal,
                (_, true) => Mode::Optimised,
                _ => Mode::Repaired,
            },
            settings: self.set.clone(),
            start: self.drum.start,
            shown: self.drum.show.iter().cloned().flatten().collect(),
            resident: self.drum.resident.as_deref().map(load::resident).transpose()?,
            reading: self.reading.reading(),
            ..LoadOptions::default()
        })
    }
}

impl ReadingArgs {
    pub(crate) fn language(&self) -> Option<Language> {
        self.from.map(|from| match from {
            LanguageArg::Js => Language::Js,
            LanguageArg::Pippin => Language::Pippin,
            LanguageArg::Pseudo => Language::Pseudo,
            LanguageArg::Drum => Language::Drum,
            LanguageArg::Fortran => Language::Fortran,
        })
    }

    pub(crate) fn reading(&self) -> Reading {
        Reading {
            dialect: self.dialect.map(|dialect| match dialect {
                DialectArg::Book => Dialect::Book,
                DialectArg::BookVars => Dialect::BookVars,
                DialectArg::Notes => Dialect::Notes,
            }),
            loop_test: self.loop_test.map(|test| match test {
                LoopArg::Lt => LoopTest::Below,
                LoopArg::Le => LoopTest::UpTo,
            }),
            division: self.division.map(|division| match division {
                DivisionArg::Truncate => Division::Truncate,
                DivisionArg::Floor => Division::Floor,
            }),
        }
    }
}

impl InputArgs {
    pub(crate) fn given_to(&self, mut options: LoadOptions) -> LoadOptions {
        options.given = self.give.iter().map(|setting| setting.name.clone()).collect();
        options.settings.extend_from_slice(&self.give);
        options
    }

    pub(crate) fn step_limit(&self) -> u64 {
        if self.max_steps == 0 { u64::MAX } else { self.max_steps }
    }
}
