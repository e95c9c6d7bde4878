//! Whose each file of a download is.

use serde_json::Value;

use crate::harness::{folder_with, pippin_in, zipped};

/// The report on a zip of these files, where the task is `W = X`.
fn report_on(files: &[(&str, &[u8])]) -> Value {
    let folder = folder_with(&[("r.js", b"W = X"), ("class.zip", &zipped(files))]);
    serde_json::from_str(&pippin_in(folder.path(), "check r.js class.zip --json", "").stdout)
        .unwrap()
}

fn column(report: &Value, key: &str) -> String {
    let rows = report["submissions"].as_array().unwrap().iter();
    rows.map(|row| row[key].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn folders_name_students_without_merging_them() {
    for (paths, names, warnings) in [
        ("hw/a.pip hw/b.pip hw/old/", "a b", 0),
        ("hw/ hw/a/ hw/a/w.pip hw/b/src/ hw/b/src/w.pip hw/c/ hw/.git/ __MACOSX/hw/", "a b c", 0),
        ("s1/ s1/a/w.pip s1/b/w.pip s2/c/w.pip s2/d/", "s1/a s1/b s2/c s2/d", 0),
        ("a/v1/w.pip a/v2/w.pip b/w.pip c/w.pip", "a a b c", 1),
        ("s1/a.pip s1/b.pip s1/c.pip s2/a.pip s2/d.pip", "s1/a b c s2/a d", 1),
        ("a.pip b.pip late/c.pip", "a b c", 1),
        ("a/w.pip b/w.pip c/x.pip d/y.pip e/z.pip", "a b c d e", 0),
        ("a/w.pip a/x.pip b/w.pip b/x.pip", "a a b b", 2),
        ("a/lab_2025_11_30.pip b/lab_2025_11_30.pip", "a b", 0),
        ("lab_10_20_a.pip lab_10_20_b.pip", "lab_10_20_a lab_10_20_b", 0),
    ] {
        let files: Vec<_> =
            paths.split(' ').map(|path| (path, &b"LOD X\nSTO W\nHLT"[..])).collect();
        let report = report_on(&files);
        assert_eq!(column(&report, "name"), names);
        assert_eq!(report["warnings"].as_array().unwrap().len(), warnings, "{paths}");
    }
}

#[test]
fn an_answer_typed_into_the_site_is_read() {
    let report = report_on(&[
        ("One_41_assignsubmission_onlinetext_/onlinetext.html", b"<!DOCTYPE html><html><body><p>LOD&nbsp;X<br>STO W</p><p>HLT</p></body></html>"),
        ("two_42_text.html", b"<!DOCTYPE html>\n<html><head><title>Lab</title></head><body><h1>Lab: two</h1><div><p>LOD #1</p>\n<p>STO W</p></div>"),
    ]);
    assert_eq!(column(&report, "name"), "One two");
    assert_eq!(column(&report, "verdict"), "correct wrong");
}

/// Each row's name, id and lateness, for a zip of right answers with these paths.
pub fn students(paths: &[&str]) -> Vec<String> {
    let files: Vec<_> = paths.iter().map(|path| (*path, &b"LOD X\nSTO W\nHLT"[..])).collect();
    let report = report_on(&files);
    let rows = report["submissions"].as_array().unwrap().iter();
    let late = |row: &Value| if row["late"] == true { " late" } else { "" };
    rows.map(|row| {
        format!(
            "{}/{}{}",
            row["name"].as_str().unwrap(),
            row["id"].as_str().unwrap_or(""),
            late(row)
        )
    })
    .collect()
}

#[test]
fn a_students_own_part_of_a_name_misleads_nobody() {
    for (paths, expected) in [
        (
            "a_311_7001_x_attempt_2025-01-02-03-04-05_y.pip|b_LATE_312_7002_20250102_z.pip|c_313_7003_w.pip",
            "a/311|b/312 late|c/313",
        ),
        ("room_101_3110_70001_w.pip|room_102_3120_70002_w.pip", "room_101/3110|room_102/3120"),
        ("a_311_7001_20250101_w.pip|b_312_7002_20250102_w.pip", "a/311|b/312"),
        ("LATE_anon_x1Y_7002_w.pip|anon_77a_7001_w.pip", "anon_x1Y/x1Y late|anon_77a/77a"),
        ("one/a_311_7001_w.pip|one/b_312_7002_w.pip|two/c_313_7003_w.pip", "a/311|b/312|c/313"),
        (
            "A B_7_assignsubmission_file_x_11_22_w.pip|Team_assignsubmission_file/submission_3/w.pip",
            "A B/7|Team/",
        ),
        (
            "Lab_2_u_77_attempt_2025-01-02-03-04-05_w.pip|Lab_2_u_78_attempt_2025-01-02-03-04-05_w.pip",
            "u_77/u_77|u_78/u_78",
        ),
        (
            "8-9 - A B-C - Jan 2, 2025 304 PM - x - 2024 - w.pip|9-9 - D - 2025-01-02 1504/w.pip|index.html",
            "A B-C/8|D/9",
        ),
    ] {
        assert_eq!(students(&paths.split('|').collect::<Vec<_>>()).join("|"), expected);
    }
}

#[test]
fn an_answer_in_blackboards_receipt_is_read() {
    let receipt = b"Name: A (a)\n\nSubmission Field:\n<p>LOD X</p><p>STO W</p>\n\nComments:\nNone.";
    let report = report_on(&[("Lab_a_attempt_2025-01-02-03-04-05.txt", receipt)]);
    assert_eq!(
        (column(&report, "name"), column(&report, "verdict")),
        ("a".into(), "correct".into())
    );
}
