//! What a student is told of an assignment before starting.

use pippin_workbench::Target;

use super::Grader;
use crate::assignment::{Input, Output};
use crate::reports::Given;

/// What an answer is given, and what it must give.
#[non_exhaustive]
pub struct Brief {
    /// The machine.
    pub target: Target,
    /// Each input, with its values: "`W`: 1 to 127".
    pub inputs: Vec<String>,
    /// Each output: "`W`", or "the printed numbers".
    pub outputs: Vec<String>,
    /// Whether following the handout's rules earns points.
    pub wants_mechanical: bool,
    /// One input to try an answer on.
    pub sample: Given,
}

impl Grader {
    /// What a student needs to know, besides the task.
    pub fn brief(&self) -> Brief {
        let (task, first_case) = (&self.task, self.task.cases.first().map(|case| &case.value));
        let input = |(input, values): (&Input, _)| match input {
            Input::Variable(name) => format!("`{name}`: {values}"),
            Input::Card => format!("a card: {values}"),
        };
        let output = |output: &Output| match output {
            Output::Variable(name) => format!("`{name}`"),
            Output::Accumulator => "the accumulator".into(),
            Output::Printed => "the printed numbers".into(),
        };
        let wiring = first_case
            .filter(|_| self.reference.is_none())
            .map_or(&task.wiring, |case| &case.wiring);
        let probe = self
            .reference
            .as_ref()
            .and_then(|reference| Some((&task.wiring, reference.small_input()?)));
        let (mut set, mut cards) = (Vec::new(), Vec::new());
        if let Some((wiring, values)) =
            first_case.map(|case| (&case.wiring, &*case.values)).or(probe)
        {
            cards.clone_from(&wiring.cards);
            for (input, &value) in wiring.inputs.iter().zip(values) {
                match input {
                    Input::Variable(name) => set.push((name.clone(), value)),
                    Input::Card => cards.push(value),
                }
            }
        }
        Brief {
            target: task.target,
            inputs: task.wiring.inputs.iter().zip(&task.values).map(input).collect(),
            outputs: wiring.outputs.iter().map(output).collect(),
            wants_mechanical: task.assignment.mechanical_points.value > 0.0,
            sample: Given { set, cards },
        }
    }
}
