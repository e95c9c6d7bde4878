//! Lines of any language that are not taken as their author may expect.

use crate::Diagnostic;

pub(crate) enum ProseProblem<'a> {
    Skipped { first: usize, last: usize, is_source: bool },
    CodeAsHeading,
    CodeOutsideFence,
    SourceOutsideFence,
    CodeInText(&'a str),
    ValueOrResult,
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
            SourceOutsideFence => Self::error("this could be code, but is outside the code block")
                .help("move it into the block, or begin it with `//` if it is only a remark"),
            CodeInText(code) => {
                Self::error(format!("`{code}` could be an instruction, but stands in a sentence"))
                    .help("give it a line of its own, or begin the line with `;` if it is a remark")
            }
            ValueOrResult => Self::error("this could be a starting value, or the result of a run")
                .help("move a starting value above the code; begin a result with `;`"),
            UnknownDirective { key, forms } => {
                Self::warning(format!("this `@{key}` is not understood, so it has no effect"))
                    .help(format!("the comments that carry meaning here are {forms}"))
            }
        }
    }
}
