//! One module for each command.

mod check;
mod compare;
mod convert;
mod explain;
mod run;

pub(crate) use check::CheckArgs;
pub(crate) use compare::CompareArgs;
pub(crate) use explain::ExplainArgs;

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
        Command::Disasm(args) => convert::disasm(args, cli.json),
    }
}

fn open(args: &ProgramArgs) -> Result<Arc<Document>> {
    Document::open(&args.file, args.reading.language())
}
