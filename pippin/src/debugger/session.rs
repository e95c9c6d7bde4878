//! The terminal debugger's commands: a line goes in, and its reply comes out.

use std::ops::RangeInclusive;

use pippin_asm::{Diagnostic, Symbol, nearest};
use pippin_vm::{Place, Stop};
use pippin_workbench::debug::{Debugger, Halt, Trap};
use pippin_workbench::words::count;
use pippin_workbench::{Setting, Value, read_cards};

use super::display;

type Reply = Result<String, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) enum Command {
    Step,
    Next,
    Into,
    Finish,
    Where,
    Continue,
    Back,
    ReverseContinue,
    Break,
    Watch,
    Rwatch,
    Delete,
    Print,
    Set,
    Input,
    List,
    Memory,
    Restart,
    Run,
    Help,
    Quit,
}

use Command::*;

/// Each command with its name, its short forms, its arguments and what it does.
pub(super) const COMMANDS: [(Command, &str, &[&str], &str, &str); 21] = [
    (Step, "step", &["s", "si", "stepi"], "[N]", "run one instruction, or N"),
    (Next, "next", &["n"], "[N]", "run one source statement, or N, with all that it calls"),
    (Into, "into", &["i", "in"], "[N]", "as next, but stop inside a function that is called"),
    (Finish, "finish", &["out", "fin"], "", "run until this function returns"),
    (Continue, "continue", &["c", "cont"], "", "run to a breakpoint, a watch or the end"),
    (Back, "back", &["rs", "reverse-step", "undo"], "[N]", "undo one instruction, or N"),
    (
        ReverseContinue,
        "reverse-continue",
        &["rc"],
        "",
        "go back to a breakpoint, a watch or the start",
    ),
    (
        Break,
        "break",
        &["b"],
        "[LINE | LABEL | *ADDRESS]",
        "stop there; alone, list the breakpoints and watches",
    ),
    (Watch, "watch", &["wa"], "NAME", "stop after each write"),
    (Rwatch, "rwatch", &["rw"], "NAME", "stop after each read"),
    (Delete, "delete", &["d"], "[NUMBER]", "remove a breakpoint or watch, or all of them"),
    (Print, "print", &["p"], "[NAME]", "show a variable, `pc`, or all variables"),
    (Where, "where", &["bt", "backtrace"], "", "show the calls that have not returned"),
    (Set, "set", &[], "NAME = VALUE", "change a variable"),
    (Input, "input", &[], "CARDS", "add input cards"),
    (List, "list", &["l"], "[LINE]", "show the source around here, or around a line"),
    (Memory, "memory", &["x", "m"], "[NAME | A..B]", "show cells as the machine holds them"),
    (Restart, "restart", &[], "", "go back to the start, and undo every set"),
    (Run, "run", &["r"], "", "restart, and continue"),
    (Help, "help", &["h", "?"], "", "show this; an empty line repeats the last move"),
    (Quit, "quit", &["q", "exit"], "", "leave"),
];

pub(crate) struct Session {
    pub(crate) debugger: Debugger,
    pub(crate) has_quit: bool,
    max_steps: u64,
    traps_made: usize,
    last_move: String,
}

impl Session {
    pub(crate) fn new(debugger: Debugger, max_steps: u64) -> Self {
        Self { debugger, has_quit: false, max_steps, traps_made: 0, last_move: String::new() }
    }

    /// An empty line repeats the last move, but only for a person: in a script it is just a blank.
    pub(crate) fn obey(&mut self, line: &str, is_typed: bool) -> Reply {
        let line = if line.trim().is_empty() && is_typed {
            self.last_move.clone()
        } else {
            line.trim().into()
        };
        let (word, argument) = line
            .split_once(char::is_whitespace)
            .map_or((&*line, ""), |(word, rest)| (word, rest.trim()));
        if word.is_empty() || word.starts_with('#') {
            return Ok(String::new());
        }
        let word = word.to_lowercase();
        let command = COMMANDS
            .iter()
            .find(|(_, name, short, ..)| *name == word || short.contains(&&*word))
            .ok_or_else(|| {
                let meant = nearest(&word, COMMANDS.map(|(_, name, ..)| name));
                Diagnostic::error(format!("there is no command `{word}`"))
                    .suggest(meant, "`help` lists them")
            })?;
        match command.0 {
            Finish if self.debugger.calls().depth() == 0 => {
                Err(Diagnostic::error("no function is running").help("`continue` runs to the end"))
            }
            Step | Next | Into | Finish | Continue | Back | ReverseContinue | Restart | Run => {
                self.last_move.clone_from(&line);
                self.travel(command.0, argument)
            }
            Break if argument.is_empty() => Ok(self.list_traps()),
            Break => self.breakpoint(argument).map(|trap| self.add(trap)),
            Watch => self.places(argument).map(|places| self.add(Trap::Write(places))),
            Rwatch => self.places(argument).map(|places| self.add(Trap::Read(places))),
            Delete => self.delete(argument),
            Where => Ok(display::calls(&self.debugger)),
            Print => self.print(argument),
            Set => self.set(argument.strip_prefix("var ").unwrap_or(argument)),
            Input => self.add_cards(argument),
            List => Ok(display::source_around(
                &self.debugger,
                if argument.is_empty() { None } else { Some(number(argument)? as usize) },
            )),
            Memory => self.memory(argument),
            Help => Ok(help()),
            Quit => {
                self.has_quit = true;
                Ok(String::new())
            }
        }
    }

