//! Runs a program on one target, and sets the results of several against each other.

use std::collections::BTreeSet;

use pippin_asm::{Image, Role};
use pippin_vm::{Number, Stop, Watchdog};
use serde::Serialize;

use crate::json;
use crate::load::Loaded;
use crate::outcome::{Outcome, Value, duration};

/// No machine has more addresses.
const ADDRESSES: usize = 10_000;

#[derive(Serialize)]
pub(super) struct Measure {
    /// `ibm650 -O`.
    pub(super) name: String,
    optimised: bool,
    /// Program and data together.
    pub(super) memory: usize,
    pub(super) memory_unit: &'static str,
    /// The time in 1954, in words.
    pub(super) time: Option<String>,
    /// The results, in a line.
    pub(super) results: String,
    #[serde(flatten)]
    run: json::Run,
    #[serde(skip)]
    pub(super) outcome: Outcome,
}

impl Measure {
    /// Also counts the visits to each address.
    pub(super) fn new(
        loaded: &Loaded,
        optimised: bool,
        cards: &[Number],
        max_steps: u64,
    ) -> (Self, Vec<u64>) {
        let (program, mut visits) = (&loaded.program, vec![0; ADDRESSES]);
        let (mut machine, mut console) = (program.machine(), loaded.console(Some(cards.to_vec())));
        let (mut watchdog, mut stop) = (Watchdog::new(max_steps), Stop::Running);
        while stop.goes_on() {
            visits[machine.position() % ADDRESSES] += 1;
            stop = watchdog.run(&mut *machine, &mut console, 1);
        }
        let outcome = Outcome::new(loaded, &*machine, console, &stop);
        let data = program
            .symbols
            .iter()
            .filter(|symbol| symbol.role != Role::Spare)
            .flat_map(|symbol| symbol.cells());
        let (memory, memory_unit) = match program.image {
            Image::Pippin(_) => (2 * program.code.len() + data.count(), "bytes"),
            Image::Drum(_) => (
                data.chain(program.code.iter().map(|at| at.address)).collect::<BTreeSet<_>>().len(),
                "words",
            ),
            Image::Pseudo(_) => (program.code.len() + data.count(), "words"),
            _ => (3 * data.count(), "bytes of data"),
        };
        let results = match &outcome.fault {
            Some((kind, _)) => format!("fault: {}", kind.replace('-', " ")),
            None => results(&outcome)
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .collect::<Vec<_>>()
                .join(", "),
        };
        let name = format!("{}{}", loaded.target, if optimised { " -O" } else { "" });
        let (run, time) =
            (json::Run::new(&outcome, &[], &loaded.document), outcome.estimated_ms.map(duration));
        (Self { name, optimised, memory, memory_unit, time, results, run, outcome }, visits)
    }
}

fn results(outcome: &Outcome) -> Vec<(&str, Value)> {
    let mut variables: Vec<_> = outcome
        .variables
        .iter()
        .map(|variable| (&*variable.name, variable.value.clone()))
        .collect();
    variables.sort_by_key(|(name, _)| *name);
    (!outcome.output.is_empty())
        .then(|| ("output", Value::Array(outcome.output.clone())))
        .into_iter()
        .chain(variables)
        .collect()
}

/// Whether all the runs agree, and a sentence for each way in which they do not.
pub(super) fn conclude(runs: &[Measure]) -> (bool, Vec<String>) {
    let standard =
        runs.iter().filter(|run| run.outcome.fault.is_none()).max_by_key(|run| !run.optimised);
    let mut sentences = Vec::new();
    for run in runs {
        let sentence = match (&run.outcome.fault, standard) {
            (Some((_, error)), _) => format!("stops: {}", error.message),
            (None, Some(standard)) if let Some(difference) = difference(run, standard) => {
                difference
            }
            _ => continue,
        };
        // What `-O` does goes without saying, unless that differs too.
        let is_echo = runs.iter().any(|other| {
            run.optimised
                && !other.optimised
                && other.outcome.target == run.outcome.target
                && other.results == run.results
        });
        sentences.extend((!is_echo).then(|| format!("{} {sentence}", run.name)));
    }
    let agree = runs.iter().all(|run| match standard {
        Some(standard) => run.outcome.fault.is_none() && difference(run, standard).is_none(),
        None => run.results == runs[0].results,
    });
    let has_one_target = runs.iter().all(|run| run.outcome.target == runs[0].outcome.target);
    let first = match (agree, standard) {
        (true, _) if has_one_target => "Only one target runs it, so there is no other to compare.",
        (true, Some(_)) => "The results agree.",
        (true, None) => "Every run ends in the same kind of fault.",
        (false, _) => "The results differ.",
    };
    (agree, [first.into()].into_iter().chain(sentences).collect())
}

fn difference(run: &Measure, standard: &Measure) -> Option<String> {
    let (own, other) = (results(&run.outcome), results(&standard.outcome));
    let Some(((name, own), (_, other))) = own.iter().zip(&other).find(|(own, other)| own != other)
    else {
        return (own.len() != other.len())
            .then(|| format!("prints other numbers than {}", standard.name));
    };
    let (own, other) =
        match own.numbers().iter().zip(other.numbers()).find(|(own, other)| own != other) {
            Some((own, other)) => (own.to_string(), other.to_string()),
            None => (own.to_string(), other.to_string()),
        };
    let [mine, theirs] = [run, standard].map(|run| run.outcome.target);
    let why = match mine.numbers() == theirs.numbers() {
        true => "the printed rules go wrong here".into(),
        false => format!("it keeps {}, and {theirs} keeps {}", mine.numbers(), theirs.numbers()),
    };
    Some(format!("gives {own} for {name}, where {} gives {other}: {why}", standard.name))
}
