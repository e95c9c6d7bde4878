//! What the terminal debugger shows.

use std::ops::RangeInclusive;

use pippin_asm::{Role, Symbol};
use pippin_vm::{Fault, Place, Stop};
use pippin_workbench::debug::{Debugger, Halt, Trap};
use pippin_workbench::words::{count, grouped, last_lines, one_line, printable};
use pippin_workbench::{Typist, Value, fault_message};

/// The lines that `list` shows on each side, and the printed numbers that one move shows.
const CONTEXT: usize = 5;
const PRINTED_SHOWN: usize = 20;

/// What a person sees of a state, to be set against a later one.
pub(super) struct Snapshot {
    pub(super) variables: Vec<(String, Value)>,
    /// The variables of the innermost function, and the calls that lead to it.
    pub(super) locals: Vec<(String, Value)>,
    calls: Vec<String>,
    printed: usize,
    /// What it has printed, if the program has text.
    text: Option<String>,
    cards_read: usize,
}

pub(super) fn snapshot(debugger: &Debugger) -> Snapshot {
    let (machine, console) = (&*debugger.timeline.machine, &debugger.timeline.console);
    let (loaded, stack) = (&debugger.loaded, debugger.calls());
    let valued = |symbol: Symbol| (symbol.name.clone(), Value::of(&symbol, machine));
    let own = loaded.present_symbols(machine).into_iter().filter(|own| own.role == Role::Variable);
    let mut variables: Vec<_> = own.map(valued).collect();
    let (locals, calls) =
        (stack.locals(loaded, machine).into_iter().map(valued).collect(), stack.summary(loaded));
    variables
        .extend(machine.read(Place::Accumulator).map(|acc| ("ACC".into(), Value::Number(acc))));
    let text = loaded.has_text().then(|| Typist::text(&loaded.program, console));
    Snapshot {
        variables,
        locals,
        calls,
        printed: console.output.len(),
        text,
        cards_read: console.cards_read,
    }
}

pub(crate) fn greeting(debugger: &Debugger) -> String {
    format!(
        "{} on {}; `help` lists the commands\n{}",
        one_line(&debugger.loaded.document.name),
        debugger.loaded.target,
        position(debugger)
    )
}