    fn travel(&mut self, command: Command, argument: &str) -> Reply {
        let (debugger, count) =
            (&mut self.debugger, if argument.is_empty() { 1 } else { number(argument)?.max(1) });
        let mut before = display::snapshot(debugger);
        let halt = match command {
            Step => debugger.step(count),
            Next | Into => (0..count)
                .map(|_| match command {
                    Into => debugger.step_into(self.max_steps),
                    _ => debugger.next_statement(self.max_steps),
                })
                .find(|halt| *halt != Halt::Arrived)
                .unwrap_or(Halt::Arrived),
            Finish => debugger.step_out(self.max_steps),
            Continue => debugger.resume(self.max_steps),
            Run => {
                debugger.timeline.restart();
                before = display::snapshot(debugger);
                debugger.begin(self.max_steps)
            }
            ReverseContinue => debugger.reverse(),
            Back => {
                debugger.timeline.seek(debugger.timeline.now().saturating_sub(count));
                Halt::Arrived
            }
            _ => {
                debugger.timeline.restart();
                Halt::Arrived
            }
        };
        Ok(display::report(debugger, &halt, &before))
    }

    fn breakpoint(&self, place: &str) -> Result<Trap, Diagnostic> {
        let program = &self.debugger.loaded.program;
        if let Some(address) = place.strip_prefix(['*', '@']) {
            let address = number(address)? as usize;
            let no_such = || {
                Diagnostic::error(format!(
                    "no instruction begins at {}",
                    program.address_text(address)
                ))
            };
            return self.debugger.address_trap(address).ok_or_else(no_such);
        }
        let at_line = |line: usize| {
            let trap = self.debugger.line_trap(line);
            trap.ok_or_else(|| Diagnostic::error(format!("there is no code from line {line} on")))
        };
        if let Ok(line) = place.parse() {
            let help =
                format!("for an address write `*{place}`, and for a numbered label `{place}:`");
            return at_line(line).map_err(|error| error.help(help));
        }
        let name = place.trim_end_matches(':');
        if let Some(trap) = self.debugger.label_trap(name) {
            return Ok(trap);
        }
        at_line(self.debugger.label_line(name).ok_or_else(|| {
            let meant = nearest(name, program.labels.iter().map(|(label, _)| &**label));
            Diagnostic::error(format!("there is no label `{name}`"))
                .suggest(meant, "give a line's number, a label, or `*` and an address")
        })?)
    }

    /// The cells that a name has just now, if it means a variable of the innermost function, a
    /// changing array, or an element of either.
    fn moving_variable(&self, name: &str) -> Result<Option<Symbol>, Diagnostic> {
        let (loaded, machine) = (&self.debugger.loaded, &*self.debugger.timeline.machine);
        let element = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let base = element.map_or(name, |(base, _)| base);
        let mut arrays = loaded.present_symbols(machine);
        arrays.retain(|own| loaded.changing_arrays().iter().any(|(name, _)| *name == own.name));
        let mut known = self.debugger.calls().locals(loaded, machine).into_iter().chain(arrays);
        let Some(found) = known.find(|own| own.name == base) else { return Ok(None) };
        let Some((_, index)) = element else { return Ok(Some(found)) };
        let index = number(index)? as usize;
        match found.cells().nth(index).filter(|_| found.length.is_some()) {
            Some(address) => Ok(Some(Symbol { name: name.into(), address, length: None, ..found })),
            None => Err(Diagnostic::error(format!("`{base}` has no element {index}"))),
        }
    }

    /// A variable, a whole array, an element, an address, or the accumulator.
    fn places(&self, name: &str) -> Result<RangeInclusive<Place>, Diagnostic> {
        let program = &self.debugger.loaded.program;
        let has_accumulator = self.debugger.timeline.machine.read(Place::Accumulator).is_some();
        if let Some(variable) = self.moving_variable(name)? {
            let last = variable.cells().last();
            let last =
                last.ok_or_else(|| Diagnostic::error(format!("`{name}` has no elements")))?;
            return Ok(Place::Cell(variable.address)..=Place::Cell(last));
        }
        match program.find(name)[..] {
            _ if name.is_empty() => Err(Diagnostic::error("this needs the name of a variable")),
            [symbol] => Ok(Place::Cell(symbol.address)..=Place::Cell(symbol.cells().end - 1)),
            [] if name.eq_ignore_ascii_case("ACC") && has_accumulator => {
                Ok(Place::Accumulator..=Place::Accumulator)
            }
            _ => self
                .debugger
                .loaded
                .any_cell(name)
                .map(|address| Place::Cell(address)..=Place::Cell(address)),
        }
    }

