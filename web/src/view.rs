//! The machine at one step of a run, as the page draws it.

use std::collections::BTreeSet;
use std::sync::Arc;

use pippin_asm::{Placed, Role};
use pippin_vm::{Event, Machine, Number, Place, Stop, Watchdog};
use pippin_workbench::debug::{Debugger, Halt, Trap};
use pippin_workbench::words::count;
use pippin_workbench::{Capability, Loaded, Result, Target, fault_message, json};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::program::Program;

/// These bound a request's time and the size of its answer.
const MAX_STEPS: u64 = 1_000_000;
const MAX_PRINTED: usize = 10_000;
const MAX_BREAKPOINTS: usize = 100;
const NUMBERS_SHOWN: usize = 200;
const INSTRUCTIONS_SHOWN: usize = 7;

#[derive(Deserialize)]
pub(super) struct View {
    program: Program,
    target: Target,
    /// Where to begin.
    step: u64,
    /// How far to go on from there, unless a breakpoint comes first.
    #[serde(default)]
    advance: u64,
    #[serde(default)]
    statement: bool,
    #[serde(default)]
    breakpoints: Vec<usize>,
}

pub(super) fn view(request: View) -> Result<Value> {
    let loaded = request.program.load(request.target)?;
    let mut console = loaded.console(request.program.cards()?);
    console.output_limit = MAX_PRINTED;
    let (mut last, mut at_end) = (loaded.program.machine(), console.clone());
    let ending = Watchdog::new(MAX_STEPS).finish(&mut *last, &mut at_end);

    let mut debugger = Debugger::new(loaded, console, Arc::new(()));
    debugger.timeline.seek(request.step.min(at_end.steps));
    debugger.traps = request
        .breakpoints
        .iter()
        .take(MAX_BREAKPOINTS)
        .filter_map(|&line| debugger.line_trap(line))
        .enumerate()
        .collect();
    let left = at_end.steps - debugger.timeline.now();
    let halt = match (request.statement, request.advance.min(left)) {
        (true, _) if left > 0 => debugger.next_statement(left),
        (_, steps @ 1..) => debugger.step(steps),
        _ => Halt::Arrived,
    };

    let Debugger { loaded, timeline, traps, .. } = &debugger;
    let (program, machine, console) = (&loaded.program, &*timeline.machine, &timeline.console);
    let (taken, next) = (timeline.last_step(loaded), program.next_instruction(machine));
    let has_ended = timeline.now() == at_end.steps;
    let status = match (&ending, &halt) {
        (Stop::Fault(fault), _) if has_ended => {
            format!("Stopped: {}.", fault_message(fault, loaded, &*last).message)
        }
        _ if has_ended => format!("Halted after {}.", count(at_end.steps, "step")),
        (_, Halt::Trapped(number)) if let Trap::Line(line) = traps[number] => {
            format!("Stopped at the breakpoint on line {line}.")
        }
        _ if timeline.stop == Stop::Paused => "Paused by the program.".into(),
        _ => String::new(),
    };
    let texts = |numbers: &[Number]| {
        numbers.iter().take(NUMBERS_SHOWN).map(Number::to_string).collect::<Vec<_>>()
    };
    let events = taken.as_ref().map_or(&[][..], |taken| &taken.step.events);
    Ok(json!({
        "step": timeline.now(),
        "total": at_end.steps,
        "sentence": taken.as_ref().map_or("Ready to run.", |taken| &taken.sentence),
        "status": status,
        "isFault": has_ended && matches!(ending, Stop::Fault(_)),
        "isStopped": has_ended || !status.is_empty(),
        "address": program.address_text(machine.position()),
        "line": next.as_ref().filter(|next| !next.span.is_empty()).map(|next| loaded.document.source.line(next.span)),
        "registers": registers(loaded, machine, next.as_ref(), events),
        "instructions": instructions(loaded, machine),
        "cells": cells(loaded, machine, events),
        "cards": texts(&console.cards[console.cards_read..]),
        "output": texts(&console.output[console.output.len().saturating_sub(NUMBERS_SHOWN)..]),
        "printed": console.output.len(),
        "diagnostics": json::messages(&loaded.diagnostics_for_run(), Some(&loaded.document)),
    }))
}

