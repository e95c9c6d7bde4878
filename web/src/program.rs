//! The program as the page sends it, and its way in from a file and out to one.

use std::sync::Arc;

use pippin_asm::Diagnostic;
use pippin_compiler::Mode;
use pippin_vm::Number;
use pippin_workbench::{
    Document, Format, LoadOptions, Loaded, Result, Setting, Target, export, load, read_cards,
};
use serde::Deserialize;
use serde_json::{Value, json};

/// The most starting values that one request may give.
const MAX_SETTINGS: usize = 200;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Program {
    text: String,
    mode: ModeName,
    /// `W=48 X=18`.
    set: String,
    /// Whether those take the place of opening stores.
    give: bool,
    input: String,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ModeName {
    #[default]
    Repaired,
    Literal,
    Optimised,
}

impl Program {
    /// The language always comes from the text, since a student may type over any example.
    pub(super) fn document(&self) -> Result<Arc<Document>> {
        if self.text.trim().is_empty() {
            return Err(Diagnostic::note("Type a program, or choose an example.").into());
        }
        Ok(Document::from_bytes("answer", self.text.as_bytes(), None)?)
    }

    /// A mode that means nothing for this language or target is the default one.
    pub(super) fn options(&self, document: &Document, target: Target) -> LoadOptions {
        let mode = match self.mode {
            ModeName::Repaired => Mode::Repaired,
            ModeName::Literal => Mode::Literal,
            ModeName::Optimised => Mode::Optimised,
        };
        let mut options = LoadOptions::for_target(target);
        options.mode =
            if LoadOptions::allows(mode, document, target) { mode } else { Mode::Repaired };
        options
    }

    /// With its starting values.
    pub(super) fn load(&self, target: Target) -> Result<Loaded> {
        let document = self.document()?;
        let joined = self.set.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let words = joined
            .split_whitespace()
            .map(|word| word.trim_end_matches([',', ';']))
            .flat_map(split_at_commas);
        let settings: Vec<Setting> = words
            .take(MAX_SETTINGS)
            .map(str::parse)
            .collect::<Result<_, _>>()
            .map_err(Diagnostic::error)?;
        // What was typed for the last program must not stop this one.
        let mut options = self.options(&document, target);
        let plain = load(&document, &options)?;
        let (settings, unused): (Vec<_>, Vec<_>) =
            settings.into_iter().partition(|setting| plain.cell(&setting.name).is_ok());
        options.given =
            settings.iter().filter(|_| self.give).map(|setting| setting.name.clone()).collect();
        options.settings = settings;
        let mut loaded = load(&document, &options)?;
        for error in unused.iter().filter_map(|setting| plain.cell(&setting.name).err()) {
            loaded.remark(Diagnostic::note(format!(
                "a starting value is not used: {}",
                error.message
            )));
        }
        Ok(loaded)
    }

    /// `None` for the deck's own.
    pub(super) fn cards(&self) -> Result<Option<Vec<Number>>> {
        (!self.input.trim().is_empty())
            .then(|| read_cards("the cards", self.input.as_bytes()))
            .transpose()
    }
}

/// The comma in FORTRAN's `A(1,2)=5` parts nothing.
fn split_at_commas(word: &str) -> impl Iterator<Item = &str> {
    word.split(if word.contains('(') { ' ' } else { ',' })
}

pub(super) fn open(bytes: &[u8]) -> Result<Value> {
    Ok(json!({"text": Document::of_text("the file", bytes)?.source.text()}))
}

#[derive(Deserialize)]
pub(super) struct Save {
    program: Program,
    target: Target,
    /// `None` for assembly.
    format: Option<Format>,
}

pub(super) fn save(Save { program, target, format }: Save) -> Result<Value> {
    let (mut loaded, cards) = (program.load(target)?, program.cards()?);
    let bytes = match format {
        Some(_) => export::machine_code(&mut loaded, format, false, cards.as_deref())?,
        None => export::assembly(&loaded).into_bytes(),
    };
    Ok(json!({"bytes": bytes}))
}