    fn add(&mut self, trap: Trap) -> String {
        self.traps_made += 1;
        self.debugger.traps.insert(self.traps_made, trap);
        display::trap_text(&self.debugger, self.traps_made) + "\n"
    }

    fn list_traps(&self) -> String {
        let lines: String = self
            .debugger
            .traps
            .keys()
            .map(|number| display::trap_text(&self.debugger, *number) + "\n")
            .collect();
        if lines.is_empty() { "there are no breakpoints or watches\n".into() } else { lines }
    }

    fn delete(&mut self, argument: &str) -> Reply {
        if argument.is_empty() {
            self.debugger.traps.clear();
        } else if self.debugger.traps.remove(&(number(argument)? as usize)).is_none() {
            return Err(Diagnostic::error(format!("there is no breakpoint or watch {argument}"))
                .help("`break` lists them"));
        }
        Ok(self.list_traps())
    }

    fn print(&self, name: &str) -> Reply {
        if name.is_empty() {
            let now = display::snapshot(&self.debugger);
            let is_hidden = |name: &String| now.locals.iter().any(|(local, _)| local == name);
            return Ok((now.locals.iter())
                .chain(now.variables.iter().filter(|(name, _)| !is_hidden(name)))
                .map(|(name, value)| format!("{name} = {value}\n"))
                .collect());
        }
        if let Some(variable) = self.moving_variable(name)? {
            return Ok(format!(
                "{name} = {}\n",
                Value::of(&variable, &*self.debugger.timeline.machine)
            ));
        }
        let program = &self.debugger.loaded.program;
        if name.trim_start_matches('$').eq_ignore_ascii_case("pc") && program.find(name).is_empty()
        {
            let address = program.address_text(self.debugger.timeline.machine.position());
            return Ok(format!("PC = {address}\n"));
        }
        let places = self.places(name)?;
        Ok(format!(
            "{} = {}\n",
            display::name_of(&self.debugger, &places),
            display::value_of(&self.debugger, &places)
        ))
    }

    fn set(&mut self, argument: &str) -> Reply {
        let argument =
            if argument.contains('=') { argument.into() } else { argument.replacen(' ', "=", 1) };
        let Setting { name, value } = argument.parse().map_err(Diagnostic::error)?;
        if self.moving_variable(&name)?.is_some_and(|own| own.length.is_some()) {
            let error = Diagnostic::error(format!("`{name}` is an array"));
            return Err(error.help(format!("name one element, such as `{name}[0]`")));
        }
        let place = match self.places(&name)?.into_inner() {
            (first, last) if first == last => first,
            _ => Place::Cell(self.debugger.loaded.any_cell(&name)?),
        };
        self.debugger
            .timeline
            .edit(place, value)
            .map_err(|misfit| Diagnostic::error(misfit.to_string()))?;
        let loaded = &self.debugger.loaded;
        let is_optimised = loaded.is_source()
            && loaded.compiled.as_ref().is_some_and(|compiled| compiled.derivation.is_none());
        Ok(self.print(&name)?
            + if is_optimised { "optimised code may go on using the old value\n" } else { "" })
    }

    fn add_cards(&mut self, text: &str) -> Reply {
        let cards = read_cards("the cards", text.as_bytes())
            .map_err(|failure| Diagnostic::error(failure.reason()))?;
        let timeline = &mut self.debugger.timeline;
        timeline.console.cards.extend(cards);
        if matches!(timeline.stop, Stop::Fault(pippin_vm::Fault::OutOfCards { .. })) {
            timeline.retry();
        }
        Ok(format!(
            "{} left to read\n",
            count((timeline.console.cards.len() - timeline.console.cards_read) as u64, "card")
        ))
    }

    fn memory(&self, argument: &str) -> Reply {
        let symbols = &self.debugger.loaded.program.symbols;
        let addresses: Vec<usize> = match argument.split_once("..").or(argument.split_once(' ')) {
            _ if argument.is_empty() => {
                symbols.iter().flat_map(|symbol| symbol.cells().take(10)).collect()
            }
            Some((first, last)) => {
                (number(first)? as usize..=number(last)? as usize).take(10_000).collect()
            }
            None => match self.places(argument)?.into_inner() {
                (Place::Cell(first), Place::Cell(last)) => (first..=last).collect(),
                _ => Vec::new(),
            },
        };
        Ok(display::cells(&self.debugger, &addresses))
    }
}

fn number(text: &str) -> Result<u64, Diagnostic> {
    text.trim()
        .replace(['_', ','], "")
        .parse()
        .map_err(|_| Diagnostic::error(format!("`{text}` is not a whole number")))
}

fn help() -> String {
    let line = |(_, name, short, arguments, purpose): &(Command, &str, &[&str], &str, &str)| {
        format!(
            "{:32} {:3} {purpose}\n",
            format!("{name} {arguments}"),
            short.first().unwrap_or(&"")
        )
    };
    COMMANDS.iter().map(line).collect()
}
