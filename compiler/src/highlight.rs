//! Colours for an editor, in any language.

use pippin_asm::{Language, Source, Span, TokenKind};

/// The coloured pieces of a text, which may be broken or half typed.
///
/// They are in order, and none overlaps another or crosses a line end.
pub fn highlight(source: &Source, language: Language) -> Vec<(Span, TokenKind)> {
    match language {
        Language::Js => crate::js::highlight(source),
        _ => pippin_asm::highlight(source, language),
    }
}
