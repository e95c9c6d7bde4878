//! Which store each read gets its value from: static single assignment form, kept beside the code.
//!
//! A *definition* is one value of one variable. It is made by an instruction, and then has that
//! instruction's index; or it is there at the start; or it is a *join* (in the books, a φ) of the
//! definitions that arrive at a label by different ways. A pass that follows these links looks
//! only at what a change concerns, and not at every variable at every label.

use std::collections::HashMap;

use crate::tac::{Code, Graph};
use crate::tree::VarId;

pub(super) struct Definitions {
    pub(super) graph: Graph,
    /// The definition of every variable at the start. The joins come after it.
    pub(super) start: usize,
    /// How many definitions there are.
    pub(super) count: usize,
    /// For each instruction, the variables that it reads, with their definitions.
    pub(super) reads: Vec<Vec<(VarId, usize)>>,
    /// For each instruction that stores, the definition that it replaces.
    pub(super) replaced: Vec<usize>,
    /// For each way from one block to another, the joins there, each with what this way brings it.
    pub(super) arrivals: HashMap<(usize, usize), Vec<(usize, usize)>>,
    /// Each variable's definition at the end, if the end can be reached.
    pub(super) at_end: Option<Vec<usize>>,
}

impl Definitions {
    pub(super) fn new(code: &Code) -> Self {
        let (graph, start) = (Graph::new(code), code.instructions.len());
        let dominators = dominators(&graph);
        let (mut joins, mut count) = (vec![Vec::new(); graph.blocks.len()], start + 1);
        for (block, variable) in join_places(code, &graph, &dominators) {
            joins[block].push((variable, count));
            count += 1;
        }
        let (reads, replaced) = (vec![Vec::new(); start], vec![start; start]);
        let mut this =
            Self { graph, start, count, reads, replaced, arrivals: HashMap::new(), at_end: None };
        this.link(code, &dominators, &joins);
        this
    }

    /// Walks down from each block to those that it dominates, with each variable's definition.
    fn link(&mut self, code: &Code, dominators: &[usize], joins: &[Vec<(VarId, usize)>]) {
        let mut dominated = vec![Vec::new(); dominators.len()];
        self.graph.order[1..].iter().for_each(|&block| dominated[dominators[block]].push(block));
        let mut current = vec![self.start; code.variables.len()];
        let mut undo: Vec<(VarId, usize)> = Vec::new();
        let mut pending = vec![(0, 0)];
        while let Some((block, depth)) = pending.pop() {
            undo.drain(depth..).rev().for_each(|(variable, old)| current[variable.0] = old);
            for &(variable, join) in &joins[block] {
                undo.push((variable, std::mem::replace(&mut current[variable.0], join)));
            }
            for index in self.graph.blocks[block].clone() {
                let (tac, _) = code.instructions[index];
                self.reads[index] = tac.reads().into_iter().map(|v| (v, current[v.0])).collect();
                if let Some(variable) = tac.writes() {
                    self.replaced[index] = std::mem::replace(&mut current[variable.0], index);
                    undo.push((variable, self.replaced[index]));
                }
            }
            for &next in &self.graph.successors[block] {
                let brought = joins[next].iter().map(|&(v, join)| (join, current[v.0]));
                self.arrivals.insert((block, next), brought.collect());
            }
            if block == dominators.len() - 1 {
                self.at_end = Some(current.clone());
            }
            pending.extend(dominated[block].iter().map(|&below| (below, undo.len())));
        }
    }
}

/// Stands for the dominator of a block that cannot be reached.
const NONE: usize = usize::MAX;

/// For each block, the last one that every way to it goes through (Cooper, Harvey and Kennedy).
fn dominators(graph: &Graph) -> Vec<usize> {
    let (mut rank, mut dominators) = (vec![0; graph.blocks.len()], vec![NONE; graph.blocks.len()]);
    graph.order.iter().enumerate().for_each(|(place, &block)| rank[block] = place);
    dominators[0] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &graph.order[1..] {
            let common = |mut a: usize, mut b: usize| {
                while a != b {
                    if rank[a] > rank[b] { a = dominators[a] } else { b = dominators[b] }
                }
                a
            };
            let ways = graph.predecessors[block].iter().rev().copied();
            let found = ways.filter(|&way| dominators[way] != NONE).reduce(common).unwrap_or(NONE);
            changed |= std::mem::replace(&mut dominators[block], found) != found;
        }
    }
    dominators
}

/// The blocks at which different definitions of a variable meet (Cytron and others).
fn join_places(code: &Code, graph: &Graph, dominators: &[usize]) -> Vec<(usize, VarId)> {
    // A block's frontier is where the ways through it first meet ways that avoid it.
    let mut frontiers = vec![Vec::new(); graph.blocks.len()];
    let mut stores = vec![Vec::new(); code.variables.len()];
    for &block in &graph.order {
        for mut way in graph.predecessors[block].iter().copied() {
            while dominators[way] != NONE
                && way != dominators[block]
                && frontiers[way].last() != Some(&block)
            {
                frontiers[way].push(block);
                way = dominators[way];
            }
        }
        for (tac, _) in &code.instructions[graph.blocks[block].clone()] {
            tac.writes().into_iter().for_each(|variable| stores[variable.0].push(block));
        }
    }
    let (mut places, mut joined) = (Vec::new(), vec![None; graph.blocks.len()]);
    for (variable, mut pending) in stores.into_iter().enumerate() {
        pending.dedup();
        while let Some(block) = pending.pop() {
            for &meeting in &frontiers[block] {
                if joined[meeting].replace(variable) != Some(variable) {
                    places.push((meeting, VarId(variable)));
                    pending.push(meeting);
                }
            }
        }
    }
    places
}
