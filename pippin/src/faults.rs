//! Words for what goes wrong in a run: the values, the instruction and the source line.

use std::collections::BTreeSet;

use pippin_asm::{Diagnostic, Image, Language, Role, Symbol};
use pippin_compiler::Check;
use pippin_vm::{Capacity, Console, Fault, Machine, Number, Operator, Place};

use crate::load::Loaded;
use crate::outcome::{count, grouped};
use crate::target::Target;

const COUNT_UPWARD: &str = "a DO loop counts only upward: count I up, and use `N + 1 - I`";

pub(crate) fn word(fault: &Fault, loaded: &Loaded, machine: &dyn Machine) -> Diagnostic {
    let program = &loaded.program;
    let address = match fault {
        Fault::NeverHalts { cycle } => {
            cycle.iter().copied().find(|&at| loaded.line_at(at).is_some()).unwrap_or_default()
        }
        _ => machine.position(),
    };
    let placed = match fault {
        Fault::NeverHalts { .. } => program.at(address).cloned(),
        _ => program.next_instruction(machine),
    };
    let planted = || loaded.compiled.as_ref()?.planted_check(placed.as_ref()?.span);
    let (mut message, help) = planted()
        .and_then(|check| failed_check(check, fault, loaded))
        .unwrap_or_else(|| (describe(fault, loaded), advise(fault, loaded, machine)));
    if let Some(placed) = placed
        .as_ref()
        .filter(|_| !matches!(fault, Fault::NeverHalts { .. } | Fault::BadInstruction { .. }))
    {
        let text = placed.text.split_whitespace().collect::<Vec<_>>().join(" ");
        message += &format!(", at `{text}` (address {})", program.address_text(address));
    }
    let error = Diagnostic::error(message).at(placed.map(|placed| placed.span).unwrap_or_default());
    match help {
        Some(help) => error.help(help),
        None => error,
    }
}

fn describe(fault: &Fault, loaded: &Loaded) -> String {
    match fault {
        Fault::Overflow { left, operator, right, capacity } => {
            let result =
                exactly(*left, *operator, *right).map_or(String::new(), |n| format!(" = {n}"));
            format!("{left} {operator} {right}{result} does not fit {capacity}")
        }
        Fault::Inexact { value } => {
            format!("whole-number arithmetic on {value} would not be exact in eight digits")
        }
        Fault::BadAddress { address } => format!("the address {address:04} is not on the drum"),
        Fault::BadThirdAddress { word } => {
            format!("the order's next word, {word}, is not a third address")
        }
        Fault::BadStep { step } => format!("the DO loop's step is {step}, and it must be above 0"),
        Fault::DivideByZero { dividend } => format!("{dividend} cannot be divided by zero"),
        Fault::NeverHalts { cycle } => {
            let lines: BTreeSet<usize> =
                cycle.iter().filter_map(|&at| loaded.line_at(at)).collect();
            match (lines.first(), lines.last()) {
                (Some(first), Some(last)) if first < last => {
                    format!("the program never halts: it repeats lines {first} to {last} for ever")
                }
                (Some(line), _) => {
                    format!("the program never halts: it repeats line {line} for ever")
                }
                _ => "the program never halts".into(),
            }
        }
        Fault::StepLimit { limit } => {
            format!("the program is still running after {}", count(*limit, "step"))
        }
        Fault::OutputLimit { limit } => {
            format!(
                "the program has printed {} numbers, which is the limit",
                grouped(*limit as u64)
            )
        }
        // The code counts from 0, and its author from 1.
        Fault::OutOfBounds { index, last, .. } if loaded.is_compiled_fortran() => {
            let written =
                index.whole().and_then(|index| loaded.target.holds((index + 1).into()).ok());
            out_of_bounds(written.unwrap_or(*index), 1, last + 1)
        }
        Fault::OutOfBounds { index, first, last } => out_of_bounds(*index, *first, *last),
        Fault::OutOfCards { read: 0 } => "the program reads a card, and there are none".into(),
        Fault::OutOfCards { read } => {
            format!("there is no card left to read after the {read} given")
        }
        Fault::BadCard(misfit) => format!("the card {misfit}"),
        Fault::FractionalPower { exponent } => {
            format!("the exponent {exponent} is not a whole number")
        }
        Fault::NegativeRoot { value } => format!("{value} is negative, so it has no square root"),
        Fault::BadInstruction { word } => {
            format!("the machine has come to {word}, which is not an instruction")
        }
        Fault::BadJump { target } => {
            format!("no instruction begins at {}", loaded.program.address_text(*target))
        }
        other => other.kind().into(),
    }
}

/// The message and the help for a fault that compiled code made on purpose.
fn failed_check(check: Check, fault: &Fault, loaded: &Loaded) -> Option<(String, Option<String>)> {
    let bad_choice =
        || Some("a computed GO TO must choose one of the statements in its list".into());
    Some(match (check, fault) {
        (Check::Step, &Fault::DivideByZero { dividend: step }) => {
            (describe(&Fault::BadStep { step }, loaded), Some(COUNT_UPWARD.into()))
        }
        (Check::Choice { count }, &Fault::DivideByZero { dividend }) => {
            (out_of_bounds(dividend, 1, count as i64), bad_choice())
        }
        (Check::Choice { .. }, Fault::OutOfBounds { .. }) => {
            (describe(fault, loaded), bad_choice())
        }
        (Check::Exponent, Fault::OutOfBounds { .. }) => {
            ("the exponent is not a whole number".into(), None)
        }
        _ => return None,
    })
}

