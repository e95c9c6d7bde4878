//! A run carries its place among the floating orders from step to step, where a single step reads it
//! from the drum. The two agree, even if the program stores into the layer's own cells.

use pippin_vm::ibm650::{COUNTER, Ibm650, Image, K, Op, Order, RESUME, Word};
use pippin_vm::{Console, Machine, State, Stop};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const START: u16 = 500;

/// An order with its third address, or a plain instruction.
fn words() -> impl Strategy<Value = Vec<Word>> {
    let cell = || select(vec![RESUME, COUNTER, K, START, START + 2, 1000, 1001, 1002]);
    let order = (1..=18_u8, cell(), cell(), cell()).prop_map(|(code, a, b, c)| {
        let is_long = Order::from_code(code).unwrap().is_long();
        let third = is_long.then(|| Word::from_fields(true, 0, c, 0));
        [Word::from_fields(true, code, a, b)].into_iter().chain(third).collect()
    });
    let plain = (select(vec![Op::Ral, Op::Stl, Op::Noop]), cell())
        .prop_map(|(op, cell)| vec![Word::from_fields(false, op as u8, cell, RESUME)]);
    prop_oneof![4 => order, 1 => plain]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn running_equals_stepping(program in prop::collection::vec(words(), 1..10), budget in 1..60_u64) {
        let mut image = Image::default();
        for (cell, word) in image.drum[START.into()..].iter_mut().zip(program.concat()) {
            *cell = word;
        }
        for (cell, value) in [(1000, 3), (1001, -2)] {
            image.drum[cell] = Word::from_number(value.into()).unwrap();
        }
        (image.drum[usize::from(COUNTER)], image.start) = (Word::counter(START), COUNTER);

        let (mut quick, mut plain) = (Ibm650::new(&image), Ibm650::new(&image));
        let (mut quick_console, mut plain_console) = (Console::default(), Console::default());
        let mut stops = (0..budget).map(|_| plain.step(&mut plain_console, &mut Vec::new()));
        let stop = stops.find(|stop| *stop != Stop::Running).unwrap_or(Stop::Running);
        prop_assert_eq!(quick.run(&mut quick_console, budget), stop);
        prop_assert_eq!(quick_console, plain_console);
        prop_assert!(quick.same_state(&plain));
    }
}
