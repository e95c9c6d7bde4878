//! Optimal placement: chooses cells so that each word comes under the heads just as it is wanted.
//!
//! It goes through the instructions, and gives each word the first free cell that comes round in
//! time. That is all that SOAP II did. But a cell that several instructions share cannot suit them
//! all, so this then tries other angles for those cells, and keeps each change that saves time.

mod flow;

use pippin_vm::ibm650::{DRUM, Op, TURN, Timing};

use flow::{Flow, Start};

const ANGLES: usize = TURN as usize;

/// An address, before placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// It is known already.
    Fixed(u16),
    /// It is to be chosen. These are numbered from 0.
    Free(usize),
}

/// A plain instruction to be placed.
#[derive(Clone, Copy)]
pub struct Instruction {
    /// Its own cell.
    pub at: Cell,
    /// Its operation.
    pub op: Op,
    /// Its data address.
    pub data: Cell,
    /// The address of the next.
    pub next: Cell,
    /// About how often control comes to it from outside these instructions.
    pub entries: f32,
}

/// A set of cells. For each angle round the drum, it has a bit for each band.
#[derive(Clone, Copy, PartialEq)]
pub struct Area([u64; ANGLES]);

impl FromIterator<u16> for Area {
    fn from_iter<I: IntoIterator<Item = u16>>(cells: I) -> Self {
        let mut area = Self([0; ANGLES]);
        for cell in cells.into_iter().map(usize::from).filter(|cell| *cell < DRUM) {
            area.0[cell % ANGLES] |= 1 << (cell / ANGLES);
        }
        area
    }
}

/// The address of each free cell, within its own area. It is `None` if they do not fit.
///
/// `effort` bounds the search: it is how many instructions may be placed, over all the tries.
pub fn place(code: &[Instruction], areas: &[Area], effort: usize) -> Option<Vec<u16>> {
    let flow = Flow::new(code);
    let mut angles = vec![None; areas.len()];
    let attempt = |order: &[usize], angles: &[Option<u8>]| {
        Attempt::new(code, &flow, areas, angles).run(order)
    };
    let orders = [flow.as_written(), flow.busiest_first()];
    let first_tries = orders.iter().filter_map(|order| Some((attempt(order, &angles)?, order)));
    let (mut best, order) = first_tries.min_by_key(|(placement, _)| placement.time)?;

    let shared = flow.shared_cells(code, areas.len());
    let mut random = 1_u64;
    for _ in 0..(effort / code.len().max(1)).min(shared.len() * 3 * ANGLES) {
        // A fixed sequence, so that a program is always placed in the same way.
        random =
            random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let cell = shared[(random >> 33) as usize % shared.len()];
        let angle = Some((random >> 25) as u8 % 64).filter(|angle| usize::from(*angle) < ANGLES);
        let before = std::mem::replace(&mut angles[cell], angle);
        match attempt(order, &angles) {
            _ if angle == before => {}
            Some(placement) if placement.time <= best.time => best = placement,
            _ => angles[cell] = before,
        }
    }
    best.addresses.into_iter().collect()
}

struct Placement {
    addresses: Vec<Option<u16>>,
    /// The word times that a run is expected to take, on some scale.
    time: u64,
}

/// One pass over the instructions.
struct Attempt<'a> {
    code: &'a [Instruction],
    flow: &'a Flow,
    areas: &'a [Area],
    /// The angle at which to put a cell, if not the first that suits.
    angles: &'a [Option<u8>],
    taken: Area,
    addresses: Vec<Option<u16>>,
}

impl<'a> Attempt<'a> {
    fn new(
        code: &'a [Instruction],
        flow: &'a Flow,
        areas: &'a [Area],
        angles: &'a [Option<u8>],
    ) -> Self {
        Self {
            code,
            flow,
            areas,
            angles,
            taken: Area([0; ANGLES]),
            addresses: vec![None; areas.len()],
        }
    }

    fn run(mut self, order: &[usize]) -> Option<Placement> {
        let (mut time, mut ends) = (0, vec![0; self.code.len()]);
        for &index in order {
            let (Instruction { op, data, next, .. }, timing) =
                (self.code[index], self.code[index].op.timing());
            let start = match self.flow.starts[index] {
                Start::In(cell) => self.reach(cell, 0)?,
                Start::After(earlier) => ends[earlier],
            };
            let mut now = start;
            if let Some(delay) = timing.data {
                now = self.reach(data, Timing::after(now, delay))?;
            }
            let [onward, taken] = self.flow.runs[index];
            if op.branches() {
                time += taken * (self.reach(data, Timing::after(now, timing.branch))? - start);
            }
            ends[index] =
                self.reach(next, Timing::after(now, timing.next) + usual_work(op, data))?;
            time += onward * (ends[index] - start);
        }
        for cell in 0..self.areas.len() {
            self.reach(Cell::Free(cell), 0)?;
        }
        Some(Placement { addresses: self.addresses, time })
    }

    /// The time, from `now` on, at which a cell is under the heads. One that is free is chosen here.
    fn reach(&mut self, cell: Cell, now: u64) -> Option<u64> {
        let address = match cell {
            Cell::Fixed(address) => address,
            Cell::Free(cell) if let Some(address) = self.addresses[cell] => address,
            Cell::Free(cell) => {
                self.choose(cell, self.angles[cell].map_or((now % TURN) as usize, usize::from))?
            }
        };
        Some(now + Timing::wait(now, address))
    }

    fn choose(&mut self, cell: usize, first: usize) -> Option<u16> {
        let free_bands = |angle: usize| self.areas[cell].0[angle] & !self.taken.0[angle];
        let angle = (first..ANGLES).chain(0..first).find(|&angle| free_bands(angle) != 0)?;
        let band = free_bands(angle).trailing_zeros();
        self.taken.0[angle] |= 1 << band;
        Some(*self.addresses[cell].insert((band as usize * ANGLES + angle) as u16))
    }
}

/// How long an operation keeps the machine busy, as far as that can be known before the run.
fn usual_work(op: Op, data: Cell) -> u64 {
    match (op, data) {
        (Op::Srt | Op::Slt, Cell::Fixed(places)) => op.work(u64::from(places) % 10),
        (Op::Srd | Op::Sct, Cell::Fixed(places)) => op.work((u64::from(places) + 9) % 10 + 1),
        // The next instruction is then found while the work goes on.
        _ => op.work(0),
    }
}
