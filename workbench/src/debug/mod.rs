//! The debugging core, for every machine, which the terminal and the playground share.

mod debugger;
mod landmarks;
mod timeline;

pub use debugger::{Debugger, Halt, Trap};
pub use timeline::{LastStep, Timeline};
