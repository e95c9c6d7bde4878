//! Runs each program in `examples/` and `tests/programs/` against the expectations in its comments.
//!
//! | Comment | Meaning |
//! | --- | --- |
//! | `given: FLAGS` | Begins another run, with these flags |
//! | `expect: W = 6` | A variable's final value |
//! | `expect output: 1 2 3` | The printed numbers |
//! | `expect text: "Sum: 6\n"` | The printed text, as a JSON string |
//! | `expect fault: overflow` | The kind of fault |
//! | `needs: TARGET` | The least able target that can take the program |
//! | `only: TARGET` | The one target to try, in the default mode |
//! | `literal: WHY` | The printed rules can go wrong here, so `--literal` need only warn of that |

use std::path::Path;

use serde_json::Value;

use crate::harness::{files_in, json, numbers, pipe, quoted};

const TARGETS: &[&str] = &["pippin", "ibm650", "ibm650-float"];

#[derive(Default)]
struct Case {
    flags: String,
    expectations: Vec<(String, String)>,
}

#[test]
fn every_program_meets_its_expectations() {
    for path in [files_in("examples"), files_in("tests/programs")].concat() {
        let text = std::fs::read_to_string(&path).unwrap();
        let cases = cases(&text);
        assert!(!cases.is_empty(), "{} expects nothing", path.display());
        let mut ways = ways(&path, &text);
        let is_floating =
            |way: &&String| way.contains("ibm650-float") || path.ends_with("dot-product.650");
        // The tests' own programs are many, and assembling the interpreter takes a moment.
        let resident =
            ways.iter().rfind(is_floating).filter(|_| path.parent().unwrap().ends_with("examples"));
        ways.extend(resident.map(|way| format!("{way} --resident builtin")));
        for way in ways {
            for case in &cases {
                let call = format!("run {} {way} {}", quoted(&path), case.flags);
                let result = json(&call, "");
                if way == "--literal" && annotations(&text).any(|(key, _)| key == "literal") {
                    let messages = result["diagnostics"].to_string();
                    assert!(messages.contains("printed"), "{call} has no warning\n{result}");
                } else {
                    check(&result, case, &call);
                }
            }
        }
    }
}

#[test]
fn what_each_command_prints_runs_the_same() {
    for path in [files_in("examples"), files_in("tests/programs")].concat() {
        let text = std::fs::read_to_string(&path).unwrap();
        for way in ways(&path, &text).iter().filter(|way| !way.contains("--literal")) {
            let first = if path.extension().unwrap() == "js" { "compile" } else { "disasm" };
            let first = format!("{first} {} {way}", quoted(&path));
            let code = pipe(&[&first, "asm - --tables", "disasm -", "asm -"], "");
            for case in cases(&text).iter().filter(|case| !case.flags.contains("--start")) {
                check(&json(&format!("run - {}", case.flags), &code), case, &first);
            }
        }
    }
}

fn annotations(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().filter_map(|line| {
        line.strip_prefix(['/', ';', 'C'])?.trim_start_matches(['/', ' ']).split_once(':')
    })
}

fn cases(text: &str) -> Vec<Case> {
    let mut cases = vec![Case::default()];
    for (key, value) in annotations(text) {
        if key == "given" {
            cases.push(Case { flags: value.into(), ..Case::default() });
        } else if key.starts_with("expect") {
            cases.last_mut().unwrap().expectations.push((key.into(), value.trim().into()));
        }
    }
    cases.retain(|case| !case.expectations.is_empty());
    cases
}

/// The flags for every target and mode that the program fits.
fn ways(path: &Path, text: &str) -> Vec<String> {
    let setting = |wanted| annotations(text).find(|(key, _)| *key == wanted).map(|(_, v)| v.trim());
    if let Some(target) = setting("only") {
        return vec![format!("--target {target}")];
    }
    let from =
        |least| TARGETS.iter().skip_while(move |t| **t != least).map(|t| format!("--target {t}"));
    match path.extension().unwrap().to_str().unwrap() {
        "js" => {
            let mut ways: Vec<_> = from(setting("needs").unwrap_or("pippin")).collect();
            ways.extend(ways.clone().iter().map(|way| format!("{way} -O")));
            ways.extend(setting("needs").is_none().then(|| "--literal".into()));
            ways
        }
        "f" => from(setting("needs").unwrap_or("pippin"))
            .flat_map(|way| [format!("{way} -O"), way])
            .chain([String::new()])
            .collect(),
        "pc" => from(setting("needs").unwrap_or("ibm650")).collect(),
        _ => vec![String::new()],
    }
}

fn check(result: &Value, case: &Case, call: &str) {
    let mut status = "halted";
    for (key, expected) in &case.expectations {
        let (got, expected) = match key.as_str() {
            "expect output" => (numbers(&result["output"]), expected.clone()),
            "expect text" => {
                let text: Value = serde_json::from_str(expected).unwrap();
                (result["text"].to_string(), text.to_string())
            }
            "expect fault" => {
                status = "fault";
                (result["fault"]["kind"].as_str().unwrap_or("none").into(), expected.clone())
            }
            "expect" => {
                let (name, value) = expected.split_once(" = ").unwrap();
                let variables = &result["variables"];
                let got =
                    variables.get(name).or(variables.get(name.to_uppercase())).or(result.get(name));
                (got.map_or("missing".into(), Value::to_string), value.replace(' ', ""))
            }
            other => panic!("unknown annotation `{other}`"),
        };
        assert_eq!(got, expected, "{call}\n{result}");
    }
    assert_eq!(result["status"], status, "{call}\n{result}");
}
