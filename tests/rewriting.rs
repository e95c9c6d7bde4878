//! PIPPIN programs that store into their own instructions, to index an array or to return from a call.

use serde_json::{Value, json};

use crate::harness::{folder_with, json, pipe, pippin, pippin_in};

/// Leaves the address of `a[X]` in the accumulator, for an array of three at 253.
const INDEX: &str = "LOD X / ADD #125 / SUB #125 / ADD #-128 / ADD #125";

/// `Y = twice(X) + twice(1)`.
const CALLS: &str = "LOD X / STO W / LOD #10 / STO 35 / JMP twice / STO T1 / LOD #1 / STO W / \
                     LOD #22 / STO 35 / JMP twice / ADD T1 / STO Y / HLT / NOP / \
                     twice: LOD W / ADD W / JMP 0";

fn lines(text: &str) -> String {
    text.replace(" / ", "\n")
}

fn reading() -> String {
    lines(&format!("; @variable a 253 3 / {INDEX} / STO 13 / LOD a / STO Y / HLT"))
}

fn writing() -> String {
    lines(&format!("; @variable a 253 3 / {INDEX} / STO 15 / LOD #7 / STO a / HLT"))
}

fn row(assignment: &str, answer: &str) -> Value {
    let folder = folder_with(&[("a.toml", assignment.as_bytes()), ("b.pip", answer.as_bytes())]);
    let ran = pippin_in(folder.path(), "check a.toml b.pip --json", "");
    let report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert!(report["submissions"].is_array(), "{report}");
    report["submissions"][0].clone()
}

fn assignment(source: &str, rest: &str) -> String {
    format!("target = 'pippin'\nreference = {{ name = 'r.js', text = '{source}' }}\n{rest}")
}

#[test]
fn an_array_survives_every_form() {
    for stages in [&[][..], &["asm -"], &["asm - --format binary"], &["asm -", "disasm -"]] {
        let ran = json("run - --set X=2 --set a[0]=4", pipe(stages, &writing()));
        assert_eq!(ran["variables"]["A"], json!([4, 0, 7]), "{stages:?}");
        assert_eq!(ran["diagnostics"], json!([]), "{stages:?}");
    }
}

#[test]
fn no_other_cell_lies_in_an_array() {
    let ran = json("run -", lines("; @variable a 136 2 / LOD #5 / STO n / HLT"));
    assert_eq!((&ran["variables"]["A"], &ran["variables"]["N"]), (&json!([0, 0]), &json!(5)));
    for bad in ["a 250 7", "a 100 2", "a 200 0", "a 200 2 / ; @variable b 201 2"] {
        let ran = pippin("run -", lines(&format!("; @variable {bad} / HLT")));
        assert!(ran.stderr.contains("bytes of its own"), "{bad}: {}", ran.stderr);
    }
}

#[test]
fn only_a_slip_is_warned_of() {
    let warnings = |text: &str| json("run -", lines(text))["diagnostics"].as_array().unwrap().len();
    assert_eq!(warnings(CALLS), 0);
    assert_eq!(warnings("LOD X / ADD #-116 / STO 7 / LOD 0 / HLT"), 0);
    assert_eq!(warnings("LOD 7 / ADD #1 / STO 7 / LOD 140 / HLT"), 0);
    assert_eq!(warnings("LOD #3 / STO 5 / LOD X / HLT"), 1);
    assert_eq!(warnings("LOD #3 / STO 5 / LOD total / HLT"), 1);
    assert_eq!(warnings("LOD 5 / ADD #1 / STO 5 / HLT"), 2);
}

#[test]
fn a_store_into_an_instruction_is_told_in_words() {
    let folder = folder_with(&[("a.pip", reading().as_bytes())]);
    let ran = pippin_in(folder.path(), "debug a.pip --set X=1", "step 6");
    let told = "(-2, which as an address is 254) in the instruction at 012, which changes from LOD a to LOD 254";
    assert!(ran.stdout.contains(told), "{}", ran.stdout);
}

#[test]
fn arrays_are_given_and_compared() {
    let inputs = "[inputs]\nX = '0..2'\n'a[0]' = '1..3'\n'a[1]' = '1..3'\n'a[2]' = '1..3'";
    let reads = assignment("a = new Array(3); Y = a[X]", &format!("outputs = ['Y']\n{inputs}"));
    assert_eq!(row(&reads, &reading())["verdict"], "correct");
    assert_eq!(row(&reads, &reading().replace("STO 13", "NOP"))["verdict"], "wrong");

    let writes = assignment("a = new Array(3); a[X] = 7", "outputs = ['a']\n[inputs]\nX = '0..2'");
    assert_eq!(row(&writes, &writing())["verdict"], "correct");
    assert_eq!(row(&writes, &writing().replace("STO 15", "NOP"))["verdict"], "wrong");
    let first = assignment("a = new Array(3); a[0] = X", "outputs = ['a']");
    assert_eq!(row(&first, "LOD X\nSTO a\nHLT")["verdict"], "wrong", "a number is no array");
}

#[test]
fn the_code_after_a_call_is_reached_and_proved() {
    let task = |source| assignment(source, "outputs = ['Y']\n[inputs]\nX = '-60..60'");
    assert_eq!(row(&task("Y = X * 2 + 2"), &lines(CALLS))["verdict"], "correct");
    let wrong = row(&task("Y = X * 2 + 3"), &lines(CALLS));
    assert_eq!((&wrong["verdict"], &wrong["review"]), (&json!("wrong"), &json!([])));
}

#[test]
fn restrictions_allow_only_a_store_whose_index_is_checked() {
    for rule in ["forbid = ['MUL']", "may_change = []"] {
        let rest = format!("{rule}\noutputs = ['a']\n[inputs]\nX = '0..2'");
        let task = assignment("a = new Array(3); a[X] = 7", &rest);
        assert_eq!(row(&task, &writing())["verdict"], "correct", "{rule}");
        let unchecked =
            writing().replace(&lines(INDEX), &lines("LOD X / NOP / NOP / NOP / ADD #-3"));
        assert_eq!(row(&task, &unchecked)["verdict"], "invalid", "{rule}");
        let bypassed = writing().replace("HLT", "HLT\nJMP 10");
        assert_eq!(row(&task, &bypassed)["verdict"], "invalid", "{rule}");
    }
}
