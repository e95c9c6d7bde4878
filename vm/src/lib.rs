//! The machines: an image goes in, an outcome comes out.
//!
//! Each machine has a module of its own and implements [`Machine`]. Whatever lies outside a
//! machine (cards, printed numbers, the step count) is its [`Console`].
//!
//! ```
//! use pippin_vm::pippin::{Image, Pippin};
//! use pippin_vm::{Console, Machine, Place, Stop};
//!
//! // LOD #3, ADD #4, HLT
//! let mut machine = Pippin::new(&Image::from_code(&[[0x14, 3], [0x10, 4], [0x0F, 0]]));
//! assert_eq!(machine.run(&mut Console::default(), 100), Stop::Halted);
//! assert_eq!(machine.read(Place::Accumulator), Some(7.into()));
//! ```

mod console;
mod event;
mod fault;
mod machine;
mod number;
mod watchdog;

pub mod fortran;
pub mod ibm650;
pub mod pippin;
pub mod pseudo;

pub use console::{Console, Form, Printing};
pub use event::{Event, Place, Wait};
pub use fault::{Capacity, Fault, Misfit, Operator};
pub use machine::{Machine, State, Stop};
pub use number::{NotANumber, Number};
pub use watchdog::Watchdog;
