//! What can be told about a program from the effects of its instructions, without running it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::effect::Effect;
use super::{Exit, Placed, Program, Symbol};

impl Program {
    /// Makes each jump to outside the program a normal stop, at an address that tells which it was.
    pub fn add_exits(&mut self) -> Vec<Exit> {
        self.descriptor_mut().add_exits()
    }

    /// What each instruction may do, if that can be known before the run.
    pub(super) fn effects(&self) -> Option<Vec<Effect>> {
        let mut effects = self.descriptor().effects()?;
        for effect in effects.iter_mut().filter(|effect| effect.is_indexed) {
            for cells in effect.reads.iter_mut().chain(&mut effect.writes) {
                *cells = self.symbol_at(cells.start).map_or(cells.clone(), Symbol::cells);
            }
        }
        Some(effects)
    }

    /// The address of each instruction that can be seen to store, and the cells that it may reach.
    pub fn stores(&self) -> Vec<(usize, Range<usize>)> {
        let effects = self.effects().unwrap_or_default().into_iter();
        let stores =
            effects.flat_map(|own| own.writes.into_iter().map(move |cells| (own.address, cells)));
        stores.filter(|(_, cells)| !cells.is_empty()).collect()
    }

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
        let ranges: BTreeSet<_> =
            self.stores().iter().map(|(_, cells)| (cells.start, cells.end)).collect();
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
