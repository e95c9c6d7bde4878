//! A file's text, with its name and its language.

use std::path::Path;
use std::sync::Arc;

use pippin_asm::{Diagnostic, Language, Source};

use crate::failure::Result;
use crate::files;
use crate::target::Target;

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) language: Language,
    /// Whether a simulator saved it, so that its starting values may be left over from a run.
    pub(crate) is_saved_state: bool,
}

impl Document {
    pub(crate) fn open(path: &Path, language: Option<Language>) -> Result<Arc<Self>> {
        Self::from_bytes(&files::display_name(path), &files::read(path)?, language)
    }

    /// The machines that can run it. The first is the default.
    pub(crate) fn targets(&self) -> &'static [Target] {
        match self.language {
            Language::Pippin => &[Target::Pippin],
            Language::Pseudo => &[Target::Ibm650, Target::Ibm650Float],
            Language::Drum => &[Target::Ibm650Float],
            Language::Fortran => {
                &[Target::Fortran, Target::Pippin, Target::Ibm650, Target::Ibm650Float]
            }
            _ => Target::COMPILED,
        }
    }

    /// Whether the compiler takes it.
    pub(crate) fn is_source(&self) -> bool {
        matches!(self.language, Language::Js | Language::Fortran)
    }

    /// What it is, as in "this is …".
    pub(crate) fn kind(&self) -> &'static str {
        match self.language {
            Language::Pippin => "PIPPIN assembly",
            Language::Pseudo => "pseudo-code",
            Language::Drum => "a drum listing",
            Language::Fortran => "FORTRAN",
            _ => "source",
        }
    }

    /// Unless the `language` is given, it comes from the name's extension, or else from the text.
    pub(crate) fn from_bytes(
        name: &str,
        bytes: &[u8],
        language: Option<Language>,
    ) -> Result<Arc<Self>> {
        let (source, own_language) = decode(name, bytes)?;
        if source.text().trim().is_empty() {
            let error = Diagnostic::error(format!("{name} is empty"));
            return Err(error
                .help("check that the program was saved, or that the command before it worked")
                .into());
        }
        let by_extension = || Language::from_extension(name.rsplit_once('.')?.1);
        let language = language
            .or(own_language)
            .or_else(by_extension)
            .unwrap_or_else(|| Language::detect(&source));
        let is_saved_state = pippin_asm::is_simulator_save(bytes);
        Ok(Arc::new(Self { name: name.into(), source, language, is_saved_state }))
    }
}

/// A file's text, and its language if its format tells that.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<(Source, Option<Language>)> {
    pippin_asm::decode(bytes).map_err(|mut error| {
        error.message = format!("{name} {}", error.message);
        error.into()
    })
}