/// Why a move ended, what it changed, and where the machine now stands.
pub(super) fn report(debugger: &Debugger, halt: &Halt, before: &Snapshot) -> String {
    let (timeline, after, mut lines) = (&debugger.timeline, snapshot(debugger), Vec::new());
    match timeline.last_step(&debugger.loaded) {
        Some(taken) => lines.push(format!("step {}: {}", grouped(timeline.now()), taken.sentence)),
        None => lines.push("at the start".into()),
    }
    let locals = before.locals.iter().zip(&after.locals).filter(|_| before.calls == after.calls);
    let changes = locals.chain(before.variables.iter().zip(&after.variables));
    let changes = changes.filter(|(old, new)| old != new);
    lines.extend(changes.map(|((_, old), (name, new))| format!("  {name} = {new} (was {old})")));
    if let Some((old, new)) = before.text.as_ref().zip(after.text.as_ref()) {
        let shown = last_lines(new.get(old.len()..).unwrap_or_default(), PRINTED_SHOWN);
        lines.extend(shown.iter().map(|line| format!("  printed: {line}")));
        lines.extend((new.len() < old.len()).then(|| "  took back printed text".into()));
    } else if let Some(new) =
        timeline.console.output.get(before.printed..).filter(|new| !new.is_empty())
    {
        let first = before.printed + new.len().saturating_sub(PRINTED_SHOWN);
        let shown = debugger.loaded.printed_lines(&timeline.console, first);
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
    let worded = |fault| fault_message(fault, &debugger.loaded, &*timeline.machine).message;
    match halt {
        Halt::Trapped(number) => lines.push(format!("stopped by {}", trap_text(debugger, *number))),
        Halt::Interrupted => lines.push("interrupted".into()),
        Halt::GaveUp(fault) => lines.push(worded(fault)),
        Halt::Arrived | Halt::Stopped => {}
    }
    match &timeline.stop {
        Stop::Running if before.calls != after.calls => {
            lines.extend(after.calls.first().map(|call| format!("in {call}")));
        }
        Stop::Running => {}
        Stop::Paused => lines.push("paused".into()),
        Stop::Fault(fault) => {
            let mend = if matches!(fault, Fault::OutOfCards { .. }) {
                "`input 1 2 3` adds cards"
            } else {
                "`back` goes back from here"
            };
            lines.push(format!("fault: {}; {mend}", worded(fault)));
            lines.extend(after.calls.iter().map(|call| format!("  {call}")));
        }
        _ => {
            return printable(&lines.join("\n"))
                + &format!("\nhalted after {}\n", count(timeline.now(), "step"));
        }
    }
    printable(&lines.join("\n")) + "\n" + &position(debugger)
}

/// The calls that have not returned, from the innermost out.
pub(super) fn calls(debugger: &Debugger) -> String {
    let lines = debugger.calls().lines(&debugger.loaded);
    if lines.is_empty() { "no function is running\n".into() } else { lines.join("\n") + "\n" }
}

fn current_line(debugger: &Debugger) -> Option<usize> {
    let span = debugger.loaded.program.next_instruction(&*debugger.timeline.machine)?.span;
    (!span.is_empty()).then(|| debugger.loaded.document.source.line(span))
}

fn position(debugger: &Debugger) -> String {
    let program = &debugger.loaded.program;
    let Some(next) = program.next_instruction(&*debugger.timeline.machine) else {
        return String::new();
    };
    let line =
        current_line(debugger).map(|line| source_line(debugger, line, ' ')).unwrap_or_default();
    format!("{line}   → {}  {}\n", program.address_text(next.address), one_line(&next.text))
}

fn source_line(debugger: &Debugger, line: usize, mark: char) -> String {
    let source = &debugger.loaded.document.source;
    let text: String = source.slice(source.line_span(line)).chars().take(200).collect();
    format!("{mark}{line:3} │ {}", printable(&text)).trim_end().to_string() + "\n"
}

pub(super) fn source_around(debugger: &Debugger, line: Option<usize>) -> String {
    let (current, last) =
        (current_line(debugger), debugger.loaded.document.source.text().lines().count());
    let middle = line.or(current).unwrap_or(last).min(last);
    let mark = |line| match Some(line) == current {
        true => '→',
        false if debugger.traps.values().any(|trap| *trap == Trap::Line(line)) => '●',
        false => ' ',
    };
    (middle.saturating_sub(CONTEXT).max(1)..=last.min(middle + CONTEXT))
        .map(|line| source_line(debugger, line, mark(line)))
        .collect()
}

pub(super) fn trap_text(debugger: &Debugger, number: usize) -> String {
    match &debugger.traps[&number] {
        Trap::Line(line) => format!("breakpoint {number} at line {line}"),
        Trap::Address(address) => format!(
            "breakpoint {number} at address {}",
            debugger.loaded.program.address_text(*address)
        ),
        Trap::Write(places) => format!("watch {number} on writes to {}", name_of(debugger, places)),
        Trap::Read(places) => format!("watch {number} on reads of {}", name_of(debugger, places)),
    }
}

pub(super) fn name_of(debugger: &Debugger, places: &RangeInclusive<Place>) -> String {
    let program = &debugger.loaded.program;
    let array =
        program.symbols.iter().find(|symbol| Place::Cell(symbol.address) == *places.start());
    match array.filter(|_| places.start() != places.end()) {
        Some(array) => array.name.clone(),
        None => program.name_of(*places.start()),
    }
}

pub(super) fn value_of(debugger: &Debugger, places: &RangeInclusive<Place>) -> Value {
    let read = |place| debugger.timeline.machine.read(place).unwrap_or_default();
    match (*places.start(), *places.end()) {
        (Place::Cell(first), Place::Cell(last)) if first < last => {
            Value::Array((first..=last).map(Place::Cell).map(read).collect())
        }
        (place, _) => Value::Number(read(place)),
    }
}

/// The cells, and then the registers.
pub(super) fn cells(debugger: &Debugger, addresses: &[usize]) -> String {
    let (program, machine) = (&debugger.loaded.program, &debugger.timeline.machine);
    let cell = |&address: &usize| {
        let (place, word) = (Place::Cell(address), machine.word(address)?);
        Some(format!(
            "{}  {word}  {} = {}\n",
            program.address_text(address),
            program.name_of(place),
            machine.read(place)?
        ))
    };
    let registers = machine.registers().into_iter().map(|(name, word)| format!("{name} {word}\n"));
    addresses.iter().filter_map(cell).chain(registers).collect()
}
