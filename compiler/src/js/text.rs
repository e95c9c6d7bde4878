//! Syntax to tree: text. Its words are known before the run, so only the values in it take cells.

use pippin_asm::Span;

use super::facts::{Part, Text};
use super::literal;
use super::resolver::Resolver;
use super::syntax::Node;
use super::value::{self, Form, Kind, Value};
use crate::limits::MAX_TEXT_PARTS;
use crate::problems::MeaningProblem as Problem;
use crate::tree::Expr;

impl<'a> Resolver<'a> {
    pub(super) fn literal_text(&mut self, span: Span) -> Value {
        let Some(words) = literal::words(self.source.slice(span)) else {
            return self.refuse(span, Problem::BadEscape);
        };
        self.define_text(
            Text { parts: vec![Part::Words(words)], size: 1, ..Text::default() },
            Vec::new(),
            span,
        )
    }

    /// Each part becomes text in its turn, before a later one can change an array that it shows.
    pub(super) fn template(&mut self, parts: &'a [Node], span: Span) -> Value {
        let mut values = Vec::new();
        for part in parts {
            let value = self.after(&mut values, |this| match this.value(part) {
                array if value::has(&array.kinds, Form::Array) => {
                    this.concatenate(vec![array], ",", part.span)
                }
                other => other,
            });
            values.push(value);
        }
        self.concatenate(values, ",", span)
    }

    /// These values as one text. An array's elements have the `separator` between them.
    pub(super) fn concatenate(&mut self, values: Vec<Value>, separator: &str, span: Span) -> Value {
        let (mut text, mut done) = (Text::default(), Vec::new());
        for mut value in values {
            if value::has(&value.kinds, Form::Array) {
                text.arrays.insert(value.span);
                if self.facts.copied.contains(&value.span) {
                    value = self.after(&mut done, |this| {
                        this.copy(&value, true, Span::new(value.span.start, value.span.start + 1))
                    });
                }
            }
            for source in value::texts(&value.kinds) {
                let inner = &self.facts.texts[&source];
                text.sources.extend(inner.sources.iter().chain([&source]));
                text.arrays.extend(&inner.arrays);
                text.size += inner.size;
            }
            text.size += 1;
            match value::forms(&value.kinds)[..] {
                [Form::Text(only)] => text.parts.extend_from_slice(&self.facts.texts[&only].parts),
                _ => text.parts.push(Part::Value(value.kinds.clone(), separator.into())),
            }
            value.cells.resize(self.width(&value.kinds), Expr::whole(0, span));
            done.push(value);
        }
        if text.sources.contains(&span)
            || text.size > MAX_TEXT_PARTS
            || self.facts.refused_texts.contains(&span)
        {
            self.facts.refused_texts.insert(span);
            self.report.add(span, Problem::GrowingText);
            return self.define_text(Text::default(), Vec::new(), span);
        }
        self.define_text(text, done.into_iter().flat_map(|value| value.cells).collect(), span)
    }

    fn define_text(&mut self, text: Text, cells: Vec<Expr>, span: Span) -> Value {
        self.facts.is_beyond_handout = true;
        let number =
            self.facts.texts.get(&span).map_or(self.facts.texts.len(), |earlier| earlier.number);
        self.facts.texts.insert(span, Text { number, width: cells.len(), ..text });
        Value { kinds: [Kind::Text(span)].into(), cells, span }
    }

    /// Notes that a value will not be printed at once.
    pub(super) fn keep_texts(&mut self, value: &Value) {
        for text in value::texts(&value.kinds) {
            self.facts.copied.extend(&self.facts.texts[&text].arrays);
        }
    }

    /// A text's words, with `…` for whatever is not known before the run.
    pub(super) fn words_of(&self, value: &Value) -> String {
        let [Form::Text(text)] = value::forms(&value.kinds)[..] else { return "…".into() };
        let words =
            |part: &Part| if let Part::Words(words) = part { words.clone() } else { "…".into() };
        self.facts.texts[&text].parts.iter().map(words).collect()
    }

    /// A text's words, if that is all that it has.
    pub(super) fn constant_words(&self, value: &Value) -> Option<String> {
        let [Form::Text(text)] = value::forms(&value.kinds)[..] else { return None };
        let is_constant =
            self.facts.texts[&text].parts.iter().all(|part| matches!(part, Part::Words(_)));
        is_constant.then(|| self.words_of(value))
    }
}
