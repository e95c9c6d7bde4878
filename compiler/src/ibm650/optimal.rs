//! For `-O`: has the plain instructions and the single cells placed where the heads will be.

use std::collections::HashMap;

use pippin_asm::ibm650::placement::{Area, Cell, Instruction, place};
use pippin_vm::ibm650::{Op, Order, Timing};

use super::{Address, Lowered};

/// How many instructions the search may place, over all its tries.
const EFFORT: usize = 100_000;

/// A cell in `area` for each of the `free` addresses. `known` has the others.
pub(super) fn choose(
    lowered: &Lowered,
    free: &[Address],
    area: Area,
    known: impl Fn(Address) -> u16,
) -> Option<Vec<u16>> {
    let numbers: HashMap<Address, usize> = free.iter().copied().zip(0..).collect();
    let cell = |address: Address| {
        let address = lowered.slot_of(address).map_or(address, Address::Slot);
        numbers
            .get(&address)
            .map_or_else(|| Cell::Fixed(known(address)), |&number| Cell::Free(number))
    };
    let depths = loop_depths(lowered);
    let instruction = |(index, slot): (usize, &super::Slot)| {
        let op = Op::from_code(slot.word.code).filter(|_| !slot.word.negative)?;
        // A word among the orders is fetched by the interpreter, which always runs it at one angle.
        let (at, entries) = match slot.among_orders {
            true => (Cell::Fixed(Timing::POSITIVE_WORD), 8_f32.powi(depths[index].min(5))),
            false => (cell(Address::Slot(index)), 0.0),
        };
        Some(Instruction {
            at,
            op,
            data: cell(slot.word.first),
            next: cell(slot.word.second),
            entries,
        })
    };
    let code: Vec<Instruction> = lowered.slots.iter().enumerate().filter_map(instruction).collect();
    place(&code, &vec![area; free.len()], EFFORT)
}

/// How many loops each word is in. A loop is what lies between a branch order and an earlier target.
fn loop_depths(lowered: &Lowered) -> Vec<i32> {
    let mut ends = HashMap::new();
    for (index, slot) in
        lowered.slots.iter().enumerate().filter(|(_, slot)| slot.word.negative && slot.among_orders)
    {
        let target =
            if slot.word.code == Order::Branch as u8 { slot.word.first } else { slot.word.second };
        if let (Address::Label(_), Some(start)) =
            (target, lowered.slot_of(target).filter(|start| *start <= index))
        {
            ends.insert(start, index);
        }
    }
    let mut depths = vec![0; lowered.slots.len()];
    for (start, end) in ends {
        depths[start..=end].iter_mut().for_each(|depth| *depth += 1);
    }
    depths
}
