//! Finds, among each student's files, the code that may answer each question.
//!
//! A file's name or a heading says which question some code is for. Where nothing says so, each piece
//! of code is tried on each question that is left. `totals` chooses among the results.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use pippin_asm::Diagnostic;
use pippin_workbench::Document;

use super::labels::Labels;
use crate::assignment::Assignment;
use crate::class::{Class, Student, Submission};

/// No more pieces of one student's are tried on a question.
const MAX_GUESSES: usize = 24;

pub(super) struct Answers {
    /// Each student, with the paths of that student's files.
    pub(super) students: Vec<(Student, Vec<String>)>,
    /// For each question, the code to try. Every student has some, if only an error that there is none.
    pub(super) submissions: Vec<Vec<Submission>>,
    /// Where each of those comes from.
    pub(super) origins: Vec<Vec<Origin>>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Origin {
    pub(super) student: usize,
    /// The file, among that student's, and the lines in it, counted from 0.
    pub(super) file: usize,
    pub(super) lines: Range<usize>,
    /// Whether nothing says that it is for this question.
    pub(super) is_guess: bool,
}

/// Some lines of one of a student's files.
struct Piece {
    file: usize,
    lines: Range<usize>,
    /// The question that they are said to answer.
    question: Option<usize>,
    /// Whether the student said nothing, or said it of more lines than these.
    is_guess: bool,
}

impl Answers {
    pub(super) fn find(questions: &[Assignment], class: &Class) -> Self {
        let labels = Labels::new(questions);
        let mut files_of = IndexMap::<_, Vec<&Submission>>::new();
        for submission in &class.submissions {
            files_of
                .entry((name_of(submission, class, &labels), &submission.student.id))
                .or_default()
                .push(submission);
        }
        let (submissions, origins) = questions.iter().map(|_| Default::default()).unzip();
        let mut answers = Self { students: Vec::new(), submissions, origins };
        for ((name, _), files) in files_of {
            let pieces: Vec<Piece> = files
                .iter()
                .enumerate()
                .flat_map(|(index, file)| pieces(index, file, &labels))
                .collect();
            (0..questions.len()).for_each(|question| answers.add(question, &files, &pieces));
            let is_late = files.iter().any(|file| file.student.is_late);
            let student = Student { name, is_late, ..files[0].student.clone() };
            answers.students.push((student, files.iter().map(|file| file.file.clone()).collect()));
        }
        answers
    }

