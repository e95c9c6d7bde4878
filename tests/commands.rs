//! The contract of the command line.

use std::io::Read;
use std::process::Stdio;

use insta_cmd::assert_cmd_snapshot;
use serde_json::json;

use crate::harness::{command, instructions, json, pipe, pippin, pippin_in};

const HOMEWORK: &str = "W = first; X = second\nwhile (X != 0) { Z = W % X; W = X; X = Z }";

#[test]
fn help_lists_the_commands() {
    assert_cmd_snapshot!(command().arg("--help"));
}

#[test]
fn the_homework_loop_is_25_instructions_and_79_steps() {
    let run = json("run examples/gcd.js --set W=48 --set X=18", "");
    let expected = json!({"status": "halted", "target": "pippin", "variables": {"W": 6, "X": 0, "Z": 0},
        "acc": 0, "output": [], "text": "", "steps": 79, "instructions": 25, "fault": null, "diagnostics": []});
    assert_eq!(run, expected);
}

#[test]
fn example_1_compiles_to_the_handouts_listing() {
    let expected = "LOD Y,STO T1,LOD X,ADD T1,STO T1,LOD Z,SUB T1,STO T1,CPL T1,JMZ 30,\
                    LOD #2,STO T1,LOD X,MUL T1,STO Y,NOP,HLT";
    for call in ["compile -", "compile - --literal"] {
        assert_eq!(instructions(&pipe(&[call], "if ((x + y) > z) y = x * 2")).join(","), expected);
    }
}

#[test]
fn starting_values_can_be_given_anywhere_in_a_pipe() {
    for target in ["pippin", "ibm650"] {
        let compile = format!("compile - --target {target} --set first=48");
        let code = pipe(&[&compile, "asm -"], HOMEWORK);
        assert_eq!(json("run - --set SECOND=18", code)["variables"]["W"], 6);
    }
}

#[test]
fn a_cell_without_a_name_goes_by_its_address() {
    let run = json("run - --set 136=5", "LOD 136\nSTO n\nHLT");
    assert_eq!((&run["variables"]["136"], &run["variables"]["N"]), (&json!(5), &json!(5)));
    assert_eq!(run["variables"]["T4"], 0);
}

#[test]
fn standard_input_is_read_when_the_cards_run_out() {
    assert_eq!(json("run examples/sort.js", "5 4\n3\n\n2, 1")["output"], json!([1, 2, 3, 4, 5]));
    assert_eq!(json("run examples/sort.js --input 1", "5 4 3 2")["fault"]["kind"], "out-of-cards");
}

#[test]
fn a_repeated_input_adds_its_cards() {
    let run = json("run examples/sort.js --input '5 4' --input -3 --input 2,1", "");
    assert_eq!(run["output"], json!([-3, 1, 2, 4, 5]));
}

#[test]
fn a_bad_call_is_json_too() {
    for call in ["run missing.js --json", "run --json", "run - --set W --json"] {
        let ran = pippin(call, "");
        assert_eq!(ran.code, 2);
        assert!(ran.stdout.starts_with(r#"{"status":"invalid""#), "{call}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("count.js");
    std::fs::write(&path, "for (i = 0; ; i++) console.log(i)").unwrap();
    let mut run = command();
    run.arg("run").arg(path).args(["--target", "ibm650"]);
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn an_output_file_is_written_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let read = || std::fs::read_to_string(folder.path().join("out.pip")).unwrap();
    assert_eq!(pippin_in(folder.path(), "compile - -o out.pip", "x = 1").code, 0);
    let written = read();
    assert!(written.contains("STO X"));
    assert_eq!(pippin_in(folder.path(), "compile - -o out.pip", "x = (").code, 1);
    assert_eq!(pippin_in(folder.path(), "asm out.pip -o ./out.pip", "").code, 2);
    assert_eq!(read(), written);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_compiled_deck_gives_the_same_answers_on_the_drum() {
    let deck = pipe(&["compile examples/gcd.js --target ibm650", "asm -"], "");
    let run = |values| json(&format!("run - --target ibm650-float {values}"), &deck);
    assert_eq!(run("--set W=48 --set X=18")["variables"]["W"], 6);
    assert_eq!(run("--set W=99999999 --set X=-18181819")["variables"]["X"], 0);
    assert_eq!(run("--set W=123456789")["status"], "invalid");
}

#[test]
fn other_tools_formats_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let program = "top: LOD X\nJMZ done\nSUB #1\nSTO X\nLOD T2\nADD #-2\nSTO T2\nJMP top\ndone: HLT\nX: 3\nT2: -1";
    for format in ["listing", "binary", "applet", "vnmsim"] {
        assert_eq!(
            pippin_in(folder.path(), &format!("asm - --format {format} -o saved"), program).code,
            0
        );
        let run = json("run -", std::fs::read(folder.path().join("saved")).unwrap());
        assert_eq!((&run["variables"]["T2"], &run["steps"]), (&json!(-7), &json!(27)), "{format}");
    }
    let named = pipe(&["asm - --format vnmsim"], "LOD n\nMUL n\nSTO square\nHLT\nn: 4");
    assert_eq!(json("run - --set n=5", named)["variables"]["SQUARE"], 25);
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let ran = pippin("run -", "NOP\n".repeat(600_000));
    assert_eq!((ran.code, ran.stderr.contains("the limit is 2 MB")), (2, true));
}

#[test]
fn the_last_step_of_an_explanation_is_the_listing() {
    for (example, target) in [
        ("even", "pippin"),
        ("gcd", "pippin --literal"),
        ("primes", "ibm650"),
        ("sort", "ibm650-float"),
    ] {
        let call =
            |command| json(&format!("{command} examples/{example}.js --target {target}"), "");
        let code = |line: &str| {
            line.split(';').next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        let steps = call("explain")["steps"].take();
        let lines = steps.as_array().unwrap().last().unwrap()["lines"].as_array().unwrap().iter();
        let label = |line: &serde_json::Value| {
            line["label"].as_str().map_or(String::new(), |label| format!("{label}: "))
        };
        let explained: Vec<String> =
            lines.map(|line| code(&(label(line) + line["text"].as_str().unwrap()))).collect();
        let listing = call("compile")["text"].take();
        let mut listing: Vec<String> =
            listing.as_str().unwrap().lines().map(code).filter(|line| !line.is_empty()).collect();
        if target == "ibm650" {
            listing = listing.split(|line| line == "STOP").nth(1).unwrap().into();
        }
        assert_eq!(explained, listing);
    }
}

#[test]
fn a_comparison_page_keeps_source_as_text_and_counts_each_line() {
    let folder = tempfile::tempdir().unwrap();
    let program = "for (i = 0; i < 3; i++)\n  x += 2 // <script>";
    assert_eq!(pippin_in(folder.path(), "compare - --html page.html", program).code, 0);
    let page = std::fs::read_to_string(folder.path().join("page.html")).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script>"));
    let rows = json("compare -", program)["rows"].take();
    assert_eq!((&rows[0]["times"], &rows[1]["times"]), (&json!(4), &json!(3)));
}
