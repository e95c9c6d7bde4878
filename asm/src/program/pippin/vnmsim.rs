//! The files of vnmsim, a relative of PIPPIN whose jumps name lines, counted from 0.

use std::collections::BTreeSet;

use pippin_vm::pippin::{Division, FIRST_VARIABLE, Instruction, Op};
use serde_json::{Map, Value, json};

use super::STANDARD_CELLS;
use super::disassemble::{own_names, starting_values};
use crate::problems::{FileProblem, Unwritable};
use crate::{Diagnostic, Image, Program};

const TOOL: &str = "vnmsim";

/// A program's lines, and its variables' starting values.
type Saved<'a> = (Vec<&'a str>, Vec<(String, String)>);

/// The assembly text, if this is a `.json` or a `.vnsp` file of vnmsim's.
pub(crate) fn import(text: &str) -> Option<Result<String, FileProblem>> {
    let damaged = |cause: String| FileProblem::Damaged { tool: TOOL, cause };
    let text = text.trim_start();
    if text.starts_with("VN_SIMULATOR_PROJ") {
        return Some(
            project(text).map(assembly).ok_or_else(|| damaged("CMD or VAL is missing".into())),
        );
    }
    // A block of source may begin with a brace too, but not with a quotation mark after it.
    if !text.strip_prefix('{')?.trim_start().starts_with('"') {
        return None;
    }
    Some(match serde_json::from_str::<Value>(text) {
        Ok(file) => state(&file).map(assembly).ok_or_else(|| damaged("`code` is missing".into())),
        Err(error) => Err(damaged(error.to_string())),
    })
}

fn state(file: &Value) -> Option<Saved<'_>> {
    let variables =
        file["variables"].as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let value = |(name, value): (&String, &Value)| {
        (name.clone(), value.as_str().map_or(value.to_string(), String::from))
    };
    Some((file["code"].as_str()?.lines().collect(), variables.map(value).collect()))
}

fn project(text: &str) -> Option<Saved<'_>> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let section = |name| {
        Some(lines.get(lines.iter().rposition(|line| *line == name)? + 2)?.split_terminator(','))
    };
    let mut code: Vec<&str> = section("CMD")?.collect();
    while code.pop_if(|line| ["NOP", ""].contains(&line.trim())).is_some() {}
    let named = ["X", "Y", "Z", "W"].map(String::from).into_iter().zip(section("VAL")?);
    let numbered =
        (1..).map(|number| format!("T{number}")).zip(section("VAR").into_iter().flatten());
    Some((code, named.chain(numbered).map(|(name, value)| (name, value.into())).collect()))
}

/// Each line stays where it was. A jump's line number becomes a label.
fn assembly((lines, variables): Saved) -> String {
    fn jump(line: &str) -> Option<(&str, usize)> {
        let (mnemonic, target) = line.split("//").next()?.trim().split_once(char::is_whitespace)?;
        let jumps = super::line::mnemonic(mnemonic)?.jumps();
        Some((mnemonic, target.trim().parse().ok().filter(|_| jumps)?))
    }
    let targets: BTreeSet<usize> = lines.iter().filter_map(|line| Some(jump(line)?.1)).collect();
    let mut text = String::new();
    for (number, line) in lines.iter().enumerate() {
        let label =
            if targets.contains(&number) { format!("line{number}: ") } else { String::new() };
        let line = jump(line)
            .map_or(line.to_string(), |(mnemonic, target)| format!("{mnemonic} line{target}"));
        text += &format!("{label}{line}\n");
    }
    text.extend(targets.range(lines.len()..).map(|number| format!("line{number}:\n")));
    let given = variables.iter().filter(|(_, value)| !["0", ""].contains(&value.trim()));
    text.extend(given.map(|(name, value)| format!("{name}: {value}\n")));
    text
}

/// The program as vnmsim's JSON. The cells after T4 are T5, T6 and so on.
pub fn print_vnmsim(program: &Program) -> Result<String, Diagnostic> {
    let lacks = |what: &str| Diagnostic::from(Unwritable { tool: TOOL, what: what.into() });
    let Image::Pippin(image) = &program.image else { return Err(lacks("other machine")) };
    if image.division == Division::Floor {
        return Err(lacks("way to say that DIV rounds down"));
    }
    let cell = |address: usize| {
        let index = address.checked_sub(FIRST_VARIABLE)?;
        Some(
            STANDARD_CELLS
                .get(index)
                .map_or_else(|| format!("T{}", index - 3), |name| name.to_string()),
        )
    };
    let mut lines = Vec::new();
    for (Instruction { op, immediate, operand }, placed) in
        image.decoded().into_iter().zip(&program.code)
    {
        lines.push(match op {
            Op::And | Op::Not | Op::Cpz | Op::Cpl => {
                return Err(lacks(&op.to_string()).at(placed.span));
            }
            Op::Nop | Op::Hlt => op.to_string(),
            Op::Jmp | Op::Jmz => format!("{op} {}", operand / 2),
            _ if immediate => format!("{op} #{}", operand as i8),
            _ => {
                let no_cell = || lacks("way to use the program's own bytes").at(placed.span);
                format!("{op} {}", cell(operand.into()).ok_or_else(no_cell)?)
            }
        });
    }
    lines.extend(
        own_names(program)
            .filter_map(|s| Some(format!("// @variable {} {}", s.name, cell(s.address)?))),
    );
    // Today's vnmsim ignores the numbers of the T cells and counts them from 0, so none is left out.
    let last = program.symbols.iter().map(|symbol| symbol.address);
    let last = last.chain(starting_values(image).map(|(at, _)| at.into())).fold(135, usize::max);
    let mut variables = Map::from_iter([("T0".into(), 0.into())]);
    variables.extend(
        (FIRST_VARIABLE..=last).filter_map(|at| Some((cell(at)?, (image.memory[at] as i8).into()))),
    );
    let temporaries = last - 131;
    let file = json!({
        "status": 0, "step": 0, "acc": 0, "pc": {"val": 0, "step": 1}, "line": "NOP",
        "alu": {"e1": "", "e2": "", "op": ""}, "ir": {"cmd": "", "loc": ""},
        "focus": {"el": "", "cell": -1, "var": ""}, "title": "", "created": "", "codeLine": 0,
        "variables": variables, "tVarCount": temporaries, "code": lines.join("\n"),
    });
    Ok(format!("{file}\n"))
}
