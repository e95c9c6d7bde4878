//! `pippin debug`.

use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use pippin_asm::Diagnostic;
use serde_json::json;

use crate::args::{InputArgs, ProgramArgs};
use crate::debug::{Debugger, Prompt, Session, Timeline};
use crate::failure::{Exit, Result};
use crate::load::load_where_it_fits;
use crate::{json, terminal, values};

static INTERRUPT: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
pub(crate) struct DebugArgs {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn debug(args: &DebugArgs, as_json: bool) -> Result<Exit> {
    if args.program.file == *"-" {
        let error = Diagnostic::error("the debugger reads its commands from standard input");
        return Err(error.help("save the program in a file").into());
    }
    let document = super::open(&args.program)?;
    let options = args.input.given_to(args.program.options()?);
    let cards = values::given_cards(&args.input)?;
    let loaded = load_where_it_fits(&document, &options, cards.as_deref())?;
    let (warnings, target) = (loaded.diagnostics_for_run(), loaded.target);
    let timeline = Timeline::new(loaded.program.machine(), loaded.console(cards));
    let mut prompt = Prompt::new(&loaded.program);
    let mut session =
        Session::new(Debugger::new(loaded, timeline, &INTERRUPT), args.input.step_limit());
    // Should this fail, Ctrl-C just ends the program as it ends any other.
    let _ = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
    if !as_json {
        terminal::show(&warnings, Some(&document));
        terminal::print(session.debugger.greeting());
    }
    let mut replies = Vec::new();
    while !session.has_quit
        && let Some(line) = prompt.line()
    {
        INTERRUPT.store(false, Ordering::Relaxed);
        match session.obey(&line, prompt.is_typed()) {
            reply if as_json => replies.push(json!({"command": line, "text": reply.as_ref().ok(), "error": reply.as_ref().err().map(|error| &error.message)})),
            Ok(text) => terminal::print(text),
            Err(error) => terminal::show(&[error], None),
        }
    }
    if as_json {
        let diagnostics = json::messages(&warnings, Some(&document));
        terminal::print_json(
            &json!({"status": "ok", "target": target, "replies": replies, "diagnostics": diagnostics}),
        );
    }
    Ok(Exit::Success)
}
