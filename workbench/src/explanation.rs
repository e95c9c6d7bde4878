//! The compiler's derivation, as the steps in which the handout would write it out.

use std::collections::HashSet;

use pippin_asm::Diagnostic;
use pippin_compiler::{Compiled, Derivation, Item};
use serde::Serialize;

use crate::{Capability, Loaded};

/// Each step holds the whole listing, so their size grows with the square of their number.
const MAX_STEPS: usize = 1000;

/// How a program's code comes from the rules.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// Each use of a rule, inside the one that called for it.
    pub tree: Node,
    /// The same, one use at a time.
    pub steps: Vec<Step>,
}

/// One use of a rule.
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Use {
    /// Its number in the handout, if it has one.
    pub rule: Option<&'static str>,
    /// What the rule translates.
    pub name: &'static str,
    /// The two together, as a heading.
    pub title: String,
    /// The source that it is used on.
    pub phrase: String,
    /// The line of that.
    pub line: Option<usize>,
    /// A sentence for each repair.
    pub repairs: Vec<String>,
}

/// A use of a rule, and all that it expands to.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Node {
    /// The rule, and what it is used on.
    #[serde(flatten)]
    pub used: Use,
    /// What takes the placeholder's place.
    pub items: Vec<Part>,
}

/// A part of what a rule expands to.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// An instruction.
    Instruction(String),
    /// A label on whatever comes next.
    Label(String),
    /// A placeholder, and how it is expanded.
    Child(Node),
}

/// The whole listing, after one more placeholder has been expanded.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The rule, and what it is used on.
    #[serde(flatten)]
    pub used: Use,
    /// The listing.
    pub lines: Vec<Line>,
}

/// A line of a listing that is not yet whole.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Line {
    /// Its label.
    pub label: Option<String>,
    /// An instruction, or "code for" some source.
    pub text: String,
    /// Whether it is yet to be expanded.
    pub placeholder: bool,
    /// Whether this step put it here.
    pub new: bool,
}

impl Explanation {
    /// `None` for a program that was not compiled from source. It fails for optimised or very long code.
    pub fn new(loaded: &Loaded) -> Option<Result<Self, Diagnostic>> {
        Some(Self::of_compiled(loaded, loaded.compiled.as_ref().filter(|_| loaded.is_source())?))
    }

    fn of_compiled(loaded: &Loaded, compiled: &Compiled) -> Result<Self, Diagnostic> {
        let mut builder = Builder { loaded, compiled, derived: HashSet::new(), uses: 0 };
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
    loaded: &'a Loaded,
    derived: HashSet<usize>,
    uses: usize,
}

impl Builder<'_> {
    fn node(&mut self, derivation: &Derivation) -> Node {
        let Derivation { rule, span, phrase, repairs, items, .. } = derivation;
        self.uses += 1;
        let is_counterpart =
            rule.number.is_some() && !self.loaded.target.can(Capability::HandoutRules);
        let repairs = repairs
            .iter()
            .map(|repair| format!("As printed, {}. Repair: {}.", repair.harm(), repair.remedy()));
        let used = Use {
            rule: rule.number,
            name: rule.name,
            title: format!("{}{rule}", if is_counterpart { "the counterpart of " } else { "" }),
            phrase: phrase.clone(),
            line: (!span.is_empty()).then(|| self.loaded.document.source.line(*span)),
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
        self.loaded.target.descriptor().derived_line(&self.compiled.program.code[index])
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
