//! Brightspace: `USER-FOLDER - NAME - DATE - FILE`, or a folder of that name without the file's.

use super::{CourseSystem, Owner, System, by_pattern};

/// A name and a file's name may hold ` - ` too. The date is the first part with a year in it.
const PATTERN: &str = r"^(?<id>\d+)-\d+ - (?<name>.+?) - (?<time>[^-]*?\d{4}.*?)( - (?<file>.+))?$";

pub(super) const SYSTEM: System = System {
    name: "Brightspace",
    kind: CourseSystem::Brightspace,
    read: |names, _| {
        by_pattern(PATTERN, names, |found| {
            let mut owner = Owner::of_groups(found);
            owner.student.attempt = minute(&found["time"]);
            owner
        })
    },
    is_unmistakable: true,
    extras: &["index.html"],
};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// `Jan 2, 2025 304 PM`, `2 January 2025 15_04` and `2025-01-02 1504` are all 202501021504.
fn minute(time: &str) -> Option<u64> {
    let time = time.to_lowercase().replace('.', "");
    let words = || time.split(|c: char| !c.is_alphabetic());
    let numbers: Vec<&str> =
        time.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let named = MONTHS.iter().position(|month| words().any(|word| word.starts_with(month)));
    let (year, month, day, clock) = match (named, &numbers[..]) {
        (Some(month), [day, year, clock @ ..]) => (year, month as u64 + 1, day, clock),
        (None, [year, month, day, clock @ ..]) if year.len() == 4 => {
            (year, month.parse().ok()?, day, clock)
        }
        _ => return None,
    };
    let clock: u64 = clock.iter().take(2).copied().collect::<String>().parse().ok()?;
    let clock = match words().find(|word| ["am", "pm"].contains(word)) {
        Some(half) => clock % 1200 + if half == "pm" { 1200 } else { 0 },
        None => clock,
    };
    format!("{year}{month:02}{day:0>2}{clock:04}").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::minute;

    #[test]
    fn dates_are_put_in_order() {
        for time in [
            "Jan 2, 2025 304 PM",
            "2 January 2025 15_04",
            "2025-01-02 1504",
            "Jan 2, 2025 3:04 p.m.",
        ] {
            assert_eq!(minute(time), Some(2025_0102_1504), "{time}");
        }
        assert_eq!(minute("Dec 31, 2024 1205 AM"), Some(2024_1231_0005));
        assert_eq!(minute("02.01.2025 1504"), None);
    }
}
