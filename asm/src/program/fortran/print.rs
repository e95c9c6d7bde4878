//! Prints a program in fixed columns, which for this machine is its machine code.

use pippin_vm::Place;

use crate::listing::Printer;
use crate::{Image, Program};

/// Columns 7 to 72.
const FIELD: usize = 66;

/// With `tables`, comments give each number's three bytes, and each statement number's address.
pub fn print(program: &Program, tables: bool) -> Option<String> {
    let Image::Fortran(deck) = &program.image else { return None };
    let mut out = Printer::new(None);
    if tables {
        out.line("C     Symbol table\nC     cell  name          value       digits 1-2, 3-4, signs and exponent");
        for (address, real) in deck.image.memory.iter().enumerate() {
            out.line(format!(
                "C     {address:4}  {:12}  {:10}  {real}",
                program.name_of(Place::Cell(address)),
                real.to_number()
            ));
        }
        out.line("C\nC     Statement numbers\nC     number  address");
        program
            .labels
            .iter()
            .for_each(|(number, address)| out.line(format!("C     {number:>6}  {address:03}")));
        out.line("C");
    }
    for statement in &deck.listing.statements {
        let number = statement.number.map_or(String::new(), |number| number.0.to_string());
        for (index, part) in statement.text.as_bytes().chunks(FIELD).enumerate() {
            let margin = if index == 0 { format!("{number:>5} ") } else { "     +".into() };
            out.line(margin + &String::from_utf8_lossy(part));
        }
    }
    deck.listing.cards.iter().for_each(|card| out.line(card.to_string()));
    Some(out.finish())
}
