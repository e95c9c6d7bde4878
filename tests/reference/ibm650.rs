//! The 650 and its floating layer, against results taken from Open SIMH running the 1954 routine.

use pippin_asm::{Diagnostics, Source, ibm650};
use pippin_vm::ibm650::{Accumulator, COUNTER, FETCHED, Ibm650, Image, K, Order, RESUME, Word};
use pippin_vm::{Console, Machine, Stop};

use super::source::{assert_nodes_answers, programs};
use super::{data, rows, text};
use crate::harness::{json, pipe, quoted, root};

const RESIDENT: &str = "ibm650/resident-1954.tsv";

fn word(text: &str) -> Word {
    Word::new(text.starts_with('-'), text[1..].parse().unwrap_or(0))
}

#[test]
#[ignore = "needs the reference data"]
fn plain_instructions_match() {
    let rows = rows("ibm650/cpu-vectors.tsv");
    assert_eq!(rows.len(), 2001);
    for row in rows {
        let (instruction, mut image) = (word(&row[0]), Image::default());
        let cell = instruction.fields().1;
        // A word in every other cell keeps the floating layer and the empty-cell fault out of it.
        image.drum.fill(Word::new(false, 1));
        if row[5] != "-" {
            *image.drum.get_mut(usize::from(cell)).unwrap_or(&mut image.switches) = word(&row[5]);
        }
        (image.drum[100], image.start) = (instruction, 100);
        let mut machine = Ibm650::new(&image);
        let (upper, lower) = (word(&row[1]), word(&row[2]));
        machine.registers.accumulator =
            Accumulator::new(upper.is_negative(), upper.magnitude(), lower.magnitude());
        (machine.registers.distributor, machine.registers.overflow) =
            (word(&row[3]), row[4] == "1");

        let stop = machine.run(&mut Console::default(), 1);
        let registers = machine.registers;
        let (negative, upper, lower) = registers.accumulator.parts();
        let got = (
            Word::new(negative, upper),
            Word::new(negative, lower),
            registers.distributor,
            registers.overflow,
        );
        assert_eq!(got, (word(&row[6]), word(&row[7]), word(&row[8]), row[9] == "1"), "{row:?}");
        assert!(row[10] == "-" || machine.at(cell) == Some(word(&row[10])), "{row:?}");
        match (&stop, &*row[12]) {
            (Stop::Running, "-") => {
                assert_eq!(format!("{:04}", machine.fetch().0), row[11], "{row:?}")
            }
            (Stop::Halted, "stop")
            | (Stop::Fault(_), "overflow" | "address" | "digit" | "opcode") => {}
            _ => panic!("{stop:?} {row:?}"),
        }
        if row[13] == "simh:remainder-sign" {
            assert_eq!(
                registers.accumulator.upper_word().is_negative(),
                row[1].starts_with('-'),
                "{row:?}"
            );
        }
    }
}

/// The 1954 routine, and our own interpreter.
fn residents() -> [Image; 2] {
    let report = &mut Diagnostics::default();
    let original = ibm650::read(&Source::new(&text(RESIDENT)), report);
    let own = ibm650::soap::read(&Source::new(ibm650::INTERPRETER), 0, None, report);
    [original, own].map(|listing| {
        let mut image = Image::default();
        for line in listing.unwrap().words {
            image.drum[usize::from(line.instruction.address)] = line.instruction.word;
        }
        image
    })
}

/// Runs one order on cells from 1000, 1100 and 1200, and gives its result as the vectors write it.
fn obey(mut image: Image, order: Order, operands: [&str; 3], k: &str) -> String {
    for (start, list) in [1000, 1100, 1200].into_iter().zip(operands) {
        list.split(',')
            .enumerate()
            .for_each(|(index, text)| image.drum[start + index] = word(text));
    }
    let (first, second) = match order {
        Order::Branch => (600, 0),
        Order::BranchMinus | Order::BranchNonZero => (1000, 600),
        _ => (1000, 1100),
    };
    let third = if order == Order::Dot { operands[0].split(',').count() as u16 } else { 1200 };
    let stop = Word::from_fields(false, 1, 0, 0);
    image.drum[500] = Word::from_fields(true, order as u8, first, second);
    image.drum[501] = if order.is_long() { Word::from_fields(true, 0, third, 0) } else { stop };
    (image.drum[502], image.drum[600], image.drum[usize::from(K)]) = (stop, stop, word(k));
    (image.drum[usize::from(COUNTER)], image.start) = (Word::counter(500), COUNTER);
    let mut machine = Ibm650::new(&image);
    match (machine.run(&mut Console::default(), 100_000), order as u8) {
        (Stop::Halted, 11..=13) => {
            if machine.order_counter() == Some(600) { "taken" } else { "not" }.into()
        }
        (Stop::Halted, 5 | 6 | 7 | 9) => machine.word(1200).unwrap(),
        (Stop::Halted, 16) => machine.word(1100).unwrap(),
        (Stop::Halted, _) => machine.word(K.into()).unwrap(),
        _ => "-".into(),
    }
}

