//! Lines of any language that are not taken as their author may expect.

use crate::Diagnostic;

pub(crate) enum ProseProblem<'a> {
    Skipped { first: usize, last: usize, is_source: bool },
    CodeAsHeading,
    CodeOutsideFence,
    UnknownDirective { key: &'a str, forms: &'a str },
}

impl From<ProseProblem<'_>> for Diagnostic {
    fn from(problem: ProseProblem) -> Self {
        use ProseProblem::*;
        match problem {
            Skipped { first, last, is_source } => {
                let what = if is_source { "the source program" } else { "text, not code" };
                Self::note(match first == last {
                    true => format!("line {first} is skipped: it reads as {what}"),
                    false => format!("lines {first} to {last} are skipped: they read as {what}"),
                })
            }
            CodeAsHeading => Self::warning("this is a heading, so it is never run")
                .help("to run it, remove the `#` marks; to keep it as a comment, begin with `;`"),
            CodeOutsideFence => {
                Self::warning("this stands outside the code block, and is taken as code too")
                    .help("move it into the block, or begin it with `;` if it is only a remark")
            }
            UnknownDirective { key, forms } => {
                Self::warning(format!("this `@{key}` is not understood, so it has no effect"))
                    .help(format!("the comments that carry meaning here are {forms}"))
            }
        }
    }
}
