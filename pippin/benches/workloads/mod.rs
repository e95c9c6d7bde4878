//! The programs that the benchmarks run.
#![allow(dead_code, unreachable_pub, reason = "each benchmark uses some of these")]

pub const GCD: &str = "while (X != 0) { Z = W % X; W = X; X = Z }";

pub const MEDIAN: &str = "if (X < Y) { if (Y < Z) W = Y; else if (X < Z) W = Z; else W = X }
else if (X < Z) W = X; else if (Y < Z) W = Z; else W = Y";

/// A hundred right answers to [`GCD`], no two with the same instructions in the same order.
pub fn gcd_answers() -> Vec<String> {
    let tests = [
        "LOD X; JMZ end",
        "CPZ X; NOT; JMZ end",
        "LOD #0; STO T1; LOD X; SUB T1; STO T1; CPZ T1; NOT; JMZ end",
        "CPZ X; JMZ go; JMP end; go: NOP",
        "LOD X; AND #1; JMZ end",
    ];
    let remainders = [
        "LOD X; STO T2; LOD W; STO T1; DIV T2; MUL T2; STO T2; LOD T1; SUB T2",
        "LOD W; DIV X; MUL X; STO T1; LOD W; SUB T1",
        "LOD W; DIV X; MUL X; SUB W; MUL #-1",
        "LOD W; DIV X; STO T3; LOD X; MUL T3; STO T3; LOD W; SUB T3",
        "LOD W; DIV X; MUL X; SUB W; STO T1; LOD #0; SUB T1",
    ];
    let swaps = [
        "STO Z; LOD X; STO W; LOD Z; STO X; JMP top",
        "STO Z; LOD X; STO W; LOD Z; STO X; JMZ end; JMP top",
        "STO T4; LOD X; STO Y; LOD T4; STO X; LOD Y; STO W; JMP top",
        "STO Y; STO Z; LOD X; STO W; LOD #0; ADD Y; STO X; JMP top",
    ];
    let answer = |n: usize| {
        format!("top: {}; {}; {}; end: HLT", tests[n % 5], remainders[n / 5 % 5], swaps[n / 25])
            .replace("; ", "\n")
    };
    (0..100).map(answer).collect()
}

/// A hundred harder answers. Half are the `mechanical` listing, and each multiplies and divides by its own number.
pub fn harder_gcd_answers(mechanical: &str) -> Vec<String> {
    let short = "top: LOD X; JMZ end; LOD W; DIV X; MUL X; STO T1; LOD W; SUB T1; STO Z; \
                 LOD X; STO W; LOD Z; STO X; JMP top; end: HLT"
        .replace("; ", "\n");
    let answer = |n: usize| {
        let (before, after) = [mechanical, &short][n % 2].rsplit_once("LOD Z").unwrap();
        format!("{before}LOD #{n}\nSTO Y\nDIV Y\nMUL Z{after}")
    };
    (1..=100).map(answer).collect()
}

/// The pseudo-code runs five instructions each round.
pub fn counting_source(rounds: u64) -> String {
    format!("for (i = 0; i < {rounds}; i++) sum = (sum + i) - sum")
}

/// Orders 05, 06, 07, 09 and 13 in a loop. There are five orders to a round.
pub fn floating_loop(rounds: u64) -> String {
    let rounds = pippin_vm::ibm650::Word::from_number((rounds as i64).into()).unwrap();
    format!(
        "0029 +65 0500 0439
0500 -05 1002 1003\n0501 -00 1004 0000
0502 -07 1004 1003\n0503 -00 1005 0000
0504 -09 1005 1002\n0505 -00 1006 0000
0506 -06 1000 1001\n0507 -00 1000 0000
0508 -13 1000 0500\n0509 +01 0000 0000
1000 {rounds}\n1001 +5010000000\n1002 +5031415927\n1003 +4927182818\n"
    )
}

/// Eight plain instructions to a round.
pub fn plain_loop(rounds: u64) -> String {
    format!(
        "0500 +60 1002 0501\n0501 +19 1003 0502\n0502 +30 0003 0503\n0503 +20 1004 0504
0504 +65 1000 0505\n0505 +16 1001 0506\n0506 +20 1000 0507\n0507 +45 0500 0508\n0508 +01 0000 0000
1000 +{rounds:010}\n1001 +0000000001\n1002 +0000314159\n1003 +0000271828\n"
    )
}
