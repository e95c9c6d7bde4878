//! The values that a user gives a program: starting values and input cards.

use std::str::FromStr;

use pippin_asm::{Diagnostic, Diagnostics, Program, Role, Source, fortran, nearest, pseudo};
use pippin_vm::{Number, Place};

use crate::args::InputArgs;
use crate::document::{Document, decode};
use crate::failure::{Exit, Failure, Result};
use crate::files;

/// `NAME=VALUE`.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub(crate) name: String,
    pub(crate) value: Number,
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = Source::new(text);
        let (name, value) =
            plain.text().split_once('=').ok_or("write a name, `=` and a number, as in W=48")?;
        let value = match value.trim() {
            "true" => Number::ONE,
            "false" => Number::ZERO,
            value => value.parse().or(Err(format!("`{value}` is not a number")))?,
        };
        Ok(Self { name: name.trim().into(), value })
    }
}

/// The cell that a user means by `W`, `a[2]` or `136`.
pub(crate) fn cell(program: &Program, name: &str) -> Result<usize, Diagnostic> {
    let element = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
    let (base, index) = element.map_or((name, None), |(base, index)| (base, Some(index)));
    let mut found = program.find(base);
    found.retain(|symbol| symbol.role != Role::Scratch || base.parse::<Number>().is_err());
    match found[..] {
        [symbol] => match (symbol.length, index.map(|index| index.trim().parse::<usize>())) {
            (None, None) => Ok(symbol.address),
            (Some(length), Some(Ok(index))) if index < length => Ok(symbol.address + index),
            (Some(length), _) => Err(Diagnostic::error(format!("`{base}` is an array"))
                .help(format!("name one element, from `{base}[0]` to `{base}[{}]`", length - 1))),
            (None, Some(_)) => Err(Diagnostic::error(format!("`{base}` is not an array"))),
        },
        [first, second, ..] => Err(Diagnostic::error(format!(
            "`{base}` could be `{}` or `{}`",
            first.name, second.name
        ))
        .help("write it in the same case as the program does")),
        // A deck's cell keeps its three-digit name on the drum, where its address is another.
        [] if let Some(symbol) =
            name.parse().ok().and_then(|n: u16| program.find(&format!("{n:03}")).pop())
            && symbol.role == Role::Variable =>
        {
            Ok(symbol.address)
        }
        [] => {
            let exists = |address: &usize| program.machine().read(Place::Cell(*address)).is_some();
            name.parse().ok().filter(exists).ok_or_else(|| unknown_name(program, base))
        }
    }
}

/// As [`cell`], but an element is written `A(1,2)` and counts from 1, on whatever target.
pub(crate) fn fortran_cell(
    program: &Program,
    source: &Source,
    name: &str,
) -> Result<usize, Diagnostic> {
    let array = name.split(['(', '[']).next().unwrap_or(name).trim();
    let Some(symbol) = program.find(array).pop().filter(|symbol| symbol.length.is_some()) else {
        return cell(program, name);
    };
    // Only the source knows an array's dimensions.
    let variables = fortran::read(source, &mut Diagnostics::default())
        .map(|listing| listing.variables)
        .unwrap_or_default();
    let own =
        variables.iter().find(|own| own.name.eq_ignore_ascii_case(array) && !own.shape.is_empty());
    let Some(own) = own else {
        return cell(program, name);
    };
    let offset = || {
        let subscripts: Vec<&str> = name.split_once('(')?.1.strip_suffix(')')?.split(',').collect();
        let mut pairs = (subscripts.len() == own.shape.len())
            .then(|| subscripts.iter().zip(&own.shape).rev())?;
        pairs.try_fold(0, |offset, (subscript, &size)| {
            Some(
                offset * size
                    + subscript.trim().parse().ok().filter(|at: &usize| (1..=size).contains(at))?
                    - 1,
            )
        })
    };
    let last = own.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    let error = Diagnostic::error(format!("`{name}` is not an element of the array {}", own.name));
    offset()
        .map(|offset| symbol.address + offset)
        .ok_or(error.help(format!("subscripts count from 1, up to `{}({last})`", own.name)))
}

pub(crate) fn unknown_name(program: &Program, name: &str) -> Diagnostic {
    let variables = program.symbols.iter().filter(|symbol| symbol.role == Role::Variable);
    let names: Vec<&str> = variables.map(|symbol| &*symbol.name).collect();
    let known = match names.len() {
        0 => "it has no variables".into(),
        _ => format!("its variables are {}", names.join(", ")),
    };
    Diagnostic::error(format!("the program has no variable `{name}`"))
        .suggest(nearest(name, names.iter().copied()), known)
}

/// The cards of `--input` or `--cards`, if either is given.
pub(crate) fn given_cards(args: &InputArgs) -> Result<Option<Vec<Number>>> {
    match &args.cards {
        Some(path) => cards(&files::display_name(path), &files::read(path)?).map(Some),
        None => input_cards(&args.input),
    }
}

/// The cards of every `--input`, in order, if there is one.
pub(crate) fn input_cards(inputs: &[String]) -> Result<Option<Vec<Number>>> {
    (!inputs.is_empty()).then(|| cards("--input", inputs.join("\n").as_bytes())).transpose()
}

pub(crate) fn cards(name: &str, bytes: &[u8]) -> Result<Vec<Number>> {
    let (source, _) = decode(name, bytes)?;
    let mut report = Diagnostics::default();
    pseudo::read_cards(&source, &mut report).ok_or_else(|| {
        let document =
            Document { name: name.into(), source, language: pippin_asm::Language::Pseudo };
        Failure::within(&document.into(), Exit::CallAtFault, report.finish())
    })
}
