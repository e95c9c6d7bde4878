//! Many inputs at once give what each gives alone.

use pippin_vm::pippin::{Division, Fate, Image, Instruction, LANES, Lanes, Op, Pippin, Row};
use pippin_vm::{Console, Fault, Machine, Place, Stop, Watchdog};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn instruction() -> impl Strategy<Value = [u8; 2]> {
    let op = proptest::sample::select(Op::ALL.to_vec());
    (op, any::<bool>(), 0..14_u8).prop_map(|(op, immediate, number)| {
        let immediate = immediate && op.takes_value();
        let operand = match op {
            _ if op.jumps() => 2 * number,
            _ if immediate => number.wrapping_sub(3),
            _ => 128 + number % 3,
        };
        Instruction { op, immediate, operand }.encode()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn lanes_agree_with_the_machine(
        code in prop::collection::vec(instruction(), 1..14),
        w in any::<Row>(),
        floor in any::<bool>(),
        budget in prop_oneof![0..12_u64, Just(5000)],
    ) {
        let x: Row = std::array::from_fn(|lane| (lane % 7) as i8 - 3);
        let mut image = Image::from_code(&code);
        image.division = if floor { Division::Floor } else { Division::Truncate };
        let mut lanes = Lanes::new(&image, &[128, 129, 130]).unwrap();
        lanes.run([(128, &w), (129, &x)], budget);
        for lane in 0..LANES {
            (image.memory[128], image.memory[129]) = (w[lane] as u8, x[lane] as u8);
            let (mut machine, mut console) = (Pippin::new(&image), Console::default());
            let fate = match Watchdog::new(20_000).finish(&mut machine, &mut console) {
                Stop::Halted | Stop::RanOff => Fate::Halted,
                Stop::Fault(Fault::Overflow { .. }) => Fate::Overflow,
                Stop::Fault(Fault::DivideByZero { .. }) => Fate::DivideByZero,
                Stop::Fault(Fault::NeverHalts { .. }) => Fate::NeverHalts,
                _ => Fate::Undecided,
            };
            if lanes.fate(lane) == Fate::Undecided {
                prop_assert!(budget < 5000 || code.iter().any(|[op, _]| [0x0C, 0x0D].contains(op)));
                continue;
            }
            prop_assert_eq!(lanes.fate(lane), fate);
            if fate == Fate::Halted {
                prop_assert!(console.steps <= budget);
                for place in [Place::Accumulator, Place::Cell(128), Place::Cell(129), Place::Cell(130)] {
                    prop_assert_eq!(machine.read(place), Some(i64::from(lanes.read(place).unwrap()[lane]).into()));
                }
            }
        }
    }
}
