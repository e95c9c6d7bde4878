//! Grades and feedback, on their way back to a course system.

use std::collections::BTreeMap;

use crate::harness::{folder_with, pippin_in, zipped};
use crate::importers::{canvas_feedback, canvas_grades, moodle_feedback, moodle_grades, unzipped};

const ASSIGNMENT: &[u8] = b"title = 'Copy'\nreference = 'r.js'\n[points]\ncorrect = 7.5\n";
const RIGHT: &[u8] = b"LOD X ; all mine\nSTO W\nHLT";
const WRONG: &[u8] = b"\n\nLOD X ; <script>\nADD #1\nSTO W\nHLT";

struct Checked {
    folder: tempfile::TempDir,
    code: i32,
    messages: String,
}

impl Checked {
    fn file(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.folder.path().join(name)).unwrap_or_else(|_| panic!("{}", self.messages))
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.file(name)).unwrap()
    }

    #[track_caller]
    fn says(&self, phrases: &[&str]) {
        phrases.iter().for_each(|phrase| {
            assert!(self.messages.contains(phrase), "{phrase}: {}", self.messages)
        });
    }
}

fn check(class: &[(&str, &[u8])], roster: impl AsRef<[u8]>, flags: &str) -> Checked {
    let folder = folder_with(&[
        ("r.js", b"W = X"),
        ("a.toml", ASSIGNMENT),
        ("class.zip", &zipped(class)),
        ("roster.csv", roster.as_ref()),
    ]);
    let ran = pippin_in(folder.path(), &format!("check a.toml class.zip {flags}"), "");
    Checked {
        folder,
        code: ran.code,
        messages: ran.stderr.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

fn fill(class: &[(&str, &[u8])], roster: impl AsRef<[u8]>) -> Checked {
    check(class, roster, "--grades g.csv --roster roster.csv")
}

const CANVAS: [(&str, &[u8]); 4] = [
    ("ash_311_7001_old.pip", WRONG),
    ("ash_311_7004_new.pip", RIGHT),
    ("birch_LATE_312_7002_lab_10_20.pip", WRONG),
    ("cedar_313_7003_w.pip", RIGHT),
];

#[test]
fn canvas_takes_the_grades_and_the_feedback() {
    let checked = check(&CANVAS, "", "--grades g.csv --feedback f.zip");
    assert_eq!(
        canvas_grades(&checked.file("g.csv"), "Copy"),
        BTreeMap::from([(311, 7.5), (312, 0.0), (313, 7.5)])
    );
    let pages = canvas_feedback(&checked.file("f.zip"), &CANVAS.map(|(name, _)| name));
    assert_eq!(pages.len(), 3);
    assert!(pages[&311].contains("all mine") && !pages[&311].contains("ADD"));
    for part in
        ["Your code:\n  3  LOD X ; <script>\n", "with X = 0: expected W = 0, got W = 1", " W = 1\n"]
    {
        assert!(pages[&312].contains(part), "{}", pages[&312]);
    }
    assert!(!pages[&312].contains("all mine") && !pages[&312].contains("cedar"));
}

#[test]
fn a_canvas_roster_changes_only_in_its_column_however_it_is_saved() {
    let roster = |ash: &str, birch: &str| {
        format!(
            "Student;ID;SIS User ID;SIS Login ID;Section;Copy 2 (8);Copy (9);Final Score\n\
             ;;;;;;Manual Posting;\n    Points Possible;;;;;5,00;2,50;(read only)\n\
             \"Åsh; \"\"A\"\"\";311;007;a;S;1,50;{ash};30,00\n\"Birch,\nB\";312;;b;S;;{birch};\nElm;314;;e;S;;;"
        )
    };
    let (before, after) = (roster("\"\"", "1,00"), roster("\"2,5\"", "0"));
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}\r\n\r\n", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").replace(';', "\t").into(),
        |text| format!("sep=;\n{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in ways {
        let checked = fill(&CANVAS, save(&before));
        assert_eq!(checked.file("g.csv"), save(&after));
        checked.says(&[
            "`cedar` (313) is not in",
            "`Elm, 314` is in the roster",
            "scaled",
            "had the grade 1,00",
        ]);
    }
    assert_eq!(canvas_grades(after.as_bytes(), "Copy"), BTreeMap::from([(311, 2.5), (312, 0.0)]));
}

