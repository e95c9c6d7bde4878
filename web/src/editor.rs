//! What an editor needs: the colour of each word, and the instructions of the language.

use pippin_asm::{Span, TokenKind};
use serde::Serialize;

use crate::messages::Refusal;
use crate::program::Program;

/// A longer program is coloured only this far.
const MAX_TOKENS: usize = 20_000;

#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
pub(crate) struct Colours {
    language: &'static str,
    tokens: Vec<Token>,
}

/// Its line and column count from 1, and its length is in characters, as in a message.
#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
struct Token {
    line: usize,
    column: usize,
    length: usize,
    #[cfg_attr(
        feature = "types",
        ts(type = r#""comment" | "keyword" | "number" | "name" | "label" | "operator""#)
    )]
    kind: &'static str,
}

pub(crate) fn colours(program: &Program) -> Result<Colours, Refusal> {
    let document = program.document_or_blank()?;
    let source = &document.source;
    let width = |span| source.slice(span).chars().count();
    // Each column is counted on from the token before, so a long line takes no longer than a short one.
    let (mut last_line, mut last_start, mut column) = (0, 0, 1);
    let token = |(span, kind): (Span, TokenKind)| {
        let line = source.line(span);
        column = if line == last_line {
            column + width(Span::new(last_start, span.start))
        } else {
            source.column(span)
        };
        (last_line, last_start) = (line, span.start);
        let kind = match kind {
            TokenKind::Comment => "comment",
            TokenKind::Keyword => "keyword",
            TokenKind::Number => "number",
            TokenKind::Label => "label",
            TokenKind::Name => "name",
            _ => "operator",
        };
        Token { line, column, length: width(span), kind }
    };
    let tokens = pippin_compiler::highlight(source, document.language).into_iter().take(MAX_TOKENS);
    Ok(Colours { language: document.language_name(), tokens: tokens.map(token).collect() })
}

#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
pub(crate) struct Card {
    /// What the language is called.
    kind: &'static str,
    entries: Vec<CardEntry>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "types", derive(ts_rs::TS))]
struct CardEntry {
    word: &'static str,
    form: &'static str,
    meaning: &'static str,
    code: Option<String>,
}

pub(crate) fn card(program: &Program) -> Result<Card, Refusal> {
    let document = program.document_or_blank()?;
    let entry = |pippin_workbench::CardEntry { word, form, meaning, code, .. }| CardEntry {
        word,
        form,
        meaning,
        code,
    };
    Ok(Card { kind: document.kind(), entries: document.card().into_iter().map(entry).collect() })
}
