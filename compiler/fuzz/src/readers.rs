//! From `compiler/`: `cargo fuzz run --sanitizer none readers`.
#![no_main]

#[path = "../../tests/any_input/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise::exercise(bytes);
});
