//! Prints drum listings, and scripts for the Open SIMH simulator.

use pippin_vm::Number;
use pippin_vm::ibm650::Word;

use super::{Entry, Listing};
use crate::listing::Printer;
use crate::{Image, Program, Role, Source};

/// The listing, one word to a line. With a `source`, its lines stand above their code.
pub fn print(listing: &Listing, source: Option<&Source>) -> String {
    let mut out = Printer::new(source);
    for line in &listing.words {
        let Entry { address, word } = line.instruction;
        out.quote(line.span);
        let (remark, caption) = (line.comment.as_deref(), listing.captions.get(&address.into()));
        out.captioned(&format!("{address:04} {word:#}"), 0, remark, caption);
    }
    for symbol in listing.symbols.iter().filter(|symbol| symbol.role == Role::Variable) {
        let length = symbol.length.map_or(String::new(), |length| format!(" {length}"));
        out.line(format!("; @variable {} {:04}{length}", symbol.name, symbol.address));
    }
    if let Some(start) = listing.start {
        out.line(format!("; @start {start:04}"));
    }
    if listing.whole_numbers {
        out.line("; @division whole (this program relies on exact whole numbers)");
    }
    for cards in listing.cards.chunks(8) {
        out.line(
            cards.iter().fold("; @cards".into(), |line: String, card| format!("{line} {card}")),
        );
    }
    out.finish()
}

/// A script for SIMH's `i650` that loads the whole drum, runs it, and shows the punched cards, the
/// variables and the `shown` cells. It keeps its cards in two files in the current folder.
pub fn print_simh(program: &Program, cards: &[Number], shown: &[usize]) -> String {
    let Image::Drum(drum) = &program.image else { return String::new() };
    let mut out = Printer::new(None);
    out.line("; Run this with: i650 FILE\nset cpu 2k\nset cpu fast");
    for (index, card) in cards.iter().filter_map(|&card| Word::from_number(card).ok()).enumerate() {
        out.line(format!(
            "! echo {} {} pippin-cards.txt",
            punched(card),
            if index == 0 { ">" } else { ">>" }
        ));
    }
    if !cards.is_empty() {
        out.line("attach cdr1 -q pippin-cards.txt");
    }
    out.line("attach cdp1 -n -q pippin-punched.txt");
    for (address, word) in
        drum.image.drum.iter().enumerate().filter(|(_, word)| **word != Word::ZERO)
    {
        out.line(format!("deposit {address:04} {word}"));
    }
    out.line(format!("deposit csw {}\ndeposit ar {}\ngo", drum.image.switches, drum.image.start));
    out.line("detach cdp1\ntype pippin-punched.txt");
    let variables = program.symbols.iter().filter(|symbol| symbol.role == Role::Variable);
    for cells in
        variables.map(|symbol| symbol.cells()).chain(shown.iter().map(|&cell| cell..cell + 1))
    {
        out.line(format!("examine {}-{}", cells.start, cells.end - 1));
    }
    out.line("exit");
    out.finish()
}

/// A minus sign is punched over the last digit, which turns it into another character.
fn punched(word: Word) -> String {
    let digits = if word.is_negative() { b"!JKLMNOPQR" } else { b"0123456789" };
    format!("{:09}{}", word.magnitude() / 10, char::from(digits[(word.magnitude() % 10) as usize]))
}
