//! Public programs as their authors saved them, and the figures of the source documents.

use serde_json::Value;

use super::{between, data, rows, text};
use crate::harness::{json, numbers, pippin, quoted};

/// What a refusal or a warning must mention, for each cause that the index gives.
fn assert_names_the_cause(run: &Value, cause: &str) {
    let words = match cause {
        _ if cause.contains("HALT") => "`HALT` is not a PIPPIN instruction",
        _ if cause.contains("bits say") => "says `LOD X`, but the bits say `LOD Y`",
        _ if cause.contains("digit 2") => "`2` is not a binary digit",
        _ if cause.contains("ADD 3") => "`ADD 3` reads byte 3",
        "zero-length-declaration" => "length",
        "undeclared-symbol" => "not declared",
        _ => cause,
    };
    assert!(run["diagnostics"].to_string().contains(words), "{cause}\n{run}");
}

#[test]
#[ignore = "needs the reference data"]
fn pippin_files_give_their_results() {
    let rows = rows("corpus/pippin/index.tsv");
    assert_eq!(rows.len(), 33);
    for row in &rows[1..] {
        let settings: String =
            row[3].split_whitespace().map(|value| format!(" --set {value}")).collect();
        let run = json(
            &format!("run {}{settings}", quoted(&data(&format!("corpus/pippin/{}", row[0])))),
            "",
        );
        let status = match row[4].split_once(':') {
            Some(("fault", kind)) => {
                assert_eq!(run["fault"]["kind"], kind, "{row:?}");
                "fault"
            }
            Some((verdict, cause)) => {
                assert_names_the_cause(&run, cause);
                if verdict == "warn" { "halted" } else { "invalid" }
            }
            None => {
                for (name, value) in row[4].split(' ').map(|pair| pair.split_once('=').unwrap()) {
                    let got = if name == "ACC" { &run["acc"] } else { &run["variables"][name] };
                    assert_eq!(got.to_string(), value, "{row:?}\n{run}");
                }
                "halted"
            }
        };
        assert_eq!(run["status"], status, "{row:?}\n{run}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn decks_give_their_results() {
    let rows = rows("corpus/pseudo/index.tsv");
    assert_eq!(rows.len(), 22);
    for row in &rows[1..] {
        let target = if row[3] == "real" { "ibm650-float" } else { "ibm650" };
        let path = quoted(&data(&format!("corpus/pseudo/{}", row[0])));
        let run = json(&format!("run {path} --target {target}"), &row[4]);
        match row[5].split_once(':') {
            // Its counter grows, so no state repeats.
            Some(("fault", _)) => assert_eq!(run["fault"]["kind"], "step-limit", "{row:?}"),
            Some((_, cause)) => {
                assert_eq!(run["status"], "invalid", "{row:?}");
                assert_names_the_cause(&run, cause);
            }
            None if row[3] == "real" => {
                let ratio = run["output"][0].as_f64().unwrap() / row[5].parse::<f64>().unwrap();
                assert!((ratio - 1.0).abs() < 2e-7, "{row:?}\n{run}");
            }
            None => assert_eq!(
                (&run["status"], numbers(&run["output"])),
                (&"halted".into(), row[5].clone()),
                "{run}"
            ),
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_books_figures_print_the_mean() {
    let book = text("sources/002_2fa7292953b558cd.txt");
    let figure_5 = between(&book, "| +0 000 000 000 | (loc 0)", "| +0 000 000 010");
    let labelled = [
        between(figure_5, "|", "| +8 000 000 004"),
        between(&book, "+8 000 000 004      read", "etc."),
        &figure_5[figure_5.find("| -2 002").unwrap()..],
    ];
    let table = between(&book, "| OPER | OP1", "Figure 1.8 Mean");
    let in_columns = table.lines().skip(2).map(|row| {
        let cells: Vec<&str> = row.split('|').map(str::trim).chain([""; 6]).collect();
        format!("{:4} {:3} {:3} {:3} {}\n", cells[1], cells[2], cells[3], cells[4], cells[5])
    });
    for deck in [figure_5, &labelled.concat(), table, &in_columns.collect::<String>()] {
        for target in ["ibm650", "ibm650-float"] {
            let run = json(&format!("run - --target {target} --input '3, 2, −4, 6'"), deck);
            assert_eq!(numbers(&run["output"]), "4", "{deck}\n{run}");
        }
    }
    let trace = pippin("run - --trace --input '3 2 -4 6'", figure_5).stderr;
    for (printed, traced) in between(&book, "000 +8000000004", "  ⋮").lines().zip(trace.lines()) {
        assert_eq!(traced[..18].replace(' ', ""), printed.replace(' ', ""));
    }
}
