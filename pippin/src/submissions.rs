//! Finds a class's files on the disk.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use pippin_asm::{Diagnostic, Language};
use pippin_grader::{Class, Download};
use pippin_workbench::Result;

use crate::files;

/// `teachers_files` are passed over when they turn up in a folder.
pub(crate) fn gather(
    paths: &[PathBuf],
    language: Option<Language>,
    teachers_files: &[PathBuf],
) -> Result<Class> {
    let teachers_files: Vec<PathBuf> =
        teachers_files.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
    let is_zip = |path: &PathBuf| Download::is_zip(&files::display_name(path));
    let mut download = Download::new(language);
    for path in paths {
        let (name, before) = (files::display_name(path), download.member_count());
        let cannot_read = |error| files::cannot("read", &name, &error);
        if *path == *"-" {
            download.add_stream("-", std::io::stdin().lock())?;
        } else if fs::metadata(path).map_err(cannot_read)?.is_dir() {
            add_folder(&mut download, path, &teachers_files)?;
        } else if is_zip(path) {
            // Two zips may hold files of the same name.
            let folder =
                if paths.iter().filter(|path| is_zip(path)).count() > 1 { &*name } else { "" };
            download.add_class_zip(&name, folder, File::open(path).map_err(cannot_read)?)?;
        } else {
            download.add_file(&name, File::open(path).map_err(cannot_read))?;
        }
        if !download.has_files_from(before) {
            return Err(Diagnostic::error(format!("there are no submissions in {name}")).into());
        }
    }
    let mut class = download.into_class();
    class.is_one_answer = matches!(paths, [path] if !path.is_dir() && !is_zip(path));
    Ok(class)
}

fn add_folder(download: &mut Download, folder: &Path, teachers_files: &[PathBuf]) -> Result<()> {
    let name = files::display_name(folder);
    let mut entries: Vec<_> = match fs::read_dir(folder) {
        Ok(entries) => entries.flatten().collect(),
        Err(error) => {
            return download
                .add_file(&name, Err::<File, _>(files::cannot("read", "the folder", &error)));
        }
    };
    download.add_folder(&name);
    entries.retain(|entry| !Download::is_litter(&entry.file_name().to_string_lossy()));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let name = files::display_name(&path);
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            add_folder(download, &path, teachers_files)?;
        } else if !path.is_file() {
            download.add_file(
                &name,
                Err::<File, _>(Diagnostic::error("this is not an ordinary file").into()),
            )?;
        } else if !fs::canonicalize(&path).is_ok_and(|path| teachers_files.contains(&path)) {
            download.add_file(
                &name,
                File::open(&path).map_err(|error| files::cannot("read", &name, &error)),
            )?;
        }
    }
    Ok(())
}
