//! Syntax to tree: printing. Each printed number has a caption, with the words around it.

use pippin_asm::{Blank, Caption, Span};

use super::facts::Part;
use super::resolver::Resolver;
use super::value::{self, Form, Kind, Kinds, Value};
use crate::problems::MeaningProblem as Problem;
use crate::rules;
use crate::tree::{Arithmetic, Expr, Place, Relation, Stmt, StmtKind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Printer {
    /// Blanks between the values, arrays in brackets, and a new line.
    Log,
    /// One value, and a new line.
    Alert,
    /// The values, and nothing else.
    Write,
}

impl Resolver<'_> {
    pub(super) fn print(&mut self, printer: Printer, values: Vec<Value>, span: Span) -> Value {
        self.facts.is_beyond_handout |= printer != Printer::Log;
        if let ([first, _, ..], Printer::Log) = (&values[..], printer) {
            self.refuse_placeholders(first);
        }
        let (statements, ()) = self.capture(|this| {
            let is_empty = values.is_empty();
            for (place, value) in values.into_iter().enumerate() {
                if place > 0 && printer == Printer::Log {
                    this.print_words(" ", span);
                }
                this.show(value, (printer != Printer::Log).then_some(","), span);
            }
            // In the handout's language, printing no numbers takes no code.
            if printer != Printer::Write && (!is_empty || this.facts.is_beyond_handout) {
                this.print_words("\n", span);
            }
        });
        match <[Stmt; 1]>::try_from(statements) {
            Ok([only]) => self.out.push(only),
            Err(none) if none.is_empty() => self.emit(StmtKind::Print(Vec::new()), span),
            Err(several) => self.emit(StmtKind::Rule(rules::PRINT, several), span),
        }
        Value::undefined(span)
    }

    /// Node.js would put the later values in place of `%d` and its kin.
    fn refuse_placeholders(&mut self, first: &Value) {
        let mut sources: Vec<Span> = value::texts(&first.kinds).collect();
        sources.extend(sources.clone().iter().flat_map(|text| &self.facts.texts[text].sources));
        let has_one = |part: &Part| {
            let is_one = |words: &str, at: usize| {
                words[at + 1..].starts_with(['s', 'd', 'i', 'f', 'j', 'o', 'O', 'c', '%'])
            };
            matches!(part, Part::Words(words) if words.match_indices('%').any(|(at, _)| is_one(words, at)))
        };
        if sources.iter().flat_map(|text| &self.facts.texts[text].parts).any(has_one) {
            self.report.add(first.span, Problem::Placeholder);
        }
    }

    /// Prints a value, by its tag if it has one. With no `separator`, an array is shown in brackets.
    fn show(&mut self, value: Value, separator: Option<&str>, span: Span) {
        let (forms, tag) = (value::forms(&value.kinds), value.split().0.cloned());
        let (Some(tag), Some((&last, others))) = (tag, forms.split_last()) else {
            return forms.into_iter().for_each(|only| self.show_as(only, &value, separator, span));
        };
        let end = self.label("printed");
        for &form in others {
            let is_it = Expr { span, ..tag.clone() }.compare(Relation::Equal, self.tag(form, span));
            self.when(is_it, span, |this| {
                this.show_as(form, &value, separator, span);
                this.emit(StmtKind::Goto(end), span);
            });
        }
        self.show_as(last, &value, separator, span);
        self.emit(StmtKind::Label(end), span);
    }

    fn show_as(&mut self, form: Form, whole: &Value, separator: Option<&str>, span: Span) {
        let kinds = whole.kinds.iter().copied().filter(|kind| kind.form() == form).collect();
        let value = Value { kinds, cells: whole.split().1.to_vec(), span: whole.span };
        match form {
            Form::Number => {
                let blank = if self.is_truth(&value.kinds, value.span) {
                    Blank::Truth
                } else {
                    Blank::Number
                };
                self.print_number(value.first(), blank, span);
            }
            Form::Undefined => self.print_words("undefined", span),
            Form::Array => self.show_array(&value, separator, span),
            Form::Text(text) => {
                let mut cells = value.cells.into_iter();
                for part in self.facts.texts[&text].parts.clone() {
                    match part {
                        Part::Words(words) => self.print_words(&words, span),
                        Part::Value(kinds, separator) => {
                            let cells: Vec<Expr> =
                                cells.by_ref().take(self.width(&kinds)).collect();
                            self.show(
                                Value { kinds, cells, span: value.span },
                                Some(&separator),
                                span,
                            );
                        }
                    }
                }
            }
        }
    }

    /// Whether to print a number as `true` or `false`.
    fn is_truth(&mut self, kinds: &Kinds, span: Span) -> bool {
        let may_be_truth = kinds.contains(&Kind::Boolean);
        if may_be_truth && kinds.len() > 1 {
            self.report.add(span, Problem::TruthOrNumber);
        }
        may_be_truth && kinds.len() == 1
    }

    fn show_array(&mut self, array: &Value, separator: Option<&str>, span: Span) {
        self.facts.is_beyond_handout = true;
        let elements = Value { kinds: self.elements(array), ..Value::unknown(array.span) };
        if value::arrays(&array.kinds).any(|site| self.facts.arrays[&site].is_unfilled) {
            self.report.add(array.span, Problem::Unfilled);
        }
        let blank = match (separator, self.is_truth(&elements.kinds, array.span)) {
            (Some(_), false) => Blank::Number,
            (Some(_), true) => Blank::Truth,
            (None, false) => Blank::Item,
            (None, true) => Blank::TruthItem,
        };
        let index = self.held(Expr::whole(0, span), span);
        let at = Expr::variable(index, span);
        let (length, element) = self.length_and_element(array, at.clone());
        self.repeat(at.clone().compare(Relation::Less, length), span, |this| {
            if let Some(separator) = separator.filter(|separator| !separator.is_empty()) {
                this.when(at, span, |this| this.print_words(separator, span));
            }
            this.print_number(element, blank, span);
            this.emit(StmtKind::Step { place: Place::Variable(index), op: Arithmetic::Add }, span);
        });
        if separator.is_none() {
            self.warn_of_answer(&elements, "as text, an element is shown in quotes");
            self.print_number(Expr::whole(0, span), Blank::List, span);
        }
    }

    /// The last number that is printed and its caption, if nothing else has been done since.
    fn last_printed(&mut self) -> Option<(&mut Expr, &mut Caption)> {
        let StmtKind::Print(printed) = &mut self.out.last_mut()?.kind else { return None };
        let (number, caption) = printed.last_mut()?;
        Some((number, &mut self.tree.captions[caption.as_ref()?.0]))
    }

    fn print_words(&mut self, words: &str, span: Span) {
        match self.last_printed() {
            _ if words.is_empty() => {}
            Some((_, Caption::Text(before, Blank::Unused, _))) => *before += words,
            Some((_, Caption::Text(_, _, after))) => *after += words,
            _ => self.add_printed(
                Expr::whole(0, span),
                Caption::Text(words.into(), Blank::Unused, String::new()),
                span,
            ),
        }
    }

    fn print_number(&mut self, number: Expr, blank: Blank, span: Span) {
        match self.last_printed() {
            Some((own, Caption::Text(_, unused @ Blank::Unused, _))) => {
                (*own, *unused) = (number, blank)
            }
            _ => self.add_printed(number, Caption::Text(String::new(), blank, String::new()), span),
        }
    }

    fn add_printed(&mut self, number: Expr, caption: Caption, span: Span) {
        let item = (number, Some(self.tree.caption(caption)));
        match self.out.last_mut() {
            Some(Stmt { kind: StmtKind::Print(printed), .. }) => printed.push(item),
            _ => self.emit(StmtKind::Print(vec![item]), span),
        }
    }
}
