//! The save file of the PIPPIN applet: a header, 64 instructions and 8 variables, of 4 bytes each.

use pippin_vm::pippin::{Division, FIRST_VARIABLE, Instruction, MAX_INSTRUCTIONS, Op};

use super::disassemble::symbolic;
use super::{STANDARD_CELLS, bits};
use crate::problems::{FileProblem, Unwritable};
use crate::{Diagnostic, Image, Program};

const TOOL: &str = "the PIPPIN applet";
const HEADER: &[u8] = b"\0\x1AThis is a legal state file\0\x08CPUState";

/// The assembly text, if the bytes are such a file.
pub(crate) fn import(bytes: &[u8]) -> Option<Result<String, FileProblem>> {
    let (words, _) = bytes.strip_prefix(HEADER)?.as_chunks::<4>();
    if words.len() < MAX_INSTRUCTIONS + STANDARD_CELLS.len() {
        let cause = format!("it has {} bytes of the 326", bytes.len());
        return Some(Err(FileProblem::Damaged { tool: TOOL, cause }));
    }
    let (code, variables) = words.split_at(MAX_INSTRUCTIONS);
    let used = code.iter().rposition(|word| word[2] != Op::Nop as u8).map_or(0, |last| last + 1);
    let mut text = String::new();
    for (index, &[_, _, code, operand]) in code[..used].iter().enumerate() {
        let line = Instruction::decode([code, operand])
            .map_or(bits([code, operand]), |i| symbolic(i).to_string());
        text += &format!("{} {line}\n", 2 * index);
    }
    for (name, word) in STANDARD_CELLS.iter().zip(variables).filter(|(_, word)| word[3] != 0) {
        text += &format!("{name}: {}\n", word[3] as i8);
    }
    Some(Ok(text))
}

/// The program as the applet saves it.
pub fn print_applet(program: &Program) -> Result<Vec<u8>, Diagnostic> {
    let lacks = |what: &str| Diagnostic::from(Unwritable { tool: TOOL, what: what.into() });
    let Image::Pippin(image) = &program.image else { return Err(lacks("other machine")) };
    let end = FIRST_VARIABLE + STANDARD_CELLS.len();
    if let Some(symbol) = program.symbols.iter().find(|symbol| symbol.cells().end > end) {
        return Err(lacks(&format!(
            "cell for `{}`: its variables are W to Z and T1 to T4",
            symbol.name
        )));
    }
    if image.division == Division::Floor {
        return Err(lacks("way to say that DIV rounds down"));
    }
    let code = image.memory[..FIRST_VARIABLE].chunks(2).map(|pair| [0, 0, pair[0], pair[1]]);
    let variables =
        image.memory[FIRST_VARIABLE..end].iter().map(|&byte| i32::from(byte as i8).to_be_bytes());
    Ok(HEADER.iter().copied().chain(code.chain(variables).flatten()).collect())
}
