//! Gathers submissions from files, folders and zips. What cannot be read still gets its row.

use std::fs::{self, File};
use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pippin_asm::{Diagnostic, Language};

use super::students;
use crate::document::Document;
use crate::failure::{Failure, Result};
use crate::files;

const ROSTER: &str = "submission_metadata.yml";
const MAX_FILES: usize = 10_000;
/// The bytes of text kept in all. It bounds what a hostile zip can unpack to.
const MAX_TEXT: usize = 64 << 20;
/// A single answer may be this large, which leaves room for everybody else's.
const MAX_ANSWER: usize = 256 << 10;
/// A student's own zip inside the class's is opened, but none inside that.
const MAX_ZIP_DEPTH: usize = 2;

pub(crate) struct Submission {
    pub(crate) name: String,
    pub(crate) file: String,
    pub(crate) id: Option<String>,
    pub(crate) late: bool,
    /// It only shows that a student exists, and gets a row only if they have no other.
    pub(super) is_trace: bool,
    pub(crate) document: Result<Arc<Document>>,
}

impl Submission {
    pub(crate) fn new(file: &str, document: Result<Arc<Document>>) -> Self {
        Self {
            name: String::new(),
            file: file.into(),
            id: None,
            late: false,
            is_trace: false,
            document,
        }
    }

    pub(super) fn student(&self) -> (String, Option<String>) {
        (self.name.clone(), self.id.clone())
    }
}

struct Gatherer<'a> {
    found: Vec<Submission>,
    folders: Vec<String>,
    /// The text of Gradescope's list of who made which submission.
    roster: String,
    text: usize,
    language: Option<Language>,
    teachers_files: &'a [PathBuf],
}

/// `teachers_files` are passed over when they turn up in a folder.
pub(crate) fn gather(
    paths: &[PathBuf],
    language: Option<Language>,
    teachers_files: &[PathBuf],
) -> Result<Vec<Submission>> {
    let teachers_files: Vec<PathBuf> =
        teachers_files.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
    let mut gatherer = Gatherer {
        found: Vec::new(),
        folders: Vec::new(),
        roster: String::new(),
        text: 0,
        language,
        teachers_files: &teachers_files,
    };
    for path in paths {
        let before = gatherer.found.len();
        if *path == *"-" {
            gatherer.take("-", files::read(path), 0)?;
        } else if fs::metadata(path)
            .map_err(|error| files::cannot("read", &files::display_name(path), &error))?
            .is_dir()
        {
            gatherer.folder(path)?;
        } else {
            gatherer.file(path, true)?;
        }
        if gatherer.found.len() == before {
            return Err(Diagnostic::error(format!(
                "there are no submissions in {}",
                path.display()
            ))
            .into());
        }
    }
    students::name(&mut gatherer.found, &gatherer.folders, &gatherer.roster);
    Ok(gatherer.found)
}

/// What operating systems and editors leave lying about.
fn is_litter(path: &str) -> bool {
    let is_hidden = |part: &str| part.starts_with(['.', '~']) && ![".", ".."].contains(&part);
    path.split('/')
        .any(|part| is_hidden(part) || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&part))
}

fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

