//! A program with all that can be worked out before the run.

use super::{Field, Image, Instruction, LoopTest, MEMORY, Op};

/// Room for either memory. It is a power of two, so that a mask takes the place of a bounds check.
pub(super) const ROOM: usize = MEMORY.next_power_of_two();
/// Marks the target of a jump that leads out of the program.
pub(super) const NOWHERE: u16 = 0x8000;

/// The tables have a row to spare, so that the row after any masked index needs no check either.
const ROWS: usize = ROOM + 1;

/// Labels, which do nothing, are left out. An *index* counts the other instructions.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Program {
    /// Each instruction with its address, by index.
    instructions: Vec<(usize, Instruction)>,
    /// The address after the last.
    end: usize,
    /// Each instruction's x, y and z, where a jump's z is an index.
    pub(super) fields: [Fields; ROWS],
    /// The subscripts that each GETA and PUTA may use.
    pub(super) subscripts: [Subscripts; ROWS],
    pub(super) loop_test: LoopTest,
}

/// Eight bytes, so that the host finds them by index without arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(8))]
pub(super) struct Fields(pub(super) [u16; 3]);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Subscripts {
    pub(super) first: i32,
    pub(super) count: u32,
}

impl Program {
    pub(super) fn new(image: &Image) -> Self {
        let numbered = image.program.iter().copied().take(MEMORY).enumerate();
        let end = numbered.len();
        let instructions: Vec<_> = numbered.filter(|(_, own)| own.op != Op::Labl).collect();
        let index_of = |target: u16| match usize::from(target) {
            address if address > end || address < image.origin => target | NOWHERE,
            address => instructions.partition_point(|&(own, _)| own < address) as u16,
        };
        let subscripts_of = |base: u16| {
            let cells = image.reach(base.into());
            Subscripts { first: cells.start as i32 - i32::from(base), count: cells.len() as u32 }
        };
        let mut fields = [Fields::default(); ROWS];
        let mut subscripts = [Subscripts::default(); ROWS];
        for (index, &(_, Instruction { op, fields: [x, y, z] })) in instructions.iter().enumerate()
        {
            let jumps = op.fields()[2] == Field::Target;
            fields[index] = Fields([x, y, if jumps { index_of(z) } else { z }]);
            match op {
                Op::Geta => subscripts[index] = subscripts_of(x),
                Op::Puta => subscripts[index] = subscripts_of(y),
                _ => {}
            }
        }
        Self { instructions, end, fields, subscripts, loop_test: image.loop_test }
    }

    /// The instruction as it was written, unless the index is past the last.
    pub(super) fn instruction(&self, index: usize) -> Option<Instruction> {
        self.instructions.get(index).map(|&(_, instruction)| instruction)
    }

    pub(super) fn address(&self, index: usize) -> usize {
        self.instructions.get(index).map_or(self.end, |&(address, _)| address)
    }
}
