//! Prints drum listings, and scripts for the Open SIMH simulator.

use pippin_vm::Number;
use pippin_vm::ibm650::{Card, Word};

use super::cards::to_columns;
use super::describe::survey;
use super::{Entry, Listing, interpreter};
use crate::listing::Printer;
use crate::{Diagnostics, Image, Program, Role, Source};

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
    let cards: Vec<_> = listing
        .cards
        .iter()
        .enumerate()
        .map(|(at, number)| (number, listing.word_cards.get(&at)))
        .collect();
    for line in cards.chunk_by(|a, b| a.1.or(b.1).is_none()).flat_map(|run| run.chunks(8)) {
        out.line(match line[0].1 {
            Some(card) if card.is_load => format!("; @card {}", to_columns(card)),
            Some(card) => format!("; @card {card}"),
            None => line
                .iter()
                .fold("; @cards".into(), |text: String, (card, _)| format!("{text} {card}")),
        });
    }
    out.finish()
}

/// A script for SIMH's `i650` that loads the whole drum, runs it, and shows the punched cards, the
/// variables and the `shown` cells. It keeps its cards in two files in the current folder.
pub fn print_simh(program: &Program, cards: &[Number], shown: &[usize]) -> String {
    print_simh_with(program, cards, shown, &mut Diagnostics::default())
}

/// As [`print_simh`]. SIMH has no floating layer, so a program that needs one gets our interpreter,
/// and a warning if it uses that one's cells.
pub fn print_simh_with(
    program: &Program,
    cards: &[Number],
    shown: &[usize],
    report: &mut Diagnostics,
) -> String {
    let Image::Drum(drum) = &program.image else { return String::new() };
    let mut words = drum.image.drum.clone();
    if interpreter::is_needed(&drum.image)
        && let Some((resident, mut own)) =
            interpreter::assembled(report).zip(super::disassemble(program))
    {
        own.words.iter_mut().for_each(|line| {
            line.span =
                program.at(line.instruction.address.into()).map_or(line.span, |placed| placed.span)
        });
        interpreter::check_overlap(&own, &survey(&drum.image), &resident, report);
        for Entry { address, word } in resident.words.iter().map(|line| line.instruction) {
            if words[usize::from(address)] == Word::ZERO {
                words[usize::from(address)] = word;
            }
        }
    }
    let mut out = Printer::new(None);
    out.line("; Run this with: i650 FILE\nset cpu 2k\nset cpu fast");
    for (index, &number) in cards.iter().enumerate() {
        let text = match drum.word_cards.get(&index).filter(|_| cards == drum.cards) {
            // The shell would take a `?` for a pattern.
            Some(card) => format!("'{}'", to_columns(card)),
            None => to_columns(&Card::new(Word::from_number(number)))[..10].into(),
        };
        out.line(format!("! echo {text} {} pippin-cards.txt", if index == 0 { ">" } else { ">>" }));
    }
    if !cards.is_empty() {
        out.line("attach cdr1 -q pippin-cards.txt");
    }
    out.line("attach cdp1 -n -q pippin-punched.txt");
    for (address, word) in words.iter().enumerate().filter(|(_, word)| **word != Word::ZERO) {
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