impl Gatherer<'_> {
    fn folder(&mut self, folder: &Path) -> Result<()> {
        let mut entries: Vec<_> = match fs::read_dir(folder) {
            Ok(entries) => entries.flatten().collect(),
            Err(error) => {
                return self.refuse(
                    &files::display_name(folder),
                    files::cannot("read", "the folder", &error),
                );
            }
        };
        entries.sort_by_key(fs::DirEntry::file_name);
        self.trace(&format!("{}/", files::display_name(folder).trim_end_matches('/')));
        for entry in entries.iter().filter(|entry| !is_litter(&entry.file_name().to_string_lossy()))
        {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.folder(&path)?;
            } else if path.is_file() && path.ends_with(ROSTER) {
                File::open(&path).into_iter().for_each(|file| self.read_roster(file));
            } else if !path.is_file() {
                self.refuse(
                    &files::display_name(&path),
                    Diagnostic::error("this is not an ordinary file").into(),
                )?;
            } else if !fs::canonicalize(&path).is_ok_and(|path| self.teachers_files.contains(&path))
            {
                self.file(&path, false)?;
            }
        }
        Ok(())
    }

    /// A zip that was `named` on the command line is the teacher's, so its damage stops the check.
    fn file(&mut self, path: &Path, named: bool) -> Result<()> {
        let name = files::display_name(path);
        match File::open(path).ok().filter(|_| is_zip(&name)).map(zip::ZipArchive::new) {
            Some(Ok(archive)) => self.zip(archive, if named { "" } else { &name }, 1),
            Some(Err(error)) if named => Err(damaged(&name, &error)),
            _ => self.take(&name, files::read(path), 0),
        }
    }

    fn zip(
        &mut self,
        mut archive: zip::ZipArchive<impl Read + Seek>,
        prefix: &str,
        depth: usize,
    ) -> Result<()> {
        let (before, slash) = (self.found.len(), if prefix.is_empty() { "" } else { "/" });
        if archive.len() > MAX_FILES / 100 && !prefix.is_empty() && depth > 1 {
            return self.refuse(
                prefix,
                Diagnostic::error(format!("this zip holds {} files", archive.len())).into(),
            );
        }
        let mut entries: Vec<(String, usize)> = (0..archive.len())
            .filter_map(|index| {
                Some((archive.name_for_index(index)?.ok()?.replace('\\', "/"), index))
            })
            .collect();
        entries.sort();
        for (name, index) in entries {
            if name.ends_with('/') || is_litter(&name) {
                self.trace(&format!("{prefix}{slash}{name}"));
                continue;
            } else if name.ends_with(ROSTER) {
                archive.by_index(index).into_iter().for_each(|entry| self.read_roster(entry));
                continue;
            }
            let base = name.rsplit('/').next().unwrap_or_default();
            let entry = archive.by_index(index).map_err(|error| damaged(base, &error));
            self.take(
                &format!("{prefix}{slash}{name}"),
                entry.and_then(|entry| files::read_limited(entry, base)),
                depth,
            )?;
        }
        match self.found.len() == before && !prefix.is_empty() {
            true => self.refuse(prefix, Diagnostic::error("this zip is empty").into()),
            false => Ok(()),
        }
    }

    /// `depth` is the number of zips that the file lies in.
    fn take(&mut self, path: &str, bytes: Result<Vec<u8>>, depth: usize) -> Result<()> {
        let bytes = match bytes {
            Ok(bytes) => bytes,
            Err(failure) => return self.refuse(path, failure),
        };

        if is_zip(path) && depth < MAX_ZIP_DEPTH {
            return match zip::ZipArchive::new(Cursor::new(bytes)) {
                Ok(archive) => self.zip(archive, path, depth + 1),
                Err(error) => self.refuse(path, damaged("this zip", &error)),
            };
        }
        // A file from a zip is replayed by the student, who has it under its own name.
        let name = if depth > 0 { students::own_file_name(path) } else { path };
        let document = Document::from_bytes(name, &bytes, self.language).and_then(|document| {
            let size = document.source.text().len();
            if size > MAX_ANSWER || self.text + size > MAX_TEXT {
                let limits = format!(
                    "{} kB for an answer, and {} MB for a class",
                    MAX_ANSWER >> 10,
                    MAX_TEXT >> 20
                );
                return Err(Diagnostic::error(format!(
                    "{name} is too large: the limits are {limits}"
                ))
                .into());
            }
            self.text += size;
            Ok(document)
        });
        self.push(Submission::new(path, document))
    }

    /// It holds every earlier result too, so it can be far larger than any answer.
    fn read_roster(&mut self, file: impl Read) {
        let mut bytes = Vec::new();
        // Without it, the students go by their folders.
        let _ = file.take(MAX_TEXT as u64).read_to_end(&mut bytes);
        self.roster = String::from_utf8_lossy(&bytes).into();
    }

    /// Notes a student's folder, which may prove to hold nothing but litter.
    fn trace(&mut self, path: &str) {
        if path.ends_with('/')
            && !path.rsplit('/').nth(1).is_some_and(is_litter)
            && self.folders.len() < MAX_FILES
        {
            self.folders.push(path.into());
        }
        if students::is_a_students(path)
            && !path.contains("__MACOSX")
            && self.found.len() < MAX_FILES / 2
        {
            let error = Diagnostic::error("there is nothing here but hidden files");
            self.found
                .push(Submission { is_trace: true, ..Submission::new(path, Err(error.into())) });
        }
    }

    fn refuse(&mut self, path: &str, failure: Failure) -> Result<()> {
        self.push(Submission::new(path, Err(failure)))
    }

    fn push(&mut self, submission: Submission) -> Result<()> {
        self.found.push(submission);
        if self.found.len() > MAX_FILES {
            let error =
                Diagnostic::error(format!("there are more than {MAX_FILES} files to check"));
            return Err(error
                .help("check that this is the right folder or zip, or check it in parts")
                .into());
        }
        Ok(())
    }
}

fn damaged(name: &str, error: &zip::result::ZipError) -> Failure {
    Diagnostic::error(format!("cannot unpack {name}: {error}")).into()
}
