//! Guesses how control flows through some instructions: where each is run, and how often.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use pippin_vm::ibm650::Op;

use super::{Cell, Instruction};

/// Where an instruction is when it runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    /// In a cell: its own, or one into which it has been copied.
    In(Cell),
    /// In a register, to which this other instruction goes.
    After(usize),
}

pub(super) struct Flow {
    pub(super) starts: Vec<Start>,
    /// How often each instruction goes on to its next, and how often it branches.
    pub(super) runs: Vec<[u64; 2]>,
    /// The instructions that may follow each, with their shares of its runs.
    edges: Vec<Vec<(usize, f32)>>,
}

fn is_register(cell: Cell) -> bool {
    matches!(cell, Cell::Fixed(8001..=8003))
}

/// The instructions, by their cells.
struct Index<'a> {
    code: &'a [Instruction],
    by_cell: HashMap<Cell, usize>,
}

impl Index<'_> {
    /// The instruction in a cell, and those that follow it if no branch is taken.
    fn chain(&self, cell: Cell) -> impl Iterator<Item = usize> {
        successors(self.by_cell.get(&cell).copied(), |&at| {
            self.by_cell.get(&self.code[at].next).copied()
        })
    }

    fn ends_run(&self, cell: Cell) -> bool {
        let is_off_drum = |cell| matches!(cell, Cell::Fixed(2000..8000 | 8004..));
        let stops = |at: usize| self.code[at].op == Op::Stop || is_off_drum(self.code[at].next);
        is_off_drum(cell) || self.chain(cell).take(3).any(stops)
    }

    /// The chance that an instruction branches. Loops go round, and the next line is the usual way.
    fn branching(&self, at: usize) -> f32 {
        let Instruction { op, data, next, .. } = self.code[at];
        let weight = |cell| match self.by_cell.get(&cell) {
            _ if self.ends_run(cell) => 0.1,
            Some(&target) if target == at + 1 => 3.0,
            Some(&target)
                if target <= at && self.chain(cell).take(at + 1 - target).any(|own| own == at) =>
            {
                12.0
            }
            _ => 1.0,
        };
        if op.branches() { weight(data) / (weight(data) + weight(next)) } else { 0.0 }
    }
}

impl Flow {
    pub(super) fn new(code: &[Instruction]) -> Self {
        let stored: HashSet<Cell> =
            code.iter().filter(|own| own.op.stores()).map(|own| own.data).collect();
        let branches = code.iter().filter(|own| own.op.branches()).map(|own| own.data);
        let targets: HashSet<Cell> = code.iter().map(|own| own.next).chain(branches).collect();
        // A subroutine's exit holds a stop only until the way back is planted there.
        let is_real = |own: &Instruction| {
            !(is_register(own.at) || own.op == Op::Stop && stored.contains(&own.at))
        };
        let by_cell =
            code.iter().zip(0..).filter(|(own, _)| is_real(own)).map(|(own, at)| (own.at, at));
        let index = Index { code, by_cell: by_cell.collect() };

        let mut starts: Vec<Option<Start>> = vec![None; code.len()];
        let mut edges = vec![Vec::new(); code.len()];
        for (at, own) in code.iter().enumerate() {
            let mut edge =
                |to: Option<usize>, share: f32| edges[at].extend(to.map(|to| (to, share)));
            edge(index.chain(own.next).next(), 1.0 - index.branching(at));
            edge(index.chain(own.data).next().filter(|_| own.op.branches()), index.branching(at));

            // A line may say what will be in the register that this one goes to.
            let row = (at + 1..code.len())
                .take(2)
                .find(|&row| is_register(own.next) && code[row].at == own.next);
            if let Some(row) = row {
                starts[row] = Some(Start::After(at));
                edge(Some(row), 1.0);
            }
            // An instruction that is loaded as data is about to be planted, or run from a register.
            let is_load = own.op.timing().data.is_some() && !own.op.stores();
            let mut later = [at].into_iter().chain(index.chain(own.next)).take(6);
            let place = later.find_map(|later| match code[later] {
                Instruction { next, .. } if is_register(next) => Some(Start::After(later)),
                Instruction { op, data, .. } => {
                    (op.stores() && targets.contains(&data)).then_some(Start::In(data))
                }
            });
            if let Some(loaded) = index.chain(own.data).next().filter(|_| is_load)
                && let Some(place) = place.filter(|place| *place != Start::In(own.data))
            {
                starts[loaded].get_or_insert(place);
                edge(Some(loaded), 1.0);
            }
        }

        let starts: Vec<Start> = starts
            .iter()
            .zip(code)
            .map(|(start, own)| start.unwrap_or(Start::In(own.at)))
            .collect();
        let runs = frequencies(code, &edges).into_iter().enumerate().map(|(at, runs)| {
            // If its data address is made during the run, no placement is better than another.
            let is_made = starts[at] != Start::In(code[at].at)
                && matches!(code[at].data, Cell::Fixed(0 | 2000..8000 | 8004..));
            let runs =
                if is_made && code[at].op.timing().data.is_some() { 0.0 } else { 64.0 * runs };
            [1.0 - index.branching(at), index.branching(at)]
                .map(|share| (runs * share).ceil() as u64)
        });
        Self { runs: runs.collect(), starts, edges }
    }

