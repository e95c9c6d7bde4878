//! Runs the commands that the README and the manual show, and compares what they print.
//!
//! The `console` blocks of a page run in order in one shell, in a folder that holds the examples.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::harness::{files_in, pippin, pippin_in, root};

fn pages() -> impl Iterator<Item = (std::path::PathBuf, String)> {
    let docs = files_in("docs").into_iter().filter(|path| path.extension().unwrap() == "md");
    docs.chain(["README.md", "ARCHITECTURE.md"].map(|name| root().join(name))).map(|path| {
        let text = std::fs::read_to_string(&path).unwrap();
        (path, text)
    })
}

#[test]
fn every_command_shown_prints_what_is_shown() {
    // That page needs a class's downloads, so it has a test of its own.
    let pages = pages().filter(|(path, _)| !path.ends_with("teaching.md"));
    let commands_run: usize =
        pages.map(|(path, _)| follow(&path, tempfile::tempdir().unwrap().path())).sum();
    assert!(commands_run > 30);
}

/// Runs a page's commands in a folder, and tells how many there were.
pub fn follow(path: &Path, folder: &Path) -> usize {
    let page = std::fs::read_to_string(path).unwrap();
    let bin = Path::new(env!("CARGO_BIN_EXE_pippin")).parent().unwrap();
    let search_path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    let mut commands_run = 0;
    let shown: String =
        page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let mut script = String::from("exec 2>&1\n");
    for command in shown.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let echo = shlex::try_quote(&format!("$ {command}")).unwrap().into_owned();
        script +=
            &format!("printf '%s\\n' {echo}\n{}\n", command.replace("cargo run -q --", "pippin"));
        commands_run += 1;
    }
    assert_eq!(pippin_in(folder, "examples examples", "").code, 0);
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script])
        .current_dir(folder)
        .env("PATH", &search_path)
        .env("COLUMNS", "100")
        .env("NO_COLOR", "1");
    let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    assert!(printed == shown, "{} should show\n{printed}", path.display());
    commands_run
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        for link in page.split("](").skip(1).map(|rest| rest.split(['#', ')']).next().unwrap()) {
            assert!(path.with_file_name(link).exists(), "{} links to {link}", path.display());
        }
    }
}

#[test]
fn every_commands_help_ends_with_an_example() {
    let help = pippin("--help", "").stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    for name in
        listed.map(|line| line.split_whitespace().next().unwrap()).filter(|name| *name != "help")
    {
        let help = pippin(&format!("{name} --help"), "").stdout;
        assert!(help.lines().last().unwrap().contains(&format!("pippin {name}")), "{help}");
        assert!(
            pippin("manual", "")
                .stdout
                .contains(&format!(".SH \"PIPPIN {}\"", name.to_uppercase()))
        );
        assert!(pippin("completions bash", "").stdout.contains(&format!("pippin,{name})")));
    }
}

#[test]
fn writing_the_examples_loses_no_work() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sort.js"), "mine").unwrap();
    assert_eq!(pippin_in(folder.path(), "examples .", "").code, 2);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}
