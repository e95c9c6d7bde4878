//! The debugging core, for every machine, which the terminal and the playground share.

mod display;
mod landmarks;
mod narration;
mod prompt;
mod session;
mod timeline;
mod traps;

pub(crate) use narration::narrate;
pub(crate) use prompt::Prompt;
pub(crate) use session::Session;
pub(crate) use timeline::Timeline;
pub(crate) use traps::{Debugger, Halt, Trap};
