//! End-to-end tests of the `pippin` command.

#![allow(clippy::disallowed_methods, unreachable_pub)]

mod book;
mod check;
mod classes;
mod commands;
mod course;
mod debugger;
mod expectations;
mod fortran;
mod harness;
mod judge;
mod manual;
mod reference;
mod transcripts;
mod verdicts;
