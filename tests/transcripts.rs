//! Snapshots of listings and messages, each beside the input that caused it.
//!
//! A file in `transcripts/` holds cases. Each is a line `$ pippin ARGUMENTS`, and then its input.

use crate::harness::{files_in, pippin};

#[test]
fn transcripts() {
    for path in files_in("tests/transcripts") {
        let (text, mut transcript) = (std::fs::read_to_string(&path).unwrap(), String::new());
        for case in text.split("$ pippin ").skip(1) {
            let (arguments, input) = case.split_once('\n').unwrap();
            let ran = pippin(arguments, expand(input));
            let (stdout, stderr, code) = (ran.stdout, ran.stderr, ran.code);
            transcript += &format!("$ pippin {case}────\n{stderr}{stdout}[exit {code}]\n\n");
        }
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, transcript);
        });
    }
}

/// A line `65× NOP` stands for 65 lines, in which `№` is the line's count.
fn expand(input: &str) -> String {
    let line = |line: &str| match line
        .split_once("× ")
        .and_then(|(n, text)| Some((n.parse().ok()?, text)))
    {
        Some((times, text)) => {
            (0..times).map(|n: u32| text.replace('№', &n.to_string()) + "\n").collect()
        }
        None => format!("{line}\n"),
    };
    input.lines().map(line).collect()
}