fn out_of_bounds(index: Number, first: i64, last: i64) -> String {
    format!("the index {index} is out of bounds: it must be a whole number from {first} to {last}")
}

fn exactly(left: Number, operator: Operator, right: Number) -> Option<i128> {
    let (left, right) = (i128::from(left.whole()?), i128::from(right.whole()?));
    match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => left.checked_div(right).filter(|quotient| quotient * right == left),
        _ => None,
    }
}

fn advise(fault: &Fault, loaded: &Loaded, machine: &dyn Machine) -> Option<String> {
    let is_assembly = loaded.document.language == Language::Pippin;

    let is_beyond_four_digits = |symbol: &&Symbol| {
        let value = machine.read(Place::Cell(symbol.address));
        symbol.role == Role::Variable && value.is_some_and(|value| value.abs() >= 10_000.into())
    };
    Some(match fault {
        Fault::BadStep { .. } => COUNT_UPWARD.into(),
        Fault::NeverHalts { .. }
            if loaded.target == Target::Fortran
                && let Some(large) = loaded.program.symbols.iter().find(is_beyond_four_digits) =>
        {
            format!(
                "with four digits, a small step may no longer change a number as large as {}; `--target ibm650-float` has eight",
                large.name
            )
        }

        Fault::Overflow { capacity: Capacity::FourDigits, .. } => {
            "`--target ibm650-float` holds larger numbers".into()
        }
        Fault::Overflow { capacity: Capacity::Byte, .. } if is_assembly => {
            "PIPPIN stops rather than wrap around; `--trace` shows how the value grew".into()
        }
        Fault::Overflow { capacity: Capacity::Byte, operator, .. } => {
            let derivation =
                loaded.compiled.as_ref().and_then(|compiled| compiled.derivation.as_ref());
            let rule = derivation
                .and_then(|derivation| derivation.origin(machine.position() / 2)?.rule.number);
            let why = match (rule, operator) {
                (Some("2a" | "2b" | "2e"), _) => {
                    "PIPPIN compares by subtracting, so the difference must fit too; "
                }
                (Some("S2e"), Operator::Multiply) => {
                    "the handout's rule for `-=` negates first, and then adds; "
                }
                _ => "",
            };
            format!("{why}`--target ibm650` has room for ten digits")
        }
        Fault::Overflow { capacity: Capacity::TenDigits, .. }
            if loaded.target == Target::Ibm650 =>
        {
            "`--target ibm650-float` holds larger numbers, to eight digits".into()
        }
        Fault::BadCard(misfit) => {
            format!("use `--target {}`", roomier_target(loaded, misfit.value)?)
        }
        Fault::Inexact { value } if Target::Ibm650.holds(*value).is_err() => {
            "no target holds it exactly: the longest whole numbers have ten digits".into()
        }
        Fault::Inexact { .. } if !fits_pseudo_code(loaded) => {
            "keep it below 100,000,000: no other target can take this program and hold more".into()
        }
        Fault::Inexact { .. } => "`--target ibm650` has exact whole numbers of ten digits".into(),
        Fault::BadThirdAddress { .. } => {
            "orders 05, 06, 07, 09, 17 and 18 are followed by `-00 CCCC 0000`".into()
        }
        Fault::BadJump { .. } if loaded.document.language == Language::Drum => {
            "end with the stop `+01 0000 0000`; to enter the floating layer, \
                 put `+65 pppp 0439` in 0029 and go there"
                .into()
        }
        Fault::DivideByZero { .. } => "test the divisor first, or check its starting value".into(),
        Fault::NeverHalts { .. } => "every value is again as it was on an earlier round: look for \
                 what should have ended the loop"
            .into(),
        Fault::StepLimit { .. } => {
            "if it only needs longer, raise `--max-steps` (0 is no limit)".into()
        }
        Fault::OutputLimit { .. } => "look for a loop that prints and does not end".into(),
        Fault::OutOfCards { .. } => "give cards with `--input \"1 2 3\"` or `--cards FILE`".into(),
        _ => return None,
    })
}

fn fits_pseudo_code(loaded: &Loaded) -> bool {
    let recipe = crate::load::Recipe { target: Some(Target::Ibm650), ..Default::default() };
    crate::load::load(&loaded.document, &recipe).is_ok()
}

/// An abler target that could run this program and hold this value.
pub(crate) fn roomier_target(loaded: &Loaded, value: Number) -> Option<Target> {
    let holds = |target: &Target| target.holds(value).is_ok();
    let abler = Target::COMPILED.iter().copied().filter(|&target| target > loaded.target);
    abler.filter(|_| loaded.document.language != Language::Pippin).find(holds)
}

/// A note for a hand-written deck whose author may have expected decimals.
pub(crate) fn lost_fraction(loaded: &Loaded, console: &Console) -> Option<Diagnostic> {
    let Image::Pseudo(deck) = &loaded.program.image else { return None };
    let placed = loaded.program.at(console.fraction_lost_at.filter(|_| !deck.whole_division)?)?;
    let note =
        Diagnostic::note("this dropped a fraction, since the pseudo-code has only whole numbers");
    Some(note.at(placed.span).help("`--target ibm650-float` runs the same deck with decimals"))
}
