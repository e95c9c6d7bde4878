//! What is printed reads back as the same image.

use pippin_asm::{Diagnostics, Image, Program, Source, pippin, pseudo};
use pippin_vm::pippin::{Instruction, Op};
use pippin_vm::pseudo::{self as vm, Field, spaced};
use pippin_vm::{Console, Place};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn read_pippin(text: &str) -> Program {
    let mut report = Diagnostics::default();
    let listing = pippin::read(&Source::new(text), &mut report);
    let program = listing.and_then(|listing| pippin::assemble(&listing, &mut report));
    program.unwrap_or_else(|| panic!("{text}{report:?}"))
}

fn read_deck(text: &str) -> Program {
    let mut report = Diagnostics::default();
    let listing = pseudo::read(&Source::new(text), pseudo::Options::default(), &mut report);
    let program = listing.and_then(|listing| pseudo::assemble(&listing, &mut report));
    program.unwrap_or_else(|| panic!("{text}{report:?}"))
}

fn pippin_instruction() -> impl Strategy<Value = String> {
    (select(Op::ALL.to_vec()), any::<bool>(), any::<u8>()).prop_map(|(op, immediate, operand)| {
        let operand = if op.jumps() { operand & 126 } else { operand * u8::from(op.has_operand()) };
        let [code, operand] =
            Instruction { op, immediate: immediate && op.takes_value(), operand }.encode();
        format!("{code:08b} {operand:08b}\n")
    })
}

fn deck_instruction() -> impl Strategy<Value = String> {
    let operations: Vec<_> = vm::Op::ALL.into_iter().filter(|op| *op != vm::Op::Labl).collect();
    (select(operations), [0..12_u16, 0..12, 0..12]).prop_map(|(op, numbers)| {
        let fields =
            [0, 1, 2].map(|i| if op.fields()[i] == Field::Unused { 0 } else { numbers[i] });
        spaced(vm::Instruction { op, fields }.encode()) + "\n"
    })
}

/// All that a short run of a deck shows.
fn behaviour(program: &Program) -> impl PartialEq + std::fmt::Debug + use<> {
    let (mut machine, mut console) =
        (program.machine(), Console::with_cards(program.cards().to_vec()));
    let stop = match machine.run(&mut console, 200) {
        pippin_vm::Stop::Fault(fault) => fault.kind().into(),
        other => format!("{other:?}"),
    };
    let cells: Vec<_> = (0..30).map(|cell| machine.read(Place::Cell(cell))).collect();
    (stop, console.output, console.steps, cells)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(650), failure_persistence: None, ..Default::default() })]

    #[test]
    fn pippin_machine_code(code in vec(pippin_instruction(), 1..=64), cell in 128..=255_u8, value in -128..0_i8) {
        let program = read_pippin(&format!("{}{cell}: {value}\n; @variable total 140", code.concat()));
        let assembly = pippin::print(&pippin::disassemble(&program).unwrap(), None);
        for text in [assembly, pippin::print_machine_code(&program, true), pippin::print_binary(&program, false)] {
            let again = read_pippin(&text);
            prop_assert_eq!((&again.image, &again.symbols), (&program.image, &program.symbols));
        }
    }

    #[test]
    fn decks(
        data in select(vec!["+3\n-1\n+4\n", "+0 000 003 002\n+1\n+0 000 001 007\n-2\n", "+0\n+0 000 001 004\n"]),
        code in vec(deck_instruction(), 1..12),
    ) {
        let program = read_deck(&format!("{data}+9999999999\n{}+9999999999\n2 -3", code.concat()));
        let numeric = read_deck(&pseudo::print_deck(&program, true));

        let (Image::Pseudo(first), Image::Pseudo(second)) = (&program.image, &numeric.image) else { panic!() };
        prop_assert_eq!(first, second);
        let symbolic = read_deck(&pseudo::print(&pseudo::disassemble(&program).unwrap(), None));
        prop_assert_eq!(behaviour(&symbolic), behaviour(&program));
        prop_assert_eq!(behaviour(&read_deck(&pseudo::print_deck(&symbolic, false))), behaviour(&program));
    }
}
