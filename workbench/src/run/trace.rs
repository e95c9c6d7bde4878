//! A step as a line of a trace.

use pippin_asm::Program;
use pippin_vm::ibm650::Card;
use pippin_vm::{Console, Event, Machine, Stop};

use super::Step;
use crate::Loaded;

/// Runs one instruction, and gives its line of the trace. There is no line if it faults.
pub fn trace_step(
    loaded: &Loaded,
    machine: &mut dyn Machine,
    console: &mut Console,
) -> (Option<String>, Stop) {
    let (step, stop) = Step::take(loaded, machine, console);
    (step.map(|step| line(loaded, &step, machine)), stop)
}

/// The address and the word, as the book begins, then the name and the values.
pub(super) fn line(loaded: &Loaded, step: &Step, machine: &dyn Machine) -> String {
    let placed = &step.placed;
    let program = &loaded.program;
    let address = program.address_text(placed.address);
    let mut line = format!("{address} {}  {:16}  ", placed.machine_code, placed.text);
    if loaded.is_source() && !placed.span.is_empty() {
        line += &format!("line {:<3} ", loaded.document.source.line(placed.span));
    }
    line = (line + &effects(program, step, machine)).trim_end().into();
    if step.waits().next().is_some() {
        line += &format!("  (waits {})", step.waits_in_words().join(", "));
    }
    line.extend(
        loaded
            .target
            .descriptor()
            .remark_at(program, placed.address)
            .map(|remark| format!("  ; {remark}")),
    );
    line
}

/// What was read, and then what came of it: `X is 18 → ACC = 18`.
fn effects(program: &Program, step: &Step, machine: &dyn Machine) -> String {
    let shown = |place, value| step.shown(program, machine, place, value);
    let (mut causes, mut results) = (Vec::new(), Vec::new());
    for event in &step.events {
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
            Event::Punched(words) => results.push(format!("punch {}", Card::new(words))),
            Event::PrintedText => results.push("print text".into()),
            _ => {}
        }
    }
    if step.is_on_digits && results.is_empty() {
        results
            .extend(machine.registers().into_iter().map(|(name, word)| format!("{name} {word}")));
    }
    causes.dedup();
    let parts = [causes.join(", "), results.join(", ")];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" → ")
}
