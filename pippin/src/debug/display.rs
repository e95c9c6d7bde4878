//! What the terminal debugger shows.

use std::ops::RangeInclusive;

use pippin_asm::Role;
use pippin_vm::{Number, Place, Stop};

use super::narration::narrate;
use super::traps::{Debugger, Halt, Trap};
use crate::faults;
use crate::outcome::{Value, count, grouped};
use crate::render::{one_line, printable};

/// The lines that `list` shows on each side, and the printed numbers that one move shows.
const CONTEXT: usize = 5;
const PRINTED_SHOWN: usize = 20;

/// What a person sees of a state, to be set against a later one.
pub(super) struct Snapshot {
    pub(super) variables: Vec<(String, Value)>,
    printed: usize,
    cards_read: usize,
}

impl Debugger {
    pub(super) fn snapshot(&self) -> Snapshot {
        let (machine, console) = (&*self.timeline.machine, &self.timeline.console);
        let own = self.loaded.program.symbols.iter().filter(|symbol| symbol.role == Role::Variable);
        let mut variables: Vec<_> =
            own.map(|symbol| (symbol.name.clone(), Value::of(symbol, machine))).collect();
        variables
            .extend(machine.read(Place::Accumulator).map(|acc| ("ACC".into(), Value::Number(acc))));
        Snapshot { variables, printed: console.output.len(), cards_read: console.cards_read }
    }

    pub(crate) fn greeting(&self) -> String {
        format!(
            "{} on {}; `help` lists the commands\n{}",
            one_line(&self.loaded.document.name),
            self.loaded.target,
            self.position()
        )
    }

    /// Why a move ended, what it changed, and where the machine now stands.
    pub(super) fn report(&self, halt: &Halt, before: &Snapshot) -> String {
        let (timeline, after, mut lines) = (&self.timeline, self.snapshot(), Vec::new());
        match timeline.last_step(&self.loaded.program) {
            Some(taken) => lines.push(format!(
                "step {}: {}",
                grouped(timeline.now()),
                narrate(&self.loaded.program, &taken)
            )),
            None => lines.push("at the start".into()),
        }
        let changes = before.variables.iter().zip(&after.variables).filter(|(old, new)| old != new);
        lines
            .extend(changes.map(|((_, old), (name, new))| format!("  {name} = {new} (was {old})")));
        if let Some(new) =
            timeline.console.output.get(before.printed..).filter(|new| !new.is_empty())
        {
            let shown: Vec<String> = new[new.len().saturating_sub(PRINTED_SHOWN)..]
                .iter()
                .map(Number::to_string)
                .collect();
            lines.push(format!(
                "  printed {}{}",
                if shown.len() < new.len() { "… " } else { "" },
                shown.join(" ")
            ));
        }
        for (old, new, what) in [
            (before.printed, after.printed, "printed number"),
            (before.cards_read, after.cards_read, "card"),
        ] {
            lines.extend(
                (new < old).then(|| format!("  took back {}", count((old - new) as u64, what))),
            );
        }
        let worded = |fault| faults::word(fault, &self.loaded, &*timeline.machine).message;
        match halt {
            Halt::Trapped(number) => lines.push(format!("stopped by {}", self.trap_text(*number))),
            Halt::Interrupted => lines.push("interrupted".into()),
            Halt::GaveUp(fault) => lines.push(worded(fault)),
            Halt::Arrived | Halt::Stopped => {}
        }
        match &timeline.stop {
            Stop::Running => {}
            Stop::Paused => lines.push("paused".into()),
            Stop::Fault(fault) => {
                let mend = if fault.kind() == "out-of-cards" {
                    "`input 1 2 3` adds cards"
                } else {
                    "`back` goes back from here"
                };
                lines.push(format!("fault: {}; {mend}", worded(fault)));
            }
            _ => {
                return printable(&lines.join("\n"))
                    + &format!("\nhalted after {}\n", count(timeline.now(), "step"));
            }
        }
        printable(&lines.join("\n")) + "\n" + &self.position()
    }

    fn current_line(&self) -> Option<usize> {
        let span = self.loaded.program.next_instruction(&*self.timeline.machine)?.span;
        (!span.is_empty()).then(|| self.loaded.document.source.line(span))
    }

    fn position(&self) -> String {
        let program = &self.loaded.program;
        let Some(next) = program.next_instruction(&*self.timeline.machine) else {
            return String::new();
        };
        let line = self.current_line().map(|line| self.source_line(line, ' ')).unwrap_or_default();
        format!("{line}   → {}  {}\n", program.address_text(next.address), one_line(&next.text))
    }

    fn source_line(&self, line: usize, mark: char) -> String {
        let source = &self.loaded.document.source;
        let text: String = source.slice(source.line_span(line)).chars().take(200).collect();
        format!("{mark}{line:3} │ {}", printable(&text)).trim_end().to_string() + "\n"
    }

    pub(super) fn source_around(&self, line: Option<usize>) -> String {
        let (current, last) =
            (self.current_line(), self.loaded.document.source.text().lines().count());
        let middle = line.or(current).unwrap_or(last).min(last);
        let mark = |line| match Some(line) == current {
            true => '→',
            false if self.traps.values().any(|trap| *trap == Trap::Line(line)) => '●',
            false => ' ',
        };
        (middle.saturating_sub(CONTEXT).max(1)..=last.min(middle + CONTEXT))
            .map(|line| self.source_line(line, mark(line)))
            .collect()
    }

    pub(super) fn trap_text(&self, number: usize) -> String {
        match &self.traps[&number] {
            Trap::Line(line) => format!("breakpoint {number} at line {line}"),
            Trap::Address(address) => format!(
                "breakpoint {number} at address {}",
                self.loaded.program.address_text(*address)
            ),
            Trap::Write(places) => format!("watch {number} on writes to {}", self.name_of(places)),
            Trap::Read(places) => format!("watch {number} on reads of {}", self.name_of(places)),
        }
    }

    pub(super) fn name_of(&self, places: &RangeInclusive<Place>) -> String {
        let name = self.loaded.program.name_of(*places.start());
        if places.start() == places.end() { name } else { name.split(['[', '(']).take(1).collect() }
    }

    pub(super) fn value_of(&self, places: &RangeInclusive<Place>) -> Value {
        let read = |place| self.timeline.machine.read(place).unwrap_or_default();
        match (*places.start(), *places.end()) {
            (Place::Cell(first), Place::Cell(last)) if first < last => {
                Value::Array((first..=last).map(Place::Cell).map(read).collect())
            }
            (place, _) => Value::Number(read(place)),
        }
    }

    /// The cells, and then the registers.
    pub(super) fn cells(&self, addresses: &[usize]) -> String {
        let (program, machine) = (&self.loaded.program, &self.timeline.machine);
        let cell = |&address: &usize| {
            let (place, word) = (Place::Cell(address), machine.word(address)?);
            Some(format!(
                "{}  {word}  {} = {}\n",
                program.address_text(address),
                program.name_of(place),
                machine.read(place)?
            ))
        };
        let registers =
            machine.registers().into_iter().map(|(name, word)| format!("{name} {word}\n"));
        addresses.iter().filter_map(cell).chain(registers).collect()
    }
}
