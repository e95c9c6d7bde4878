//! The `pippin` command.

#![allow(clippy::disallowed_methods, reason = "this is the one crate that does I/O")]

mod args;
mod bundle;
#[allow(unreachable_pub)]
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
mod progress;
mod render;
mod serve;
mod submissions;
mod target;
mod terminal;
mod trace;
mod values;

/// What the grader needs of the other modules.
mod workbench {
    pub(crate) use crate::document::Document;
    pub(crate) use crate::failure::{Exit, Failure, Result};
    pub(crate) use crate::files::read_limited;
    pub(crate) use crate::load::{LoadOptions, Loaded, Reading, load, load_where_it_fits};
    pub(crate) use crate::outcome::{Value, count, grouped};
    pub(crate) use crate::progress::Progress;
    pub(crate) use crate::render::{one_line, padded};
    pub(crate) use crate::target::{Capability, Target};
    pub(crate) use crate::values::NameError;
    pub(crate) use crate::{faults, json, pages};
}

use std::process::ExitCode;

use clap::Parser;

use args::Cli;
use failure::Failure;

/// The stack of each worker thread. The deepest programs need more than the default.
const STACK: usize = 16 << 20;

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if let Some(error) = args::missing_set(&error) => {
            let as_json = std::env::args_os().any(|arg| arg == "--json");
            return Failure::call(error).report(as_json).into();
        }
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
