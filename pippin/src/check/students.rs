//! Finds each student's name in the path that a course system gave the file.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use pippin_asm::Diagnostic;
use regex_lite::{Captures, Regex};

use super::layout::{Layout, base, shared_start};
use super::submissions::Submission;

/// Moodle, Gradescope, Blackboard and Canvas. Each matches one part of a path.
static SYSTEMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let patterns = [
        r"^(?<name>.+?)_(?<id>\d+)_assignsubmission_(file|onlinetext)_?(?<file>.*)$",
        r"^(?<name>submission_(?<id>\d+))$",
        r"^(?<titled>.+_.+?)_attempt_[\d-]+((?<receipt>\.txt)|_(?<file>.+))$",
        r"^(?<name>.+?)(?<late>_LATE|_late)?_(?<id>\d\d+)_(\d\d+_(?<file>.+)|(link|text)\.html)$",
    ];
    patterns.into_iter().flat_map(Regex::new).collect()
});

fn recognise(path: &str) -> Option<Captures<'_>> {
    SYSTEMS.iter().find_map(|system| path.split(['/', '\\']).find_map(|part| system.captures(part)))
}

pub(super) fn is_a_students(path: &str) -> bool {
    recognise(path).is_some()
}

/// The file's name as the student saved it.
pub(super) fn own_file_name(path: &str) -> &str {
    let base = base(path);
    recognise(base).and_then(|found| found.name("file")).map_or(base, |file| file.as_str())
}

/// Names each submission, and adds one for each student who has only an empty folder.
pub(super) fn name(submissions: &mut Vec<Submission>, folders: &[String], roster: &str) {
    let paths: Vec<String> =
        submissions.iter().map(|submission| submission.file.replace('\\', "/")).collect();
    let layout = Layout::new(&paths);
    // Blackboard joins the assignment's title and the user's name with a `_`, and both may hold others.
    let titled = paths.iter().filter_map(|path| Some(recognise(path)?.name("titled")?.as_str()));
    let title = shared_start(titled, '_');
    let roster = submitters(roster);
    for (submission, path) in submissions.iter_mut().zip(&paths) {
        let Some(found) = recognise(path) else {
            submission.name = layout.owner(path);
            continue;
        };
        let user = found.name("titled").map(|titled| &titled.as_str()[title..]);
        let user = user
            .map(|user| if title == 0 { user.rsplit('_').next().unwrap_or(user) } else { user });
        let name = user.unwrap_or_else(|| &found["name"]);
        submission.name = roster.get(name).cloned().unwrap_or(name.into());
        submission.id = user.or(found.name("id").map(|id| id.as_str())).map(String::from);
        submission.late = found.name("late").is_some();
        if found.name("receipt").is_some() {
            let error = Diagnostic::error("this is Blackboard's receipt, and no file came with it");
            submission.document = Err(error
                .help("an answer that was typed into the site is in it: save that as a file")
                .into());
            submission.is_trace = true;
        }
    }
    let has_system = paths.iter().any(|path| is_a_students(path));
    for (folder, name) in folders
        .iter()
        .filter(|_| !has_system)
        .filter_map(|folder| Some((folder, layout.folder(&folder.replace('\\', "/"))?)))
    {
        let error = Diagnostic::error("there is no file in this folder");
        submissions.push(Submission {
            name,
            is_trace: true,
            ..Submission::new(folder, Err(error.into()))
        });
    }
    let mut has_row: HashSet<_> =
        submissions.iter().filter(|own| !own.is_trace).map(Submission::student).collect();
    submissions.retain(|submission| !submission.is_trace || has_row.insert(submission.student()));
}

/// The names that Gradescope's `submission_metadata.yml` lists under each submission's folder.
fn submitters(roster: &str) -> HashMap<&str, String> {
    let (mut names, mut folder, mut in_list) = (HashMap::<_, String>::new(), "", false);
    for line in roster.lines() {
        if !line.starts_with(' ') {
            folder = line.trim_end_matches(':');
        } else if line.starts_with("  :") {
            in_list = line.trim() == ":submitters:";
        } else if let Some((_, name)) = line.split_once(":name:").filter(|_| in_list) {
            let name = unquoted(name.trim());
            names.entry(folder).and_modify(|all| *all += &format!(", {name}")).or_insert(name);
        }
    }
    names
}

fn unquoted(yaml: &str) -> String {
    match yaml.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'"),
        None => serde_json::from_str(&yaml.replace("\\x", "\\u00")).unwrap_or_else(|_| yaml.into()),
    }
}
