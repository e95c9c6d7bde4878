//! The `pippin` command. It parses arguments, does I/O and prints, and the libraries do the rest.

#![allow(clippy::disallowed_methods, reason = "this is the one crate that does I/O")]

mod args;
mod bundle;
mod commands;
mod debugger;
mod exit;
mod files;
mod server;
mod submissions;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use pippin_asm::Diagnostic;

/// The stack of each worker thread. The deepest programs need more than the default.
const STACK: usize = 16 << 20;

fn main() -> ExitCode {
    let as_json = std::env::args_os().any(|arg| arg == "--json");
    let (result, as_json) = match commands::Cli::try_parse() {
        Ok(cli) => (commands::execute(&cli), cli.json),
        Err(error) if let Some(slip) = args::missing_set(&error) => (Err(slip.into()), as_json),
        Err(error) if error.use_stderr() && as_json => {
            let text = error.to_string();
            let message =
                text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            (Err(Diagnostic::error(message).into()), true)
        }
        Err(error) => error.exit(),
    };
    result.unwrap_or_else(|error| terminal::report(&error, as_json)).into()
}
