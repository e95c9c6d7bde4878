//! Jump threading, and the removal of jumps and labels that do nothing.

use std::collections::{HashMap, HashSet};

use crate::tac::{Code, Tac};
use crate::tree::LabelId;

/// A jump to a jump goes straight on to where that leads.
pub(super) fn thread(code: &mut Code) {
    let (mut onward, mut next) = (HashMap::new(), None);
    for (tac, _) in code.instructions.iter().rev() {
        match *tac {
            Tac::Label(label) => onward.extend(next.map(|target| (label, target))),
            Tac::Jump(target) => next = Some(target),
            _ => next = None,
        }
    }
    for target in code.instructions.iter_mut().filter_map(|(tac, _)| tac.target_mut()) {
        // A ring of jumps has no end, and is left alone.
        let chain = std::iter::successors(Some(*target), |label| onward.get(label).copied());
        *target = chain
            .take(onward.len() + 1)
            .find(|label| !onward.contains_key(label))
            .unwrap_or(*target);
    }
}

pub(super) fn drop_needless(code: &mut Code) {
    let mut index = 0;
    while let Some(&(tac, _)) = code.instructions.get(index) {
        let next = code.instructions.get(index + 1).map(|(next, _)| *next);
        match (tac, next) {
            (Tac::Jump(target) | Tac::Branch { target, .. }, _)
                if labels_at(code, index + 1).any(|l| l == target) =>
            {
                code.instructions.remove(index);
            }
            // A branch round a jump is the opposite branch.
            (Tac::Branch { relation, left, right, target }, Some(Tac::Jump(other)))
                if labels_at(code, index + 2).any(|label| label == target) =>
            {
                code.instructions[index].0 =
                    Tac::Branch { relation: relation.negated(), left, right, target: other };
                code.instructions.remove(index + 1);
            }
            _ => index += 1,
        }
    }
    let targets: HashSet<LabelId> =
        code.instructions.iter().filter_map(|(tac, _)| tac.target()).collect();
    code.instructions
        .retain(|(tac, _)| !matches!(tac, Tac::Label(label) if !targets.contains(label)));
}

/// The labels that stand together from this index on.
pub(super) fn labels_at(code: &Code, index: usize) -> impl Iterator<Item = LabelId> {
    let rest = code.instructions.iter().skip(index);
    rest.map_while(|(tac, _)| if let Tac::Label(label) = tac { Some(*label) } else { None })
}
