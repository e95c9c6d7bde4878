//! The cards of instructions are complete, and their examples are real.

use pippin_asm::{self as asm, Diagnostics, Language, Source};
use pippin_vm::{ibm650, pippin, pseudo};
use pippin_workbench::{CardEntry, Document, Target};

fn card(language: Language) -> Vec<CardEntry> {
    Document::from_bytes("card", b"0", Some(language)).unwrap().card()
}

fn code(language: Language, word: &str) -> Option<String> {
    card(language).into_iter().find(|entry| entry.word == word)?.code
}

#[test]
fn every_operation_has_an_entry_with_its_code() {
    for op in pippin::Op::ALL {
        assert_eq!(code(Language::Pippin, &op.to_string()), Some(format!("{:08b}", op as u8)));
    }
    for op in pseudo::Op::ALL {
        assert_eq!(code(Language::Pseudo, &op.to_string()), Some(format!("{:+}", op.code())));
    }
    for op in (0..100).filter_map(ibm650::Op::from_code) {
        assert_eq!(code(Language::Drum, op.text()), Some(format!("{:02}", op as u8)));
    }
    for order in (0..100).filter_map(ibm650::Order::from_code) {
        let digits = format!("{:02}", order as u8);
        assert_eq!(code(Language::Drum, &format!("-{digits}")), Some(digits));
    }
}

#[test]
fn every_form_shows_its_word() {
    for (name, language) in Target::languages() {
        assert!(!card(language).is_empty(), "{name}");
        for entry in card(language) {
            assert!(entry.form.contains(entry.word), "{entry:?}");
        }
    }
}

#[test]
fn every_form_is_accepted_by_its_reader() {
    let report = &mut Diagnostics::default();
    for CardEntry { word, form, .. } in card(Language::Pippin) {
        let listing = asm::pippin::read(&Source::new(&format!("{form}\ndone: HLT")), report);
        assert_eq!(listing.expect(form).code[0].instruction.op.to_string(), word);
    }
    for CardEntry { form, .. } in card(Language::Drum) {
        assert!(asm::ibm650::read(&Source::new(form), report).is_some(), "{form}");
    }
    // The pseudo-code's card begins with VAR and END, so its forms in order make a deck.
    let entries = card(Language::Pseudo);
    let forms: Vec<_> = entries.iter().map(|entry| entry.form).collect();
    let variables = ["X", "Y", "Z", "A", "I"].map(|name| format!("VAR {name} 1\n+0\n")).concat();
    let deck = format!("{variables}{}\n+0\n{}\nEND", forms[0], forms[1..].join("\n"));
    let listing = asm::pseudo::read(&Source::new(&deck), Default::default(), report).expect(&deck);
    assert!(listing.code.iter().map(|line| line.instruction.op).eq(pseudo::Op::ALL));
}
