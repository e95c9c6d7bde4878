//! The card of the handout's language.

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    entries(ROWS, |_| None)
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("let", "let x = 1", "Declares the variable `x` for use inside the braces around it."),
    ("var", "var x = 1", "Declares the variable `x` for use in the whole function, or the whole program."),
    ("const", "const n = 10", "Declares `n` with a value that cannot be changed."),
    ("if", "if (x < 0) { x = -x }", "Runs the statements in braces only if the test is true."),
    ("else", "if (x < y) { z = x } else { z = y }", "Runs the statements after it if the test of its `if` is false."),
    ("while", "while (x > 0) { x-- }", "Repeats the statements in braces for as long as the test is true."),
    ("do", "do { x-- } while (x > 0)", "Runs the statements in braces once, and then again for as long as the test is true."),
    ("for", "for (i = 0; i < n; i++) { s += i }", "Sets `i` once, then repeats the statements and `i++` for as long as the test is true."),
    ("break", "break", "Leaves the innermost loop or `switch` at once."),
    ("continue", "continue", "Skips the rest of this round of the innermost loop."),
    ("true", "found = true", "Is the value of a test that holds, which the machine keeps as 1."),
    ("false", "found = false", "Is the value of a test that fails, which the machine keeps as 0."),
    ("switch", "switch (x) { case 1: y = 5; break }", "Goes to the `case` whose value is `x`, and runs on from there until a `break`."),
    ("case", "case 1: y = 5; break", "Marks where its `switch` goes for this value."),
    ("default", "default: y = 0", "Marks where its `switch` goes if no `case` fits."),
    ("function", "function twice(x) { return x + x }", "Defines `twice`, so that `twice(3)` runs the statements in braces with `x` as 3."),
    ("return", "return x + x", "Ends the function, and gives this value to its caller."),
    ("new", "a = new Array(10)", "Makes an array."),
    ("Array", "a = new Array(10)", "Makes an array with the elements `a[0]` to `a[9]`."),
    ("length", "n = a.length", "Gives the number of elements in the array `a`."),
    ("push", "a.push(x)", "Adds `x` at the end of the array `a`."),
    ("pop", "x = a.pop()", "Takes the last element off the array `a`, and gives it."),
    ("read", "x = read()", "Gives the number on the next input card (not on PIPPIN)."),
    ("prompt", "x = Number(prompt(\"How many?\"))", "Asks for a number, and takes it from the next input card (not on PIPPIN)."),
    ("console.log", "console.log(\"x is\", x)", "Prints its values on one line (not on PIPPIN)."),
    ("Math.floor", "z = Math.floor(x / y)", "Rounds down to a whole number, so -3.5 becomes -4."),
    ("Math.trunc", "z = Math.trunc(x / y)", "Drops the fraction, so -3.5 becomes -3."),
    ("Math.round", "z = Math.round(x / y)", "Rounds to the nearest whole number, so 2.5 becomes 3."),
    ("Math.ceil", "z = Math.ceil(x / y)", "Rounds up to a whole number, so 2.1 becomes 3."),
    ("Math.pow", "z = Math.pow(x, y)", "Gives `x` to the power `y`, as `x ** y` does."),
    ("Math.abs", "z = Math.abs(x)", "Gives `x` without its minus sign."),
    ("Math.min", "z = Math.min(x, y)", "Gives the smallest of its values."),
    ("Math.max", "z = Math.max(x, y)", "Gives the largest of its values."),
    ("Math.sqrt", "z = Math.sqrt(x)", "Gives the square root of `x`, on a machine that keeps fractions."),
    ("Math.hypot", "z = Math.hypot(x, y)", "Gives the square root of `x * x + y * y`, on a machine that keeps fractions."),
];
