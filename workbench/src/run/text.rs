//! Fills the numbers that a machine printed into the words of their captions.

use pippin_asm::{Blank, Program};
use pippin_vm::{Console, Number, Printing};

use super::inspect::{Item, inspect};

/// Follows a run, and gives its text piece by piece.
#[derive(Default)]
pub struct Typist {
    /// How many printings have been typed.
    done: usize,
    /// The elements of an array that is still being printed.
    items: Vec<Item>,
}

impl Typist {
    /// All the text of a run so far, as Node.js would print it.
    pub fn text(program: &Program, console: &Console) -> String {
        Self::default().catch_up(program, console)
    }

    /// The text that has been printed since the last call.
    pub fn catch_up(&mut self, program: &Program, console: &Console) -> String {
        let mut text = String::new();
        for index in std::mem::replace(&mut self.done, console.printed())..console.printed() {
            let bare = || Printing { form: None, value: console.output[index] };
            let printing = console.printings.get(index).copied().unwrap_or_else(bare);
            let (before, blank, after) = program.words(printing.form);
            text.extend([before, &self.fill(blank, printing.value), after]);
        }
        text
    }

    fn fill(&mut self, blank: Blank, value: Number) -> String {
        let truth = || (value != Number::ZERO).to_string();
        match blank {
            Blank::Number => return as_javascript(value),
            Blank::Truth => return truth(),
            Blank::List => return inspect(&std::mem::take(&mut self.items)),
            Blank::Item => self.items.push(Item { text: as_javascript(value), is_number: true }),
            Blank::TruthItem => self.items.push(Item { text: truth(), is_number: false }),
            _ => {}
        }
        String::new()
    }
}

/// JavaScript gives an exponent its sign, even if that is `+`.
fn as_javascript(value: Number) -> String {
    let text = value.to_string();
    if value.abs() > Number::ONE { text.replace('e', "e+") } else { text }
}
