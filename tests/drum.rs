//! The IBM 650's clock, its cards, placement, and the interpreter on its drum.

use serde_json::json;

use crate::harness::{folder_with, json, pipe, pippin, pippin_in};

fn word_times(flags: &str, text: &str) -> u64 {
    json(&format!("run - {flags}"), text)["word_times"].as_u64().unwrap()
}

#[test]
fn a_word_that_has_just_gone_by_costs_a_turn() {
    let time = |[a, b, c]: [u16; 3]| {
        word_times(
            "",
            &format!(
                "0100 +65 0103 {a:04}\n{a:04} +35 0004 {b:04}\n{b:04} +21 0122 {c:04}\n{c:04} +01 0000 0000"
            ),
        )
    };
    assert_eq!(time([107, 117, 125]), 25);
    assert_eq!(time([106, 117, 125]), 75);
    assert_eq!(time([107, 117, 124]), 74);
    // The next instruction is found while the shift goes on.
    assert_eq!(time([107, 113, 125]), 25);
}

#[test]
fn a_multiplication_takes_two_word_times_for_each_addition() {
    let time = |multiplier| {
        word_times(
            "",
            &format!(
                "0100 +60 0103 0107\n0107 +19 0110 0115\n0115 +01 0000 0000\n0103 +{multiplier:010}"
            ),
        )
    };
    assert_eq!([time(0), time(1_000_000_032)], [31, 43]);
}

#[test]
fn cards_pass_at_the_speed_of_the_reader_and_the_punch() {
    let time = |code: u8, cards: u16| {
        let rows: String =
            (100..100 + cards).map(|at| format!("{at:04} +{code} 1950 {:04}\n", at + 1)).collect();
        word_times(
            "--input '1 2 3 4 5 6 7 8 9 10 11'",
            &format!("{rows}{:04} +01 0000 0000", 100 + cards),
        ) as f64
            * 0.096
    };
    for (code, milliseconds) in [(70, 300.0), (71, 600.0)] {
        assert!((time(code, 11) - time(code, 1) - 10.0 * milliseconds).abs() < 4.8);
    }
}

#[test]
fn placement_more_than_halves_euclids_time() {
    let euclid = "while (X != 0) { Z = W % X; W = X; X = Z }";
    for layer in ["", "--resident builtin"] {
        let time = |mode| {
            word_times(
                &format!("--target ibm650-float --set W=48 --set X=18 {layer} {mode}"),
                euclid,
            )
        };
        assert!(2 * time("-O") < time(""), "{layer}");
    }
}

#[test]
fn soap_loses_no_time_in_a_straight_line() {
    let text = "RAL a\nSLT 0003\nAUP b\nRAU 8002\nSTU c\nLDD d\nSDA e\nHLT\na +1\nb +2\nd +3";
    let trace = pippin("run - --trace", text).stderr;
    assert_eq!(
        (trace.lines().count(), trace.matches("for the instruction").count()),
        (8, 0),
        "{trace}"
    );
    assert!(word_times("", text) < 60);
}

#[test]
fn cards_of_words_are_read_and_punched_whole() {
    // It copies the first two words of each card, until a load card comes.
    let copy = "loop RCD 1951\nLDD 1951\nSTD 1977\nLDD 1952\nSTD 1978\nPCH 1977 loop";
    let folder = folder_with(&[
        ("copy.soap", copy.as_bytes()),
        ("good", b"+0000000042 0000000007-\n2.5\n000000001K0000000003\n{100000000\n"),
        ("bad", b"0000000042 000000007\n"),
    ]);
    let ran = pippin_in(folder.path(), "run copy.soap --cards good --json", "");
    let run: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    let firsts: Vec<_> =
        run["punched"].as_array().unwrap().iter().map(|card| json!([card[0], card[1]])).collect();
    assert_eq!(
        (&run["status"], json!(firsts)),
        (
            &json!("halted"),
            json!([
                ["+0000000042", "-0000000007"],
                ["+5025000000", "+0000000000"],
                ["-0000000012", "+0000000003"]
            ])
        )
    );
    assert_eq!(run["output"][1], 2.5);
    let listing = pippin_in(folder.path(), "asm copy.soap --cards good", "").stdout;
    assert_eq!(json("run -", pipe(&["disasm -"], &listing))["punched"], run["punched"]);
    assert!(
        pippin_in(folder.path(), "run copy.soap --cards bad", "").stderr.contains("not a card")
    );
}

#[test]
fn a_moved_interpreter_has_its_cells_further_up() {
    let listing = "1029 +65 0100 1439\n0100 -08 0200 0200\n0101 +01 0000 0000\n0200 +5030000000";
    assert_eq!(
        json("run - --resident builtin --origin 1000 --show 1057", listing)["memory"]["1057"],
        "+5090000000"
    );
}

#[test]
fn a_script_for_simh_has_the_interpreter_only_if_it_needs_one() {
    let has_interpreter = |file| {
        pipe(&[&format!("asm examples/{file} --target ibm650-float --format simh")], "")
            .contains("deposit 0439")
    };
    assert_eq!(["gcd.js", "dot-product.650", "gcd.soap"].map(has_interpreter), [true, true, false]);
}
