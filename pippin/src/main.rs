//! The `pippin` command.

#![allow(clippy::disallowed_methods, reason = "this is the one crate that does I/O")]

mod args;
mod check;
mod commands;
mod compare;
mod debug;
mod document;
mod examples;
mod explanation;
mod failure;
mod faults;
mod files;
mod forms;
mod json;
mod load;
mod outcome;
mod pages;
mod render;
mod serve;
mod target;
mod terminal;
mod trace;
mod values;

use std::process::ExitCode;

use clap::Parser;

use args::Cli;
use failure::Failure;

/// The stack of each worker thread. The deepest programs need more than the default.
const STACK: usize = 16 << 20;

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() && std::env::args_os().any(|arg| arg == "--json") => {
            let text = error.to_string();
            let message =
                text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            return Failure::call(pippin_asm::Diagnostic::error(message)).report(true).into();
        }
        Err(error) => error.exit(),
    };
    commands::execute(&cli).unwrap_or_else(|failure| failure.report(cli.json)).into()
}
