//! Restoring a machine, which copies only what can have changed, is as good as forking it.

use pippin_vm::pseudo::{Field, Image, Instruction, Interpreter, LoopTest, Op};
use pippin_vm::{Console, Place, State};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn instruction() -> impl Strategy<Value = Instruction> {
    (prop::sample::select(Op::ALL.to_vec()), prop::array::uniform3(0..12_u16)).prop_map(
        |(op, numbers)| {
            let fields = [0, 1, 2]
                .map(|index| if op.fields()[index] == Field::Unused { 0 } else { numbers[index] });
            Instruction { op, fields }
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_restored_interpreter_is_as_new(program in prop::collection::vec(instruction(), 1..12), cell in 0..1000_usize) {
        let mut image = Image::new(program, LoopTest::UpTo);
        image.data = (1..=1000).collect();
        image.bounds = vec![0..4, 4..9];
        let start = Interpreter::new(&image);
        let mut used = start.fork();
        used.write(Place::Cell(cell), (-7).into()).unwrap();
        used.run(&mut Console::with_cards(vec![500.into(); 9]), 100);
        used.restore(&start);
        prop_assert!(start.same_state(&*used));
    }
}