    /// The order in which SOAP II places instructions.
    pub(super) fn as_written(&self) -> Vec<usize> {
        self.in_order(0..self.starts.len(), false)
    }

    /// The inner loops first, each along its likeliest path.
    pub(super) fn busiest_first(&self) -> Vec<usize> {
        let mut heads: Vec<usize> = (0..self.starts.len()).collect();
        heads
            .sort_by_key(|&at| std::cmp::Reverse(self.runs[at].iter().sum::<u64>().max(1).ilog2()));
        self.in_order(heads, true)
    }

    fn in_order(&self, heads: impl IntoIterator<Item = usize>, follows_paths: bool) -> Vec<usize> {
        let (mut order, mut is_done) = (Vec::new(), vec![false; self.starts.len()]);
        for head in heads {
            let mut next = Some(head).filter(|&head| !is_done[head]);
            while let Some(at) = next {
                is_done[at] = true;
                // One that runs from a register begins when another ends, so that one comes first.
                if let Start::After(earlier) = self.starts[at]
                    && !std::mem::replace(&mut is_done[earlier], true)
                {
                    order.push(earlier);
                }
                order.push(at);
                let open =
                    self.edges[at].iter().rev().filter(|(to, _)| follows_paths && !is_done[*to]);
                next = open.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(to, _)| *to);
            }
        }
        order
    }

    /// The free cells that have no one best place: those with several users, or with none that matters.
    pub(super) fn shared_cells(&self, code: &[Instruction], cells: usize) -> Vec<usize> {
        let mut users = vec![0; cells];
        for (own, runs) in code.iter().zip(&self.runs) {
            for cell in [own.data, own.next] {
                if let Cell::Free(cell) = cell {
                    users[cell] += if *runs == [0, 0] { 2 } else { 1 };
                }
            }
        }
        (0..cells).filter(|&cell| users[cell] > 1).collect()
    }
}

/// How often each instruction runs. One that nothing is seen to lead to counts as entered once.
fn frequencies(code: &[Instruction], edges: &[Vec<(usize, f32)>]) -> Vec<f32> {
    let mut sources = vec![Vec::new(); code.len()];
    for (from, edges) in edges.iter().enumerate() {
        edges.iter().for_each(|&(to, share)| sources[to].push((from, share)));
    }
    let mut runs = vec![0.0_f32; code.len()];
    for _ in 0..30 {
        for (at, sources) in sources.iter().enumerate() {
            let arriving: f32 = sources.iter().map(|&(from, share)| runs[from] * share).sum();
            let entries =
                if sources.is_empty() { code[at].entries.max(1.0) } else { code[at].entries };
            runs[at] = (entries + arriving).clamp(0.01, 1e6);
        }
    }
    runs
}
