//! The pseudo-code interpreter's quick ways give what its plain ways give.

use pippin_vm::pseudo::{Field, Image, Instruction, Interpreter, LARGEST, LoopTest, MEMORY, Op};
use pippin_vm::{Console, Fault, Machine, Place, State, Stop};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Now and then it is spoilt.
fn instruction() -> impl Strategy<Value = Instruction> {
    let numbers = prop::array::uniform3(0..12_u16);
    (select(Op::ALL.to_vec()), numbers, prop::bool::weighted(0.95)).prop_map(
        |(op, numbers, is_clean)| {
            let is_zero = |index: usize| is_clean && op.fields()[index] == Field::Unused;
            Instruction { op, fields: [0, 1, 2].map(|i| if is_zero(i) { 0 } else { numbers[i] }) }
        },
    )
}

/// Half of the programs end by jumping back, so that many runs are long.
fn image() -> impl Strategy<Value = Image> {
    let edges = select(vec![LARGEST, -LARGEST, 1 << 31, -(1 << 31), 99_999]);
    let data = prop::collection::vec(prop_oneof![9 => -1..5_i64, 1 => edges], 12);
    let program = prop::collection::vec(instruction(), 0..12);
    let loop_test = select(vec![LoopTest::Below, LoopTest::UpTo]);
    (program, any::<bool>(), loop_test, data).prop_map(|(mut program, repeats, loop_test, data)| {
        program.extend(repeats.then_some(Instruction { op: Op::Eq, fields: [0; 3] }));
        let mut image = Image::new(program, loop_test);
        image.data[..data.len()].copy_from_slice(&data);
        image.bounds = vec![0..4, 4..9];
        image
    })
}

fn console() -> Console {
    let mut console = Console::with_cards(vec![2.into(); 300]);
    console.output_limit = 300;
    console
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn running_equals_stepping(
        image in image(),
        budgets in prop::collection::vec(prop_oneof![1..8_u64, 250..260_u64, 1..1000_u64], 1..5),
    ) {
        let (mut quick, mut plain) = (Interpreter::new(&image), Interpreter::new(&image));
        let (mut quick_console, mut plain_console) = (console(), console());
        for budget in budgets {
            let mut stops = (0..budget).map(|_| plain.step(&mut plain_console, &mut Vec::new()));
            let stop = stops.find(|stop| *stop != Stop::Running).unwrap_or(Stop::Running);
            prop_assert_eq!(quick.run(&mut quick_console, budget), stop);
            prop_assert_eq!(&quick_console, &plain_console);
            prop_assert!(quick.same_state(&plain));
        }
    }

    #[test]
    fn a_restored_interpreter_is_as_new(image in image(), cell in 0..MEMORY) {
        let start = Interpreter::new(&image);
        let mut used = start.fork();
        used.write(Place::Cell(cell), (-7).into()).unwrap();
        used.run(&mut console(), 100);
        used.restore(&start);
        prop_assert!(start.same_state(&*used));
    }
}

#[test]
fn a_full_program_runs_to_its_end() {
    let count = Instruction { op: Op::Add, fields: [0, 1, 0] };
    let mut image = Image::new(vec![count; MEMORY], LoopTest::Below);
    image.data[1] = 1;
    let (mut machine, mut console) = (Interpreter::new(&image), console());
    assert_eq!(machine.run(&mut console, u64::MAX), Stop::Halted);
    assert_eq!((console.steps, machine.position()), (1000, 1000));
    assert_eq!(machine.read(Place::Cell(0)), Some(1000.into()));
}

#[test]
fn a_sum_overflows_at_eleven_digits_and_no_sooner() {
    for (start, change, fits) in [
        (i32::MAX.into(), 1, true),
        (i32::MIN.into(), -1, true),
        (LARGEST - 1, 1, true),
        (1 - LARGEST, -1, true),
        (LARGEST, 1, false),
        (-LARGEST, -1, false),
    ] {
        let add = Instruction { op: Op::Add, fields: [0, 1, 0] };
        let mut image = Image::new(vec![add], LoopTest::Below);
        image.data[..2].copy_from_slice(&[start, change]);
        let mut machine = Interpreter::new(&image);
        let stop = machine.run(&mut console(), 1);
        assert_eq!(matches!(stop, Stop::Fault(Fault::Overflow { .. })), !fits, "{start}");
        let kept = if fits { start + change } else { start };
        assert_eq!(machine.read(Place::Cell(0)), Some(kept.into()));
    }
}
