//! Runs one PIPPIN program on many inputs at once, which is what makes proofs quick.
//!
//! Each cell is a row of bytes, one for each lane, and an instruction is a loop over a row that the
//! compiler turns into vector code. Lanes that branch apart wait for each other: those at the lowest
//! address go first.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};

use super::{Cell, Division, FIRST_VARIABLE, Image, Instruction, Op};
use crate::Place;

/// How many runs go on at once.
pub const LANES: usize = 128;

/// A value for each lane.
pub type Row = [i8; LANES];

/// A state is first remembered after this many steps: most programs have halted by then.
const FIRST_LOOK: u64 = 512;

/// The program counter of a lane that has ended, plus its [`Fate`].
const ENDED: i8 = 100;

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

/// [`LANES`] PIPPIN machines with the same program. Their cells are bytes, unless they are [widened](Lanes::widened).
#[derive(Clone, Debug)]
pub struct Lanes<C = i8> {
    /// Each instruction, with the row of its operand or the index to which it jumps.
    code: Vec<(Op, usize)>,
    /// One bit for each instruction that is jumped to.
    joins: u128,
    division: Division,
    /// Each row's cell, unless it holds an immediate value, and its starting value.
    sources: Vec<(Option<usize>, i8)>,
    state: State<C>,
    /// How many stretches between jumps each lane has run, up to 255.
    lengths: [u8; LANES],
    /// The widest vectors that this processor has.
    level: Level,
}

#[derive(Clone, Debug)]
struct State<C> {
    pc: [C; LANES],
    acc: [C; LANES],
    rows: Vec<[C; LANES]>,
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
        let state = State::new(sources.len());
        Some(Self {
            code,
            joins,
            division: image.division,
            sources,
            state,
            lengths: [0; LANES],
            level: Level::new(),
        })
    }

    /// The same program on machines whose cells have sixteen bits. It shows what a run that
    /// overflows a byte would have come to.
    pub fn widened(&self) -> Lanes<i16> {
        let Self { code, joins, division, sources, lengths, level, .. } = self.clone();
        Lanes { code, joins, division, state: State::new(sources.len()), sources, lengths, level }
    }
}