/// Something that the page shows either in symbols or as the machine holds it.
fn cell(address: &str, name: &str, symbols: &str, raw: &str, mark: Option<&str>) -> Value {
    json!({"address": address, "name": name, "symbols": symbols, "raw": if raw.trim().len() > 5 { raw } else { symbols }, "mark": mark})
}

fn mark(events: &[Event], wanted: Place) -> Option<&'static str> {
    let is_written =
        events.iter().any(|event| matches!(event, Event::Wrote { place, .. } if *place == wanted));
    let is_read =
        events.iter().any(|event| matches!(event, Event::Read(place, _) if *place == wanted));
    is_written.then_some("written").or(is_read.then_some("read"))
}

fn registers(
    loaded: &Loaded,
    machine: &dyn Machine,
    next: Option<&Placed>,
    events: &[Event],
) -> Vec<Value> {
    let (address, acc) = (machine.position(), machine.read(Place::Accumulator));
    let raw = if acc.is_some() { format!("{address:08b}") } else { String::new() };
    let (text, word) = next.map_or(("none", ""), |next| (&next.text, &next.machine_code));
    let mut registers = vec![
        cell("", "Program counter", &loaded.program.address_text(address), &raw, None),
        cell("", "Instruction", text, word, None),
    ];
    registers.extend(acc.map(|acc| {
        let bits = format!("{:08b}", acc.whole().unwrap_or_default() as u8);
        cell("", "Accumulator", &acc.to_string(), &bits, mark(events, Place::Accumulator))
    }));
    registers
        .extend(machine.registers().iter().map(|(name, word)| cell("", name, word, word, None)));
    registers
}

/// The part of the program around the next instruction.
fn instructions(loaded: &Loaded, machine: &dyn Machine) -> Vec<Value> {
    let program = &loaded.program;
    let here = program.code.iter().position(|placed| placed.address == machine.position());
    let last_start = program.code.len().saturating_sub(INSTRUCTIONS_SHOWN);
    let first =
        here.map_or(last_start, |here| here.saturating_sub(INSTRUCTIONS_SHOWN / 2).min(last_start));
    let instruction = |(index, placed): (usize, &Placed)| {
        let held = || {
            Some(format!("{} {}", machine.word(placed.address)?, machine.word(placed.address + 1)?))
        };
        let raw = held()
            .filter(|_| loaded.target.can(Capability::Accumulator))
            .unwrap_or(placed.machine_code.clone());
        let text = if raw == placed.machine_code { &placed.text } else { "(rewritten)" };
        cell(
            &program.address_text(placed.address),
            "",
            text,
            &raw,
            (Some(index) == here).then_some("next"),
        )
    };
    program.code.iter().enumerate().skip(first).take(INSTRUCTIONS_SHOWN).map(instruction).collect()
}

/// The program's variables, the machine's own named cells, and whatever the last step touched.
fn cells(loaded: &Loaded, machine: &dyn Machine, events: &[Event]) -> Vec<Value> {
    let program = &loaded.program;
    let is_drum = loaded.target.can(Capability::Drum);
    let named = program.symbols.iter().filter(|symbol| symbol.role == Role::Variable || !is_drum);
    let mut addresses: BTreeSet<usize> = named
        .flat_map(|symbol| symbol.cells().take(NUMBERS_SHOWN / 4))
        .take(NUMBERS_SHOWN)
        .collect();
    addresses.extend(is_drum.then_some(usize::from(pippin_vm::ibm650::K)));
    addresses.extend(events.iter().take(NUMBERS_SHOWN).filter_map(|event| match event {
        Event::Read(Place::Cell(address), _) | Event::Wrote { place: Place::Cell(address), .. } => {
            Some(*address)
        }
        _ => None,
    }));
    let shown = |address: usize| {
        let (place, raw) = (Place::Cell(address), machine.word(address)?);
        let is_number = !is_drum
            || program
                .symbols
                .iter()
                .all(|s| s.role == Role::Variable || !s.cells().contains(&address));
        let value = if is_number { machine.read(place)?.to_string() } else { raw.clone() };
        Some(cell(
            &program.address_text(address),
            &program.name_of(place),
            &value,
            &raw,
            mark(events, place),
        ))
    };
    addresses.into_iter().filter_map(shown).collect()
}
