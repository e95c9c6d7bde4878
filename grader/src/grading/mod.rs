//! Grades a class, in steps that each have a module:
//!
//! 1. validate each question (`assignment::task`), and prepare its reference (`checker`);
//! 2. if there are several, find the code that may answer each (`answers`);
//! 3. load each answer, once (`submission`);
//! 4. run them all on every input (`round`, `proof::sweep`);
//! 5. judge each (`judge`);
//! 6. put the results into words (`wording` and `warnings`), and choose those that count (`totals`).

mod answers;
mod brief;
mod checker;
mod example;
mod hand_out;
mod judge;
mod labels;
mod restrictions;
mod round;
mod submission;
mod totals;
mod warnings;
mod wording;

pub use brief::Brief;

use pippin_workbench::{Progress, Result};

use crate::assignment::Assignment;
use crate::class::Class;
use crate::reports::{Report, Row};
use answers::Answers;
use checker::Checker;
use round::{Round, Share};

/// An assignment that has no mistakes, with its references ready to give the right answers.
pub struct Grader {
    assignment: Assignment,
    /// One for each question. There is at least one.
    checkers: Vec<Checker>,
}

/// The grading of one class, which can be paused and resumed.
pub struct Grading {
    grader: Grader,
    class: Class,
    /// `None` if the assignment lists no questions, so that each file is one answer.
    answers: Option<Answers>,
    /// One for each question.
    rounds: Vec<Round>,
}

impl Grader {
    /// The first line of every hand-out.
    pub const HAND_OUT_HEADING: &str = "# A hand-out for students. Open it in the pippin playground, or give it to `pippin check`.";

    /// It fails with the first mistake in the assignment or a reference.
    pub fn new(assignment: Assignment) -> Result<Self> {
        let checkers =
            assignment.questions().iter().cloned().map(Checker::new).collect::<Result<_>>()?;
        Ok(Self { assignment, checkers })
    }

    /// What a student needs to know of the first question, besides its task.
    pub fn brief(&self) -> Brief {
        self.checkers[0].brief()
    }

    /// The text of an assignment file for students, which needs no other file.
    pub fn hand_out(&self) -> String {
        let text = self.assignment.rewritten(|index, table| self.checkers[index].hand_out(table));
        format!("{}\n{text}", Self::HAND_OUT_HEADING)
    }

    /// Loads the class's submissions. [`Grading::resume`] then runs them.
    pub fn start(self, class: Class) -> Result<Grading> {
        let questions = &self.assignment.questions;
        let answers = (!questions.is_empty()).then(|| Answers::find(questions, &class));
        let submissions = |index: usize| {
            answers.as_ref().map_or(&class.submissions, |own| &own.submissions[index])
        };
        let rounds = self
            .checkers
            .iter()
            .enumerate()
            .map(|(index, own)| Round::new(own, submissions(index)));
        Ok(Grading { rounds: rounds.collect::<Result<_>>()?, grader: self, class, answers })
    }
}

impl Grading {
    /// Works until the report is ready, or gives `None` when `progress` asks for a pause.
    pub fn resume(&mut self, progress: &dyn Progress) -> Result<Option<Report>> {
        let count = self.rounds.len();
        for (index, (round, checker)) in
            self.rounds.iter_mut().zip(&self.grader.checkers).enumerate()
        {
            if !round.resume(checker, &Share { progress, index, count })? {
                return Ok(None);
            }
        }
        let Grader { assignment, checkers } = &self.grader;
        let is_hand_out = assignment.questions().iter().any(|own| own.hand_out.is_some());
        let mut rows = self.rows();
        if is_hand_out {
            rows = rows.into_iter().map(Row::into_told).collect();
        }
        let mut report = Report::new(&assignment.title, checkers[0].task.target, rows);
        report.notes = self.of_each_question(Round::notes);
        if !self.class.is_one_answer {
            report.warnings = self.of_each_question(Round::warnings);
            report.warnings.extend(warnings::about_class(
                &self.class,
                &report,
                assignment.attempts,
            ));
        }
        Ok(Some(report))
    }

    fn rows(&self) -> Vec<Row> {
        let Grader { assignment, checkers } = &self.grader;
        let Some(answers) = &self.answers else {
            let mut rows = self.rounds[0].rows(&checkers[0], &self.class.submissions);
            totals::mark_those_that_count(&mut rows, assignment.attempts);
            return rows;
        };
        let rounds = self.rounds.iter().zip(checkers).zip(&answers.submissions);
        let rows = rounds.map(|((round, checker), submissions)| round.rows(checker, submissions));
        totals::by_student(&assignment.questions, answers, rows.collect())
    }

    fn of_each_question(&self, lines: impl Fn(&Round, &Checker) -> Vec<String>) -> Vec<String> {
        let rounds = self.rounds.iter().zip(&self.grader.checkers);
        rounds
            .flat_map(|(round, checker)| {
                totals::under(&checker.task.assignment.name, &lines(round, checker))
            })
            .collect()
    }
}