#[test]
fn a_doubtful_column_or_roster_is_an_error_and_nothing_is_written() {
    for (roster, message) in [
        ("Student,ID,Section,Copy (1),Copy (2)\nA,311,,,", "several columns called `Copy`"),
        ("Student,ID,Section,Lab (1),Quiz (2)\nA,311,,,", "`Lab (1)`, `Quiz (2)`"),
        ("Student,ID,Section,Quiz (2)\nA,311,,4", "no column called `Copy`"),
        ("Identifier,Grade\nParticipant 311,", "lacks the numbers"),
        ("Student,ID\n\"A,311", "not a CSV file"),
        ("PK\x03\x04\0\0\0", "not a CSV file"),
        ("", "not a CSV file"),
    ] {
        let checked = check(&CANVAS, roster, "--html r.html --grades g.csv --roster roster.csv");
        checked.says(&[message]);
        assert_eq!((checked.code, checked.folder.path().read_dir().unwrap().count()), (2, 4));
    }
    let checked = check(&CANVAS, "mine", "--grades roster.csv --roster roster.csv");
    assert_eq!((checked.code, &*checked.text("roster.csv")), (2, "mine"));
    check(&CANVAS, "", "--grades g.csv --csv g.csv").says(&["two reports"]);
}

#[test]
fn what_canvas_cannot_import_is_said() {
    let anonymous = [("anon_x1Y_7002_w.pip", RIGHT), ("anon_77a_7001_w.pip", RIGHT)];
    check(&anonymous, "", "--grades g.csv").says(&["anonymous"]);
    let class =
        [("room_1_3110_70001_w.pip", RIGHT), ("typist_3120_text.html", b"<html><p>LOD X</p>")];
    let checked = check(&class, "", "--grades g.csv --feedback f.zip");
    checked.says(&["is a group", "`typist` is in `return-by-hand`"]);
    let names: Vec<String> = unzipped(&checked.file("f.zip")).into_keys().collect();
    assert_eq!(names, ["return-by-hand/typist-3120.html", "room-1_3110_70001_feedback.txt"]);
}

const MOODLE: [(&str, &[u8]); 3] = [
    ("Ясень А_41_assignsubmission_file/w.pip", RIGHT),
    ("Birch O_B_42_assignsubmission_file_w.pip", WRONG),
    ("Ясень А_43_assignsubmission_file/w.pip", WRONG),
];

#[test]
fn moodle_takes_the_grades_and_the_feedback() {
    check(&MOODLE, "", "--grades g.csv").says(&["Download grading worksheet", "--roster"]);
    let worksheet = "Identifier,\"Full name\",Status,Grade,\"Maximum grade\",\"Grade can be changed\",\"Last modified (grade)\"\n\
        \"Participant 41\",\"Ясень А\",Submitted,,100.00,Yes,-\n\"Participant 42\",\"Birch O_B\",Submitted,,100.00,Yes,-\n\
        \"Participant 43\",\"Ясень А\",Submitted,,100.00,Yes,-\n";
    let checked = check(&MOODLE, worksheet, "--grades g.csv --roster roster.csv --feedback f.zip");
    assert_eq!(
        moodle_grades(&checked.file("g.csv")),
        BTreeMap::from([(41, 100.0), (42, 0.0), (43, 0.0)])
    );
    let pages = moodle_feedback(&checked.file("f.zip"), &MOODLE.map(|(name, _)| name));
    assert!(pages[&41].contains("all mine") && !pages[&43].contains("all mine"));
    assert!(pages[&42].contains("&lt;script&gt;") && pages[&42].contains(" W = 1\n"));
}

#[test]
fn a_worksheet_is_read_in_another_language_and_code_page() {
    let worksheet = |grade: &str| {
        let text = format!(
            "Идентификатор,Имя,Номер,Статус,Оценка,Максимум,Можно\nУчастник41,Ясень А,9001,Да,{grade},\"7,50\",Да\n"
        );
        let byte = |c: char| if c.is_ascii() { c as u8 } else { (c as u32 - 0x350) as u8 };
        text.chars().map(byte).collect::<Vec<u8>>()
    };
    assert_eq!(fill(&MOODLE, worksheet("")).file("g.csv"), worksheet("\"7,5\""));
}

