//! One step of any machine, in words.

use pippin_asm::{Placed, Program};
use pippin_vm::Event;

use crate::load::Loaded;

/// A line of `--trace`: the address and the word, as the book begins, then the name and the values.
pub(crate) fn line(loaded: &Loaded, placed: &Placed, events: &[Event]) -> String {
    let program = &loaded.program;
    let address = program.address_text(placed.address);
    let mut line = format!("{address} {}  {:16}  ", placed.machine_code, placed.text);
    if loaded.is_source() && !placed.span.is_empty() {
        line += &format!("line {:<3} ", loaded.document.source.line(placed.span));
    }
    (line + &effects(program, events)).trim_end().into()
}

/// What was read, and then what came of it: `X is 18 → ACC = 18`.
pub(crate) fn effects(program: &Program, events: &[Event]) -> String {
    let (mut causes, mut results) = (Vec::new(), Vec::new());
    for event in events {
        match *event {
            Event::Read(place, value) => {
                causes.push(format!("{} is {value}", program.name_of(place)))
            }
            Event::TookCard(card) => causes.push(format!("the card is {card}")),
            Event::Wrote { place, new, .. } => {
                results.push(format!("{} = {new}", program.name_of(place)))
            }
            Event::Jumped(to) => results.push(format!("jump to {}", program.address_text(to))),
            Event::Printed(value) => results.push(format!("print {value}")),
            _ => {}
        }
    }
    causes.dedup();
    let parts = [causes.join(", "), results.join(", ")];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" → ")
}
