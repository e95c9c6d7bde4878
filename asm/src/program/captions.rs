//! What a run needs of a program's captions.

use std::collections::BTreeMap;

use pippin_vm::{Form, Machine};

use crate::{Blank, Caption, Program};

impl Program {
    /// What a console must know of the program's captions.
    pub fn forms(&self) -> BTreeMap<usize, Form> {
        let form = |(&address, caption): (&usize, &Caption)| {
            let Caption::Text(before, blank, after) = caption else { return None };
            Some((
                address,
                Form { length: before.len() + after.len(), has_number: blank.has_number() },
            ))
        };
        self.captions.iter().filter_map(form).collect()
    }

    /// The question that goes with the card that `machine` is about to read.
    pub fn question(&self, machine: &dyn Machine) -> Option<&str> {
        let mut addresses = [machine.position()].into_iter().chain(machine.current_order());
        addresses.find_map(|address| match self.captions.get(&address)? {
            Caption::Question(question) => Some(question.trim_end()).filter(|own| !own.is_empty()),
            _ => None,
        })
    }

    /// The words before and after a number printed on this form. One without a form has a line to itself.
    pub fn words(&self, form: Option<usize>) -> (&str, Blank, &str) {
        match form.and_then(|address| self.captions.get(&address)) {
            Some(Caption::Text(before, blank, after)) => (before, *blank, after),
            _ => ("", Blank::Number, "\n"),
        }
    }
}
