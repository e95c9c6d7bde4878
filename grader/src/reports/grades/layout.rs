//! Finds where a roster keeps its students, and this assignment's grades.

use pippin_asm::Diagnostic;
use pippin_workbench::Result;
use pippin_workbench::words::one_line;
use regex_lite::Regex;

use super::sheet::{Sheet, number};
use super::wants_roster;
use crate::class::CourseSystem::{self, Canvas, Moodle};

/// What Canvas, Brightspace and Blackboard put after an assignment's title in its heading.
const SUFFIX: &str =
    r"^(?<title>.*?) *(\(\d+\)|Points Grade( *<.*>)?|<.*MaxPoints.*>|\[.*\] *\|\d+)$";
/// Where the last two give its maximum.
const MAXIMUM: &str = r"(MaxPoints|Total Pts): *(?<points>\d+([.,]\d+)?)";

/// Headings of columns that may hold a name or a number which is not the student's own.
const NOT_OWN: &str = r"(?i)tutor|teach|instruct|lectur|grader|marker|advis|\bta\b|partner|group|team|section|class|year|note|comment";

pub(super) struct Layout {
    /// The system whose numbers for the students it has, and the column that holds them.
    pub(super) ids: Option<(CourseSystem, usize)>,
    /// The rows that are students'.
    pub(super) students: Vec<usize>,
    /// The columns before this one say who a student is.
    pub(super) details: usize,
    /// Those of them that say it to any system. Canvas's own numbers do not.
    pub(super) identities: Vec<usize>,
    /// This assignment's column.
    pub(super) column: usize,
    pub(super) maximum: Option<f64>,
    /// A warning, if the column is not certain.
    pub(super) doubt: Option<String>,
}

impl Layout {
    /// `system` is the one that the download came from.
    pub(super) fn find(sheet: &Sheet, title: &str, system: Option<CourseSystem>) -> Result<Self> {
        let body = || 1..sheet.rows.len();
        // In every language, Moodle's first column is one word, such as `Participant`, and a number.
        let word = |row| {
            split_number(sheet.text(row, 0))
                .filter(|(word, _)| !word.is_empty())
                .map(|(word, _)| word)
        };
        if (system == Some(Moodle) || system != Some(Canvas) && sheet.text(0, 0) == "Identifier")
            && body().all(|row| word(row).is_some() && word(row) == word(1))
        {
            return Self::of_worksheet(sheet);
        }
        let is_id = |column| {
            body().all(|row| sheet.text(row, column).bytes().all(|byte| byte.is_ascii_digit()))
        };
        let id = (1..3).find(|&column| sheet.text(0, column) == "ID");
        let id = match system {
            Some(Canvas) => id.or((1..3).find(|&column| sheet.rows[0].len() > 3 && is_id(column))),
            _ => id.filter(|_| sheet.rows[0].iter().any(|cell| cell.text == "Section")),
        };
        if system == Some(Moodle) || system == Some(Canvas) && id.is_none() {
            let problem = "the roster lacks the numbers that the download has for the students";
            return Err(wants_roster(problem, system));
        }
        // Canvas's rows for the points possible and for muted assignments have no student's number.
        let (students, others): (Vec<usize>, Vec<usize>) =
            body().partition(|&row| id.is_none_or(|id| !sheet.text(row, id).is_empty()));

        let group = |pattern, column, name: &str| {
            Some(Regex::new(pattern).ok()?.captures(sheet.text(0, column))?[name].to_string())
        };
        let titles: Vec<Option<String>> =
            (0..sheet.rows[0].len()).map(|column| group(SUFFIX, column, "title")).collect();
        let assignments: Vec<usize> =
            (0..titles.len()).filter(|&column| titles[column].is_some()).collect();
        let is_title = |text: &str| {
            text.to_lowercase().split_whitespace().eq(title.to_lowercase().split_whitespace())
        };
        let is_ours = |&column: &usize| {
            is_title(sheet.text(0, column)) || titles[column].as_deref().is_some_and(is_title)
        };
        let ours: Vec<usize> = (0..titles.len()).filter(is_ours).collect();
        let is_blank = |column| students.iter().all(|&row| sheet.text(row, column).is_empty());
        let (column, doubt) = match (&ours[..], &assignments[..]) {
            (&[column], _) => (column, None),
            ([], &[only]) if is_blank(only) => {
                let heading = one_line(sheet.text(0, only));
                (
                    only,
                    Some(format!(
                        "no column is called `{title}`, so the grades are in the roster's only assignment, `{heading}`"
                    )),
                )
            }
            ([], []) => {
                return Err(no_column(sheet, title, "no column", &Vec::from_iter(0..titles.len())));
            }
            ([], _) => return Err(no_column(sheet, title, "no column", &assignments)),
            _ => return Err(no_column(sheet, title, "several columns", &ours)),
        };
        let maximum = others.iter().find_map(|&row| number(sheet.text(row, column)));
        let maximum = maximum.or_else(|| number(&group(MAXIMUM, column, "points")?));
        let details = assignments.first().map_or(column, |first| column.min(*first));
        let is_own = |&at: &usize| {
            Some(at) != id
                && !Regex::new(NOT_OWN).is_ok_and(|other| other.is_match(sheet.text(0, at)))
        };
        let identities = (0..details).filter(is_own).collect();
        Ok(Self {
            ids: id.map(|id| (Canvas, id)),
            students,
            details,
            identities,
            column,
            maximum,
            doubt,
        })
    }

