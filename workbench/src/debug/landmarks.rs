//! Which statement each address belongs to, and where statements begin.

use pippin_asm::Span;

use crate::{LoadOptions, Loaded, load};

#[derive(Clone, Copy)]
struct Landmark {
    statement: usize,
    line: usize,
    /// Whether it is its statement's first instruction.
    is_head: bool,
}

/// By address. Only instructions that a statement asked for have one.
pub(super) struct Landmarks(Vec<Option<Landmark>>);

impl Landmarks {
    pub(super) fn new(loaded: &Loaded) -> Self {
        let (statements, program) = (loaded.statements(), &loaded.program);
        let mut marks =
            vec![None; program.code.iter().map(|placed| placed.address + 1).max().unwrap_or(0)];
        let mut begun = vec![false; statements.len()];
        for placed in program.code.iter().filter(|placed| {
            !placed.span.is_empty() && landing(loaded, placed.address) == placed.address
        }) {
            let covers =
                |outer: &Span| outer.start <= placed.span.start && placed.span.end <= outer.end;
            let Some(statement) = statements.iter().rposition(covers) else { continue };
            let line = loaded.document.source.line(statements[statement]);
            marks[placed.address] = Some(Landmark {
                statement,
                line,
                is_head: !std::mem::replace(&mut begun[statement], true),
            });
        }
        // An interpreter's jump cannot be seen as one step, so wherever one may land counts as a beginning.
        let mut landmarks = Self(marks);
        for (from, to) in loaded.target.descriptor().interpreted_jumps(program) {
            let is_entered =
                loaded.link_at(from).is_none() && landmarks.entered(Some(from), to).is_some();
            landmarks
                .0
                .get_mut(to)
                .into_iter()
                .flatten()
                .for_each(|mark| mark.is_head |= is_entered);
        }
        landmarks
    }

    fn at(&self, address: usize) -> Option<Landmark> {
        self.0.get(address).copied().flatten()
    }

    /// The line of the statement that begins at `to`, or begins there again, as a loop's test does.
    pub(super) fn entered(&self, jumped_from: Option<usize>, to: usize) -> Option<usize> {
        let mark = self.at(to)?;
        let is_new = |from: usize| {
            self.at(from).is_some_and(|left| to <= from || left.statement != mark.statement)
        };
        (mark.is_head || jumped_from.is_some_and(is_new)).then_some(mark.line)
    }

    /// The first line from this one on in which a statement with code begins.
    pub(super) fn line_with_code(&self, line: usize) -> Option<usize> {
        self.0.iter().flatten().map(|mark| mark.line).filter(|own| *own >= line).min()
    }
}

/// Where a machine stands when it comes to a label.
pub(super) fn labelled(loaded: &Loaded, name: &str) -> Option<usize> {
    let is_named =
        |label: &str| label.eq_ignore_ascii_case(name) || label.trim_start_matches('0') == name;
    let (_, address) = loaded.program.labels.iter().find(|(label, _)| is_named(label))?;
    Some(landing(loaded, *address))
}

/// The line of a label in the program as it runs on its own machine.
pub(super) fn written_label(loaded: &Loaded, name: &str) -> Option<usize> {
    let mut options = LoadOptions::default();
    options.reading = loaded.options.reading;
    let written = load(&loaded.document, &options).ok().filter(|own| own.compiled.is_none())?;
    written.line_at(labelled(&written, name)?)
}

/// Where a machine stands when it is sent to `address`. The pseudo-code's labels are never run.
pub(super) fn landing(loaded: &Loaded, address: usize) -> usize {
    loaded.target.descriptor().landing(&loaded.program, address)
}
