//! Puts each grade in its student's row of a roster.

use std::collections::BTreeMap;

use pippin_workbench::words::one_line;

use super::layout::{Layout, split_number};
use super::sheet::{Sheet, number};
use super::{Grade, Grades};
use crate::class::CourseSystem::{Blackboard, Gradescope, Moodle};
use crate::reports::Points;

pub(super) struct Roster<'a> {
    pub(super) sheet: Sheet<'a>,
    pub(super) layout: Layout,
}

/// Whose a grade is, among the roster's rows.
enum Match {
    /// More than one is a doubt between namesakes.
    Student(Vec<usize>),
    Team(Vec<usize>),
}

impl Roster<'_> {
    pub(super) fn fill(&self, grades: &[Grade]) -> Grades {
        let Layout { students, column, maximum, doubt, .. } = &self.layout;
        let mut warnings = Vec::from_iter(doubt.clone());
        let (mut claims, mut doubtful) = (BTreeMap::<usize, Vec<&Grade>>::new(), Vec::new());
        for grade in grades {
            let rows = match self.find(grade) {
                Match::Team(rows) => {
                    warnings
                        .push(format!("{grade} is a team, so each of its members gets its grade"));
                    rows
                }
                Match::Student(rows) if rows.len() == 1 => rows,
                Match::Student(rows) => {
                    let problem =
                        if rows.is_empty() { "is not in" } else { "fits several rows of" };
                    warnings.push(format!(
                        "{grade} {problem} the roster: enter {} by hand",
                        self.score(grade)
                    ));
                    doubtful.extend(rows);
                    continue;
                }
            };
            rows.into_iter().for_each(|row| claims.entry(row).or_default().push(grade));
        }

        let (mut numbers, has_comma) = (BTreeMap::new(), self.has_decimal_comma());
        for &row in students {
            let (name, old) = (self.name(row), self.sheet.text(row, *column));
            match claims.get(&row).map_or(&[][..], Vec::as_slice) {
                [] if doubtful.contains(&row) => {}
                [] => warnings.push(format!(
                    "`{name}` is in the roster but has no submission, so that row is unchanged"
                )),
                [_] if old.eq_ignore_ascii_case("EX") => {
                    warnings.push(format!("`{name}` is excused in the roster, and stays so"))
                }
                [grade] => {
                    let score = self.score(grade);
                    if number(old) == Some(score.0) {
                        continue;
                    }
                    if !["", "-"].contains(&old) {
                        warnings.push(format!(
                            "`{name}` had the grade {}, and now has {score}",
                            one_line(old)
                        ));
                    }
                    numbers.insert(
                        row,
                        score.to_string().replace('.', if has_comma { "," } else { "." }),
                    );
                }
                several => warnings.extend(several.iter().map(|grade| {
                    format!(
                        "{grade} is one of several who fit the roster's `{name}`: enter {} by hand",
                        self.score(grade)
                    )
                })),
            }
        }
        if let (Some(theirs), Some(grade)) = (maximum, grades.first())
            && Points(*theirs).to_string() != grade.row.max_score.to_string()
        {
            let (ours, outcome) = (
                grade.row.max_score,
                if self.scale(grade).is_some() { "scaled" } else { "not scaled" },
            );
            warnings.push(format!("the assignment is out of {ours} and the roster's column out of {theirs}: the grades are {outcome}"));
        }
        Grades { bytes: self.sheet.with_column(*column, &numbers), warnings }
    }

    fn scale(&self, grade: &Grade) -> Option<f64> {
        Some(self.layout.maximum? / grade.row.max_score.0).filter(|scale| scale.is_normal())
    }

    /// Out of the roster's maximum, to the two places that gradebooks keep.
    fn score(&self, grade: &Grade) -> Points {
        Points((grade.row.score.0 * self.scale(grade).unwrap_or(1.0) * 100.0).round() / 100.0)
    }

    fn has_decimal_comma(&self) -> bool {
        let cells = self.sheet.rows.iter().flat_map(|row| row.iter().skip(self.layout.details));
        let numbers = cells.filter(|cell| number(&cell.text).is_some());
        let marks = numbers.filter_map(|cell| cell.text.chars().rfind(|c| ".,".contains(*c)));
        let (commas, points): (Vec<char>, Vec<char>) = marks.partition(|mark| *mark == ',');
        commas.len() > points.len()
    }

    /// The cells that say who a row's student is.
    fn details(&self, row: usize) -> Vec<&str> {
        (0..self.layout.details).map(|column| self.sheet.text(row, column)).collect()
    }

    fn name(&self, row: usize) -> String {
        let shown = match self.layout.ids {
            Some((_, id)) => id.max(1) + 1,
            None => 4,
        };
        let cells = self.details(row).into_iter().take(shown).filter(|text| !text.is_empty());
        one_line(&cells.collect::<Vec<_>>().join(", "))
    }

    fn rows_where(&self, fits: impl Fn(&[&str]) -> bool) -> Vec<usize> {
        self.layout.students.iter().copied().filter(|&row| fits(&self.details(row))).collect()
    }

    fn find(&self, grade: &Grade) -> Match {
        let (person, system) = (&grade.person, grade.row.student.system);
        let name = words(&person.name);
        let is_name = |text: &str| !name.is_empty() && words(text) == name;
        let ids = self.layout.ids.filter(|(own, _)| Some(*own) == system);
        let has_id = |cells: &[&str], at: usize| {
            cells.get(at).and_then(|cell| split_number(cell)).is_some_and(|(_, id)| id == person.id)
        };
        match ids {
            // A team's number is its group's, which may be some other participant's too. So the name must agree.
            Some((Moodle, at)) => {
                let is_shared = |word: &String| name.contains(word) && number(word).is_none();
                let own = |agrees: &dyn Fn(&str) -> bool| {
                    self.rows_where(|cells| {
                        has_id(cells, at) && cells.iter().take(2).any(|cell| agrees(cell))
                    })
                };
                let (exact, team) = (
                    own(&is_name),
                    self.rows_where(|cells| cells.iter().skip(2).any(|cell| is_name(cell))),
                );
                match (exact.is_empty(), team.is_empty()) {
                    (false, _) => Match::Student(exact),
                    (true, false) => Match::Team(team),
                    (true, true) => Match::Student(own(&|cell| words(cell).iter().any(is_shared))),
                }
            }
            Some((_, at)) => Match::Student(self.rows_where(|cells| has_id(cells, at))),
            None => {
                // Only these systems' downloads have the names or numbers that a school uses elsewhere.
                let id =
                    if matches!(system, Some(Blackboard | Gradescope)) { &person.id } else { "" };
                let rows_where = |fits: &dyn Fn(&[&str]) -> bool| {
                    self.rows_where(|cells| {
                        fits(&Vec::from_iter(self.layout.identities.iter().map(|&at| cells[at])))
                    })
                };
                let is_key =
                    |cell: &str, key| cell.trim_start_matches('#').eq_ignore_ascii_case(key);
                let keys = [&*person.email, id].into_iter().filter(|key| !key.is_empty());
                let mut by_key =
                    keys.map(|key| rows_where(&|cells| cells.iter().any(|cell| is_key(cell, key))));
                let by_name = |cells: &[&str]| {
                    // One with another address is a namesake.
                    let is_other =
                        !person.email.is_empty() && cells.iter().any(|cell| cell.contains('@'));
                    // A name may be split over two columns.
                    let is_split = cells.windows(2).any(|pair| is_name(&pair.join(" ")));
                    !is_other && (is_split || cells.iter().any(|cell| is_name(cell)))
                };
                Match::Student(
                    by_key.find(|rows| !rows.is_empty()).unwrap_or_else(|| rows_where(&by_name)),
                )
            }
        }
    }
}

/// A name's words in order of the alphabet, without case or the marks that a file's name drops.
fn words(name: &str) -> Vec<String> {
    let words = name.split(|c: char| c.is_whitespace() || ",_-".contains(c));
    let plain = |word: &str| word.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let mut words: Vec<String> = words.map(plain).filter(|word| !word.is_empty()).collect();
    words.sort();
    words
}
