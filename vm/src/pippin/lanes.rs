//! Runs one PIPPIN program on many inputs at once, which is what makes proofs quick.
//!
//! Each cell is a row of bytes, one for each lane, and an instruction is a loop over a row that the
//! compiler turns into vector code. Lanes that branch apart wait for each other: those at the lowest
//! address go first.

use super::{Division, FIRST_VARIABLE, Image, Instruction, Op};
use crate::Place;

/// How many runs go on at once.
pub const LANES: usize = 128;

/// A value for each lane.
pub type Row = [i8; LANES];

/// A state is first remembered after this many steps: most programs have halted by then.
const FIRST_LOOK: u64 = 512;

/// The program counter of a lane that has ended, plus its [`Fate`].
const ENDED: u8 = 0xF0;

/// How a lane's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// At HLT, or at the end of the program.
    Halted,
    /// A result was no byte.
    Overflow,
    /// A divisor was zero.
    DivideByZero,
    /// It came back to an earlier state.
    NeverHalts,
    /// The budget ran out first.
    Undecided,
}

/// [`LANES`] PIPPIN machines with the same program.
#[derive(Clone, Debug)]
pub struct Lanes {
    /// Each instruction, with the row of its operand or the index to which it jumps.
    code: Vec<(Op, usize)>,
    /// One bit for each instruction that is jumped to.
    joins: u128,
    division: Division,
    /// Each row's cell, unless it holds an immediate value, and its starting value.
    sources: Vec<(Option<usize>, i8)>,
    state: State,
}

#[derive(Clone, Debug)]
struct State {
    pc: [u8; LANES],
    acc: Row,
    rows: Vec<Row>,
}

impl Lanes {
    /// Lanes in which the `cells` can be written and read, besides those that the program uses.
    ///
    /// `None` for a program that could change itself or come to a bad instruction.
    pub fn new(image: &Image, cells: &[usize]) -> Option<Self> {
        let mut sources = Vec::new();
        let mut row = |source| {
            sources.iter().position(|known| *known == source).unwrap_or_else(|| {
                sources.push(source);
                sources.len() - 1
            })
        };
        let cell = |address: usize| (Some(address), image.memory[address] as i8);
        for &address in cells {
            row(cell(Some(address).filter(|address| (FIRST_VARIABLE..256).contains(address))?));
        }
        let (mut code, mut joins) = (Vec::new(), 0);
        for &bytes in image.code() {
            let Instruction { op, immediate, operand } = Instruction::decode(bytes)?;
            let address = usize::from(operand);
            let operand = match op {
                Op::Sto if address < FIRST_VARIABLE => return None,
                Op::Jmp | Op::Jmz if address % 2 == 1 || address >= FIRST_VARIABLE => return None,
                Op::Jmp | Op::Jmz => address / 2,
                _ if immediate || !op.has_operand() => row((None, operand as i8)),
                _ => row(cell(address)),
            };
            joins |= if op.jumps() { 1 << operand } else { 0 };
            code.push((op, operand));
        }
        let state =
            State { pc: [0; LANES], acc: [0; LANES], rows: vec![[0; LANES]; sources.len()] };
        Some(Self { code, joins, division: image.division, sources, state })
    }

