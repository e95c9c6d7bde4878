//! No input makes a reader or a machine panic or hang.
#![allow(unreachable_pub)]

mod exercise;

use exercise::exercise;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const SAMPLES: &[&str] = &[
    "a = [3, 1]; let x = read()\nwhile (x != 0) { x = Math.floor(x / 2) % a[1]; if (!x) break }",
    "0 top: LOD #5 ; five\n2 STO X 00000101 10000001\n| JMZ | top |\n00001111 00000000\nX: 3\n; @variable n 140",
    "+0 001 005 000\n+0000000002\n+9999999999\n-7 000 000 010\n+6 001 001 001\n+7 001 001 010\n+9999999999\n1, 2",
    "VAR N 1\n+3\nVAR A 4\n+0\nEND\nLABL TOP\nREAD N\nPUTA N A N\nLOOP N N TOP\nSTOP\nEND\n1\n; @variable count N",
    "0029 +65 0500 0439\n0500 -18 1000 1000\n0501 -00 0002 0000\n0502 STOP 01 0000 0000\n; @variable x 1000 2",
    "C loops\n      DIMENSION A(2,2)\n      DO 10 I = 1, 2\n   10 A(I,1) = I ** -N\n     1 + .5\n      IF (I) 10, 20, 20\n   20 GO TO (10, 30), I\n   30 END\n1",
    r#"{"code": "LOD X\nJMZ 3\n\nHLT", "variables": {"X": 1}}"#,
];

const PIECES: &[&str] = &[
    "\n",
    " ",
    ",",
    ":",
    ";",
    "#",
    "-",
    "+",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "=",
    "0",
    "9",
    "000",
    "999",
    "1999",
    "8002",
    "99999999999999999999",
    "1e99",
    ".",
    "é",
    "—",
    "|",
    "```",
    "STOP",
    "END",
    "X",
    "\0",
    "@",
];

#[test]
fn the_samples_are_accepted() {
    for sample in SAMPLES {
        assert!(exercise(sample.as_bytes()) > 0, "{sample}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1954), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_bytes(bytes in any::<Vec<u8>>()) {
        exercise(&bytes);
    }

    #[test]
    fn any_slip_in_a_real_program(
        sample in select(SAMPLES),
        slips in prop::collection::vec((any::<Index>(), 0..4_usize, select(PIECES)), 1..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, dropped, piece) in slips {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + dropped), piece.bytes());
        }
        exercise(&bytes);
    }
}
