//! The compiler's derivation, as the steps in which the handout would write it out.

use std::collections::HashSet;

use pippin_asm::{Diagnostic, Image, Placed, Source};
use pippin_compiler::{Compiled, Derivation, Item};
use serde::Serialize;

/// Each step holds the whole listing, so their size grows with the square of their number.
const MAX_STEPS: usize = 1000;

#[derive(Serialize)]
pub(crate) struct Explanation {
    pub(crate) tree: Node,
    pub(crate) steps: Vec<Step>,
}

/// One use of a rule.
#[derive(Clone, Serialize)]
pub(crate) struct Use {
    /// Its number in the handout, if it has one.
    pub(crate) rule: Option<&'static str>,
    pub(crate) name: &'static str,
    /// The two together, as a heading.
    pub(crate) title: String,
    pub(crate) phrase: String,
    pub(crate) line: Option<usize>,
    /// A sentence for each repair.
    pub(crate) repairs: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Node {
    #[serde(flatten)]
    pub(crate) used: Use,
    pub(crate) items: Vec<Part>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Instruction(String),
    Label(String),
    Child(Node),
}

/// The whole listing, after one more placeholder has been expanded.
#[derive(Serialize)]
pub(crate) struct Step {
    #[serde(flatten)]
    pub(crate) used: Use,
    pub(crate) lines: Vec<Line>,
}

#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) label: Option<String>,
    pub(crate) text: String,
    pub(crate) placeholder: bool,
    /// Whether this step put it here.
    pub(crate) new: bool,
}

impl Explanation {
    pub(crate) fn new(compiled: &Compiled, source: &Source) -> Result<Self, Diagnostic> {
        let mut builder = Builder { compiled, source, derived: HashSet::new(), uses: 0 };
        let derivation = compiled.derivation.as_ref().ok_or_else(|| {
            Diagnostic::error("only code that follows the rules can be explained")
                .help("`pippin compile -O` prints optimised code")
        })?;
        let mut tree = builder.node(derivation);
        if builder.uses > MAX_STEPS {
            let error = Diagnostic::error(format!(
                "the derivation has {} steps, and the limit is {MAX_STEPS}",
                builder.uses
            ));
            return Err(error.help("explain a few statements at a time"));
        }
        // The drum's listing also has words that no rule makes: its start, its stop, routines and data.
        let first = builder.derived.iter().copied().min().unwrap_or(0);
        for index in
            (0..compiled.program.code.len()).filter(|index| !builder.derived.contains(index))
        {
            let at = if index < first { index } else { tree.items.len() };
            tree.items.insert(at, Part::Instruction(builder.text(index)));
        }
        Ok(Self { steps: steps(&tree), tree })
    }
}

struct Builder<'a> {
    compiled: &'a Compiled,
    source: &'a Source,
    derived: HashSet<usize>,
    uses: usize,
}

impl Builder<'_> {
    fn node(&mut self, derivation: &Derivation) -> Node {
        let Derivation { rule, span, phrase, repairs, items, .. } = derivation;
        self.uses += 1;
        let is_counterpart =
            rule.number.is_some() && !matches!(self.compiled.program.image, Image::Pippin(_));
        let repairs = repairs
            .iter()
            .map(|repair| format!("As printed, {}. Repair: {}.", repair.harm(), repair.remedy()));
        let used = Use {
            rule: rule.number,
            name: rule.name,
            title: format!("{}{rule}", if is_counterpart { "the counterpart of " } else { "" }),
            phrase: phrase.clone(),
            line: (!span.is_empty()).then(|| self.source.line(*span)),
            repairs: repairs.collect(),
        };
        let part = |item: &Item| match item {
            Item::Child(child) => Part::Child(self.node(child)),
            Item::Label(label) => Part::Label(self.compiled.labels[*label].clone()),
            Item::Instruction(index) => {
                self.derived.insert(*index);
                Part::Instruction(self.text(*index))
            }
        };
        Node { used, items: items.iter().map(part).collect() }
    }

    fn text(&self, index: usize) -> String {
        let program = &self.compiled.program;
        let Placed { address, machine_code, text, .. } = &program.code[index];
        match program.image {
            Image::Drum(_) => format!("{address:04} {machine_code} ; {text}"),
            _ => text.clone(),
        }
    }
}

/// Expands the first placeholder, again and again.
fn steps(tree: &Node) -> Vec<Step> {
    let (mut parts, mut steps) = (Vec::<&Part>::new(), Vec::new());
    let mut next = Some((0..0, tree));
    while let Some((place, node)) = next {
        let new = place.start..place.start + node.items.len();
        parts.splice(place, &node.items);
        let (mut lines, mut label) = (Vec::new(), None);
        for (index, part) in parts.iter().enumerate() {
            let (text, placeholder) = match part {
                Part::Label(name) => {
                    label = Some(name.clone());
                    continue;
                }
                Part::Instruction(text) => (text.clone(), false),
                Part::Child(child) => (format!("code for {}", child.used.phrase), true),
            };
            lines.push(Line { label: label.take(), text, placeholder, new: new.contains(&index) });
        }
        steps.push(Step { used: node.used.clone(), lines });
        next = parts.iter().enumerate().find_map(|(index, part)| match part {
            Part::Child(child) => Some((index..index + 1, child)),
            _ => None,
        });
    }
    steps
}
