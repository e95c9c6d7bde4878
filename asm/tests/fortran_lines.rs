//! Every line of a FORTRAN file is code, a marked comment, or the subject of a message.

use pippin_asm::{Diagnostics, Severity, Source, fortran};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The statements without their blanks and then the data, and each message's line and severity.
fn read(text: &str) -> (Option<String>, Vec<(usize, Severity)>) {
    let (source, mut report) = (Source::new(text), Diagnostics::default());
    let program = fortran::read(&source, &mut report).map(|listing| {
        fortran::lint(&listing, &source, &mut report);
        let statements = listing.statements.iter().map(|own| own.text.replace(' ', ""));
        statements
            .chain(listing.cards.iter().map(ToString::to_string))
            .collect::<Vec<_>>()
            .join(";")
    });
    let messages = report.finish().into_iter();
    (program, messages.filter_map(|own| Some((source.line(own.span?), own.severity))).collect())
}

const GOOD: [&str; 4] = [
    "C     Sums.\n      READ, A\n      DO 10 I = 1, 3\n   10 S = S\n     +  + A\n      END\n4\nC\n5",
    "! Sums.\nread *, a\ndo 10 i = 1, 3\n10 s = s &\n* a\nprint *, s\nend\n4 5",
    "\tS = 1\n\t1+ 2\n20\tPRINT, S\n\tEND",
    "Homework 2\n      S = 1\n      END\nThat is all.",
];

const STRAYS: &str = "X = 1|x=y|C = 1|C(1) = 2|C (1) = 2|COUNT = 1|C_1 = 2|c2 = 0|CALL X|call f(x)|\
    CONTINUE|continue|COMMON X|30 CONTINUE|30 X = 2|GO TO 10|GOTO 20|STOP|STOP 1|END|PRINT *, S|\
    Print S|PRNT S|READ X|IF (S) 10, 10, 10|DO 10 J = 1, 2|PUNCH, S|WRITE (6, *) S|RETURN|\
    INTEGER K|DIMENSION B(2)|SET X 7|X = (1|9 FORMAT (I4)|SUBROUTINE F";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1957),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_stray_statement_changes_the_program_or_gets_a_message(
        good in select(&GOOD[..]),
        stray in select(STRAYS.split('|').collect::<Vec<_>>()),
        margin in select(vec![0, 0, 0, 1, 5, 6, 9, 72]),
        tab in prop::bool::weighted(0.1),
        place: Index,
    ) {
        let mut lines: Vec<&str> = good.lines().collect();
        let margin = if tab { "\t".into() } else { " ".repeat(margin) };
        let (at, stray) = (place.index(lines.len() + 1), margin + stray);
        lines.insert(at, &stray);
        let text = lines.join("\n");
        let ((before, _), (after, messages)) = (read(good), read(&text));
        prop_assert!(before.is_some());
        prop_assert!(after != before || messages.iter().any(|(line, _)| *line == at + 1), "{}", text);
    }
}

#[test]
fn continuations_and_names_in_column_1_are_code() {
    for (text, statements) in [
        ("Y = B &\n* 4 &\n- 1\nEND", "Y=B*4-1;END"),
        ("Y = B + &\nC the second term\nC * 2\nEND", "Y=B+C*2;END"),
        ("C_1 = 4\nC ====\nEND", "C_1=4;END"),
        ("      Y = 4\n     !* 5 ! five\n      END", "Y=4*5;END"),
        ("\tY = 4\n\t2* 5\n\tEND", "Y=4*5;END"),
        ("\tY = 4\n\t10 CONTINUE\n\tEND", "Y=4;CONTINUE;END"),
        ("COMMENT\nC     Y = 5\n      END\nC the data\n7", "END;7"),
    ] {
        assert_eq!(read(text), (Some(statements.into()), Vec::new()), "{text}");
    }
}

#[test]
fn prose_around_the_program_is_skipped_with_a_note() {
    for title in ["Lab 4", "Ada Byron", "Program to add numbers", "Computing a sum", "3/14/2025"] {
        let notes = vec![(1, Severity::Note), (5, Severity::Note)];
        let text = format!("{title}\nY = 1\nEND\n-2\nEnd of the program.");
        assert_eq!(read(&text), (Some("Y=1;END;-2".into()), notes), "{text}");
    }
}

#[test]
fn a_fraction_that_other_fortrans_drop_draws_one_warning() {
    let warnings = |line| read(&format!("DIMENSION A(9)\n{line}\n1 CONTINUE\nEND")).1;
    let kept = "K = Y|K = 2.5|K = 7 / 2|K = M / 2|K = M / 2.|K = 2 ** (-1)|A(M / 2 * 2) = 1|\
        Y = A(M / 2 * 2)|READ, A(M / 2 * 2)|GO TO (1, 1), M - M / 2 * 2|DO 1 K = 1, M / 2|DO 1 K = Y, 9";
    for line in kept.split('|') {
        assert_eq!(warnings(line), [(2, Severity::Warning)], "{line}");
    }
    for line in "K = M * 2.0|K = 6 / 2|Y = 1 / 3|Y = M / 2.|Y = A(M / 2)|READ, K".split('|') {
        assert_eq!(warnings(line), [], "{line}");
    }
}
