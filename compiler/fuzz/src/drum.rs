//! The 650's readers alone: listings, SOAP, load cards and input cards.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/any_input/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|text: &str| {
    exercise::on_the_drum(&pippin_asm::Source::new(text));
});
