//! The program as the page sends it, and its way in from a file and out to one.

use std::sync::Arc;

use pippin_asm::{Diagnostic, Language};
use pippin_compiler::Mode;
use pippin_vm::Number;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::args::Format;
use crate::document::{self, Document};
use crate::failure::Result;
use crate::forms;
use crate::load::{LoadOptions, Loaded, load};
use crate::target::Target;
use crate::values::{self, Setting};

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
        Document::from_bytes("answer", self.text.as_bytes(), None)
    }

    /// A mode that means nothing for this language or target is the default one.
    pub(super) fn options(&self, document: &Document, target: Target) -> LoadOptions {
        let mode = match self.mode {
            ModeName::Literal if document.language == Language::Js && target == Target::Pippin => {
                Mode::Literal
            }
            ModeName::Optimised if document.is_source() && target.compiled().is_some() => {
                Mode::Optimised
            }
            _ => Mode::Repaired,
        };
        LoadOptions { mode, ..LoadOptions::for_target(target) }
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
        let options = self.options(&document, target);
        let plain = load(&document, &options)?;
        let (settings, unused): (Vec<_>, Vec<_>) =
            settings.into_iter().partition(|setting| plain.cell(&setting.name).is_ok());
        let given =
            settings.iter().filter(|_| self.give).map(|setting| setting.name.clone()).collect();
        let mut loaded = load(&document, &LoadOptions { settings, given, ..options })?;
        for error in unused.iter().filter_map(|setting| plain.cell(&setting.name).err()) {
            loaded
                .report
                .push(Diagnostic::note(format!("a starting value is not used: {}", error.message)));
        }
        Ok(loaded)
    }

    /// `None` for the deck's own.
    pub(super) fn cards(&self) -> Result<Option<Vec<Number>>> {
        (!self.input.trim().is_empty())
            .then(|| values::cards("the cards", self.input.as_bytes()))
            .transpose()
    }
}

/// The comma in FORTRAN's `A(1,2)=5` parts nothing.
fn split_at_commas(word: &str) -> impl Iterator<Item = &str> {
    word.split(if word.contains('(') { ' ' } else { ',' })
}

pub(super) fn open(bytes: &[u8]) -> Result<Value> {
    Ok(json!({"text": document::decode("the file", bytes)?.0.text()}))
}

#[derive(Deserialize)]
pub(super) struct Save {
    program: Program,
    target: Target,
    /// `None` for assembly.
    format: Option<Format>,
}

pub(super) fn save(Save { program, target, format }: Save) -> Result<Value> {
    let (loaded, cards) = (program.load(target)?, program.cards()?);
    let bytes = match format {
        Some(_) => forms::machine_code(&loaded, format, false, cards.as_deref())?,
        None => forms::assembly(&loaded).into_bytes(),
    };
    Ok(json!({"bytes": bytes}))
}
