//! Diagnostics as a terminal shows them.

use ariadne::{Color, Config, Fmt, IndexType, Label, Report, ReportKind};
use pippin_asm::{Diagnostic, Severity, Span};
use pippin_workbench::Document;
use pippin_workbench::words::printable;

/// Of a huge line, this many bytes are shown on each side of where the trouble begins.
const WINDOW: usize = 100;

pub(super) fn diagnostic(diagnostic: &Diagnostic, document: Option<&Document>) -> String {
    let colour = match diagnostic.severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        Severity::Note => Color::Cyan,
    };
    let heading = format!("{}:", diagnostic.severity).fg(colour);
    let mut text = format!("{heading} {}\n", printable(&diagnostic.message));
    if let Some((span, document)) = diagnostic.span.zip(document) {
        text += &quotation(span, diagnostic.label.as_deref(), colour, document);
    }
    if let Some(help) = &diagnostic.help {
        text += &format!("  {} {}\n", "help:".fg(Color::Green), printable(help));
    }
    text
}

/// The span's first line, with the span marked.
fn quotation(span: Span, label: Option<&str>, colour: Color, document: &Document) -> String {
    let source = &document.source;
    let (line, column) = (source.line(span), source.column(span));
    let whole = source.line_span(line);
    let start =
        source.text().floor_char_boundary(span.start.saturating_sub(WINDOW)).max(whole.start);
    let end = source.text().ceil_char_boundary(span.start + WINDOW).min(whole.end);
    let cut = |is_cut: bool| if is_cut { "…" } else { "" };
    let (before, after) = (cut(start > whole.start), cut(end < whole.end));
    let shown = format!("{before}{}{after}", source.slice(Span::new(start, end)));
    let marked =
        span.start - start + before.len()..span.end.min(end).max(span.start) - start + before.len();

    let mark = Label::new(marked.clone()).with_color(colour).with_message(label.unwrap_or("here"));
    let config = Config::default().with_index_type(IndexType::Byte);
    let report =
        Report::build(ReportKind::Error, marked).with_config(config).with_label(mark).finish();
    let mut bytes = Vec::new();
    let _ = report.write(ariadne::Source::from(shown), &mut bytes);

    // Only the picture is ariadne's: it has seen a window, so it cannot know the place.
    let picture = String::from_utf8_lossy(&bytes);
    let rows: Vec<&str> = picture.lines().collect();
    let margin = " ".repeat(line.to_string().len() + 2);
    let place = format!("{margin}╭─ {}:{line}:{column}\n", printable(&document.name));
    let rows = rows.get(3..rows.len().saturating_sub(1)).unwrap_or_default();
    let row = |(index, row): (usize, &&str)| match index {
        0 => row.trim_end().replacen("1 │", &format!("{line} │"), 1) + "\n",
        _ => format!("{}{}\n", &margin[3..], row.trim_end()),
    };
    place + &rows.iter().enumerate().map(row).collect::<String>()
}
