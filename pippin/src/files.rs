//! Reads files within a limit, and writes them whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pippin_asm::{Diagnostic, Language};
use pippin_grader::Grader;
use pippin_workbench::{Document, Error, Result, read_limited};

pub(crate) fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let name = display_name(path);
    if path == "-" {
        return Ok(read_limited(io::stdin().lock(), &name)?);
    }
    Ok(read_limited(File::open(path).map_err(|error| cannot("read", &name, &error))?, &name)?)
}

/// Unless the `language` is given, it comes from the file's extension, or else from its text.
pub(crate) fn open(path: &Path, language: Option<Language>) -> Result<Arc<Document>> {
    Ok(Document::from_bytes(&display_name(path), &read(path)?, language)?)
}

/// Writes beside the file and then renames, so that a failure leaves what was there.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        // A device or a pipe cannot be replaced, only written to.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let mut draft =
            tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))?;
        draft.write_all(bytes)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.persist(&path)?;
        Ok(())
    };
    attempt().map_err(|error| cannot("write", &path.display().to_string(), &error))
}

/// Refuses to write a result over the file that it is made from.
pub(crate) fn refuse_overwrite(output: &Path, input: &Path) -> Result<()> {
    if fs::canonicalize(output)
        .is_ok_and(|output| fs::canonicalize(input).is_ok_and(|input| input == output))
    {
        let error =
            Diagnostic::error(format!("writing {} would overwrite an input", output.display()));
        return Err(error.help("choose another name for the result").into());
    }
    Ok(())
}

/// Refuses to write a report over a program, as `--csv a.pip b.pip` would if the report's name is forgotten.
///
/// A program is a file with a language's extension, or with that of one of the `inputs`.
pub(crate) fn refuse_report_over_program(report: &Path, inputs: &[PathBuf]) -> Result<()> {
    inputs.iter().try_for_each(|input| refuse_overwrite(report, input))?;
    let extension = |path: &Path| Some(path.extension()?.to_str()?.to_lowercase());
    let is_programs = |own: String| {
        Language::from_extension(&own).is_some()
            || own != "html"
                && own != "zip"
                && inputs.iter().any(|input| extension(input).as_ref() == Some(&own))
    };
    let is_hand_out =
        || read(report).is_ok_and(|bytes| bytes.starts_with(Grader::HAND_OUT_HEADING.as_bytes()));
    if report.is_file() && extension(report).is_some_and(is_programs) && !is_hand_out() {
        let error = Diagnostic::error(format!(
            "{} looks like a program, and the report would overwrite it",
            report.display()
        ));
        return Err(error.help("the report's own name comes straight after its flag").into());
    }
    Ok(())
}

pub(crate) fn cannot(verb: &str, name: &str, error: &io::Error) -> Error {
    let reason = match error.kind() {
        io::ErrorKind::NotFound if verb == "write" => "its folder does not exist".into(),
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    };
    Diagnostic::error(format!("cannot {verb} {name}: {reason}")).into()
}
