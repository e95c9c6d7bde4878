//! Where control can go, and which values are still wanted there.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use fixedbitset::FixedBitSet;
use pippin_asm::Span;

use super::{Code, Tac};
use crate::tree::{LabelId, VarId};

/// The code cut into basic blocks: stretches that are entered only at the top and left only at
/// the foot. The first block and the last are empty, and stand for the program's start and end.
pub(crate) struct Graph {
    /// The indices of each block's instructions.
    pub(crate) blocks: Vec<Range<usize>>,
    /// The block that each label begins.
    pub(crate) labelled: HashMap<LabelId, usize>,
    pub(crate) successors: Vec<Vec<usize>>,
    pub(crate) predecessors: Vec<Vec<usize>>,
    /// The blocks that can be reached, each before its successors except round a loop.
    pub(crate) order: Vec<usize>,
}

impl Graph {
    pub(crate) fn new(code: &Code) -> Self {
        let (mut blocks, mut labelled, mut end) = (Vec::new(), HashMap::new(), 0);
        blocks.push(0..0);
        let is_one_block = |(a, _): &(Tac, Span), (b, _): &(Tac, Span)| {
            a.target().is_none() && !matches!(b, Tac::Label(_))
        };
        for block in code.instructions.chunk_by(is_one_block) {
            if let Tac::Label(label) = block[0].0 {
                labelled.insert(label, blocks.len());
            }
            blocks.push(end..end + block.len());
            end += block.len();
        }
        blocks.push(end..end);

        let mut successors = vec![Vec::new(); blocks.len()];
        let mut predecessors = successors.clone();
        for block in 0..blocks.len() - 1 {
            let last = code.instructions[blocks[block].clone()].last().map(|(tac, _)| *tac);
            let falls_through = last.is_none_or(Tac::falls_through);
            let jump = last.and_then(Tac::target).map(|label| labelled[&label]);
            for next in falls_through.then_some(block + 1).into_iter().chain(jump) {
                successors[block].push(next);
                predecessors[next].push(block);
            }
        }
        Self { order: reverse_postorder(&successors), blocks, labelled, successors, predecessors }
    }
}

fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; successors.len()]);
    let mut path = vec![0];
    while let Some(&block) = path.last() {
        seen[block] = true;
        match successors[block].iter().rfind(|&&next| !seen[next]) {
            Some(&next) => path.push(next),
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    order
}

/// Where one ends up from each place by going `onward` as far as that leads. A ring has no end.
pub(crate) fn chain_ends(onward: &[Option<usize>]) -> Vec<Option<usize>> {
    let (mut ends, mut seen) = (vec![None; onward.len()], vec![false; onward.len()]);
    for mut at in 0..onward.len() {
        let mut chain = Vec::new();
        while !std::mem::replace(&mut seen[at], true) {
            chain.push(at);
            match onward[at] {
                Some(next) => at = next,
                None => ends[at] = Some(at),
            }
        }
        chain.into_iter().for_each(|link| ends[link] = ends[at]);
    }
    ends
}

/// Before each instruction, the variables whose values may yet be read; the last set is `at_end`.
pub(crate) fn liveness(code: &Code, at_end: FixedBitSet) -> Vec<FixedBitSet> {
    let graph = Graph::new(code);
    let at_tops = live_at_tops(code, &graph, &at_end);
    let mut before = vec![at_end; code.instructions.len() + 1];
    for block in 0..graph.blocks.len() {
        walk_up(code, &graph, &at_tops, block, |index, live| before[index].clone_from(live));
    }
    before
}

/// What is live at the top of each block. A block is looked at again only if a successor changes.
fn live_at_tops(code: &Code, graph: &Graph, at_end: &FixedBitSet) -> Vec<FixedBitSet> {
    let end = graph.blocks.len() - 1;
    let mut at_tops = vec![FixedBitSet::with_capacity(code.variables.len()); end];
    at_tops.push(at_end.clone());
    let mut rank = vec![0; end + 1];
    graph.order.iter().enumerate().for_each(|(place, &block)| rank[block] = place);
    // Values are wanted from below, so the latest block goes first.
    let mut pending: BTreeSet<_> = (0..end).map(|block| (rank[block], block)).collect();
    while let Some((_, block)) = pending.pop_last() {
        let live = walk_up(code, graph, &at_tops, block, |_, _| {});
        if live != at_tops[block] {
            at_tops[block] = live;
            pending.extend(graph.predecessors[block].iter().map(|&before| (rank[before], before)));
        }
    }
    at_tops
}

/// Shows `visit` what is live before each instruction of a block, and returns that of its top.
fn walk_up(
    code: &Code,
    graph: &Graph,
    at_tops: &[FixedBitSet],
    block: usize,
    mut visit: impl FnMut(usize, &FixedBitSet),
) -> FixedBitSet {
    let mut live = FixedBitSet::with_capacity(code.variables.len());
    graph.successors[block].iter().for_each(|&next| live.union_with(&at_tops[next]));
    for index in graph.blocks[block].clone().rev() {
        let (tac, _) = code.instructions[index];
        tac.writes().into_iter().for_each(|written| live.remove(written.0));
        live.extend(tac.reads().into_iter().map(|read| read.0));
        visit(index, &live);
    }
    live
}

/// The variables that can be read before they are assigned, each with a place where it is read.
pub(crate) fn inputs(code: &Code) -> Vec<(VarId, Span)> {
    let nothing = FixedBitSet::with_capacity(code.variables.len());
    let live = live_at_tops(code, &Graph::new(code), &nothing);
    let mut first_reads = vec![Span::default(); code.variables.len()];
    for (tac, span) in code.instructions.iter().rev() {
        tac.reads().into_iter().for_each(|read| first_reads[read.0] = *span);
    }
    live[0].ones().map(|variable| (VarId(variable), first_reads[variable])).collect()
}
