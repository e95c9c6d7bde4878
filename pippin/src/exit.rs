//! How a command ends.

use std::process::ExitCode;

use pippin_workbench::Blame;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exit {
    Success = 0,
    /// The user's program does not compile, faults, or is wrong.
    ProgramAtFault = 1,
    /// The command line or a file is at fault.
    CallAtFault = 2,
}

impl From<Blame> for Exit {
    fn from(blame: Blame) -> Self {
        match blame {
            Blame::Program => Self::ProgramAtFault,
            Blame::Request => Self::CallAtFault,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
