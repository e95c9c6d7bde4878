//! Prints listings and machine code. Whatever is printed here reads back as the same image.

use pippin_vm::pippin::Division;

use super::disassemble::{arrays, own_names, starting_values};
use super::{Listing, bits};
use crate::listing::Printer;
use crate::{Image, Program, Source, Symbol};

const FLOOR_DIVISION: &str = "@division floor (DIV rounds down)";

/// The listing as the handout writes assembly. With a `source`, its lines stand above their code.
pub fn print(listing: &Listing, source: Option<&Source>) -> String {
    let mut out = Printer::new(source);
    if listing.division == Division::Floor {
        out.line(format!("; {FLOOR_DIVISION}"));
    }
    for (name, cell) in &listing.names {
        out.line(format!("; @variable {name} {cell}"));
    }
    for array in &listing.arrays {
        out.line(format!("; {}", declaration(array)));
    }
    let margin = listing.labels.iter().map(|label| label.name.len() + 2).fold(7, usize::max);
    let labels_at = |index| -> String {
        let labels = listing.labels.iter().filter(|label| label.index == index);
        labels.map(|label| format!("{}: ", label.name)).collect()
    };
    for (index, line) in listing.code.iter().enumerate() {
        out.quote(line.span);
        let code = format!("{:margin$}{}", labels_at(index), line.instruction);
        out.commented(&code, margin + 10, line.comment.as_deref());
    }
    let last_labels = labels_at(listing.code.len());
    if !last_labels.is_empty() {
        out.line(last_labels);
    }
    for datum in &listing.data {
        out.line(format!("{}: {}", datum.cell, datum.value));
    }
    out.finish()
}

/// The directive that names a cell or an array.
fn declaration(Symbol { name, address, length, .. }: &Symbol) -> String {
    let length = length.map_or(String::new(), |length| format!(" {length}"));
    format!("@variable {name} {address}{length}")
}

/// Each instruction's address and bits, with its symbolic form as a comment.
pub fn print_machine_code(program: &Program, tables: bool) -> String {
    print_bits(program, true, tables)
}

/// The bits alone, as other tools read them.
pub fn print_binary(program: &Program, tables: bool) -> String {
    print_bits(program, false, tables)
}

fn print_bits(program: &Program, annotated: bool, tables: bool) -> String {
    let Image::Pippin(image) = &program.image else { return String::new() };
    let mut out = Printer::new(None);
    let mark = if annotated { ";" } else { "//" };
    if image.division == Division::Floor {
        out.line(format!("{mark} {FLOOR_DIVISION}"));
    }
    for symbol in own_names(program).chain(arrays(program)) {
        out.line(format!("{mark} {}", declaration(symbol)));
    }
    for placed in &program.code {
        match annotated {
            true => out
                .line(format!("{:03}  {} ; {}", placed.address, placed.machine_code, placed.text)),
            false => out.line(&placed.machine_code),
        }
    }
    for (address, value) in starting_values(image) {
        let (row, name) =
            (bits([address, value as u8]), program.name_of(pippin_vm::Place::Cell(address.into())));
        out.line(if annotated { format!("     {row} ; {name} = {value}") } else { row });
    }
    if tables {
        program.print_tables(&mut out);
    }
    out.finish()
}
