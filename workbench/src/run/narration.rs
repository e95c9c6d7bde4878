//! What a step did, in one plain sentence.

use pippin_asm::Program;
use pippin_vm::{Event, Machine};

use super::Step;
use crate::Loaded;

/// It is given the machine as it was before the step, and after.
pub(crate) fn narrate(
    loaded: &Loaded,
    step: &Step,
    before: &dyn Machine,
    after: &dyn Machine,
) -> String {
    let own = loaded.target.descriptor().narrate(&loaded.program, before, after, &step.events);
    let sentence = own.unwrap_or_else(|| from_events(&loaded.program, step, after));
    let remark = loaded.target.descriptor().remark_at(&loaded.program, step.placed.address);
    let waits = step
        .waits()
        .next()
        .map(|_| format!("word times spent waiting: {}", listed(&step.waits_in_words())));
    let sentences =
        [Some(sentence), remark.map(|remark| format!("its comment is: {remark}")), waits];
    sentences.iter().flatten().map(|sentence| finished(sentence)).collect::<Vec<_>>().join(" ")
}

/// With a capital letter and a full stop.
fn finished(sentence: &str) -> String {
    let (mut characters, stop) = (sentence.chars(), (!sentence.ends_with('?')).then_some('.'));
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .chain(stop)
        .collect()
}

fn from_events(program: &Program, step: &Step, machine: &dyn Machine) -> String {
    let (Step { placed, events, .. }, shown) =
        (step, |place, value| step.shown(program, machine, place, value));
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
            Event::Punched(_) => deeds.push("punched a card".into()),
            Event::PrintedText => deeds.push("printed text".into()),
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
