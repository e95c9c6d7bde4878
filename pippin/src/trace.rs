//! One step of any machine, in words.

use pippin_asm::{Image, Placed, Program};
use pippin_vm::{Event, Machine, Number, Place};

use crate::load::Loaded;

/// A line of `--trace`: the address and the word, as the book begins, then the name and the values.
pub(crate) fn line(
    loaded: &Loaded,
    placed: &Placed,
    events: &[Event],
    machine: &dyn Machine,
) -> String {
    let program = &loaded.program;
    let address = program.address_text(placed.address);
    let mut line = format!("{address} {}  {:16}  ", placed.machine_code, placed.text);
    if loaded.is_source() && !placed.span.is_empty() {
        line += &format!("line {:<3} ", loaded.document.source.line(placed.span));
    }
    (line + &effects(program, placed, events, machine)).trim_end().into()
}

/// What was read, and then what came of it: `X is 18 → ACC = 18`.
fn effects(program: &Program, placed: &Placed, events: &[Event], machine: &dyn Machine) -> String {
    let shown = |place, value| shown(program, placed, machine, place, value);
    let (mut causes, mut results) = (Vec::new(), Vec::new());
    for event in events {
        match *event {
            Event::Read(place, value) => {
                causes.push(format!("{} is {}", program.name_of(place), shown(place, value)))
            }
            Event::TookCard(card) => causes.push(format!("the card is {card}")),
            Event::Wrote { place, new, .. } => {
                results.push(format!("{} = {}", program.name_of(place), shown(place, new)))
            }
            Event::Jumped(to) => results.push(format!("jump to {}", program.address_text(to))),
            Event::Printed(value) => results.push(format!("print {value}")),
            _ => {}
        }
    }
    if is_plain(program, placed) && results.is_empty() {
        results
            .extend(machine.registers().into_iter().map(|(name, word)| format!("{name} {word}")));
    }
    causes.dedup();
    let parts = [causes.join(", "), results.join(", ")];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" → ")
}

fn is_plain(program: &Program, placed: &Placed) -> bool {
    matches!(program.image, Image::Drum(_)) && placed.machine_code.starts_with('+')
}

/// A plain 650 instruction works on digits: only in a variable are they a floating number.
pub(crate) fn shown(
    program: &Program,
    placed: &Placed,
    machine: &dyn Machine,
    place: Place,
    value: Number,
) -> String {
    match place {
        Place::Cell(at) if is_plain(program, placed) && !program.is_variable(at) => {
            machine.word(at).unwrap_or_default()
        }
        _ => value.to_string(),
    }
}