impl<C: Cell> Lanes<C> {
    /// Runs from the start, with these values in these cells. No lane takes more than `budget` steps.
    pub fn run<'a>(&mut self, inputs: impl IntoIterator<Item = (usize, &'a Row)>, budget: u64) {
        // All that is inlined here is compiled once for each width of vector.
        dispatch!(self.level, _ => {
            self.reset(inputs);
            self.run_to_end(budget)
        });
    }

    #[inline(always)]
    fn reset<'a>(&mut self, inputs: impl IntoIterator<Item = (usize, &'a Row)>) {
        (self.state.pc, self.state.acc) = ([0.into(); LANES], [0.into(); LANES]);
        self.lengths = [0; LANES];
        for (row, &(_, start)) in self.state.rows.iter_mut().zip(&self.sources) {
            *row = [start.into(); LANES];
        }
        for (address, values) in inputs {
            if let Some(row) = self.row_of(address) {
                each(&mut self.state.rows[row], |lane, _| values[lane].into());
            }
        }
    }

    #[inline(always)]
    fn run_to_end(&mut self, budget: u64) {
        let (mut steps, mut next_look, mut earlier) = (0, FIRST_LOOK, None);
        loop {
            let start =
                self.state.pc.iter().fold(C::from(ENDED), |least, pc| least.min(*pc)).byte();
            if start == ENDED || steps > budget {
                return;
            }
            if steps >= next_look {
                (earlier, next_look) = (Some((start, self.state.clone())), 2 * steps);
            } else if let Some((_, earlier)) = earlier.as_ref().filter(|(at, _)| *at == start) {
                self.state.end_repeaters(earlier, start.into());
            }
            steps += self.run_straight(start, budget - steps);
        }
    }

    /// Takes the lanes that are at `start` to the next jump or join. Returns the steps taken, which
    /// are one more than the `budget` if that ran out.
    ///
    /// Every lane computes, and only stores look at which lanes are active. One that faults goes on
    /// to the end of the stretch, where nothing that it has done matters any more.
    #[inline(always)]
    fn run_straight(&mut self, start: i8, budget: u64) -> u64 {
        let (State { pc, acc: kept, rows }, zero) = (&mut self.state, C::default());
        let (mut active, mut faults, mut by_zero) = ([zero; LANES], [zero; LANES], [zero; LANES]);
        each(&mut active, |lane, _| mask(pc[lane] == start.into()));
        let (mut acc, mut index, mut steps) = (*kept, start as usize, 0);
        let (if_zero, otherwise) = loop {
            let Some(&(op, operand)) = self.code.get(index) else { break (ENDED, ENDED) };
            if steps > 0 && self.joins >> index & 1 == 1 {
                break (index as i8, index as i8);
            }
            (index, steps) = (index + 1, steps + 1);
            if steps > budget {
                return steps;
            }
            // Each operation gets a loop of its own, in which `compute` has nothing left to choose.
            macro_rules! compute {
                ($op:expr) => {{
                    let row = &rows[operand];
                    for lane in 0..LANES {
                        let (result, is_fault) =
                            C::compute($op, acc[lane], row[lane], self.division);
                        if $op == Op::Div {
                            by_zero[lane] =
                                by_zero[lane] | mask::<C>(row[lane] == zero) & !faults[lane];
                        }
                        (acc[lane], faults[lane]) = (result, faults[lane] | mask(is_fault));
                    }
                }};
            }
            match op {
                Op::Hlt => break (ENDED, ENDED),
                Op::Jmp => break (operand as i8, operand as i8),
                Op::Jmz => break (operand as i8, index as i8),
                Op::Nop => {}
                Op::Sto => {
                    each(&mut rows[operand], |lane, old| choose(active[lane], acc[lane], old))
                }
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
        for (length, active) in self.lengths.iter_mut().zip(active) {
            *length = length.saturating_add(active.byte() as u8 & 1);
        }
        each(kept, |lane, old| choose(active[lane], acc[lane], old));
        each(pc, |lane, old| {
            let next = choose(mask(acc[lane] == zero), if_zero.into(), otherwise.into());
            let fault = choose(by_zero[lane], Fate::DivideByZero.pc(), Fate::Overflow.pc());
            choose(active[lane], choose(faults[lane], fault, next), old)
        });
        steps
    }

    #[inline(always)]
    fn row_of(&self, address: usize) -> Option<usize> {
        self.sources.iter().position(|&(cell, _)| cell == Some(address))
    }

    /// How a lane's run ended.
    #[inline]
    pub fn fate(&self, lane: usize) -> Fate {
        let fates = [Fate::Halted, Fate::Overflow, Fate::DivideByZero, Fate::NeverHalts];
        fates.into_iter().find(|fate| self.state.pc[lane] == fate.pc()).unwrap_or(Fate::Undecided)
    }

    /// All bits set in the lanes that have this fate, and none in the others.
    #[inline]
    pub fn with_fate(&self, fate: Fate) -> Row {
        let has_it =
            |pc: C| if fate == Fate::Undecided { pc < ENDED.into() } else { pc == fate.pc() };
        from_fn(|lane| mask(has_it(self.state.pc[lane])))
    }

    /// A rough measure of how long each lane's run was.
    pub fn lengths(&self) -> [u8; LANES] {
        self.lengths
    }

    /// Zero in just the lanes that halted.
    pub fn not_halted(&self) -> Row {
        self.with_fate(Fate::Halted).map(|halted| !halted)
    }

    /// The values in a place, which are final in the lanes that halted.
    pub fn read(&self, place: Place) -> Option<&[C; LANES]> {
        match place {
            Place::Accumulator => Some(&self.state.acc),
            Place::Cell(address) => Some(&self.state.rows[self.row_of(address)?]),
        }
    }
}

impl Fate {
    #[inline(always)]
    fn pc<C: Cell>(self) -> C {
        (ENDED + self as i8).into()
    }
}

impl<C: Cell> State<C> {
    fn new(rows: usize) -> Self {
        let zeros = [C::default(); LANES];
        Self { pc: zeros, acc: zeros, rows: vec![zeros; rows] }
    }

    /// Ends each lane that is at `here` again, with all its values as they were there `earlier`.
    #[inline(always)]
    fn end_repeaters(&mut self, earlier: &Self, here: C) {
        let mut changes = self.acc;
        each(&mut changes, |lane, acc| acc ^ earlier.acc[lane] | earlier.pc[lane] ^ here);
        for (now, then) in self.rows.iter().zip(&earlier.rows) {
            each(&mut changes, |lane, change| change | now[lane] ^ then[lane]);
        }
        each(&mut self.pc, |lane, pc| {
            choose(mask(changes[lane] | pc ^ here == C::default()), Fate::NeverHalts.pc(), pc)
        });
    }
}

/// Gives each lane of a row a new value, made from its number and its old value.
#[inline(always)]
fn each<C: Cell>(row: &mut [C; LANES], new: impl Fn(usize, C) -> C) {
    for (lane, value) in row.iter_mut().enumerate() {
        *value = new(lane, *value);
    }
}

/// All bits set, or none.
#[inline(always)]
fn mask<C: Cell>(is_set: bool) -> C {
    (-i8::from(is_set)).into()
}

#[inline(always)]
fn choose<C: Cell>(mask: C, if_set: C, otherwise: C) -> C {
    if_set & mask | otherwise & !mask
}
