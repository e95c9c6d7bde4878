//! What Canvas and Moodle would make of our files, going by their importers' source.
//!
//! Each function panics at a file that its system would refuse, or would take only in part.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

/// Each file of a zip, by its name.
pub(crate) fn unzipped(zip: &[u8]) -> BTreeMap<String, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    let member = |index| {
        let name = archive.name_for_index(index).unwrap().unwrap().to_string();
        assert!(!name.split(['/', '\\']).any(|part| ["", ".", ".."].contains(&part)), "{name}");
        let mut text = String::new();
        archive.by_index(index).unwrap().read_to_string(&mut text).unwrap();
        (name, text)
    };
    (0..zip::ZipArchive::new(Cursor::new(zip)).unwrap().len()).map(member).collect()
}

/// Every row must be as long as the heading.
fn table(file: &[u8]) -> Vec<Vec<String>> {
    let file = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    let heading = file.split(|byte| *byte == b'\n').next().unwrap();
    let uses = |mark: &u8| heading.iter().filter(|byte| *byte == mark).count();
    let separator = b";,".iter().copied().max_by_key(uses).unwrap();
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(file);
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

/// An empty cell gives no grade.
fn grade(cell: &str) -> Option<f64> {
    (!cell.is_empty()).then(|| cell.replace(',', ".").parse().unwrap())
}

fn by_student<T>(pairs: impl Iterator<Item = (u64, T)>) -> BTreeMap<u64, T> {
    let mut all = BTreeMap::new();
    pairs.for_each(|(id, value)| assert!(all.insert(id, value).is_none(), "{id} comes twice"));
    all
}

/// The grade that Canvas gives each user's number in the assignment of this title.
pub(crate) fn canvas_grades(file: &[u8], title: &str) -> BTreeMap<u64, f64> {
    let rows = table(file);
    let heading: Vec<&str> = rows[0].iter().map(String::as_str).collect();
    let assignments = match heading[..] {
        ["Student", "ID", "Section", ..] => 3,
        ["Student", "ID", "SIS Login ID", "Section", ..] => 4,
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", ..] => 5,
        _ => panic!("Canvas refuses the heading {heading:?}"),
    };
    let is_ours =
        |text: &str| text == title || text.rsplit_once(" (").is_some_and(|(own, _)| own == title);
    let column =
        (assignments..heading.len()).find(|&at| is_ours(heading[at])).expect("no such column");
    let is_note = |row: &[String]| {
        row[0].contains("Points Possible")
            || row.iter().all(|cell| ["", "Muted", "Manual Posting"].contains(&cell.trim()))
    };
    let students = rows[1..].iter().filter(|row| !is_note(row));
    by_student(students.filter_map(|row| Some((row[1].parse().unwrap(), grade(&row[column])?))))
}

/// The grade that Moodle, set to English, gives each participant's number.
pub(crate) fn moodle_grades(file: &[u8]) -> BTreeMap<u64, f64> {
    let rows = table(file);
    let find = |name| rows[0].iter().position(|heading| heading == name);
    let [id, column, _] =
        ["Identifier", "Grade", "Last modified (grade)"].map(|name| find(name).expect(name));
    by_student(rows[1..].iter().filter_map(|row| {
        let given = grade(&row[column])?;
        assert!(find("Maximum grade").is_none_or(|most| Some(given) <= grade(&row[most])));
        Some((row[id].strip_prefix("Participant ").unwrap().parse().unwrap(), given))
    }))
}

/// The user and the attachment: the first two parts of a file's name that are numbers.
fn canvas_numbers(path: &str) -> Option<(u64, u64)> {
    let parts = path.rsplit('/').next()?.split('_');
    let mut numbers = parts
        .filter(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
        .filter_map(|part| part.parse().ok());
    numbers.next().zip(numbers.next())
}

/// The text that Canvas hands each user's number, given the names in the download.
pub(crate) fn canvas_feedback(zip: &[u8], download: &[&str]) -> BTreeMap<u64, String> {
    by_student(unzipped(zip).into_iter().map(|(name, text)| {
        let numbers = canvas_numbers(&name).unwrap_or_else(|| panic!("Canvas ignores {name}"));
        assert!(
            download.iter().any(|own| canvas_numbers(own) == Some(numbers)),
            "{name} is nobody's"
        );
        (numbers.0, text)
    }))
}

/// The participant: the second part of the first folder or file that Moodle could have named.
fn moodle_number(path: &str) -> Option<u64> {
    path.split('/').find_map(|name| match name.split('_').collect::<Vec<_>>()[..] {
        [_, number, "assignsubmission", "file" | "onlinetext", ..] => number.parse().ok(),
        _ => None,
    })
}

/// The page that Moodle hands each participant's number, given the names in the download.
pub(crate) fn moodle_feedback(zip: &[u8], download: &[&str]) -> BTreeMap<u64, String> {
    by_student(unzipped(zip).into_iter().map(|(name, text)| {
        assert!(!name.rsplit('/').next().unwrap().starts_with(['.', '~']), "{name} is hidden");
        let number = moodle_number(&name).unwrap_or_else(|| panic!("Moodle ignores {name}"));
        let mark = format!("_{number}_assignsubmission_");
        assert!(download.iter().any(|own| own.contains(&mark)), "{name} is nobody's");
        (number, text)
    }))
}
