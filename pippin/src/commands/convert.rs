//! `pippin compile`, `asm` and `disasm`: a program in, the same program out in another form.

use std::path::PathBuf;

use clap::Args;
use pippin_asm::Diagnostic;
use pippin_workbench::{Blame, Error, Format, Loaded, Result, export, json, load};
use serde_json::json;

use crate::args::{self, ProgramArgs};
use crate::exit::Exit;
use crate::{files, terminal};

#[derive(Args)]
pub(super) struct ConvertArgs {
    /// Write to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Args)]
pub(super) struct AsmArgs {
    /// The form of the machine code [default: listing; for pseudo-code, deck]
    #[arg(long, value_parser = args::format())]
    format: Option<Format>,
    /// Add the variable and label tables, as comments
    #[arg(long)]
    tables: bool,
    /// The input cards for a SIMH script
    #[arg(long, value_name = "\"1 2 3\"", allow_hyphen_values = true)]
    input: Vec<String>,
    /// A file of input cards for a SIMH script
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    cards: Option<PathBuf>,
    #[command(flatten)]
    convert: ConvertArgs,
}

pub(super) fn compile(args: &ConvertArgs, as_json: bool) -> Result<Exit> {
    let (document, options) = args.program.open()?;
    convert(args, load(&document, &options.compiling(&document))?, as_json, |loaded| {
        if loaded.compiled.is_none() {
            let error = Diagnostic::error(format!("{} needs no compiling", loaded.document.name));
            return Err(error.help("`pippin asm` assembles it, and `pippin run` runs it").into());
        }
        if let Some((element, _)) =
            loaded.starting_values().iter().find(|(name, _)| name.ends_with(']'))
        {
            let error =
                Diagnostic::error(format!("a listing cannot give `{element}` a value of its own"));
            return Err(error.help("assign it in the program").into());
        }
        Ok(export::assembly(loaded).into_bytes())
    })
}

pub(super) fn asm(args: &AsmArgs, as_json: bool) -> Result<Exit> {
    let (document, mut options) = args.convert.program.open()?;
    let cards = args::cards(&args.input, args.cards.as_deref(), &document, &mut options)?;
    convert(&args.convert, load(&document, &options)?, as_json, |loaded| {
        export::machine_code(loaded, args.format, args.tables, cards.as_deref())
            .map_err(|error| Error::within(&loaded.document, Blame::Request, vec![error]))
    })
}

pub(super) fn disasm(args: &ConvertArgs, as_json: bool) -> Result<Exit> {
    let (document, options) = args.program.open()?;
    convert(args, load(&document, &options)?, as_json, |loaded| {
        Ok(export::disassembly(loaded).into_bytes())
    })
}

fn convert(
    args: &ConvertArgs,
    mut loaded: Loaded,
    as_json: bool,
    form: impl Fn(&mut Loaded) -> Result<Vec<u8>>,
) -> Result<Exit> {
    let bytes = form(&mut loaded)?;
    let output = args.output.as_ref().filter(|path| **path != *"-");
    if let Some(path) = output {
        files::refuse_overwrite(path, &args.program.file)?;
        files::write(path, &bytes)?;
    }
    if as_json {
        terminal::print_json(&json!({
            "status": "ok",
            "target": loaded.target,
            "instructions": loaded.program.instructions(),
            "text": str::from_utf8(&bytes).ok(),
            "diagnostics": json::messages(&loaded.diagnostics(), Some(&loaded.document)),
        }));
    } else {
        terminal::show(&loaded.diagnostics(), Some(&loaded.document));
        if output.is_none() {
            terminal::print_bytes(&bytes);
        }
    }
    Ok(Exit::Success)
}
