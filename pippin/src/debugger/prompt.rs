//! Where the debugger's commands come from: a person, with history and completion, or a pipe.

use std::io::{self, BufRead, IsTerminal, Read};

use pippin_asm::{Program, Source};
use pippin_workbench::MAX_FILE;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::session::COMMANDS;

pub(crate) struct Prompt(Option<Editor<Names, MemHistory>>);

/// The program's variables and labels.
struct Names(Vec<String>);

impl Prompt {
    pub(crate) fn new(program: &Program) -> Self {
        let config =
            Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = io::stdin()
            .is_terminal()
            .then(|| Editor::with_history(config, MemHistory::new()).ok())
            .flatten();
        let names = program
            .symbols
            .iter()
            .map(|symbol| &symbol.name)
            .chain(program.labels.iter().map(|(label, _)| label));
        editor
            .iter_mut()
            .for_each(|editor| editor.set_helper(Some(Names(names.clone().cloned().collect()))));
        Self(editor)
    }

    pub(crate) fn is_typed(&self) -> bool {
        self.0.is_some()
    }

    /// `None` at the end of the input.
    pub(crate) fn line(&mut self) -> Option<String> {
        let Some(editor) = &mut self.0 else {
            let mut line = Vec::new();
            io::stdin()
                .lock()
                .take(MAX_FILE)
                .read_until(b'\n', &mut line)
                .ok()
                .filter(|length| *length > 0)?;
            return Some(Source::new(&String::from_utf8_lossy(&line)).text().trim().into());
        };
        loop {
            match editor.readline("(pippin) ") {
                Err(ReadlineError::Interrupted) => {}
                line => return line.ok(),
            }
        }
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at].rfind(' ').map_or(0, |blank| blank + 1);
        let mut words = if start == 0 {
            COMMANDS.map(|(_, name, ..)| name.to_string()).into()
        } else {
            self.0.clone()
        };
        words.retain(|word| word.to_lowercase().starts_with(&line[start..at].to_lowercase()));
        Ok((start, words))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl Helper for Names {}
