//! Decks, input cards and drum listings: code that strays into a file is never dropped in silence.

use pippin_asm::{Diagnostics, Image, Source, ibm650, pseudo};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const NUMERIC: [&str; 3] = [
    "+0\n+3 three\n+9999999999\n+8 000 000 000 read it\n+1 000 001 000\n-8000000000\n+9999999999\n4",
    "+0 000 002 100\n+7\n+9 999 999 999\n-8 100 000 000\n+9 000 000 000\n+9 999 999 999",
    "040 +2 310 311 400\n041 -5 400 310 040",
];
const SYMBOLIC: [&str; 3] = [
    "VAR X 1\n+2\nVAR Y 1\nEND\nREAD X\nADD X Y Y   ADD IT ON\nPRNT Y\nSTOP\nEND\n+5",
    "VAR X 1\n+0\nVAR Y 1\n+1\nSTOP\nLABL L\nLOOP X Y L\nSTOP",
    "READ X\nSQR X Y\nEND",
];
const CARDS: [&str; 2] = ["3, 4\n-5 120 250 300\n+0 000 000 012", "2.5"];
const DRUM: [&str; 1] = ["0100 +65 0200 0101 load it\n0101 RAU 60 0200 0102\n0200 +0000000007"];

const WORDS: [&str; 5] =
    ["-8 001 000 000", "+1001001002", "+0 005 000 006", "+9 000 000 000", "17"];
const STATEMENTS: [&str; 7] =
    ["PRNT X", "MOVE Y X", "sub X Y Y", "VAR Z 1", "STOP", "-8 001 000 000", "17"];
const ROWS: [&str; 4] = ["0300 +01 0000 0000", "0301 RAL 65 0200 0101", "8002 +6502000101", "17"];

type Reader = fn(&Source, &mut Diagnostics) -> Option<String>;

fn deck(source: &Source, report: &mut Diagnostics) -> Option<String> {
    let listing = pseudo::read(source, pseudo::Options::default(), report)?;
    Some(format!("{:?}", pseudo::assemble(&listing, report)?.image))
}

fn cards(source: &Source, report: &mut Diagnostics) -> Option<String> {
    Some(format!("{:?}", pseudo::read_cards(source, report)?))
}

fn drum(source: &Source, report: &mut Diagnostics) -> Option<String> {
    Some(ibm650::print(&ibm650::read(source, report)?, None))
}

/// Puts the `stray` text on a line of its own, or `joins` it to the end of a line without a remark.
fn assert_noticed(read: Reader, good: &str, stray: &str, at: Index, joins: bool) {
    let before = read(&Source::new(good), &mut Diagnostics::default()).expect(good);
    let mut lines: Vec<String> = good.lines().map(String::from).collect();
    let at = at.index(lines.len() + 1);
    let has_remark = |line: &str| ["three", " it", " ON"].iter().any(|end| line.ends_with(end));
    match lines.get_mut(at).filter(|line| joins && !has_remark(line)) {
        Some(line) => *line += &format!(" {stray}"),
        None => lines.insert(at, stray.into()),
    }
    let (source, mut report) = (Source::new(&lines.join("\n")), Diagnostics::default());
    let after = read(&source, &mut report);
    let messages = report.finish();
    let is_named = messages.iter().any(|m| m.span.is_some_and(|span| source.line(span) == at + 1));
    assert!(after != Some(before) || is_named, "{}\n{messages:?}", source.text());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(650), failure_persistence: None, ..Default::default() })]

    #[test]
    fn in_numeric_decks(good in select(&NUMERIC), stray in select([&WORDS[..], &["SQRT X Y"]].concat()), at: Index, joins: bool) {
        assert_noticed(deck, good, stray, at, joins);
    }

    #[test]
    fn in_symbolic_decks(good in select(&SYMBOLIC), stray in select(&STATEMENTS), at: Index, joins: bool) {
        assert_noticed(deck, good, stray, at, joins);
    }

    #[test]
    fn among_cards(good in select(&CARDS), stray in select(&STATEMENTS), at: Index, joins: bool) {
        assert_noticed(cards, good, stray, at, joins);
    }

    #[test]
    fn in_drum_listings(good in select(&DRUM), stray in select(&ROWS), at: Index, joins: bool) {
        assert_noticed(drum, good, stray, at, joins);
    }
}

#[test]
fn groups_are_one_card_only_when_zeros_or_the_flag_say_so() {
    for (text, expected) in [
        ("-5 120 250 300", "[-5, 120, 250, 300]"),
        ("+0 000 000 012 7", "[12, 7]"),
        ("-1 234 056 789", "[-1234056789]"),
        ("+9 999 999 999", "[9999999999]"),
    ] {
        assert_eq!(cards(&Source::new(text), &mut Diagnostics::default()).unwrap(), expected);
    }
}

#[test]
fn printing_keeps_addresses_decimals_and_the_flag() {
    let load = |text: &str| {
        let mut report = Diagnostics::default();
        let listing = pseudo::read(&Source::new(text), Default::default(), &mut report);
        pseudo::assemble(&listing.expect(text), &mut report).expect(text)
    };
    let first = load("-2.5\n+9999999999\n+1\n+9999999999\n300 +1 000 002 002\n301 -8 002 000 000");
    let symbolic = pseudo::print(&pseudo::disassemble(&first).unwrap(), None);
    for program in [load(&pseudo::print_deck(&first, true)), load(&symbolic), first] {
        let Image::Pseudo(deck) = &program.image else { panic!() };
        assert_eq!([0, 1, 2].map(|cell| deck.value(cell).to_string()), ["-2.5", "9999999999", "1"]);
        assert_eq!((program.machine().position(), program.instructions()), (300, 2));
    }
}
