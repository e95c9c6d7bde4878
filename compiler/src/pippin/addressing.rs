//! Code that changes the addresses in other instructions, which is PIPPIN's only way to reach an
//! element or to return. The handout's translation and `-O` share it.
//!
//! Addresses from 128 up are negative bytes. Each check is an ADD that overflows if it fails.

use pippin_vm::Number;
use pippin_vm::pippin::Op::{self, *};

use super::{Arg, Blank};
use crate::tree::{Failure, FunctionId, LabelId, Purpose, Region, VarId};

/// A function's link has no cell: it is the address in the function's last jump.
pub(super) fn cell(variable: VarId, purpose: Purpose) -> Arg {
    if purpose == Purpose::Link { Arg::Byte(Blank::Exit(variable)) } else { Arg::Var(variable) }
}

pub(super) fn link(function: FunctionId, link: VarId, back: LabelId) -> [(Op, Arg); 2] {
    [(Lod, Arg::Back(function, link, back)), (Sto, Arg::Byte(Blank::Exit(link)))]
}

pub(super) fn known_element(array: VarId, length: usize, index: Option<Number>) -> Option<Arg> {
    let index = usize::try_from(index?.whole()?).ok().filter(|index| *index < length)?;
    Some(Arg::Element(array, index))
}

/// Checks the index in the accumulator, and fills the element's address into the `blank`.
pub(super) fn index(array: VarId, length: usize, purpose: Purpose, blank: Blank) -> [(Op, Arg); 5] {
    let (slack, failure) =
        ((128 - length as i64) as i8, purpose.failure().unwrap_or(Failure::Index(length)));
    [
        // An index that is too high now passes 127.
        (Add, Arg::Guard(slack, failure)),
        (Sub, Arg::Value(slack)),
        // A negative one now passes −128.
        (Add, Arg::Guard(-128, failure)),
        (Add, Arg::Base(array, -128)),
        (Sto, Arg::Byte(blank)),
    ]
}

/// Code for a stack of this length, and for these cells, each with the instruction that reaches its place.
pub(super) type StackCode = fn(Region, usize, &[(Arg, Blank)]) -> Vec<(Op, Arg)>;

/// The stack grows downward, so its pointer counts from 0 down.
pub(super) fn push(stack: Region, length: usize, cells: &[(Arg, Blank)]) -> Vec<(Op, Arg)> {
    let (used, guard) =
        (Arg::Var(stack.used), |value: i64| Arg::Guard(value as i8, Failure::StackFull));
    let mut code = vec![(Lod, used), (Sub, guard(cells.len() as i64)), (Sto, used)];
    code.extend([(Add, guard(length as i64 - 128)), (Add, Arg::Base(stack.cells, -128))]);
    code.extend(fill_blanks(cells));
    code.extend(cells.iter().flat_map(|&(cell, blank)| [(Lod, cell), (Sto, Arg::Blank(blank))]));
    code
}

pub(super) fn pop(stack: Region, length: usize, cells: &[(Arg, Blank)]) -> Vec<(Op, Arg)> {
    let used = Arg::Var(stack.used);
    let mut code = vec![(Lod, used), (Add, Arg::Value(cells.len() as i8)), (Sto, used)];
    code.push((Add, Arg::Base(stack.cells, length as i16 - cells.len() as i16)));
    code.extend(fill_blanks(cells));
    code.extend(cells.iter().flat_map(|&(cell, blank)| [(Lod, Arg::Blank(blank)), (Sto, cell)]));
    code
}

/// Gives the blanks the address in the accumulator, and those after it.
fn fill_blanks(cells: &[(Arg, Blank)]) -> impl Iterator<Item = (Op, Arg)> {
    cells.iter().flat_map(|&(_, blank)| [(Add, Arg::Value(1)), (Sto, Arg::Byte(blank))]).skip(1)
}
