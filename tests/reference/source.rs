//! The handout's homework, and 400 random programs whose answers Node.js computed.

use serde_json::Value;

use super::{between, text};
use crate::harness::{instructions, json, pipe};

pub fn programs() -> Vec<Value> {
    let lines = text("corpus/source/random.jsonl");
    let programs: Vec<Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(programs.len(), 400);
    programs
}

pub fn assert_nodes_answers(flags: &str) {
    for program in programs() {
        let settings = program["set"].as_object().unwrap().iter();
        let settings: String =
            settings.map(|(name, value)| format!(" --set {name}={value}")).collect();
        let run = json(&format!("run - {flags}{settings}"), program["source"].as_str().unwrap());
        assert_eq!(run["status"], "halted", "{flags} {program}\n{run}");
        assert_eq!(run["variables"], program["expect"], "{flags} {program}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn both_targets_give_nodes_answers() {
    assert_nodes_answers("--target pippin");
    assert_nodes_answers("--target ibm650");
}

#[test]
#[ignore = "needs the reference data"]
fn listings_are_the_printed_rules() {
    for program in programs() {
        let listing =
            |call| Value::from(instructions(&pipe(&[call], program["source"].as_str().unwrap())));
        assert_eq!(listing("compile - --literal"), program["literal"], "{program}");
        if program["needs_no_repair"] == true {
            assert_eq!(listing("compile -"), program["literal"], "{program}");
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_homework_runs_as_printed() {
    let handout = text("sources/004_c10e19a50d9587d0.txt");
    let homework = between(&handout, "W = initialValue1", "```");
    for target in ["pippin", "ibm650"] {
        let call = format!("run - --target {target} --set initialValue1=48 --set initialValue2=18");
        assert_eq!(json(&call, homework)["variables"]["W"], 6);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn optimised_code_gives_nodes_answers_in_45_percent_fewer_instructions() {
    for target in ["pippin", "ibm650", "ibm650-float"] {
        assert_nodes_answers(&format!("-O --target {target}"));
    }
    let measured = text("corpus/source/for-measuring.jsonl");
    let programs: Vec<Value> = measured.lines().map(|line| line.parse().unwrap()).collect();
    let count = |call, program: &Value| {
        json(call, program["source"].as_str().unwrap())["instructions"].as_u64().unwrap()
    };
    let total = |call| programs.iter().map(|program| count(call, program)).sum::<u64>();
    let (plain, optimised) = (total("compile -"), total("compile - -O"));
    assert!(100 * optimised <= 55 * plain, "{optimised} against {plain}");
}
