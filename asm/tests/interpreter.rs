//! Our interpreter gives the built-in layer's digits, and stops where that faults.

use std::sync::LazyLock;

use pippin_asm::{Diagnostics, Source, ibm650};
use pippin_vm::ibm650::{COUNTER, Ibm650, Image, K, Order, Word};
use pippin_vm::{Console, Machine, Stop};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn resident(origin: u16) -> Image {
    let (mut image, mut report) = (Image::default(), Diagnostics::default());
    let listing = ibm650::soap::read(&Source::new(ibm650::INTERPRETER), origin, None, &mut report);
    assert_eq!(report.finish(), []);
    for line in listing.unwrap().words {
        image.drum[usize::from(line.instruction.address)] = line.instruction.word;
    }
    image
}

static RESIDENTS: LazyLock<[(u16, Image); 2]> =
    LazyLock::new(|| [0, 1302].map(|origin| (origin, resident(origin))));

/// Numbers near every edge: zeros, unnormalised ones, near powers of ten, and extreme exponents.
fn number() -> impl Strategy<Value = Word> {
    let edges = vec![
        0, 1, 4, 5, 5_000_000, 10_000_000, 10_000_001, 31_622_777, 99_999_994, 99_999_995,
        99_999_999,
    ];
    let mantissa =
        prop_oneof![2 => select(edges), 4 => 10_000_000..100_000_000_u64, 1 => 0..100_000_u64];
    let exponent = prop_oneof![6 => 49..52_u64, 3 => 40..60_u64, 1 => 0..100_u64, 1 => select(vec![0, 1, 25, 75, 99])];
    (any::<bool>(), exponent, mantissa)
        .prop_map(|(minus, exponent, mantissa)| Word::new(minus, exponent * 100_000_000 + mantissa))
}

/// How the run ends, which word it ends on, and K and the data.
fn obey(
    mut image: Image,
    origin: u16,
    order: [Word; 2],
    numbers: &[Word],
) -> (Stop, u16, Vec<Word>) {
    let (k, counter) = (usize::from(K + origin), usize::from(COUNTER + origin));
    let cells = || [k].into_iter().chain(1000..1006);
    cells().zip(numbers).for_each(|(cell, number)| image.drum[cell] = *number);
    image.drum[500..1000].fill(Word::from_fields(false, 1, 0, 0));
    image.drum[500] = order[0];
    if Order::from_code(order[0].fields().0).is_some_and(Order::is_long) {
        image.drum[501] = order[1];
    }
    (image.drum[counter], image.start) =
        (Word::from_fields(false, 65, 500, 439 + origin), counter as u16);
    let mut machine = Ibm650::new(&image);
    let stop = machine.run(&mut Console::default(), 10_000);
    let word = |cell: usize| machine.at(cell as u16).unwrap();
    (stop, word(counter).fields().1, cells().map(word).collect())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn every_order_is_obeyed_as_the_built_in_layer_obeys_it(
        code in 0..=20_u8,
        addresses in prop::array::uniform3(prop_oneof![40 => 1000..1003_u16, 1 => select(vec![2000, 8001, 8002])]),
        slip in prop_oneof![20 => Just((true, 0, 0)), 1 => (any::<bool>(), 0..2_u8, 0..2_u16)],
        numbers in prop::collection::vec(number(), 7),
    ) {
        let [a, b, c] = addresses;
        let (a, b, c) = match code {
            2 | 4 => (a, 0, c),
            12 => (600, 0, c),
            11 | 13 => (a, 600, c),
            18 => (a, b, c % 4),
            _ => (a, b, c),
        };
        let order = [Word::from_fields(true, code, a, b), Word::from_fields(slip.0, slip.1, c, slip.2)];
        let expected = obey(Image::default(), 0, order, &numbers);
        let [(_, unmoved), (origin, moved)] = &*RESIDENTS;
        prop_assert_eq!(&obey(unmoved.clone(), 0, order, &numbers), &expected, "{:?}", order);
        let (stop, at, cells) = obey(moved.clone(), *origin, order, &numbers);
        prop_assert_eq!((stop == Stop::Halted, at, cells), (expected.0 == Stop::Halted, expected.1, expected.2));
    }
}