    /// Adds the next student's answers to a question.
    fn add(&mut self, question: usize, files: &[&Submission], pieces: &[Piece]) {
        let said_of = |wanted| pieces.iter().filter(move |piece| piece.question == wanted);
        let is_named = said_of(Some(question)).next().is_some();
        let student = self.students.len();
        let code = |piece: &Piece| {
            files[piece.file].document.clone().and_then(|own| Ok(cut(&own, &piece.lines)?))
        };
        let mut push = |Piece { file, lines, is_guess, .. }: &Piece, document| {
            let Submission { student: owner, file: path, .. } = files[*file];
            self.submissions[question].push(Submission {
                student: owner.clone(),
                file: path.clone(),
                document,
            });
            self.origins[question].push(Origin {
                student,
                file: *file,
                lines: lines.clone(),
                is_guess: *is_guess,
            });
        };
        for piece in said_of(is_named.then_some(question)).take(MAX_GUESSES) {
            push(piece, code(piece));
        }
        if !is_named {
            // `q1a` and `q1b` may be two tries at one question, or the answers to two.
            let has_rival = |piece: &&Piece| {
                piece.question.is_some()
                    && said_of(piece.question).any(|other| other.file != piece.file)
            };
            for piece in pieces.iter().filter(has_rival).take(MAX_GUESSES) {
                push(&Piece { is_guess: true, lines: piece.lines.clone(), ..*piece }, code(piece));
            }
            let error = Diagnostic::error("no answer to this question was found")
                .help("name the file after the question, or put a heading such as `; Exercise 2` above the code");
            push(
                &Piece { file: 0, lines: 0..0, question: None, is_guess: true },
                Err(error.into()),
            );
        }
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Where only a file's name tells whose it is, `ann_q1` and `ann_q2` are both Ann's.
fn name_of(
    Submission { student, file, document }: &Submission,
    class: &Class,
    labels: &Labels,
) -> String {
    let folder = || file.rsplit(['/', '\\']).nth(1).unwrap_or("answers").into();
    // A file that answers several questions is named after none, even if it is `2.txt`.
    let is_whole =
        |own: &Arc<Document>| labels.headings(&Vec::from_iter(own.source.text().lines())).len() > 1;
    match labels.in_file_name(stem(file)).filter(|_| !document.as_ref().is_ok_and(is_whole)) {
        _ if !student.is_guess => student.name.clone(),
        _ if class.is_one_student => "answers".into(),
        Some((_, rest)) if student.name.ends_with(stem(file)) => {
            Some(rest).filter(|rest| !rest.is_empty()).unwrap_or_else(folder)
        }
        _ => student.name.clone(),
    }
}

fn pieces(file: usize, submission: &Submission, labels: &Labels) -> Vec<Piece> {
    let said = |lines, question: Option<usize>| Piece {
        file,
        lines,
        question,
        is_guess: question.is_none(),
    };
    let name = submission.document.as_ref().map_or(&submission.file, |document| &document.name);
    let named = labels.in_file_name(stem(name)).map(|(question, _)| question);
    let Ok(document) = &submission.document else { return vec![said(0..usize::MAX, named)] };
    let lines: Vec<&str> = document.source.text().lines().collect();
    let headings = labels.headings(&lines);

    // A file with headings is no one answer, unless its name says so.
    let mut pieces = Vec::from_iter(
        (named.is_some() || headings.is_empty()).then(|| said(0..lines.len(), named)),
    );
    let ends = headings.iter().skip(1).map(|(at, _)| *at).chain([lines.len()]);
    for (&(at, question), end) in headings.iter().zip(ends) {
        // What looks like a heading may be a label that the code needs, so it is tried both ways.
        let starts = [at + 1].into_iter().chain(Some(at).filter(|_| lines[at].contains(':')));
        pieces.extend(starts.map(|start| said(start..end, Some(question))));
        // The next answer's heading may have been forgotten.
        for part in parts(document, &lines, at + 1..end) {
            let question = (part.start == at + 1).then_some(question);
            pieces.push(Piece { is_guess: true, ..said(part, question) });
        }
    }
    let unheaded = 0..headings.first().map_or(lines.len(), |(at, _)| *at);
    let whole = (!headings.is_empty() && !unheaded.is_empty()).then_some(unheaded.clone());
    pieces.extend(
        whole.into_iter().chain(parts(document, &lines, unheaded)).map(|part| said(part, None)),
    );
    pieces
}

/// The stretches of these lines that may be programs of their own: after each halt, or between blank lines.
fn parts(document: &Document, lines: &[&str], within: Range<usize>) -> Vec<Range<usize>> {
    let is_halt = |line: &str| {
        let code = line.split([';', '/']).next().unwrap_or_default();
        code.split_whitespace()
            .next_back()
            .is_some_and(|word| ["HLT", "STOP"].contains(&&*word.to_uppercase()))
    };
    let is_blank = |line: &str| line.trim().is_empty();
    let mut parts = Vec::new();
    for ends_part in [&is_halt as &dyn Fn(&str) -> bool, &is_blank]
        .into_iter()
        .filter(|_| !document.is_saved_state)
    {
        let numbers: Vec<usize> = within.clone().collect();
        let runs = numbers
            .split_inclusive(|&at| ends_part(lines[at]))
            .filter(|run| run.iter().any(|&at| !is_blank(lines[at])));
        let runs: Vec<_> = runs.map(|run| run[0]..run[0] + run.len()).take(MAX_GUESSES).collect();
        if runs.len() > 1 {
            parts.extend(runs);
        }
    }
    parts
}

/// The other lines are blanked, so that messages give the lines of the student's own file.
fn cut(document: &Arc<Document>, lines: &Range<usize>) -> Result<Arc<Document>, Diagnostic> {
    let all: Vec<&str> = document.source.text().lines().collect();
    if lines.len() == all.len() {
        return Ok(document.clone());
    }
    if all[lines.clone()].iter().all(|line| line.trim().is_empty()) {
        return Err(Diagnostic::error("there is no code under this question's heading"));
    }
    let text = "\n".repeat(lines.start) + &all[lines.clone()].join("\n") + "\n";
    // Another question may be in another language, whatever the file is called.
    let mut piece = Document::from_bytes("piece", text.as_bytes(), None)?;
    let own = Arc::make_mut(&mut piece);
    (own.name, own.has_lost_formatting) = (document.name.clone(), document.has_lost_formatting);
    Ok(piece)
}
