//! The colours of each language, on good text and on broken text.

use pippin_asm::Language::{self, *};
use pippin_asm::{Source, TokenKind};
use pippin_compiler::highlight;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// Each text, and its pieces. Before each piece stands the first letter of its kind, or `9` for a number.
const SAMPLES: &[(Language, &str, &str)] = &[
    (Js, "let é = 1.5 // a b\nif (x)", "K:let N:é O:= 9:1.5 C:// a b K:if O:( N:x O:)"),
    (Js, "/* a\n\n b */ return x /* c\nd", "C:/* a C:b */ K:return N:x C:/* c C:d"),
    (Pippin, "top: lod #5 ; a b\nJMZ top # c", "L:top O:: K:lod O:# 9:5 C:; a b K:JMZ L:top C:# c"),
    (Pippin, "STO add --> HLT\nX: 3\nLO", "K:STO N:add O:--> K:HLT N:X O:: 9:3 N:LO"),
    (Pippin, "/* a\nNOP */ a: 00001111 00000000", "C:/* a C:NOP */ L:a O:: 9:00001111 9:00000000"),
    (Pseudo, "VAR N 1\n+3 three\nEND ; a", "K:VAR N:N 9:1 9:+3 C:three K:END C:; a"),
    (
        Pseudo,
        "ge A, B, TOP go on\nREAD 000 000 N",
        "K:ge N:A N:B L:TOP C:go on K:READ 9:000 9:000 N:N",
    ),
    (Pseudo, "102 +0 231 000 505 (move)", "L:102 9:+0 9:231 9:000 9:505 C:(move)"),
    (Drum, "0026 RAU 60 0029 0092 fetch it", "L:0026 K:RAU 9:60 9:0029 9:0092 C:fetch it"),
    (Drum, "0500-05 1000 ; a\n0501 RA", "L:0500 9:-05 9:1000 C:; a L:0501 N:RA"),
    (
        Fortran,
        "C sums\n      DO 10 I = 1, N\n   10 S = S\n     1 + .5 ! a\n      END\n7",
        "C:C sums K:DO L:10 N:I O:= 9:1 O:, N:N L:10 N:S O:= N:S O:1 O:+ 9:.5 C:! a K:END 9:7",
    ),
    (
        Fortran,
        "5 if (k - 1) 5, &\n 6, 6\n6 go to 5",
        "L:5 K:if O:( N:k O:- 9:1 O:) L:5 O:, O:& L:6 O:, L:6 L:6 K:go K:to L:5",
    ),
    (Fortran, "WRITE (6, 9) K\n9 FORMAT (I4)", "K:WRITE O:( 9:6 O:, L:9 O:) N:K L:9 K:FORMAT"),
    (Fortran, "      DO10I=1.5", "N:DO10I O:= 9:1.5"),
];

#[rustfmt::skip]
const SLIPS: &[&str] = &[
    "", "\n", "\r", " ", "\t", "     ", ",", ":", ";", "#", "-", "(", ")", "=", "&", "!", "/*", "*/",
    "<!--", "\"", ".", "0", "000", "8002", "é", "→", "😀", "END", "READ(5,", "FUNCTION F\n",
];

#[test]
fn each_language_is_coloured_as_it_is_read() {
    for &(language, text, expected) in SAMPLES {
        let source = Source::new(text);
        let pieces = highlight(&source, language).into_iter().map(|(span, kind)| match kind {
            TokenKind::Number => format!("9:{}", source.slice(span)),
            _ => format!("{:.1}:{}", format!("{kind:?}"), source.slice(span)),
        });
        assert_eq!(pieces.collect::<Vec<_>>().join(" "), expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1954), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn pieces_are_in_order_and_within_their_lines(
        (_, sample, _) in select(SAMPLES),
        slips in prop::collection::vec((any::<Index>(), 0..4_usize, select(SLIPS)), 1..6),
    ) {
        let mut characters: Vec<char> = sample.chars().collect();
        for (at, dropped, slip) in slips {
            let at = at.index(characters.len() + 1);
            characters.splice(at..characters.len().min(at + dropped), slip.chars());
        }
        let source = Source::new(&String::from_iter(characters));
        for language in [Js, Pippin, Pseudo, Drum, Fortran] {
            let pieces = highlight(&source, language);
            prop_assert!(pieces.is_sorted_by(|a, b| a.0.end <= b.0.start));
            for text in pieces.into_iter().map(|(span, _)| source.slice(span)) {
                prop_assert!(!text.is_empty() && !text.contains('\n'));
            }
        }
    }
}
