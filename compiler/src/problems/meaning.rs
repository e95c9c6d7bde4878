//! Programs of the right shape that mean nothing, or not what they seem to.

use pippin_asm::{Action, Diagnostic};

use crate::limits::MAX_ARRAY;

pub(crate) enum MeaningProblem<'a> {
    NotANumber(&'a str),
    LeadingZero(&'a str),
    Precedence { here: String, javascript: String },
    ChainedComparison,
    AssignmentAsValue { place: String, value: String },
    UpdateAsValue,
    NotAssignable,
    NoEffect { compares: bool },
    LoneNumber,
    EmptyBody(&'static str),
    OutsideLoop(&'static str),
    DeclaredTwice(&'a str),
    BeforeDeclaration(&'a str),
    AssignsConst(&'a str),
    ConstWithoutValue(&'a str),
    UnsetInput { name: &'a str, nearest: Option<&'a str> },
    Property(String),
    UnknownFunction { name: String, nearest: Option<&'static str> },
    ImpliedProduct,
    ArgumentCount { function: &'static str, given: usize },
    LogAsValue,
    ArrayAsValue,
    ArrayAsNumber(&'a str),
    NumberAsArray(&'a str),
    NotAnArray(&'a str),
    ArrayLength,
    Resized { name: &'a str, old: usize, new: usize },
}

impl From<MeaningProblem<'_>> for Diagnostic {
    fn from(problem: MeaningProblem) -> Self {
        use MeaningProblem::*;
        match problem {
            NotANumber(text) => Self::error(format!("`{text}` is not a number"))
                .help("to multiply, write `2 * x`; a name cannot begin with a digit"),
            LeadingZero(text) => Self::error(format!("`{text}` begins with a zero"))
                .label("JavaScript may read such a number in base 8")
                .help("leave the zero out; a thousand is written `1000`, without a comma"),
            Precedence { here, javascript } => {
                Self::warning("this runs from left to right, unlike JavaScript")
                    .label(format!("here it means `{here}`"))
                    .help(format!(
                        "JavaScript reads `{javascript}`: add the parentheses that you mean"
                    ))
            }
            ChainedComparison => Self::error("comparisons cannot be chained")
                .help("join two of them with `&&`, as in `a < b && b < c`"),
            AssignmentAsValue { place, value } => {
                Self::error("`=` assigns, and a value is needed here").help(format!(
                    "to compare, write `{place} == {value}`; to assign, use a \
                     statement of its own"
                ))
            }
            UpdateAsValue => Self::error("this changes a variable in the middle of an expression")
                .help("make it a statement of its own"),
            NotAssignable => Self::error("this cannot be assigned to").help(
                "the left side must be a variable or an array's element; to \
                     compare, write `==`",
            ),
            NoEffect { compares } => Self::error("this works out a value and does nothing with it")
                .help(if compares {
                    "`==` compares; to assign, write `=`"
                } else {
                    "to keep it, assign it: `x = …`"
                }),
            LoneNumber => Self::error("this number stands alone")
                .help("a number has no commas or blanks in it: write `1500` or `1.5`"),
            EmptyBody(keyword) => {
                Self::warning(format!("this `;` is the whole body of the `{keyword}`"))
                    .label(format!("what follows is not part of the `{keyword}`"))
                    .help("remove the `;`")
            }
            OutsideLoop(keyword) => Self::error(format!("`{keyword}` is not inside a loop"))
                .help("it belongs in the body of a `while`, `do` or `for`"),
            DeclaredTwice(name) => Self::error(format!("`{name}` is declared twice"))
                .help(format!("to change it, write just `{name} = …`")),
            BeforeDeclaration(name) => {
                Self::error(format!("`{name}` is used before its `let` or `const`"))
                    .help("move the declaration up")
            }
            AssignsConst(name) => {
                Self::error(format!("`{name}` is a `const`, so it cannot change"))
                    .help("declare it with `let`")
            }
            ConstWithoutValue(name) => Self::error(format!("the constant `{name}` has no value"))
                .help(format!("write `const {name} = …`")),
            UnsetInput { name, nearest } => {
                let guess = nearest
                    .map_or(String::new(), |meant| format!("did you mean `{meant}`? If not, "));
                Self::warning(format!(
                    "`{name}` can be read before it is assigned, so it starts at 0"
                ))
                .advise(
                    &(guess + "give it a starting value with {}"),
                    [Action::Set(Some(name.into()))],
                )
            }
            Property(text) => Self::error(format!("this language has no objects, so no `{text}`"))
                .help(
                    "it has numbers, arrays with their `.length`, and a few functions \
                     such as `Math.floor(…)`",
                ),
            UnknownFunction { name, nearest } => {
                Self::error(format!("this language has no function `{name}`")).suggest(
                    nearest,
                    "its functions are Math.floor, trunc, abs, min, max, sqrt and \
                         hypot, console.log and read",
                )
            }
            ImpliedProduct => Self::error("this is followed by `(`, but it is not a function")
                .help("to multiply, write `*`; if a new statement begins, put `;` before it"),
            ArgumentCount { function, given } => {
                let wanted = match function {
                    "read" => "no values",
                    "Math.min" | "Math.max" | "Math.hypot" => "from 1 to 16 values",
                    _ => "one value",
                };
                Self::error(format!("`{function}` takes {wanted}, not {given}"))
            }
            LogAsValue => {
                Self::error("`console.log` has no value").help("make it a statement of its own")
            }
            ArrayAsValue => Self::error("an array must be a variable of its own, and hold numbers")
                .help("make it with `a = [3, 1, 2]` or `a = new Array(10)`, and then use `a[i]`"),
            ArrayAsNumber(name) => {
                Self::error(format!("`{name}` is an array, and a number is needed here"))
                    .help(format!("use one element at a time, as in `{name}[0]`"))
            }
            NumberAsArray(name) => {
                Self::error(format!("`{name}` is a number above, and an array here"))
                    .help("give the array a name of its own")
            }
            NotAnArray(name) => Self::error(format!("`{name}` is not an array")).help(format!(
                "make it one first, with `{name} = [3, 1, 2]` or `{name} = new \
                     Array(10)`"
            )),
            ArrayLength => Self::error(
                "an array needs a length that is fixed before the program runs",
            )
            .help(format!(
                "give a number or a `const` from 1 to {MAX_ARRAY}, as in `new \
                     Array(10)`"
            )),
            Resized { name, old, new } => {
                Self::error(format!("`{name}` has {old} elements above, and {new} here"))
                    .help("an array keeps its length: use another name")
            }
        }
    }
}
