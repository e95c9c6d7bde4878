//! Long programs get the right result. Each has a shape that a careless pass takes ages over.

use pippin_asm::{Diagnostic, Diagnostics, Language, Program, Source};
use pippin_compiler::{Mode, Options, Target, compile};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn compiled(text: &str, options: &Options) -> Result<Program, Diagnostic> {
    let mut report = Diagnostics::default();
    let compiled = compile(&Source::new(text), options, &mut report);
    compiled.map(|compiled| compiled.program).ok_or_else(|| report.finish().remove(0))
}

fn optimised(text: &str, language: Language) -> Vec<String> {
    let mut options = Options::new(Target::Pippin, Mode::Optimised);
    options.language = language;
    compiled(text, &options).unwrap().code.into_iter().map(|placed| placed.text).collect()
}

#[test]
fn a_loop_that_passes_a_value_along_a_thousand_variables_fits_no_target() {
    let zeros = lines(1001, |n| format!("p{n} = 0"));
    let copies = lines(1000, |n| format!("if (go) p{n} = p{}", n + 1));
    let text = format!("{zeros} while (go) {{\n{copies} p1000++ }}");
    for &target in Target::ALL {
        for mode in [Mode::Repaired, Mode::Optimised] {
            let error = compiled(&text, &Options::new(target, mode)).unwrap_err();
            assert_eq!(error.help.unwrap(), "no other target has room for it: make it smaller");
        }
    }
}

#[test]
fn long_chains_of_dead_code_leave_nothing() {
    let stores = lines(2000, |_| "x = x + y".into());
    let tests = lines(1000, |_| "if (x) x = y".into());
    let nest = lines(200, |_| "if (y)".into()) + "x++\n";
    for dead in [stores, tests, nest] {
        assert_eq!(optimised(&(dead + "x = 7"), Language::Js), ["LOD #7", "STO X", "HLT"]);
    }
}

#[test]
fn loops_that_never_begin_leave_nothing() {
    let in_a_row = lines(800, |_| "while (x) y++".into());
    let nested = lines(200, |_| "while (x)".into()) + "y++";
    for loops in [in_a_row, nested] {
        assert_eq!(optimised(&format!("x = 0\n{loops}"), Language::Js), ["LOD #0", "STO X", "HLT"]);
    }
}

#[test]
fn a_long_chain_of_backward_jumps_leaves_nothing() {
    let chain = lines(2000, |n| format!("{} GO TO {}", n + 2, n + 1));
    let text = format!("GO TO 2001\n1 X = 7\nGO TO 9000\n{chain}9000 STOP\nEND\n");
    assert_eq!(optimised(&text, Language::Fortran), ["LOD #7", "STO X", "HLT"]);
}

#[test]
fn an_endless_loop_keeps_its_counter() {
    assert_eq!(optimised("while (true) x++", Language::Js)[..3], ["LOD X", "ADD #1", "STO X"]);
}
