//! What a step did, in one plain sentence.

use pippin_asm::{Image, Program};
use pippin_vm::{Event, Place};

use super::timeline::Taken;
use crate::trace;

pub(crate) fn narrate(program: &Program, taken: &Taken) -> String {
    let sentence = match &program.image {
        Image::Pippin(_) => of_pippin(program, taken),
        _ => of_any(program, taken),
    };
    let mut characters = sentence.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .chain(['.'])
        .collect()
}

fn of_pippin(program: &Program, taken: &Taken) -> String {
    let (mnemonic, written) = taken.placed.text.split_once(' ').unwrap_or((&taken.placed.text, ""));
    let acc = taken.machine.read(Place::Accumulator).unwrap_or_default();
    let (mut operand, mut old, mut jumped) =
        (written.trim_start_matches('#').to_string(), acc, None);
    for event in &taken.events {
        match *event {
            Event::Read(place, value) => operand = format!("{} ({value})", program.name_of(place)),
            Event::Wrote { place: Place::Accumulator, old: before, .. } => old = before,
            Event::Wrote { place, .. } => operand = program.name_of(place),
            Event::Jumped(to) => jumped = Some(program.address_text(to)),
            _ => {}
        }
    }
    match (mnemonic, jumped) {
        ("LOD", _) => format!("loaded {operand} into the accumulator"),
        ("STO", _) => format!("stored the accumulator ({acc}) in {operand}"),
        ("ADD", _) => format!("added {operand} to the accumulator ({old}), which makes {acc}"),
        ("SUB", _) => {
            format!("subtracted {operand} from the accumulator ({old}), which leaves {acc}")
        }
        ("MUL", _) => format!("multiplied the accumulator ({old}) by {operand}, which makes {acc}"),
        ("DIV", _) => format!("divided the accumulator ({old}) by {operand}, which gives {acc}"),
        ("AND", _) => format!(
            "asked whether the accumulator ({old}) and {operand} are both true, and the answer is {acc}"
        ),
        ("NOT", _) => format!("turned the accumulator ({old}) into its opposite, {acc}"),
        ("CPZ", _) => format!("asked whether {operand} is zero, and the answer is {acc}"),
        ("CPL", _) => format!("asked whether {operand} is below zero, and the answer is {acc}"),
        ("JMZ", Some(to)) => format!("jumped to {to}, since the accumulator is zero"),
        ("JMZ", None) => format!("did not jump, since the accumulator ({acc}) is not zero"),
        (_, Some(to)) => format!("jumped to {to}"),
        ("HLT", _) => "halted".into(),
        _ => "did nothing".into(),
    }
}

fn of_any(program: &Program, Taken { placed, events, machine }: &Taken) -> String {
    let shown = |place, value| trace::shown(program, placed, &**machine, place, value);
    let (mut used, mut deeds) = (Vec::new(), Vec::new());
    for event in events {
        match *event {
            Event::Read(place, value) => {
                used.push(format!("{} ({})", program.name_of(place), shown(place, value)))
            }
            Event::TookCard(card) => deeds.push(format!("read the card {card}")),
            Event::Wrote { place, new, .. } => {
                deeds.push(format!("stored {} in {}", shown(place, new), program.name_of(place)))
            }
            Event::Jumped(to) => deeds.push(format!("jumped to {}", program.address_text(to))),
            Event::Printed(value) => deeds.push(format!("printed {value}")),
            _ => {}
        }
    }
    used.dedup();
    match (used.is_empty(), deeds.is_empty()) {
        (true, true) => format!("carried out {}", placed.text),
        (true, false) => listed(&deeds),
        (false, true) => format!("used {}, and went on", listed(&used)),
        (false, false) => format!("used {}, and {}", listed(&used), listed(&deeds)),
    }
}

fn listed(parts: &[String]) -> String {
    match parts {
        [] => String::new(),
        [only] => only.clone(),
        [first, second, third, _, _, ..] => {
            format!("{first}, {second}, {third} and {} more", parts.len() - 3)
        }
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}
