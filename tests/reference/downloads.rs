//! Members of course systems' downloads, each with whose it is.

use super::rows;
use crate::classes::students;

#[test]
#[ignore = "needs the reference data"]
fn every_member_goes_to_its_student() {
    let rows = rows("cases/downloads.tsv");
    assert!(rows.len() > 20);
    for download in rows[1..].chunk_by(|a, b| a[0] == b[0]) {
        let mut members: Vec<_> = download.iter().collect();
        members.sort_by_key(|row| &row[1]);
        let paths: Vec<&str> = members.iter().map(|row| &*row[1]).collect();
        let late = |row: &[String]| if row[4] == "yes" { " late" } else { "" };
        // Blackboard's only key to a student is the user's name.
        let id = |row: &[String]| row[if row[0] == "blackboard" { 2 } else { 3 }].clone();
        let owned = members.iter().filter(|row| !row[2].is_empty());
        let expected: Vec<_> =
            owned.map(|row| format!("{}/{}{}", row[2], id(row), late(row))).collect();
        assert_eq!(students(&paths), expected);
    }
}
