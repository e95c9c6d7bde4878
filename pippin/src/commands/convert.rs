//! `pippin compile`, `asm` and `disasm`: a program in, the same program out in another form.

use pippin_asm::Diagnostic;
use serde_json::json;

use crate::args::{AsmArgs, ConvertArgs, Format};
use crate::failure::{Exit, Failure, Result};
use crate::load::{Loaded, load};
use crate::{files, forms, json, terminal, values};

pub(super) fn compile(args: &ConvertArgs, as_json: bool) -> Result<Exit> {
    convert(args, true, as_json, |loaded| {
        if loaded.compiled.is_none() {
            let error = Diagnostic::error(format!("{} needs no compiling", loaded.document.name));
            return Err(error.help("`pippin asm` assembles it, and `pippin run` runs it").into());
        }
        if let Some((element, _)) = loaded.values.iter().find(|(name, _)| name.ends_with(']')) {
            let error =
                Diagnostic::error(format!("a listing cannot give `{element}` a value of its own"));
            return Err(error.help("assign it in the program").into());
        }
        Ok(forms::assembly(loaded).into_bytes())
    })
}

pub(super) fn asm(args: &AsmArgs, as_json: bool) -> Result<Exit> {
    let cards = values::input_cards(&args.input)?;
    convert(&args.convert, false, as_json, |loaded| {
        if args.format == Some(Format::Simh) && forms::needs_resident(&loaded.program) {
            let warning = Diagnostic::warning(
                "this program uses floating orders, and SIMH has no floating layer of its own",
            );
            loaded
                .report
                .push(warning.help("add `--resident FILE`, with an image of the 1954 routine"));
        }
        forms::machine_code(loaded, args.format, args.tables, cards.as_deref())
            .map_err(|error| Failure::within(&loaded.document, Exit::CallAtFault, vec![error]))
    })
}

pub(super) fn disasm(args: &ConvertArgs, as_json: bool) -> Result<Exit> {
    convert(args, false, as_json, |loaded| Ok(forms::disassembly(&loaded.program).into_bytes()))
}

fn convert(
    args: &ConvertArgs,
    compiles: bool,
    as_json: bool,
    form: impl Fn(&mut Loaded) -> Result<Vec<u8>>,
) -> Result<Exit> {
    let (document, options) = (super::open(&args.program)?, args.program.options()?);
    let mut loaded =
        load(&document, &if compiles { options.compiling(&document) } else { options })?;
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