    /// Moodle's headings are in the teacher's language, but the grade always stands just before
    /// the maximum, which is the same number in every row.
    fn of_worksheet(sheet: &Sheet) -> Result<Self> {
        let students: Vec<usize> = (1..sheet.rows.len()).collect();
        let maximum = |column| {
            let first = number(sheet.text(*students.first()?, column))?;
            students
                .iter()
                .all(|&row| number(sheet.text(row, column)) == Some(first))
                .then_some(first)
        };
        let is_grade = |&column: &usize| {
            let mut cells = students.iter().map(|&row| sheet.text(row, column));
            cells.all(|text| ["", "-"].contains(&text) || number(text).is_some())
                && maximum(column + 1).is_some()
                && maximum(column + 2).is_none()
        };
        let columns = 1..sheet.rows[0].len();
        let named = columns
            .clone()
            .find(|&at| sheet.text(0, at) == "Grade" && sheet.text(0, at + 1) != "Scale");
        let column = match (named, &columns.filter(is_grade).collect::<Vec<_>>()[..]) {
            (Some(column), _) | (None, &[column]) => column,
            _ => {
                let error = Diagnostic::error(
                    "cannot tell which column of Moodle's worksheet takes the grade",
                );
                return Err(error.help("set the assignment's grade type to Point in Moodle, and download the worksheet again").into());
            }
        };
        let maximum = maximum(column + 1);
        // The name and the address follow Moodle's own number.
        let identities = (1..column.min(4)).collect();
        Ok(Self {
            ids: Some((Moodle, 0)),
            students,
            details: column,
            identities,
            column,
            maximum,
            doubt: None,
        })
    }
}

/// `Participant 12` as its word and its number.
pub(super) fn split_number(text: &str) -> Option<(&str, &str)> {
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < text.len()).then(|| text.split_at(word.len()))
}

fn no_column(
    sheet: &Sheet,
    title: &str,
    how_many: &str,
    choices: &[usize],
) -> pippin_workbench::Error {
    let choices: Vec<String> =
        choices.iter().map(|&at| format!("`{}`", one_line(sheet.text(0, at)))).collect();
    let error = Diagnostic::error(format!("the roster has {how_many} called `{title}`"));
    error
        .help(format!(
            "set the assignment file's `title` to the right one of {}",
            choices.join(", ")
        ))
        .into()
}
