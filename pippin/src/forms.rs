//! The forms in which a loaded program can be written out.

use clap::ValueEnum;
use pippin_asm::{Diagnostic, Image, Program, fortran, ibm650, pippin, pseudo};
use pippin_vm::Number;
use pippin_vm::ibm650::{COUNTER, RESUME, Word};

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
        .or_else(|| ibm650::disassemble(program).map(|listing| ibm650::print(&listing, None)))
        .or_else(|| fortran::print(program, false))
        .unwrap_or_default()
}

/// A target's formats of machine code. The first is the default.
pub(crate) fn formats(target: Target) -> &'static [Format] {
    match target {
        Target::Pippin => &[Format::Listing, Format::Binary, Format::Applet, Format::Vnmsim],
        Target::Ibm650 => &[Format::Deck],
        Target::Fortran => &[Format::Listing],
        Target::Ibm650Float => &[Format::Listing, Format::Simh],
    }
}

pub(crate) fn machine_code(
    loaded: &Loaded,
    format: Option<Format>,
    tables: bool,
    cards: Option<&[Number]>,
) -> Result<Vec<u8>, Diagnostic> {
    let (program, target) = (&loaded.program, loaded.target);
    let text = match (target, format.unwrap_or(formats(target)[0])) {
        (Target::Pippin, Format::Listing) => pippin::print_machine_code(program, tables),
        (Target::Pippin, Format::Binary) => pippin::print_binary(program, tables),
        (Target::Pippin, Format::Applet) => return pippin::print_applet(program),
        (Target::Pippin, Format::Vnmsim) => pippin::print_vnmsim(program)?,
        (Target::Fortran, Format::Listing) => fortran::print(program, tables).unwrap_or_default(),
        (Target::Ibm650, Format::Deck) => pseudo::print_deck(program, tables),
        (Target::Ibm650Float, Format::Listing) => disassembly(program),
        (Target::Ibm650Float, Format::Simh) => {
            ibm650::print_simh(program, cards.unwrap_or(program.cards()), &loaded.options.shown)
        }
        (_, format) => {
            let names: Vec<String> = formats(target).iter().map(|&format| name(format)).collect();
            let error = Diagnostic::error(format!("{target} has no `{}` format", name(format)));
            return Err(error.help(format!("it has {}", names.join(", "))));
        }
    };
    Ok(text.into_bytes())
}

/// Whether the program enters the floating layer, and has no interpreter of its own on the drum.
pub(crate) fn needs_resident(program: &Program) -> bool {
    let Image::Drum(drum) = &program.image else { return false };
    let word = |cell: u16| drum.image.drum[usize::from(cell)];
    word(COUNTER).as_counter().is_some() && word(RESUME) == Word::ZERO
}

pub(crate) fn name(format: Format) -> String {
    format.to_possible_value().unwrap_or_default().get_name().into()
}
