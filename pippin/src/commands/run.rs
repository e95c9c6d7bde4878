//! `pippin run`.

use std::io::{self, BufRead, IsTerminal, Read};

use pippin_vm::{Console, Fault, Machine, Stop, Watchdog};

use crate::args::RunArgs;
use crate::failure::{Exit, Result};
use crate::load::{Loaded, load_where_it_fits};
use crate::outcome::Outcome;
use crate::{files, json, terminal, trace, values};

/// How many steps are run, or traced, between one showing of new output and the next.
const SLICE: u64 = 1 << 20;
const TRACED_SLICE: u64 = 256;

pub(super) fn run(args: &RunArgs, as_json: bool) -> Result<Exit> {
    let document = super::open(&args.program)?;
    let options = args.input.given_to(args.program.options()?);
    let cards = values::given_cards(&args.input)?;
    let loaded = load_where_it_fits(&document, &options, cards.as_deref())?;
    let warnings = loaded.diagnostics_for_run();
    if !as_json {
        terminal::show(&warnings, Some(&document));
    }

    let asks_for_cards = cards.is_none();
    let (mut machine, mut console) = (loaded.program.machine(), loaded.console(cards));
    let mut watchdog = Watchdog::new(args.input.step_limit());
    let stop = loop {
        let shown = console.output.len();
        let stop = match args.trace {
            true => traced(&loaded, &mut *machine, &mut console, &mut watchdog),
            false => watchdog.run(&mut *machine, &mut console, SLICE),
        };
        if !as_json && shown < console.output.len() {
            terminal::print(
                console.output[shown..].iter().map(|n| format!("{n}\n")).collect::<String>(),
            );
        }
        match stop {
            Stop::Running => {}
            Stop::Paused => wait_for_enter(),
            Stop::Fault(Fault::OutOfCards { .. })
                if asks_for_cards && ask_for_cards(&mut console)? => {}
            stop => break stop,
        }
    };

    let outcome = Outcome::new(&loaded, &*machine, console, &stop);
    if as_json {
        terminal::print_json(&json::Run::new(&outcome, &warnings, &document));
    } else {
        show(&outcome, &loaded);
    }
    Ok(if outcome.fault.is_some() { Exit::ProgramAtFault } else { Exit::Success })
}

fn traced(
    loaded: &Loaded,
    machine: &mut dyn Machine,
    console: &mut Console,
    watchdog: &mut Watchdog,
) -> Stop {
    let (mut text, mut stop, printed) = (String::new(), Stop::Running, console.output.len());
    for _ in 0..TRACED_SLICE {
        let (placed, steps, mut events) =
            (loaded.program.next_instruction(machine), console.steps, Vec::new());
        stop = machine.step(console, &mut events);
        if let Some(placed) = placed.filter(|_| console.steps > steps) {
            text += &(trace::line(loaded, &placed, &events, machine) + "\n");
        }
        stop = watchdog.review(stop, machine, console);
        if stop != Stop::Running || console.output.len() > printed {
            break;
        }
    }
    terminal::eprint(text);
    stop
}

/// Without a person to press it, the run just goes on.
fn wait_for_enter() {
    if io::stdin().is_terminal() {
        terminal::eprint("paused: press Enter to go on ");
        let _ = io::stdin().read_line(&mut String::new());
    }
}

/// Takes a line of cards from standard input, and says whether there was one.
fn ask_for_cards(console: &mut Console) -> Result<bool> {
    let is_person = io::stdin().is_terminal();
    if is_person {
        terminal::eprint("card? ");
    }
    let mut line = Vec::new();
    let read = io::stdin().lock().take(files::MAX_FILE).read_until(b'\n', &mut line);
    match values::cards("standard input", &line) {
        Ok(cards) => console.cards.extend(cards),
        Err(failure) if is_person => drop(failure.report(false)),
        Err(failure) => return Err(failure),
    }
    Ok(read.is_ok_and(|length| length > 0))
}

fn show(outcome: &Outcome, loaded: &Loaded) {
    terminal::show(&outcome.remarks, Some(&loaded.document));
    if let Some((_, error)) = &outcome.fault {
        terminal::show(std::slice::from_ref(error), Some(&loaded.document));
    }
    let mut text = String::from(if outcome.output.is_empty() { "" } else { "\n" });
    for variable in outcome.variables.iter().filter(|variable| !variable.is_spare) {
        text += &format!("{} = {}\n", variable.name, variable.value);
    }
    for (address, word) in &outcome.memory {
        text += &format!("{address} {word}\n");
    }
    if let Some(acc) = outcome.acc.filter(|_| !loaded.is_source()) {
        text += &format!("ACC = {acc}\n");
    }
    terminal::print(text + &outcome.summary() + "\n");
}
