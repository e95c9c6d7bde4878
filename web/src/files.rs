//! A program's way in from a file, and out to one.

use pippin_workbench::{Document, Format, Target, export};
use serde::{Deserialize, Serialize};

use crate::messages::Refusal;
use crate::program::Program;

#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
pub(crate) struct Opened {
    text: String,
}

pub(crate) fn open(bytes: &[u8]) -> Result<Opened, Refusal> {
    let bytes = pippin_workbench::read_limited(bytes, "the file")?;
    Ok(Opened { text: Document::of_text("the file", &bytes)?.source.text().into() })
}

#[derive(Deserialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
pub(crate) struct SaveRequest {
    program: Program,
    #[cfg_attr(feature = "types", ts(type = "string"))]
    target: Target,
    /// `None` for assembly.
    #[cfg_attr(feature = "types", ts(type = "string | null"))]
    format: Option<Format>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
pub(crate) struct Saved {
    bytes: Vec<u8>,
}

pub(crate) fn save(SaveRequest { program, target, format }: SaveRequest) -> Result<Saved, Refusal> {
    let (mut loaded, cards) = (program.load(target)?, program.cards()?);
    let bytes = match format {
        Some(_) => export::machine_code(&mut loaded, format, false, cards.as_deref())?,
        None => export::assembly(&loaded).into_bytes(),
    };
    Ok(Saved { bytes })
}
