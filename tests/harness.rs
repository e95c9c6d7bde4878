//! Runs the built command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into()
}

pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pippin"));
    command.current_dir(root()).env("NO_COLOR", "1").env("COLUMNS", "100");
    command
}

/// `arguments` are split as a shell would split them.
pub fn pippin(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    pippin_in(&root(), arguments, input)
}

pub fn pippin_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut command = command();
    command.current_dir(folder).args(shlex::split(arguments).unwrap());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let code = output.status.code().expect("killed by a signal");
    assert!(code <= 2, "`pippin {arguments}` crashed: {}", text(&output.stderr));
    Ran { code, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// The standard output of the last of several commands in a pipe, each of which must succeed.
pub fn pipe(stages: &[&str], input: &str) -> String {
    stages.iter().fold(input.into(), |input: String, stage| {
        let ran = pippin(stage, &input);
        assert_eq!(ran.code, 0, "`pippin {stage}` on\n{input}\n{}{}", ran.stdout, ran.stderr);
        ran.stdout
    })
}

pub fn json(arguments: &str, input: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&pippin(&format!("{arguments} --json"), input).stdout).unwrap()
}

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// The files directly in a folder of the project.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap();
    let mut files: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// The instructions of a PIPPIN listing, with each jump's label replaced by its byte address.
pub fn instructions(listing: &str) -> Vec<String> {
    let lines = listing.lines().map(|line| line.split(';').next().unwrap().trim());
    let lines: Vec<_> =
        lines.filter(|l| !l.is_empty()).map(|l| l.split_once(':').unwrap_or(("", l))).collect();
    let resolve = |(_, instruction): &(&str, &str)| match instruction.trim().split_once(' ') {
        Some((jump @ ("JMP" | "JMZ"), to)) => {
            format!("{jump} {}", 2 * lines.iter().position(|(label, _)| *label == to).unwrap())
        }
        _ => instruction.trim().into(),
    };
    lines.iter().map(resolve).collect()
}

/// A JSON list of numbers, as people write one.
pub fn numbers(list: &Value) -> String {
    list.as_array().unwrap().iter().map(Value::to_string).collect::<Vec<_>>().join(" ")
}

pub fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