#[test]
fn a_teams_number_is_not_taken_for_a_participants() {
    let class = [
        ("Red_2_assignsubmission_file/w.pip", RIGHT),
        ("Blue_1_assignsubmission_file/w.pip", WRONG),
        ("Green_4_assignsubmission_file/w.pip", RIGHT),
    ];
    let checked = fill(
        &class,
        "Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (grade)\n\
         Participant 1,Ash,,Red,,7.50,-\nParticipant 2,Birch,,Blue,,7.50,-\nParticipant 3,Cedar,,Red,,7.50,-\nParticipant 4,Elm,,Grey,,7.50,-\n",
    );
    assert_eq!(
        moodle_grades(&checked.file("g.csv")),
        BTreeMap::from([(1, 7.5), (2, 0.0), (3, 7.5)])
    );
    checked.says(&["`Red` (2) is a team", "`Green` (4) is not in"]);
}

#[test]
fn brightspace_matches_by_name_but_never_between_namesakes() {
    let class = [
        ("1-9 - Red Ash - Jan 2, 2025 304 PM - w.pip", RIGHT),
        ("2-9 - Grey Birch - Jan 2, 2025 304 PM - w.pip", RIGHT),
        ("3-9 - Wych Elm - Jan 2, 2025 304 PM - w.pip", RIGHT),
        ("4-9 - Wych Elm - Jan 2, 2025 304 PM - w.pip", WRONG),
    ];
    check(&class, "", "--grades g.csv").says(&["Brightspace's Grades", "--roster"]);
    let roster = |grade: &str| {
        format!(
            "OrgDefinedId,Last Name,First Name,Copy Points Grade <Numeric MaxPoints:15 Weight:5>,End-of-Line Indicator\r\n\
             #2,Ash,Red,{grade},#\r\n#1,Birch,Grey,,#\r\n#7,Birch,Grey,,#\r\n#8,Elm,Wych,,#\r\n"
        )
    };
    let checked = fill(&class, roster(""));
    assert_eq!(checked.text("g.csv"), roster("15"));
    checked.says(&[
        "`Grey Birch` (2) fits several rows",
        "`Wych Elm` (3) is one of several",
        "`Wych Elm` (4)",
    ]);
}

#[test]
fn a_gradescope_pair_gets_a_row_each_and_names_stay_text() {
    let list = b"submission_7:\n  :submitters:\n  - :name: Ash\n    :sid: '01'\n    :email: a@example.org\n  - :name: \"=1+1\"\n    :sid:\n    :email: b@example.org\n";
    let class = [("submission_7/w.pip", RIGHT), ("submission_metadata.yml", list)];
    assert_eq!(
        check(&class, "", "--grades g.csv").text("g.csv"),
        "\u{FEFF}name,id,email,score,max_score\nAsh,01,a@example.org,7.5,7.5\n'=1+1,,b@example.org,7.5,7.5\n"
    );
    let filled = fill(&class, "Who,Key,Copy\nA,01\nB,B@example.org,\n").text("g.csv");
    assert_eq!(filled, "Who,Key,Copy\nA,01,7.5\nB,B@example.org,7.5\n");
}

#[test]
fn no_name_leads_outside_the_zip_and_a_long_run_is_cut_in_the_middle() {
    let list = b"submission_7:\n  :submitters:\n  - :name: ../../<b>\\x\n";
    let class =
        [("submission_7/w.pip", &b"top: LOD X\nJMP top"[..]), ("submission_metadata.yml", list)];
    let pages = unzipped(&check(&class, "", "--feedback f.zip").file("f.zip"));
    let page = &pages["b--x-7.html"];
    assert!(!page.contains("<b>") && page.contains("steps left out"));
    assert_eq!(page.matches(" → ACC").count() + page.matches("jump to").count(), 60);
}

#[test]
fn the_class_report_shows_code_and_begins_with_the_rows_for_review() {
    let class = [("ash.pip", RIGHT), ("birch.pip", b"LOD X\nSTO Y\nHLT")];
    let checked = check(&class, "", "--html r.html --feedback f.zip");
    let page = checked.text("r.html");
    assert!(page.find("<h3>birch").unwrap() < page.find("<h3>ash").unwrap());
    assert!(page.contains("all mine") && page.contains("the right answer is always"));
    assert!(!unzipped(&checked.file("f.zip"))["birch.html"].contains("the right answer is always"));
}

#[test]
fn only_a_students_own_name_or_number_finds_a_row() {
    let roster = "Name,Tutor,Group,Copy\nAsh,Birch,1,\nCedar,Elm,2,\n";
    let checked = fill(&[("Birch.pip", RIGHT), ("2.pip", RIGHT)], roster);
    assert_eq!(checked.text("g.csv"), roster);
    checked.says(&["is not in the roster"]);
}
