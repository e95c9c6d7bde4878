//! What can be told about a program from the effects of its instructions, without running it.

use std::collections::BTreeSet;

use super::effect::Effect;
use super::{Placed, Program};

impl Program {
    /// Whether it has an instruction that may read a card.
    pub fn may_read_cards(&self) -> bool {
        self.descriptor()
            .effects()
            .is_none_or(|effects| effects.iter().any(|effect| effect.reads_card))
    }

    /// Whether it has an instruction that may print.
    pub fn may_print(&self) -> bool {
        self.descriptor().effects().is_none_or(|effects| effects.iter().any(|effect| effect.prints))
    }

    /// The cells in which it can be seen to store.
    pub fn stored_cells(&self) -> BTreeSet<usize> {
        let effects = self.descriptor().effects().unwrap_or_default();
        let ranges: BTreeSet<_> = effects
            .iter()
            .flat_map(|effect| &effect.writes)
            .map(|cells| (cells.start, cells.end))
            .collect();
        ranges.into_iter().flat_map(|(start, end)| start..end).collect()
    }

    /// The first instruction that does some work, and that no run can come to.
    pub fn unreachable_code(&self) -> Option<&Placed> {
        let effects = self.descriptor().effects()?;
        let (mut is_reached, mut pending) = (vec![false; effects.len()], vec![0]);
        while let Some(index) = pending.pop() {
            if index < effects.len() && !std::mem::replace(&mut is_reached[index], true) {
                pending.extend(&effects[index].jumps);
                pending.extend((!effects[index].never_falls_through).then_some(index + 1));
            }
        }
        let does_work =
            |effect: &Effect| effect.result.is_some() || effect.reads_card || effect.prints;
        let (effect, _) = effects
            .iter()
            .zip(is_reached)
            .find(|(effect, reached)| !reached && does_work(effect))?;
        self.at(effect.address)
    }
}
