//! Jump threading, and the removal of jumps and labels that do nothing.

use std::collections::HashSet;
use std::ops::Range;

use crate::tac::{Code, Tac, chain_ends};
use crate::tree::LabelId;

/// A jump to a jump goes straight on to where that leads. A ring of jumps is left alone.
pub(super) fn thread(code: &mut Code) {
    let onward = |row: Range<usize>| {
        if let (Tac::Jump(target), _) = code.instructions.get(row.end)? {
            Some(target.0)
        } else {
            None
        }
    };
    let onward = label_rows(code).into_iter().map(|row| onward(row?));
    let ends = chain_ends(&onward.collect::<Vec<_>>());
    for target in code.instructions.iter_mut().filter_map(|(tac, _)| tac.target_mut()) {
        *target = ends[target.0].map_or(*target, LabelId);
    }
}

/// A branch round a jump is the opposite branch.
pub(super) fn invert_branches(code: &mut Code) {
    let rows = label_rows(code);
    for (index, (tac, span)) in std::mem::take(&mut code.instructions).into_iter().enumerate() {
        if let Tac::Jump(other) = tac
            && let Some((Tac::Branch { relation, target, .. }, _)) = code.instructions.last_mut()
            && rows[target.0].as_ref().is_some_and(|row| row.start == index + 1)
        {
            (*relation, *target) = (relation.negated(), other);
        } else {
            code.instructions.push((tac, span));
        }
    }
}

/// `unless c go to b; A; go to end; b: B; end:` needs no `go to end` with B first, if B ends in a jump.
pub(super) fn put_jumping_branch_first(code: &mut Code) {
    let rows = label_rows(code);
    let place = |label: LabelId| Some(rows.get(label.0)?.as_ref()?.start);
    // Labels before `done` may have been moved.
    let mut done = 0;
    for at in 1..code.instructions.len() {
        let (tac, span) = code.instructions[at - 1];
        if let Tac::Branch { relation, left, right, target } = tac
            && at > done
            && let Some(second) = place(target).filter(|second| *second > at)
            && let Tac::Jump(end) = code.instructions[second - 1].0
            && let Some(end) = place(end).filter(|end| *end > second)
            && !code.instructions[end - 1].0.falls_through()
        {
            let first = LabelId(code.labels.len());
            code.labels.push("then".into());
            code.instructions[at - 1].0 =
                Tac::Branch { relation: relation.negated(), left, right, target: first };
            // The jump's place goes to the label, which comes between the two.
            code.instructions[second - 1] = (Tac::Label(first), span);
            code.instructions[at..second].rotate_right(1);
            code.instructions[at..end].rotate_left(second - at);
            done = end;
        }
    }
}

/// A function that never returns needs no way back.
pub(super) fn drop_idle_links(code: &mut Code) {
    let back =
        |(tac, _): &(Tac, _)| if let Tac::Return { back, .. } = tac { Some(*back) } else { None };
    let backs: HashSet<LabelId> = code.instructions.iter().filter_map(back).collect();
    code.instructions
        .retain(|(tac, _)| !matches!(tac, Tac::Link { back, .. } if !backs.contains(back)));
}

pub(super) fn drop_unused_labels(code: &mut Code) {
    let targets: HashSet<LabelId> =
        code.instructions.iter().filter_map(|(tac, _)| tac.target()).collect();
    code.instructions
        .retain(|(tac, _)| !matches!(tac, Tac::Label(label) if !targets.contains(label)));
}

/// For each label in the code, the indices of the unbroken row of labels in which it stands.
pub(super) fn label_rows(code: &Code) -> Vec<Option<Range<usize>>> {
    let (mut rows, mut start) = (vec![None; code.labels.len()], 0);
    for row in
        code.instructions.chunk_by(|a, b| matches!((a.0, b.0), (Tac::Label(_), Tac::Label(_))))
    {
        for (tac, _) in row {
            if let Tac::Label(label) = tac {
                rows[label.0] = Some(start..start + row.len());
            }
        }
        start += row.len();
    }
    rows
}
