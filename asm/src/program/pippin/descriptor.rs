//! How a PIPPIN program is loaded, shown and analysed.

use std::any::Any;

use pippin_vm::pippin::{self as vm, FIRST_VARIABLE, Op, Pippin};
use pippin_vm::{Machine, Misfit, Number, Place};

use super::disassemble::describe;
use super::{TEMPORARIES, bits};
use crate::program::descriptor::{Descriptor, StartingValue};
use crate::program::effect::{Effect, one};
use crate::{Placed, Program, Symbol};

impl Descriptor for vm::Image {
    fn machine(&self) -> Box<dyn Machine> {
        Box::new(Pippin::new(self))
    }

    fn set(&mut self, address: usize, value: Number) -> Result<(), Misfit> {
        self.memory[address % 256] = vm::byte(value)? as u8;
        Ok(())
    }

    fn cards(&self) -> &[Number] {
        &[]
    }

    fn instructions(&self) -> usize {
        self.instructions
    }

    fn effects(&self) -> Option<Vec<Effect>> {
        Some(self.decoded().into_iter().enumerate().map(effect).collect())
    }

    fn replace_opening_store(&mut self, index: usize, cell: usize, is_last: bool) {
        // Of `X = Y = 0; X = 10`, the first store into X must leave Y its 0.
        let bytes = if is_last { [Op::Lod as u8, cell as u8] } else { [Op::Nop as u8, 0] };
        self.memory[2 * index..][..2].copy_from_slice(&bytes);
    }

    fn starting_value(&self, cell: usize, program: &Program) -> StartingValue {
        // The cells after the temporaries have the programmer's own names.
        let has_own_name =
            cell >= TEMPORARIES.end.into() && program.symbol_at(cell).is_some_and(Symbol::is_named);
        if cell >= FIRST_VARIABLE && self.memory[cell] != 0 {
            StartingValue::Given
        } else if has_own_name {
            StartingValue::Placeholder
        } else {
            StartingValue::Unset
        }
    }

    fn fetch(&self, machine: &dyn Machine, program: &Program) -> Option<Placed> {
        let machine = (machine as &dyn Any).downcast_ref::<Pippin>()?;
        let (address, machine_code) = (machine.position(), bits(machine.fetch()));
        let listed = program.at(address);
        let text = match listed.filter(|listed| listed.machine_code == machine_code) {
            Some(listed) => listed.text.clone(),
            None => describe(machine.fetch(), program),
        };
        let span = listed.map(|listed| listed.span).unwrap_or_default();
        Some(Placed { address, machine_code, text, span })
    }

    fn is_temporary(&self, cell: usize) -> bool {
        u8::try_from(cell).is_ok_and(|cell| TEMPORARIES.contains(&cell))
    }
}

fn effect((index, instruction): (usize, vm::Instruction)) -> Effect {
    use vm::Op::*;
    let vm::Instruction { op, immediate, operand } = instruction;
    let (operand, mut effect) = (usize::from(operand), Effect::default());
    effect.address = 2 * index;
    effect.reads.extend((op.reads_operand() && !immediate).then(|| one(operand)));
    effect.writes.extend((op == Sto).then(|| one(operand)));
    effect.jumps.extend(op.jumps().then_some(operand / 2));
    effect.never_falls_through = matches!(op, Jmp | Hlt);
    (effect.reads_accumulator, effect.result) = match op {
        Add | Sub | Mul | Div | And | Not => (true, Some(Place::Accumulator)),
        Lod | Cpz | Cpl => (false, Some(Place::Accumulator)),
        Sto => (true, Some(Place::Cell(operand))),
        Jmz => (true, None),
        Jmp | Nop | Hlt => (false, None),
    };
    effect
}
