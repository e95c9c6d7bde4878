//! The values that a user gives a program: starting values and input cards.

use std::str::FromStr;

use pippin_asm::{
    Diagnostic, Diagnostics, Language, Program, Role, Source, fortran, nearest, pseudo,
};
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

/// Why a name stands for no cell.
pub(crate) enum NameError {
    /// The program has no such variable. It has the `known` ones.
    Unknown { name: String, known: Vec<String> },
    /// It has the variable, and the name does not fit that.
    Misused(Diagnostic),
}

impl NameError {
    pub(crate) fn unknown(program: &Program, name: &str) -> Self {
        let variables = program.symbols.iter().filter(|symbol| symbol.role == Role::Variable);
        Self::Unknown { name: name.into(), known: variables.map(|own| own.name.clone()).collect() }
    }

    /// `owner` is what the message calls the program.
    pub(crate) fn worded(self, owner: &str) -> Diagnostic {
        match self {
            Self::Misused(error) => error,
            Self::Unknown { name, known } => {
                let list = match known.len() {
                    0 => "it has no variables".into(),
                    _ => format!("its variables are {}", known.join(", ")),
                };
                Diagnostic::error(format!("{owner} has no variable `{name}`"))
                    .suggest(nearest(&name, known.iter().map(String::as_str)), list)
            }
        }
    }
}

/// The cell that a user means by `W`, `a[2]` or `136`.
pub(crate) fn named_cell(program: &Program, name: &str) -> Result<usize, NameError> {
    let element = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
    let (base, index) = element.map_or((name, None), |(base, index)| (base, Some(index)));
    let mut found = program.find(base);
    found.retain(|symbol| symbol.role != Role::Scratch || base.parse::<Number>().is_err());
    // A deck's variable 005 may be asked for as 5.
    if let ([], Ok(number)) = (&found[..], name.parse::<usize>()) {
        let padded = program.find(&format!("{number:03}")).pop();
        let exists = program.machine().read(Place::Cell(number)).is_some();
        let address = padded.filter(|own| own.role == Role::Variable).map(|own| own.address);
        return address
            .or(exists.then_some(number))
            .ok_or_else(|| NameError::unknown(program, name));
    }
    let misuse = match found[..] {
        [] => return Err(NameError::unknown(program, base)),
        [symbol] => match (symbol.length, index.map(|index| index.trim().parse::<usize>())) {
            (None, None) => return Ok(symbol.address),
            (Some(length), Some(Ok(index))) if index < length => return Ok(symbol.address + index),
            (Some(length), _) => Diagnostic::error(format!("`{base}` is an array"))
                .help(format!("name one element, from `{base}[0]` to `{base}[{}]`", length - 1)),
            (None, Some(_)) => Diagnostic::error(format!("`{base}` is not an array")),
        },
        [first, second, ..] => {
            Diagnostic::error(format!("`{base}` could be `{}` or `{}`", first.name, second.name))
                .help("write it in the same case as the program does")
        }
    };
    Err(NameError::Misused(misuse))
}

/// The cell that a user means by a name in this document's language.
pub(crate) fn cell(document: &Document, program: &Program, name: &str) -> Result<usize, NameError> {
    let element = fortran_element(document, name).transpose().map_err(NameError::Misused)?;
    named_cell(program, element.as_deref().unwrap_or(name))
}

/// The name as compiled code has it, where FORTRAN's `A(1,2)` may be `A[3]`.
pub(crate) fn flat_name(document: &Document, name: &str) -> String {
    fortran_element(document, name).and_then(Result::ok).unwrap_or(name.into())
}

/// `None` unless the name begins with that of a FORTRAN array, whose subscripts count from 1.
fn fortran_element(document: &Document, name: &str) -> Option<Result<String, Diagnostic>> {
    let array = name.split(['(', '[']).next()?.trim();
    // Only the source knows an array's dimensions.
    let source = (document.language == Language::Fortran).then_some(&document.source)?;
    let variables = fortran::read(source, &mut Diagnostics::default())?.variables;
    let own = variables
        .iter()
        .find(|own| own.name.eq_ignore_ascii_case(array) && !own.shape.is_empty())?;
    let offset = || {
        let subscripts: Vec<&str> = name.split_once('(')?.1.strip_suffix(')')?.split(',').collect();
        let mut pairs = (subscripts.len() == own.shape.len())
            .then(|| subscripts.iter().zip(&own.shape).rev())?;
        pairs.try_fold(0, |offset, (subscript, &size)| {
            let at = subscript.trim().parse().ok().filter(|at: &usize| (1..=size).contains(at))?;
            Some(offset * size + at - 1)
        })
    };
    let last = own.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    let error = Diagnostic::error(format!("`{name}` is not an element of the array {}", own.name))
        .help(format!("subscripts count from 1, up to `{}({last})`", own.name));
    Some(offset().map(|offset| format!("{array}[{offset}]")).ok_or(error))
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
        let document = Document {
            name: name.into(),
            source,
            language: Language::Pseudo,
            is_saved_state: false,
        };
        Failure::within(&document.into(), Exit::CallAtFault, report.finish())
    })
}
