//! Each exercise of the book is sound. `tests/book` has a model answer and a wrong one for it.

use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{self, files_in, quoted, root};

fn checked(exercise: &Path, extension: &str) -> Value {
    let answer = root().join("tests/book").join(exercise.file_name().unwrap());
    let command = format!("check {} -", quoted(exercise));
    let text = std::fs::read_to_string(answer.with_extension(extension)).unwrap();
    harness::json(&command, text)["submissions"][0].clone()
}

#[test]
fn each_model_answer_earns_every_point() {
    for exercise in files_in("examples/book") {
        let row = checked(&exercise, "pc");
        assert_eq!(row["verdict"], "correct", "{exercise:?}\n{row}");
        assert_eq!(row["score"], row["max_score"], "{exercise:?}\n{row}");
        assert_eq!(row["review"], json!([]), "{exercise:?}\n{row}");
    }
}

#[test]
fn each_wrong_answer_is_wrong() {
    for exercise in files_in("examples/book") {
        let row = checked(&exercise, "wrong.pc");
        assert_eq!(row["verdict"], "wrong", "{exercise:?}\n{row}");
    }
}

#[test]
fn only_the_exercises_without_inputs_draw_a_warning() {
    for exercise in files_in("examples/book") {
        let report = harness::json(&format!("check {}", quoted(&exercise)), "");
        let no_inputs = exercise.ends_with("1-21.toml") || exercise.ends_with("1-22.toml");
        let warnings = report["warnings"].as_array().unwrap();
        assert_eq!(warnings.len(), usize::from(no_inputs), "{exercise:?}\n{warnings:?}");
    }
}
