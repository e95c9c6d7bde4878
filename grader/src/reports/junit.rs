//! The report as JUnit XML, which CI systems show.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::report::{Report, Verdict};

/// A test case for each file.
pub fn junit(report: &Report) -> Vec<u8> {
    let mut suite = TestSuite::new(&*report.title);
    for row in &report.submissions {
        let mut status = match row.verdict {
            Verdict::Correct => TestCaseStatus::success(),
            Verdict::Wrong => TestCaseStatus::non_success(NonSuccessKind::Failure),
            Verdict::Invalid => TestCaseStatus::non_success(NonSuccessKind::Error),
        };
        status.set_message(&*row.summary).set_description(row.feedback.join("\n"));
        let mut case = TestCase::new(&*row.name, status);
        case.set_classname(&*row.file);
        suite.add_test_case(case);
    }
    let mut junit = quick_junit::Report::new("pippin check");
    junit.add_test_suite(suite).to_string().unwrap_or_default().into_bytes()
}
