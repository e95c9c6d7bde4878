//! Decides where each array lives.
//!
//! The arrays that may meet in one variable form a *class*. If only one array of a class can be in
//! use at a time, the class gets cells of its own, and a variable needs nothing to refer to them.
//! Otherwise its arrays are made in the *heap*, one large array, and a variable holds an index.

use std::collections::BTreeMap;

use pippin_asm::Span;

use super::facts::Facts;
use super::scope::Key;
use super::value::arrays;

#[derive(Clone, Copy)]
pub(super) struct Class<'a> {
    /// The first place at which one of its arrays is made.
    pub(super) first: Span,
    pub(super) is_in_heap: bool,
    /// The variable after which its cells are named, and whether it has no other.
    pub(super) owner: Option<Key<'a>>,
    pub(super) has_one_owner: bool,
    /// The length of all its arrays, if it is the same and never changes.
    pub(super) length: Option<usize>,
    /// The most elements that one is known to begin with.
    pub(super) longest: usize,
    pub(super) grows: bool,
    pub(super) is_made_by_calls: bool,
}

impl Class<'_> {
    /// For an array that this round is the first to meet.
    pub(super) fn unknown(first: Span) -> Self {
        let (owner, has_one_owner, length, longest, grows, is_made_by_calls) = Default::default();
        Self {
            first,
            is_in_heap: true,
            owner,
            has_one_owner,
            length,
            longest,
            grows,
            is_made_by_calls,
        }
    }
}

/// The class of each place at which an array is made.
pub(super) fn classes<'a>(facts: &Facts<'a>) -> BTreeMap<Span, Class<'a>> {
    let mut holders = BTreeMap::<Span, Vec<Key>>::new();
    for (key, kinds) in &facts.kinds {
        arrays(kinds).for_each(|site| holders.entry(site).or_default().push(*key));
    }
    let mut classes = BTreeMap::new();
    for &first in facts.arrays.keys() {
        if classes.contains_key(&first) {
            continue;
        }
        let (mut sites, mut keys, mut done) = (vec![first], Vec::new(), 0);
        while let Some(site) = sites.get(done) {
            for key in holders.get(site).into_iter().flatten() {
                if !keys.contains(key) {
                    keys.push(*key);
                    let others: Vec<Span> =
                        arrays(&facts.kinds[key]).filter(|other| !sites.contains(other)).collect();
                    sites.extend(others);
                }
            }
            done += 1;
        }
        let class = class(facts, &sites, &keys);
        classes.extend(sites.into_iter().map(|site| (site, class)));
    }
    classes
}

fn class<'a>(facts: &Facts<'a>, sites: &[Span], holders: &[Key<'a>]) -> Class<'a> {
    let made = || sites.iter().map(|site| &facts.arrays[site]);
    let first = &facts.arrays[&sites[0]];
    let is_made_once = sites.len() == 1 && facts.is_once(first.site);
    // Each new array then takes the place of the only way to reach the last one.
    let is_replaced = match holders {
        _ if made().any(|array| array.is_held) => false,
        [] => true,
        [only] => {
            made().all(|array| array.is_assigned)
                && !only.function.is_some_and(|function| facts.is_recursive(function))
        }
        _ => false,
    };
    let grows = made().any(|array| array.grows);
    let named = holders.iter().filter(|key| !key.name.is_empty());
    Class {
        first: sites[0],
        is_in_heap: !is_made_once && !is_replaced,
        owner: named.min_by_key(|key| (key.function.is_some(), key.declared)).copied(),
        has_one_owner: holders.len() == 1,
        length: first.length.filter(|_| !grows && made().all(|array| array.length == first.length)),
        longest: made().filter_map(|array| array.length).max().unwrap_or(0),
        grows,
        is_made_by_calls: made().any(|array| array.site.function.is_some()),
    }
}
