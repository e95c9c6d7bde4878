//! The one interface to every machine.

use std::any::Any;

use crate::{Console, Event, Fault, Misfit, Number, Place};

/// A machine with a program in it. Tracing, debugging and checking know no more than this.
pub trait Machine: State {
    /// Runs at most `budget` instructions. After [`Stop::Running`] it can be called again.
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop;

    /// Runs one instruction, and adds what it did to `events`.
    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop;

    /// The address of the next instruction, or of the one that halted or faulted.
    fn position(&self) -> usize;

    /// As [`Self::position`]. But when an interpreter in memory has just fetched a word of the
    /// program, it is that word's address.
    fn position_in_program(&self) -> usize {
        self.position()
    }

    /// On a machine whose routines work for a list of orders, the address of the one last begun.
    fn current_order(&self) -> Option<usize> {
        None
    }

    /// The value in a place, if the machine has that place.
    fn read(&self, place: Place) -> Option<Number>;

    /// Stores a value. A place that the machine lacks is left alone.
    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit>;

    /// A cell's content as the machine holds it: bits, or a sign and digits.
    fn word(&self, address: usize) -> Option<String>;

    /// The name and content of each register that is no [`Place`].
    fn registers(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}

/// Copying and comparing machines. Every machine that is `Clone` and `PartialEq` has this.
pub trait State: Any + Send + Sync {
    /// An independent copy.
    fn fork(&self) -> Box<dyn Machine>;

    /// Becomes a copy of `other`, if that is the same kind of machine. It is quicker than forking.
    fn restore(&mut self, other: &dyn Machine);

    /// Whether the two would do exactly the same from here on.
    fn same_state(&self, other: &dyn Machine) -> bool;
}

impl<M: Machine + Clone + PartialEq> State for M {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn restore(&mut self, other: &dyn Machine) {
        if let Some(other) = (other as &dyn Any).downcast_ref() {
            self.clone_from(other);
        }
    }

    fn same_state(&self, other: &dyn Machine) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// Why a machine gave control back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The budget of steps is used up, and there is more to do.
    Running,
    /// The program has paused for a person. It can be run on.
    Paused,
    /// The program ended as it should.
    Halted,
    /// The program ran past its last instruction, on a machine that expects a halt.
    RanOff,
    /// The program cannot go on.
    Fault(Fault),
}

impl Stop {
    /// Whether there is more to do.
    #[inline]
    pub fn goes_on(&self) -> bool {
        matches!(self, Self::Running | Self::Paused)
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
