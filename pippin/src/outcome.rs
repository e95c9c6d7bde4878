//! What a run came to, as plain values.

use pippin_asm::{Diagnostic, Role, Symbol};
use pippin_vm::{Console, Machine, Number, Place, Stop};

use crate::faults;
use crate::load::Loaded;
use crate::target::Target;

/// The terminal shows this many elements of an array. JSON has them all.
const ELEMENTS_SHOWN: usize = 20;

pub(crate) struct Outcome {
    pub(crate) target: Target,
    pub(crate) variables: Vec<Variable>,
    pub(crate) acc: Option<Number>,
    pub(crate) output: Vec<Number>,
    pub(crate) steps: u64,
    pub(crate) instructions: usize,
    pub(crate) dialect: Option<&'static str>,
    /// The cells asked for, each by its address and as the machine holds it.
    pub(crate) memory: Vec<(String, String)>,
    /// What the floating orders would have taken in 1954.
    pub(crate) estimated_ms: Option<f64>,
    /// The fault's kind, and its wording.
    pub(crate) fault: Option<(&'static str, Diagnostic)>,
    /// What the run showed, short of a fault.
    pub(crate) remarks: Vec<Diagnostic>,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) value: Value,
    /// The machine names it, but the program does not use it.
    pub(crate) is_spare: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Value {
    Number(Number),
    Array(Vec<Number>),
}

impl Value {
    pub(crate) fn numbers(&self) -> &[Number] {
        match self {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Array(elements) => elements,
        }
    }

    pub(crate) fn of(symbol: &Symbol, machine: &dyn Machine) -> Self {
        let read = |address| machine.read(Place::Cell(address)).unwrap_or_default();
        match symbol.length {
            Some(_) => Self::Array(symbol.cells().map(read).collect()),
            None => Self::Number(read(symbol.address)),
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Array(elements) => {
                let mut shown: Vec<String> =
                    elements.iter().take(ELEMENTS_SHOWN).map(Number::to_string).collect();
                if elements.len() > ELEMENTS_SHOWN {
                    shown.push(format!("… {} more", elements.len() - ELEMENTS_SHOWN));
                }
                write!(f, "[{}]", shown.join(", "))
            }
        }
    }
}

impl Outcome {
    pub(crate) fn new(
        loaded: &Loaded,
        machine: &dyn Machine,
        console: Console,
        stop: &Stop,
    ) -> Self {
        let program = &loaded.program;
        let is_shown = |symbol: &&Symbol| {
            symbol.role == Role::Variable || symbol.role == Role::Spare && !loaded.is_source()
        };
        let variable = |symbol: &Symbol| {
            let value = Value::of(symbol, machine);
            let is_spare = symbol.role == Role::Spare && value == Value::Number(Number::ZERO);
            Variable { name: symbol.name.clone(), value, is_spare }
        };
        let shown =
            |&address: &usize| Some((program.address_text(address), machine.word(address)?));
        let rounded_card = console.cards[..console.cards_read]
            .iter()
            .find_map(|card| loaded.target.rounding("the card", *card));
        let fault = match stop {
            Stop::Fault(fault) => Some((fault.kind(), faults::word(fault, loaded, machine))),
            _ => None,
        };
        Self {
            target: loaded.target,
            variables: program.symbols.iter().filter(is_shown).map(variable).collect(),
            acc: machine.read(Place::Accumulator),
            steps: console.steps,
            instructions: program.instructions(),
            dialect: loaded.dialect().map(|dialect| dialect.name()),
            memory: loaded.options.shown.iter().filter_map(shown).collect(),
            estimated_ms: (loaded.target == Target::Ibm650Float)
                .then_some(console.tenths_of_ms as f64 / 10.0),
            fault,
            remarks: faults::lost_fraction(loaded, &console)
                .into_iter()
                .chain(rounded_card)
                .collect(),
            output: console.output,
        }
    }

    /// One line: how the run ended, and on what.
    pub(crate) fn summary(&self) -> String {
        let mut facts =
            vec![self.target.to_string(), count(self.instructions as u64, "instruction")];
        facts.extend(self.dialect.map(|dialect| format!("{dialect} dialect")));
        // Only floating orders have times.
        facts.extend(
            self.estimated_ms
                .filter(|ms| *ms > 0.0)
                .map(|ms| format!("about {} in 1954", duration(ms))),
        );
        let verb = if self.fault.is_some() { "stopped by a fault" } else { "halted" };
        format!("{verb} after {} ({})", count(self.steps, "step"), facts.join(", "))
    }
}

pub(crate) fn duration(ms: f64) -> String {
    let units = [(86_400e3, "days"), (3_600e3, "hours"), (60e3, "minutes"), (1e3, "s")];
    let (size, unit) = units.into_iter().find(|(size, _)| ms >= 2.0 * size).unwrap_or((1.0, "ms"));
    format!("{:.1} {unit}", ms / size)
}

/// `1 step`, `2,000 steps`.
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
