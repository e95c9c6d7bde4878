//! Packs an assignment as a Gradescope autograder.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use pippin_asm::Diagnostic;
use pippin_grader::Assignment;
use pippin_workbench::Result;
use zip::write::SimpleFileOptions;

use crate::files;

/// Gradescope's default host is Ubuntu 22.04, which has glibc 2.35.
const NEWEST_GLIBC: u32 = 35;

const SETUP: &str = r#"#!/usr/bin/env bash
set -eu
chmod +x "${AUTOGRADER:-/autograder}/source/pippin"
"#;

const RUN: &str = r#"#!/usr/bin/env bash
cd "${AUTOGRADER:-/autograder}/submission" || exit
results=../results/results.json
rm -f "$results"
RAYON_NUM_THREADS=2 ../source/pippin check ../source/assignment.toml . --gradescope "$results"
if [ ! -f "$results" ]; then
    echo '{"score": 0, "output": "No program was found in the submission."}' > "$results"
fi
"#;

/// The bytes of the zip.
pub(crate) fn pack(assignment: &Assignment, binary: Option<&Path>) -> Result<Vec<u8>> {
    let Some(text) = assignment.self_contained() else {
        let error = Diagnostic::error("`--bundle` needs an assignment file");
        return Err(error.help("write one, as `gcd.toml`").into());
    };
    let binary = read_binary(binary)?;
    let entries = [
        ("setup.sh", SETUP.as_bytes(), 0o755),
        ("run_autograder", RUN.as_bytes(), 0o755),
        ("assignment.toml", text.as_bytes(), 0o644),
        ("pippin", &binary[..], 0o755),
    ];
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes, mode) in entries {
            zip.start_file(
                name,
                SimpleFileOptions::default().unix_permissions(mode).compression_level(Some(1)),
            )?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    write().map_err(|error| Diagnostic::error(format!("cannot make the zip: {error}")).into())
}

fn read_binary(given: Option<&Path>) -> Result<Vec<u8>> {
    let path =
        given.map(PathBuf::from).or_else(|| std::env::current_exe().ok()).unwrap_or_default();
    let bytes = std::fs::read(&path)
        .map_err(|error| files::cannot("read", &files::display_name(&path), &error))?;
    let Some(unfit) = unfitness(&bytes) else { return Ok(bytes) };
    let name = given.map_or("this pippin".into(), files::display_name);
    let error =
        Diagnostic::error(format!("{name} would not run on Gradescope's Ubuntu 22.04: {unfit}"));
    Err(error
        .help(
            "on x86-64 Linux, run `rustup target add x86_64-unknown-linux-musl` and `cargo build --release \
             --target x86_64-unknown-linux-musl`, and give the result with `--binary PATH`",
        )
        .into())
}

fn unfitness(binary: &[u8]) -> Option<String> {
    if !binary.starts_with(b"\x7FELF\x02") || binary.get(18..20) != Some(&[0x3E, 0]) {
        return Some("it is not a program for x86-64 Linux".into());
    }
    let version = |window: &[u8]| {
        str::from_utf8(window.strip_prefix(b"\0GLIBC_2.")?).ok()?.parse::<u32>().ok()
    };
    let newest =
        binary.windows(11).filter_map(version).max().filter(|minor| *minor > NEWEST_GLIBC)?;
    Some(format!("it needs glibc 2.{newest}, and that has 2.{NEWEST_GLIBC}"))
}
