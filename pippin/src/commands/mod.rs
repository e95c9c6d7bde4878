//! One module for each command.

mod check;
mod compare;
mod convert;
mod debug;
mod explain;
mod extras;
mod run;
mod serve;

pub(crate) use check::CheckArgs;
pub(crate) use compare::CompareArgs;
pub(crate) use debug::DebugArgs;
pub(crate) use explain::ExplainArgs;
pub(crate) use extras::ExamplesArgs;
pub(crate) use serve::ServeArgs;

use std::sync::Arc;

use crate::args::{Cli, Command, ProgramArgs};
use crate::document::Document;
use crate::failure::{Exit, Result};

pub(crate) fn execute(cli: &Cli) -> Result<Exit> {
    match &cli.command {
        Command::Run(args) => run::run(args, cli.json),
        Command::Compile(args) => convert::compile(args, cli.json),
        Command::Asm(args) => convert::asm(args, cli.json),
        Command::Explain(args) => explain::explain(args, cli.json),
        Command::Compare(args) => compare::compare(args, cli.json),
        Command::Check(args) => check::check(args, cli.json),
        Command::Debug(args) => debug::debug(args, cli.json),
        Command::Serve(args) => serve::serve(args, cli.json),
        Command::Examples(args) => extras::examples(args, cli.json),
        Command::Completions { shell } => extras::completions(*shell, cli.json),
        Command::Manual => extras::manual(cli.json),
        Command::Disasm(args) => convert::disasm(args, cli.json),
    }
}

fn open(args: &ProgramArgs) -> Result<Arc<Document>> {
    Document::open(&args.file, args.reading.language())
}
