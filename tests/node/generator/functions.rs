//! Functions, and calls that are sure to end.
//!
//! A function calls those before it. The recursive ones stand together, and may also call each
//! other, but only with a smaller `n`.

use super::{Generator, Type, Variable, braces};

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub result: Type,
    is_recursive: bool,
    /// Whether its last parameter may be left out.
    has_default: bool,
}

impl Generator {
    pub(super) fn plan_functions(&mut self, count: usize) {
        let first = self.rng.usize(..=count);
        let recursive = first..first + self.rng.usize(1..=2);
        for index in 0..count {
            let is_recursive = recursive.contains(&index);
            let counter = Variable { name: "n".into(), of: Type::Number, is_constant: true };
            let mut parameters = Vec::from_iter(is_recursive.then_some(counter));
            for name in [["a", "v1"], ["b", "v2"], ["c", "c"]].iter().take(self.count(0..=2, 0..=3))
            {
                let (name, of) = (self.pick(name).into(), self.any_type());
                parameters.push(Variable { name, of, is_constant: of == Type::Text });
            }
            let result = match self.rng.u8(..12) {
                0..2 => Type::Nothing,
                2 if !self.is_tiny => Type::Either,
                3..6 => Type::Number,
                _ => self.any_type(),
            };
            let has_default =
                parameters.last().is_some_and(|last| !last.is_constant) && self.one_in(4);
            let name = format!("f{index}");
            self.functions.push(Function { name, parameters, result, is_recursive, has_default });
        }
    }

    /// Its definition, and whether that is hoisted. Its locals have names that others use too.
    pub(super) fn function(&mut self, index: usize) -> (String, bool) {
        let Function { name, parameters, has_default, .. } = self.functions[index].clone();
        let names = self.names;
        (self.within, self.names, self.budget) = (Some(index), names.max(2), 0);
        let mut list: Vec<String> = parameters.iter().map(|each| each.name.clone()).collect();
        let (body, value) = self.scoped(|this| {
            for (at, parameter) in parameters.iter().enumerate() {
                if has_default && at + 1 == parameters.len() {
                    this.scope.retain(|hidden| hidden.name != parameter.name);
                    this.budget = this.rng.usize(..2);
                    list[at] += &format!(" = {}", this.value(parameter.of));
                }
                this.declare(&parameter.name, parameter.of, parameter.is_constant);
            }
            this.body(index)
        });
        (self.within, self.names, self.may_recurse) = (None, names, false);

        let list = list.join(", ");
        let last = value.iter().map(|value| format!("return {value};\n")).collect::<String>();
        let block = braces(&(body.clone() + &last));
        let export = if self.one_in(12) { "export " } else { "" };
        let keyword = self.pick(&["const", "const", "let", "var"]);
        let expression = match (self.rng.u8(..5), value) {
            (0 | 1, Some(value)) if body.is_empty() => format!("({list}) => {value}"),
            (0, _) => format!("({list}) => {block}"),
            (1, _) => format!("function ({list}) {block}"),
            _ => return (format!("{export}function {name}({list}) {block}\n"), true),
        };
        (format!("{export}{keyword} {name} = {expression};\n"), false)
    }

    /// The statements, and the value that is returned after them.
    fn body(&mut self, index: usize) -> (String, Option<String>) {
        let Function { result, is_recursive, .. } = self.functions[index];
        let mut body = String::new();
        if is_recursive {
            self.budget = self.count(0..=0, 0..=2);
            body += &format!("if (n <= 0) {}", self.return_statement(result));
            self.may_recurse = true;
        }
        if self.variable(Type::Number, true).is_none() {
            body += &self.declaration("let ", Type::Number, None);
        }
        for _ in 0..self.count(usize::from(result == Type::Nothing)..=1, 0..=3) {
            self.budget = self.count(0..=2, 1..=5);
            body += &self.statement();
        }
        self.budget = self.count(0..=2, 0..=4);
        if is_recursive {
            let partner = self.rng.choice(self.callable(|function| function.is_recursive)).unwrap();
            if self.functions[partner].result == result && self.one_in(2) {
                return (body, Some(self.call_of(partner)));
            }
            body += &self.use_of(partner);
        }
        (body, (result != Type::Nothing).then(|| self.value(result)))
    }

    pub(super) fn return_statement(&mut self, result: Type) -> String {
        match result {
            Type::Nothing => "return;\n".into(),
            _ => format!("return {};\n", self.value(result)),
        }
    }

    fn callable(&self, is_wanted: impl Fn(&Function) -> bool) -> Vec<usize> {
        let may_call = |index: usize| match self.within {
            Some(within)
                if self.functions[within].is_recursive && self.functions[index].is_recursive =>
            {
                self.may_recurse
            }
            Some(within) => index < within,
            None => true,
        };
        (0..self.functions.len())
            .filter(|&at| may_call(at) && is_wanted(&self.functions[at]))
            .collect()
    }

    pub(super) fn call(&mut self, result: Type) -> Option<String> {
        let index = self.rng.choice(self.callable(|function| function.result == result))?;
        Some(self.call_of(index))
    }

    fn call_of(&mut self, index: usize) -> String {
        let Function { name, mut parameters, is_recursive, has_default, .. } =
            self.functions[index].clone();
        if has_default && self.one_in(2) {
            parameters.pop();
        }
        let argument = |(at, parameter): (usize, &Variable)| match at {
            0 if is_recursive && self.may_recurse => "n - 1".into(),
            0 if is_recursive => self.rng.u8(1..4).to_string(),
            _ => self.value(parameter.of),
        };
        let arguments: Vec<String> = parameters.iter().enumerate().map(argument).collect();
        format!("⟨{name}({})⟩", arguments.join(", "))
    }

    /// A statement that calls a function, and lets its result be seen.
    pub(super) fn use_of(&mut self, index: usize) -> String {
        let call = self.call_of(index);
        match self.functions[index].result {
            Type::Nothing => format!("{call};\n"),
            Type::Text | Type::Either => format!("console.log({call});\n"),
            of => {
                let name = self.new_name();
                self.declare(&name, of, false);
                format!("let {name} = {call};\n")
            }
        }
    }
}
