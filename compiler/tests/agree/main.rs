//! Random programs mean the same on every target and in every mode.

#![allow(unreachable_pub)]

mod program;

use pippin_asm::{Diagnostics, Image, Program, Source};
use pippin_compiler::{Mode, Options, Target, compile};
use pippin_vm::pippin::{Fate, LANES, Lanes, Row};
use pippin_vm::{Console, Place, Stop};
use program::{Interpreter, NAMES};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Each target and mode, with the size up to which no value may overflow there.
const WAYS: &[(Target, Mode, i64)] = &[
    (Target::Pippin, Mode::Repaired, 127),
    (Target::Pippin, Mode::Literal, 127),
    (Target::Pippin, Mode::Optimised, 127),
    (Target::Ibm650, Mode::Optimised, 9_999_999_999),
    (Target::Ibm650Float, Mode::Optimised, 99_999_999),
    (Target::Ibm650, Mode::Repaired, 9_999_999_999),
    (Target::Ibm650Float, Mode::Repaired, 99_999_999),
];

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(650),
        failure_persistence: None,
        ..Default::default()
    }
}

/// `None` if the program is too long for PIPPIN, or the printed rules are said to be wrong for it.
fn compiled(text: &str, target: Target, mode: Mode) -> Option<Program> {
    let mut report = Diagnostics::default();
    let compiled = compile(&Source::new(text), &Options::new(target, mode), &mut report);
    let messages = report.finish();
    let excused =
        |message: &str| message.contains("printed") || message.contains("PIPPIN holds 64");
    assert!(
        messages.iter().all(|m| excused(&m.message) || m.span.is_none() && mode == Mode::Literal),
        "{text}{messages:?}"
    );
    compiled.filter(|_| messages.is_empty()).map(|compiled| compiled.program)
}

/// The final variables, or the kind of fault.
fn run(program: &Program, mut values: [i64; 4]) -> Result<[i64; 4], &'static str> {
    let place =
        |name| program.symbols.iter().find(|s| s.name == name).map(|s| Place::Cell(s.address));
    let mut machine = program.machine();
    for (place, value) in NAMES.map(place).into_iter().zip(values) {
        place.into_iter().for_each(|place| machine.write(place, value.into()).unwrap());
    }
    match machine.run(&mut Console::default(), 1_000_000) {
        Stop::Halted => {}
        Stop::Fault(fault) => return Err(fault.kind()),
        other => panic!("{other:?}"),
    }
    for (place, value) in NAMES.map(place).into_iter().zip(&mut values) {
        *value = place.map_or(*value, |place| machine.read(place).unwrap().whole().unwrap());
    }
    Ok(values)
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn every_target_agrees_with_a_tree_walker(
        statements in program::program(4),
        starts in proptest::collection::vec(proptest::array::uniform4(program::value()), 6),
    ) {
        let text = program::text(&statements);
        for &(target, mode, room) in WAYS {
            let Some(compiled) = compiled(&text, target, mode) else { continue };
            for &variables in &starts {
                let mut judge = Interpreter { variables, largest: 0 };
                let expected = judge.run(&statements).map(|()| judge.variables).ok_or("divide-by-zero");
                let got = run(&compiled, variables);
                let may_overflow = judge.largest > room && got == Err("overflow");
                let may_round = judge.largest > room && target == Target::Ibm650Float;
                if !may_overflow && !may_round && judge.largest < 1 << 31 {
                    prop_assert_eq!(got, expected, "{:?} {:?} {:?}\n{}", target, mode, variables, text);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn optimised_code_is_right_on_all_65536_inputs(statements in program::program(2)) {
        let text = program::text(&statements);
        let Some(plain) = compiled(&text, Target::Pippin, Mode::Repaired) else { return Ok(()) };
        let optimised = compiled(&text, Target::Pippin, Mode::Optimised).unwrap();
        prop_assert!(optimised.instructions() <= plain.instructions(), "{}", text);
        let cells = [129, 130];
        let [mut plain, mut optimised] = [plain, optimised].map(|program| match program.image {
            Image::Pippin(image) => Lanes::new(&image, &cells).unwrap(),
            _ => unreachable!(),
        });
        for first in (0..1 << 16).step_by(LANES) {
            let inputs: [Row; 2] = [8, 0].map(|shift| std::array::from_fn(|lane| ((first + lane) >> shift) as i8));
            let results = [&mut plain, &mut optimised].map(|lanes| {
                lanes.run(cells.into_iter().zip(&inputs), 100_000);
                cells.map(|cell| *lanes.read(Place::Cell(cell)).unwrap())
            });
            for lane in 0..LANES {
                let [expected, got] = results.each_ref().map(|[x, y]| [x[lane], y[lane]].map(i64::from));
                let variables = [inputs[0][lane].into(), inputs[1][lane].into(), 0, 0];
                let is_right = match (plain.fate(lane), optimised.fate(lane)) {
                    (Fate::Halted, Fate::Halted) => got == expected,
                    (Fate::Overflow | Fate::DivideByZero, Fate::Overflow | Fate::DivideByZero) => true,
                    // Where only the default mode overflows, the answer must be the right one.
                    (Fate::Overflow, Fate::Halted) => lane % 16 != 0 || {
                        let mut judge = Interpreter { variables, largest: 0 };
                        judge.run(&statements).is_none() && judge.largest >= 1 << 31 || judge.variables[..2] == got
                    },
                    _ => false,
                };
                assert!(is_right, "{variables:?} gives {got:?}, {:?}\n{text}", optimised.fate(lane));
            }
        }
    }
}

#[test]
fn the_deepest_programs_fit_an_ordinary_stack() {
    let nested = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(490), close.repeat(490))
    };
    for text in [
        format!("x = {}", nested("(", "1", ")")),
        format!("x = {}", nested("!", "y", "")),
        format!("x = {}", nested("Math.abs(", "y", ")")),
        format!("x = {}", nested("y + ", "1", "")),
        nested("{", "x++", "}"),
        nested("if (x) y++; else ", "x++", ""),
        nested("while (x) ", "x++", ""),
    ] {
        let mut report = Diagnostics::default();
        compile(&Source::new(&text), &Options::default(), &mut report);
        assert!(report.finish().iter().all(|error| error.message.contains("PIPPIN holds 64")));
    }
}
