//! `pippin compare`.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;
use pippin_asm::Diagnostic;
use pippin_vm::Number;

use crate::args::{InputArgs, ProgramArgs};
use crate::compare::{self, Comparison};
use crate::failure::{Exit, Result};
use crate::{files, pages, terminal, values};

#[derive(Args)]
#[command(mut_arg("target", |target| target.hide(true)))]
pub(crate) struct CompareArgs {
    /// Write the comparison as a page
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn compare(args: &CompareArgs, as_json: bool) -> Result<Exit> {
    let (document, options) =
        (super::open(&args.program)?, args.input.given_to(args.program.options()?));
    if !document.is_source() {
        let error = Diagnostic::error(format!(
            "{} is {}, and only source goes to every target",
            document.name,
            document.kind()
        ));
        return Err(error.help("`pippin run` runs it").into());
    }
    let compare =
        |cards: &[Number]| Comparison::new(&document, &options, cards, args.input.step_limit());
    let cards = values::given_cards(&args.input)?;
    let mut comparison = compare(cards.as_deref().unwrap_or_default())?;
    // Every run must get the same cards, so they cannot be asked for one at a time.
    if cards.is_none() && comparison.wants_cards() && !std::io::stdin().is_terminal() {
        comparison = compare(&values::cards("standard input", &files::read("-".as_ref())?)?)?;
    }
    if let Some(path) = &args.html {
        files::refuse_report_over_program(path, std::slice::from_ref(&args.program.file))?;
        files::write(
            path,
            pages::render(pages::COMPARE, serde_json::json!(comparison)).as_bytes(),
        )?;
    }
    if as_json {
        terminal::print_json(&comparison);
    } else {
        terminal::show(&comparison.warnings, Some(&document));
        terminal::print(compare::text(&comparison, terminal::width()));
    }
    Ok(Exit::Success)
}
