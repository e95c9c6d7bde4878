//! The forms in which a loaded program can be written out.

use clap::ValueEnum;
use pippin_asm::{Diagnostic, Program, pippin, pseudo};

use crate::args::Format;
use crate::load::Loaded;
use crate::target::Target;

/// The compiler's listing, or else the disassembly.
pub(crate) fn assembly(loaded: &Loaded) -> String {
    match &loaded.compiled {
        Some(compiled) => compiled.assembly(&loaded.document.source, &loaded.values),
        None => disassembly(&loaded.program),
    }
}

pub(crate) fn disassembly(program: &Program) -> String {
    (pippin::disassemble(program).map(|listing| pippin::print(&listing, None)))
        .or_else(|| pseudo::disassemble(program).map(|listing| pseudo::print(&listing, None)))
        .unwrap_or_default()
}

/// A target's formats of machine code. The first is the default.
pub(crate) fn formats(target: Target) -> &'static [Format] {
    match target {
        Target::Pippin => &[Format::Listing, Format::Binary],
        Target::Ibm650 => &[Format::Deck],
    }
}

pub(crate) fn machine_code(
    loaded: &Loaded,
    format: Option<Format>,
    tables: bool,
) -> Result<Vec<u8>, Diagnostic> {
    let (program, target) = (&loaded.program, loaded.target);
    let text = match (target, format.unwrap_or(formats(target)[0])) {
        (Target::Pippin, Format::Listing) => pippin::print_machine_code(program, tables),
        (Target::Pippin, Format::Binary) => pippin::print_binary(program, tables),
        (Target::Ibm650, Format::Deck) => pseudo::print_deck(program, tables),
        (_, format) => {
            let names: Vec<String> = formats(target).iter().map(|&format| name(format)).collect();
            let error = Diagnostic::error(format!("{target} has no `{}` format", name(format)));
            return Err(error.help(format!("it has {}", names.join(", "))));
        }
    };
    Ok(text.into_bytes())
}

pub(crate) fn name(format: Format) -> String {
    format.to_possible_value().unwrap_or_default().get_name().into()
}