    /// Runs from the start, with these values in these cells. No lane takes more than `budget` steps.
    pub fn run<'a>(&mut self, inputs: impl IntoIterator<Item = (usize, &'a Row)>, budget: u64) {
        (self.state.pc, self.state.acc) = ([0; LANES], [0; LANES]);
        for (row, &(_, start)) in self.state.rows.iter_mut().zip(&self.sources) {
            row.fill(start);
        }
        for (address, values) in inputs {
            if let Some(row) = self.row_of(address) {
                self.state.rows[row] = *values;
            }
        }
        let (mut steps, mut next_look, mut earlier) = (0, FIRST_LOOK, None);
        loop {
            let start = self.state.pc.into_iter().fold(u8::MAX, u8::min);
            if start >= ENDED || steps > budget {
                return;
            }
            if steps >= next_look {
                (earlier, next_look) = (Some((start, self.state.clone())), 2 * steps);
            } else if let Some((_, earlier)) = earlier.as_ref().filter(|(at, _)| *at == start) {
                self.state.end_repeaters(earlier, start);
            }
            steps += self.run_straight(start, budget - steps);
        }
    }

    /// Takes the lanes that are at `start` to the next jump or join. Returns the steps taken, which
    /// are one more than the `budget` if that ran out.
    fn run_straight(&mut self, start: u8, budget: u64) -> u64 {
        let State { pc, acc, rows } = &mut self.state;
        let mut active: Row = pc.map(|at| -i8::from(at == start));
        let (mut index, mut steps) = (usize::from(start), 0);
        let (if_zero, otherwise) = loop {
            let Some(&(op, operand)) = self.code.get(index) else { break (ENDED, ENDED) };
            if steps > 0 && self.joins >> index & 1 == 1 {
                break (index as u8, index as u8);
            }
            (index, steps) = (index + 1, steps + 1);
            if steps > budget {
                return steps;
            }
            // Each operation gets a loop of its own, in which `apply` has nothing left to choose.
            macro_rules! compute {
                ($op:expr) => {
                    compute($op, self.division, acc, &rows[operand], &mut active, pc)
                };
            }
            match op {
                Op::Hlt => break (ENDED, ENDED),
                Op::Jmp => break (operand as u8, operand as u8),
                Op::Jmz => break (operand as u8, index as u8),
                Op::Nop => {}
                Op::Sto => blend(&mut rows[operand], acc, &active),
                Op::Lod => compute!(Op::Lod),
                Op::Add => compute!(Op::Add),
                Op::Sub => compute!(Op::Sub),
                Op::Mul => compute!(Op::Mul),
                Op::Div => compute!(Op::Div),
                Op::And => compute!(Op::And),
                Op::Not => compute!(Op::Not),
                Op::Cpz => compute!(Op::Cpz),
                Op::Cpl => compute!(Op::Cpl),
            }
        };
        for lane in 0..LANES {
            let next = if acc[lane] == 0 { if_zero } else { otherwise };
            pc[lane] = next & active[lane] as u8 | pc[lane] & !active[lane] as u8;
        }
        steps
    }

    fn row_of(&self, address: usize) -> Option<usize> {
        self.sources.iter().position(|&(cell, _)| cell == Some(address))
    }

    /// How a lane's run ended.
    #[inline]
    pub fn fate(&self, lane: usize) -> Fate {
        const FATES: [Fate; 4] =
            [Fate::Halted, Fate::Overflow, Fate::DivideByZero, Fate::NeverHalts];
        *FATES.get(usize::from(self.state.pc[lane].wrapping_sub(ENDED))).unwrap_or(&Fate::Undecided)
    }

    /// Zero in just the lanes that halted.
    pub fn not_halted(&self) -> Row {
        self.state.pc.map(|pc| (pc ^ ENDED) as i8)
    }

    /// The values in a place, which are final in the lanes that halted.
    pub fn read(&self, place: Place) -> Option<&Row> {
        match place {
            Place::Accumulator => Some(&self.state.acc),
            Place::Cell(address) => Some(&self.state.rows[self.row_of(address)?]),
        }
    }
}

impl State {
    /// Ends each lane that is at `here` again, with all its values as they were there `earlier`.
    fn end_repeaters(&mut self, earlier: &Self, here: u8) {
        let mut changes: Row = std::array::from_fn(|lane| self.acc[lane] ^ earlier.acc[lane]);
        for (now, then) in self.rows.iter().zip(&earlier.rows) {
            (0..LANES).for_each(|lane| changes[lane] |= now[lane] ^ then[lane]);
        }
        for ((pc, then), change) in self.pc.iter_mut().zip(earlier.pc).zip(changes) {
            if (*pc, then, change) == (here, here, 0) {
                *pc = ENDED + Fate::NeverHalts as u8;
            }
        }
    }
}

/// Copies where `mask` has all its bits set.
#[inline(always)]
fn blend(to: &mut Row, from: &Row, mask: &Row) {
    (0..LANES).for_each(|lane| to[lane] = from[lane] & mask[lane] | to[lane] & !mask[lane]);
}

#[inline(always)]
fn compute(
    op: Op,
    division: Division,
    acc: &mut Row,
    operand: &Row,
    active: &mut Row,
    pc: &mut [u8; LANES],
) {
    let (mut results, mut faults) = ([0; LANES], [0; LANES]);
    for lane in 0..LANES {
        // Division has no vector instruction, so it is worth skipping.
        if op != Op::Div || active[lane] != 0 {
            let result = op.apply(acc[lane], operand[lane], division);
            (results[lane], faults[lane]) =
                (result as i8, -i8::from(i16::from(result as i8) != result) & active[lane]);
        }
    }
    blend(acc, &results, active);
    if faults.into_iter().fold(0, |any, fault| any | fault) != 0 {
        for lane in 0..LANES {
            let fate = if op == Op::Div && operand[lane] == 0 {
                Fate::DivideByZero
            } else {
                Fate::Overflow
            };
            pc[lane] = if faults[lane] != 0 { ENDED + fate as u8 } else { pc[lane] };
            active[lane] &= !faults[lane];
        }
    }
}
