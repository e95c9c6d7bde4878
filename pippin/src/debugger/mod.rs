//! The debugger in a terminal: its prompt, its commands, and what it shows.

mod display;
mod prompt;
mod session;

pub(crate) use display::greeting;
pub(crate) use prompt::Prompt;
pub(crate) use session::Session;
