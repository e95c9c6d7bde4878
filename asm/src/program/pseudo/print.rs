//! Prints symbolic and numeric decks. Whatever is printed here reads back with the same meaning.

use pippin_vm::Number;
use pippin_vm::pseudo::{self as vm, Field, LARGEST, LoopTest, Op, spaced};

use super::assemble::label_numbers;
use super::disassemble::declarations;
use super::{Deck, Dialect, Listing, Variable};
use crate::listing::Printer;
use crate::{Image, Program, Role, Source};

/// The width of a card's fields, after which comments stand.
const FIELDS: usize = 16;

/// The listing in the notes' symbolic form. With a `source`, its lines stand above their code.
pub fn print(listing: &Listing, source: Option<&Source>) -> String {
    let mut out = Printer::new(source);
    let dialect = listing.dialect.filter(|dialect| *dialect == Dialect::Book);
    settings(
        &mut out,
        dialect.unwrap_or(Dialect::Notes),
        listing.loop_test,
        listing.whole_division,
        listing.origin,
    );
    for variable in &listing.variables {
        let own_name = variable.long_name.as_deref().filter(|_| variable.role == Role::Variable);
        if let Some(name) =
            own_name.filter(|name| *name != variable.name || variable.length == Some(1))
        {
            name_directive(&mut out, name, &variable.name, variable);
        }
        let address = variable.address.map_or(String::new(), |address| format!(" @{address:03}"));
        out.line(format!("VAR  {:3} {}{address}", variable.name, variable.length.unwrap_or(1)));
        out.line(
            variable.decimal.map_or(format!("{:+}", variable.value), |(value, _)| word(value)),
        );
    }
    out.line("STOP");
    for (index, line) in listing.code.iter().enumerate() {
        out.quote(line.span);
        let (remark, caption) = (line.comment.as_deref(), listing.captions.get(&index));
        out.captioned(&line.instruction.to_string(), FIELDS, remark, caption);
    }
    out.line("STOP");
    cards(&mut out, &listing.cards);
    out.finish()
}

/// The numeric deck: in the notes' dialect, unless its arrays need the book's, which checks no bounds.
pub fn print_deck(program: &Program, tables: bool) -> String {
    let Image::Pseudo(deck) = &program.image else { return String::new() };
    let mut out = Printer::new(None);
    let dialect =
        deck.dialect.filter(|dialect| *dialect == Dialect::Book).unwrap_or(Dialect::Notes);
    settings(&mut out, dialect, deck.image.loop_test, deck.whole_division, deck.image.origin);
    let variables = declarations(program, deck);
    for variable in &variables {
        let address = format!("{:03}", variable.address.unwrap_or_default());
        if variable.name != address {
            name_directive(&mut out, &variable.name, &address, variable);
        }
    }
    let numbers = label_numbers(&program.labels);
    for (name, address) in &program.labels {
        let number = format!("{:03}", numbers[address]);
        if *name != number {
            out.line(format!("; @label {name} {number}"));
        }
    }

    data_section(&mut out, deck, dialect, &variables);
    out.commented(&spaced(LARGEST), 0, Some("end of the data"));
    for (placed, &loaded) in program.code.iter().zip(&deck.image.program[deck.image.origin..]) {
        // Cells go by their addresses here, even if the deck knew them by symbolic numbers.
        let mut punched: vm::Instruction = loaded;
        if loaded.op == Op::Labl {
            punched.fields[0] = numbers.get(&placed.address).copied().unwrap_or_default();
        } else if loaded.op.fields()[2] == Field::Target {
            // In a deck without labels, a jump names an address.
            let target = loaded.fields[2];
            punched.fields[2] = numbers.get(&target.into()).copied().unwrap_or(target);
        }
        let remark = format!("{:03}  {}", placed.address, placed.text);
        let caption = program.captions.get(&placed.address);
        out.captioned(&spaced(punched.encode()), 0, Some(&remark), caption);
    }
    out.commented(&spaced(LARGEST), 0, Some("end of the program"));
    cards(&mut out, &deck.cards);
    if tables {
        program.print_tables(&mut out);
    }
    out.finish()
}

fn data_section(out: &mut Printer, deck: &Deck, dialect: Dialect, variables: &[Variable]) {
    if dialect == Dialect::Book {
        let end = |v: &Variable| usize::from(v.address.unwrap_or_default()) + v.length.unwrap_or(1);
        let used = variables.iter().map(end).max().unwrap_or(0);
        for address in 0..used {
            out.line(format!("{} ; {address:03}", word(deck.value(address))));
        }
        return;
    }
    for variable in variables {
        let (address, length) =
            (variable.address.unwrap_or_default(), variable.length.unwrap_or(1));
        out.line(format!("+0 000 {length:03} {address:03} ; VAR {} {length}", variable.name));
        out.line(word(deck.value(address.into())));
    }
}

fn settings(
    out: &mut Printer,
    dialect: Dialect,
    loop_test: LoopTest,
    whole_division: bool,
    origin: usize,
) {
    out.line(format!("; @dialect {}", dialect.name()));
    out.line(match loop_test {
        LoopTest::Below => "; @loop lt (LOOP repeats below its limit)",
        LoopTest::UpTo => "; @loop le (LOOP repeats at its limit too)",
    });
    if origin > 0 {
        out.line(format!("; @origin {origin:03} (the address of the first instruction)"));
    }
    if whole_division {
        out.line("; @division whole (this deck relies on whole-number division)");
    }
}

fn name_directive(out: &mut Printer, name: &str, cell: &str, variable: &Variable) {
    let shape = if variable.length == Some(1) { " array" } else { "" };
    out.line(format!("; @variable {name} {cell}{shape}"));
}

fn cards(out: &mut Printer, cards: &[Number]) {
    for &card in cards {
        out.line(word(card));
    }
}

fn word(value: Number) -> String {
    vm::word(value).map_or(value.to_string(), spaced)
}
