//! Writes a loaded program out in another form.

use pippin_asm::{Diagnostic, Program};
use pippin_vm::Number;

use crate::machines::Export;
use crate::{Format, Loaded};

/// The compiler's listing, or else the disassembly.
pub fn assembly(loaded: &Loaded) -> String {
    match &loaded.compiled {
        Some(compiled) => compiled.assembly(&loaded.document.source, &loaded.values),
        None => disassembly(loaded),
    }
}

/// The assembly that the machine code stands for.
pub fn disassembly(loaded: &Loaded) -> String {
    loaded.target.descriptor().disassemble(&as_listed(loaded)).unwrap_or_default()
}

/// The machine code, in the target's first format unless another is given. A warning goes to `loaded`.
///
/// `tables` adds the variable and label tables. A format that holds cards gets these, or the deck's own.
pub fn machine_code(
    loaded: &mut Loaded,
    format: Option<Format>,
    tables: bool,
    cards: Option<&[Number]>,
) -> Result<Vec<u8>, Diagnostic> {
    let program = &as_listed(loaded);
    let Loaded { target, options, report, .. } = loaded;
    let (format, name) =
        (format.unwrap_or(target.formats()[0]), |format: &Format| format.name_and_summary().0);
    if !target.formats().contains(&format) {
        let names: Vec<&str> = target.formats().iter().map(name).collect();
        let error = Diagnostic::error(format!("{target} has no `{}` format", name(&format)));
        return Err(error.help(format!("it has {}", names.join(", "))));
    }
    let export = Export {
        format,
        tables,
        cards: cards.unwrap_or(program.cards()),
        shown: &options.drum.shown,
    };
    target.descriptor().export(program, &export, report)
}

/// A program that prints only numbers is listed without captions.
fn as_listed(loaded: &Loaded) -> Program {
    let mut program = loaded.program.clone();
    program.captions.retain(|_, _| loaded.has_text());
    program
}
