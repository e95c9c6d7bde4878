//! `pippin examples`, `completions` and `manual`: what comes with the program.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use pippin_asm::Diagnostic;
use pippin_web::examples;
use pippin_workbench::Result;
use serde_json::json;

use super::Cli;
use crate::exit::Exit;
use crate::{files, terminal};

#[derive(Args)]
pub(super) struct ExamplesArgs {
    /// Write them all into this folder
    folder: Option<PathBuf>,
}

pub(super) fn examples(args: &ExamplesArgs, as_json: bool) -> Result<Exit> {
    let all = examples::all();
    if let Some(folder) = &args.folder {
        let is_changed = |example: &&examples::Example| {
            std::fs::read(folder.join(&example.path))
                .is_ok_and(|old| old != example.text.as_bytes())
        };
        if let Some(changed) = all.iter().find(is_changed) {
            let error = Diagnostic::error(format!(
                "{} exists, and differs from the example",
                folder.join(&changed.path).display()
            ));
            return Err(error.help("nothing was written: choose another folder").into());
        }
        for example in &all {
            let path = folder.join(&example.path);
            let made = std::fs::create_dir_all(path.parent().unwrap_or(folder));
            made.map_err(|error| files::cannot("write", &files::display_name(&path), &error))?;
            files::write(&path, example.text.as_bytes())?;
        }
    }
    let mut listed: Vec<_> =
        all.iter().filter(|example| example.is_program() || example.is_assignment()).collect();
    listed.sort_by_key(|example| example.is_assignment());
    if as_json {
        let listed: Vec<_> = listed
            .iter()
            .map(|example| json!({"file": example.path, "summary": example.summary()}))
            .collect();
        terminal::print_json(&json!({"status": "ok", "examples": listed}));
    } else if let Some(folder) = &args.folder {
        terminal::print(format!("wrote {} files into {}\n", all.len(), folder.display()));
    } else {
        terminal::print(
            listed
                .iter()
                .map(|example| format!("{:19}  {}\n", example.path, example.summary()))
                .collect::<String>(),
        );
        terminal::print("\n`pippin examples FOLDER` writes them out.\n");
    }
    Ok(Exit::Success)
}

pub(super) fn completions(shell: Shell, as_json: bool) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pippin", &mut script);
    show(&script, as_json)
}

/// One page, with a section for each command.
pub(super) fn manual(as_json: bool) -> Result<Exit> {
    let (mut command, mut page) = (Cli::command(), Vec::new());
    command.build();
    let mut render = || {
        clap_mangen::Man::new(command.clone()).render(&mut page)?;
        for inner in command.get_subcommands().filter(|inner| inner.get_name() != "help") {
            let (man, mut section) = (clap_mangen::Man::new(inner.clone()), Vec::new());
            man.render_synopsis_section(&mut section)?;
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
            page.extend(
                format!(".SH \"PIPPIN {}\"\n{section}", inner.get_name().to_uppercase()).bytes(),
            );
        }
        Ok(())
    };
    render().map_err(|error| files::cannot("write", "the page", &error))?;
    show(&page, as_json)
}

fn show(text: &[u8], as_json: bool) -> Result<Exit> {
    match as_json {
        true => {
            terminal::print_json(&json!({"status": "ok", "text": String::from_utf8_lossy(text)}))
        }
        false => terminal::print_bytes(text),
    }
    Ok(Exit::Success)
}
