//! The parts that every machine's listing is made of.

use std::collections::HashMap;

use crate::problems::LabelProblem;
use crate::{Caption, Diagnostics, Source, Span, nearest};

/// A symbolic instruction, and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<I> {
    /// The instruction.
    pub instruction: I,
    /// The text that it was read or compiled from.
    pub span: Span,
    /// A remark to print beside it.
    pub comment: Option<String>,
}

impl<I> Line<I> {
    /// A line without a comment.
    pub fn new(instruction: I, span: Span) -> Self {
        Self { instruction, span, comment: None }
    }
}

/// A name for a place in the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The name as written.
    pub name: String,
    /// The line that it stands before, counted from 0.
    pub index: usize,
    /// Where it is defined.
    pub span: Span,
}

/// Looks labels up in either case, and reports those defined twice or never.
pub(crate) struct LabelTable<'a> {
    labels: &'a [Label],
    by_name: HashMap<String, &'a Label>,
}

impl<'a> LabelTable<'a> {
    pub(crate) fn new(labels: &'a [Label], report: &mut Diagnostics) -> Self {
        let mut by_name = HashMap::new();
        for label in labels {
            if by_name.insert(label.name.to_uppercase(), label).is_some() {
                report.add(label.span, LabelProblem::Duplicate(&label.name));
            }
        }
        Self { labels, by_name }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'a Label> {
        self.by_name.get(&name.to_uppercase()).copied()
    }

    /// `definition` shows how this language would define the label.
    pub(crate) fn resolve(
        &self,
        name: &str,
        span: Span,
        definition: String,
        report: &mut Diagnostics,
    ) -> Option<&'a Label> {
        let label = self.get(name);
        if label.is_none() {
            let known = self.labels.iter().take_while(|_| !report.is_flooded());
            let nearest = nearest(name, known.map(|label| &*label.name));
            report.add(span, LabelProblem::Undefined { name, nearest, definition });
        }
        label
    }
}

/// Builds a printed listing, in which each source line stands as a comment above its code.
pub(crate) struct Printer<'a> {
    text: String,
    source: Option<&'a Source>,
    quoted: usize,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(source: Option<&'a Source>) -> Self {
        Self { text: String::new(), source, quoted: 0 }
    }

    pub(crate) fn line(&mut self, line: impl AsRef<str>) {
        self.text.push_str(line.as_ref().trim_end());
        self.text.push('\n');
    }

    pub(crate) fn commented(&mut self, code: &str, width: usize, comment: Option<&str>) {
        match comment {
            Some(comment) => self.line(format!("{code:width$} ; {comment}")),
            None => self.line(code),
        }
    }

    /// An instruction, whose comment ends with its caption if it has one.
    pub(crate) fn captioned(
        &mut self,
        code: &str,
        width: usize,
        remark: Option<&str>,
        caption: Option<&Caption>,
    ) {
        let comment = caption.map(|caption| match remark {
            Some(remark) => format!("{remark} {caption}"),
            None => caption.to_string(),
        });
        self.commented(code, width, comment.as_deref().or(remark));
    }

    /// Quotes the source line of `span`, unless that was the last one quoted.
    pub(crate) fn quote(&mut self, span: Span) {
        let Some(source) = self.source.filter(|_| !span.is_empty()) else { return };
        let number = source.line(span);
        if std::mem::replace(&mut self.quoted, number) != number {
            self.line(format!("; {number}: {}", source.excerpt(source.line_span(number), 90)));
        }
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }
}