#[test]
#[ignore = "needs the reference data"]
fn floating_orders_match() {
    let [resident, own] = residents();
    let mut vectors = rows("ibm650/float-vectors.tsv");
    for row in rows("ibm650/dot-vectors.tsv") {
        vectors.push(
            ["18", &row[1], &row[2], "-", &row[3], &row[4], &row[5]].map(String::from).into(),
        );
    }
    assert_eq!(vectors.len(), 3050);
    for row in vectors {
        let order = Order::from_code(row[0].parse().unwrap()).unwrap();
        let result = |image| obey(image, order, [&row[1], &row[2], &row[3]], &row[4]);
        assert_eq!(result(resident.clone()), row[5], "resident: {row:?}");
        let built_in = result(Image::default());
        assert_eq!(result(own.clone()), built_in, "our interpreter: {row:?}");
        match &*row[6] {
            "" => assert_eq!(built_in, row[5], "{row:?}"),
            // The routine also wraps on the way to a result of zero, or one at the edge of the range.
            "wrap" if built_in != "-" => {
                let has_zero = row[1..3].iter().any(|operand| operand.ends_with("00000000"));
                assert!(has_zero || ["00", "99"].contains(&&built_in[1..3]), "{row:?}");
            }
            "wrap" | "defect:sqrt-negative" => assert_eq!(built_in, "-", "{row:?}"),
            "stop" => {}
            _ => assert_ne!(built_in, row[5], "{row:?}"),
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_drum_gives_nodes_answers() {
    assert_nodes_answers("--target ibm650-float");
    assert_nodes_answers(&format!("--resident {}", quoted(&data(RESIDENT))));
}

#[test]
#[ignore = "needs the reference data"]
fn compiled_decks_give_nodes_answers_on_the_resident() {
    for program in programs().iter().step_by(4) {
        let settings = program["set"].as_object().unwrap().iter();
        let settings: String =
            settings.map(|(name, value)| format!(" --set {name}={value}")).collect();
        let deck = pipe(
            &[&format!("compile - --target ibm650{settings}")],
            program["source"].as_str().unwrap(),
        );
        let run = json(&format!("run - --resident {}", quoted(&data(RESIDENT))), deck);
        for (name, value) in program["expect"].as_object().unwrap() {
            assert_eq!(run["variables"][name.to_uppercase()], *value, "{program}");
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_resident_keeps_its_defects() {
    let run =
        |flags: String| json(&format!("run - --target ibm650-float {flags}"), "x = 9999 * 10001");
    let (built_in, original) =
        (run(String::new()), run(format!("--resident {}", quoted(&data(RESIDENT)))));
    assert_eq!(built_in["variables"]["x"], 99_999_999);
    assert_eq!(original["variables"]["x"], 100_000_000);
}

#[test]
#[ignore = "needs the reference data"]
fn euclid_takes_about_as_long_as_on_simh() {
    let euclid = "W = 48; X = 18; while (X != 0) { Z = W % X; W = X; X = Z }";
    let time = |flags: &str| {
        json(&format!("run - --target ibm650-float {flags}"), euclid)["word_times"]
            .as_f64()
            .unwrap()
    };
    for flags in [String::new(), format!("--resident {}", quoted(&data(RESIDENT)))] {
        let ratio = time(&flags) / 16_392.0;
        // SIMH counts 18 word times for each addition within a division, where the chart has 2.
        assert!((0.8..1.0).contains(&ratio), "{flags}: {ratio}");
    }
}

/// An order's average milliseconds from one fetch to the next, with its words all round the drum.
fn average_time(resident: &Image, order: Order) -> f64 {
    const RUNS: u64 = 2000;
    let mut seed = 1_u64;
    let mut random = |limit: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) % limit
    };
    let mut total = 0;
    for _ in 0..RUNS {
        let mut image = resident.clone();
        let [at, a, b, c] = [500, 1000, 1100, 1200].map(|band| band + random(50) as u16);
        for cell in [a, a + 1, a + 2, b, b + 1, b + 2, c, K] {
            let digits = (48 + random(5)) * 100_000_000 + 10_000_000 + random(90_000_000);
            image.drum[usize::from(cell)] =
                Word::new(order != Order::Root && random(2) == 0, digits);
        }
        image.drum[usize::from(at)] = Word::from_fields(true, order as u8, a, b);
        image.drum[usize::from(at) + 1] =
            Word::from_fields(true, 0, if order == Order::Dot { 3 } else { c }, 0);
        (image.drum[usize::from(COUNTER)], image.start) = (Word::counter(at - 1), RESUME);
        let (mut machine, mut console) = (Ibm650::new(&image), Console::default());
        let mut next_fetch = || {
            while machine.run(&mut console, 1) == Stop::Running
                && machine.position() != usize::from(FETCHED)
            {}
            console.clock.word_times
        };
        let first = next_fetch();
        total += next_fetch() - first;
    }
    total as f64 * 0.096 / RUNS as f64
}

#[test]
#[ignore = "needs the reference data"]
fn the_manual_has_the_orders_times_and_they_are_near_the_papers() {
    let (residents, manual) =
        (residents(), std::fs::read_to_string(root().join("docs/drum.md")).unwrap());
    let (mut table, mut is_near) = (String::new(), true);
    for order in (1..=18).filter_map(Order::from_code) {
        let [original, own] = residents.each_ref().map(|image| average_time(image, order));
        let paper = order.word_times(3) as f64 * 0.096;
        table += &format!(
            "| {:02} | {} | {paper:.0} | {original:.0} | {own:.0} |\n",
            order as u8,
            order.text()
        );
        is_near &= (0.9..1.35).contains(&(original / paper));
    }
    assert!(is_near && manual.contains(&table), "the table is\n{table}");
}
