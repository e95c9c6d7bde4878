//! What is known of the whole program. Each round of the resolver adds to it.

use std::collections::{BTreeMap, BTreeSet};

use pippin_asm::Span;

use super::scope::Key;
use super::value::Kinds;

/// Functions, calls, arrays and texts all go by the span at which they are written.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Facts<'a> {
    /// What each variable may hold.
    pub(super) kinds: BTreeMap<Key<'a>, Kinds>,
    /// The names that are used somewhere outside any `let` or `const` of theirs.
    pub(super) globals: BTreeSet<&'a str>,
    /// The variables that a function assigns, other than its own.
    pub(super) set_by_calls: BTreeSet<Key<'a>>,
    /// Each call, with the function that it calls.
    pub(super) calls: BTreeMap<Span, (Site, Span)>,
    pub(super) arrays: BTreeMap<Span, Array>,
    pub(super) texts: BTreeMap<Span, Text>,
    /// The texts that are made out of themselves, or are too long.
    pub(super) refused_texts: BTreeSet<Span>,
    /// The arrays within a text that is kept. They may change before it is printed, so they are copied.
    pub(super) copied: BTreeSet<Span>,
    /// Whether the program has functions or text. One that has neither is written for the handout,
    /// so it is not warned of each way in which the handout differs from JavaScript.
    pub(super) is_beyond_handout: bool,
    /// Whether a variable of which nothing is known has been given up as an input: a number.
    pub(super) assumes_numbers: bool,
}

/// Where something is done.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Site {
    pub(super) function: Option<Span>,
    pub(super) is_in_loop: bool,
}

/// A place at which an array is made.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Array {
    pub(super) site: Site,
    /// Its first length, if that is known before the run.
    pub(super) length: Option<usize>,
    pub(super) elements: Kinds,
    pub(super) grows: bool,
    /// Whether it goes straight into a variable, as in `a = [1, 2]`.
    pub(super) is_assigned: bool,
    /// Whether something other than a variable needs it while another is made.
    pub(super) is_held: bool,
    /// Whether JavaScript would leave its elements `undefined`.
    pub(super) is_unfilled: bool,
}

/// Words, with blanks for values.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Text {
    /// Which text it is, counted from 0.
    pub(super) number: usize,
    pub(super) parts: Vec<Part>,
    /// How many cells its values take.
    pub(super) width: usize,
    /// How many parts it has, with those of the texts within it.
    pub(super) size: usize,
    /// The texts that it is made of.
    pub(super) sources: BTreeSet<Span>,
    /// The places at which an array was put into it.
    pub(super) arrays: BTreeSet<Span>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Part {
    Words(String),
    /// A value, and what to put between its elements if it is an array.
    Value(Kinds, String),
}

impl Facts<'_> {
    /// Whether this place is come to at most once in a run.
    pub(super) fn is_once(&self, mut site: Site) -> bool {
        for _ in 0..=self.calls.len() {
            let Some(function) = site.function.filter(|_| !site.is_in_loop) else {
                return !site.is_in_loop;
            };
            let mut calls = self.calls.values().filter(|(_, callee)| *callee == function);
            let (Some(&(only, _)), None) = (calls.next(), calls.next()) else { break };
            site = only;
        }
        false
    }

    pub(super) fn is_recursive(&self, function: Span) -> bool {
        let edges =
            self.calls.values().filter_map(|(site, callee)| Some((site.function?, *callee)));
        crate::calls::reached(function, &edges.collect()).contains(&function)
    }
}
