//! Each exercise of the course is sound. Its model answer is in `tests/course`, under the same name.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::harness::{self, files_in, quoted};

fn exercises() -> Vec<PathBuf> {
    let mut files = files_in("examples/course");
    files.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    files
}

fn checked(exercise: &str, answer: &str) -> Value {
    harness::json(&format!("check {exercise} -"), answer)["submissions"][0].clone()
}

#[test]
fn each_model_answer_earns_every_point() {
    let (exercises, answers) = (exercises(), files_in("tests/course"));
    assert_eq!(exercises.len(), answers.len());
    for (exercise, answer) in exercises.iter().zip(answers) {
        assert_eq!(exercise.file_stem(), answer.file_stem());
        let row = checked(&quoted(exercise), &std::fs::read_to_string(answer).unwrap());
        assert_eq!(row["verdict"], "correct", "{exercise:?}\n{row}");
        assert_eq!(row["score"], row["max_score"], "{exercise:?}\n{row}");
        assert_eq!(row["review"], json!([]), "{exercise:?}\n{row}");
        assert_eq!(row["excused"], 0, "{exercise:?}\n{row}");
        assert_eq!(row["skipped"], 0, "{exercise:?}\n{row}");
    }
}

#[test]
fn each_starter_runs_but_is_wrong() {
    for exercise in exercises() {
        let text = std::fs::read_to_string(&exercise).unwrap();
        let (_, rest) = text.split_once("starter = '''\n").unwrap();
        let row = checked(&quoted(&exercise), rest.split_once("'''").unwrap().0);
        assert_eq!(row["verdict"], "wrong", "{exercise:?}\n{row}");
    }
}

#[test]
fn no_exercise_draws_a_warning() {
    for exercise in exercises() {
        let report = harness::json(&format!("check {}", quoted(&exercise)), "");
        assert_eq!(report["warnings"], json!([]), "{exercise:?}");
    }
}

#[test]
fn a_shortcut_that_suits_the_sample_is_wrong() {
    for (name, answer) in [
        ("03-copy", "LOD #5 / STO Y"),
        ("04-add", "LOD #23 / STO Z"),
        ("06-swap", "LOD #8 / STO X / LOD #3 / STO Y"),
        ("07-remainder", "LOD X / SUB Y / SUB Y / SUB Y / STO Z"),
        ("08-equal", "LOD X / DIV Y / STO Z"),
        ("09-less", "LOD X / SUB Y / NOT / NOT / STO Z"),
        ("10-skip", "LOD Y / STO Z"),
        ("11-larger", "LOD Y / STO Z"),
        ("12-count-down", "LOD X / MUL X / SUB #1 / STO Y"),
        ("13-sum", "LOD X / ADD #1 / MUL X / DIV #2 / STO Y"),
        ("16-euclid", "LOD W / SUB X / SUB X / STO W"),
    ] {
        let row = checked(&format!("examples/course/{name}.toml"), &answer.replace(" / ", "\n"));
        assert_eq!(row["verdict"], "wrong", "{name}\n{row}");
    }
}

#[test]
fn a_clever_translation_loses_the_point_for_the_rules() {
    let row = checked("examples/course/14-translate.toml", "LOD X\nSUB Y\nSUB Y\nSTO Z\nHLT");
    assert_eq!(row["verdict"], "correct");
    assert_eq!((row["score"].as_f64(), row["max_score"].as_f64()), (Some(1.0), Some(2.0)));
}
