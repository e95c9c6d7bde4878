//! Random FORTRAN programs, on every machine that takes them and on gfortran.

use fastrand::Rng;
use serde_json::Value;

use crate::harness::{json, numbers};

/// Few enough operations on small enough numbers that whole results stay within four digits.
/// With `decimals`, all values are positive and nothing is subtracted, so that errors stay small.
fn program(random: &mut Rng, decimals: bool) -> String {
    let operand = |random: &mut Rng| match random.u8(..6) {
        0 if decimals => format!("{}.{}", random.u8(..3), random.u8(1..100)),
        0 | 1 => format!("{}.", random.u8(1..4)),
        2 => "A(I,J)".into(),
        3 => "B(J)".into(),
        _ => random.choice(["I", "J", "X"]).unwrap().into(),
    };
    let expr = |random: &mut Rng| {
        let [a, b, c] = [(); 3].map(|()| operand(random));
        let sign = if decimals { "/" } else { "-" };
        [
            format!("{a} {sign} {b} * {c}"),
            format!("({a} + {b}) {sign} {c}"),
            format!("{a} + {b} ** 2"),
            format!("{a} ** J + {c}"),
        ][random.usize(..4)]
        .clone()
    };
    let [first, second, third] = [(); 3].map(|()| expr(random));
    let lines = [
        "      DIMENSION A(3,2), B(2)".into(),
        format!("      X = {}", random.u8(1..6)),
        "      S = 0".into(),
        "      DO 10 J = 1, 2\n      B(J) = X + J\n      DO 10 I = 1, 3\n   10 A(I,J) = I * J"
            .into(),
        format!(
            "      DO 60 I = 1, {}, {}\n      DO 60 J = 1, 2",
            random.u8(1..4),
            random.u8(1..3)
        ),
        format!(
            "      IF (I * J - X) {}, {}, 20",
            random.choice([30, 40, 60]).unwrap(),
            random.choice([20, 50]).unwrap()
        ),
        "   20 GO TO (30, 40, 50), I".into(),
        format!(
            "   30 S = S + {first}\n   40 S = S + {second}\n   50 PRINT *, {third}\n   60 CONTINUE"
        ),
        "      PRINT *, S, I, A\n      END\n".into(),
    ];
    lines.join("\n")
}

#[test]
fn whole_number_programs_agree_on_every_machine() {
    let mut random = Rng::with_seed(1967);
    for _ in 0..40 {
        let program = program(&mut random, false);
        let run = |way| json(&format!("run - --target {way}"), &program);
        let own = run("fortran");
        assert_eq!(own["status"], "halted", "{program}{own}");
        for other in ["ibm650", "ibm650 -O", "ibm650-float", "ibm650-float -O"].map(run) {
            assert_eq!(
                (numbers(&other["output"]), &other["variables"]),
                (numbers(&own["output"]), &own["variables"]),
                "{program}"
            );
        }
    }
}

#[test]
#[ignore = "needs gfortran"]
fn programs_agree_with_gfortran() {
    let (mut random, folder) = (Rng::with_seed(1957), tempfile::tempdir().unwrap());
    for count in 0..30 {
        let program = program(&mut random, count % 3 > 0);
        std::fs::write(
            folder.path().join("a.f"),
            format!("      IMPLICIT REAL (A-Z)\n{}", program.replace("50), I", "50), INT(I)")),
        )
        .unwrap();
        let output =
            |call: &mut std::process::Command| call.current_dir(folder.path()).output().unwrap();
        let built =
            output(std::process::Command::new("gfortran").args(["-std=legacy", "-w", "a.f"]));
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        let printed = String::from_utf8(
            output(&mut std::process::Command::new(folder.path().join("a.out"))).stdout,
        )
        .unwrap();
        let expected: Vec<f64> =
            printed.split_whitespace().map(|number| number.parse().unwrap()).collect();
        // Each of some twenty roundings may be off by half a unit in the last digit.
        for (target, tolerance) in [("fortran", 2e-3), ("ibm650-float", 2e-6)] {
            let run = json(&format!("run - --target {target}"), &program);
            let got: Vec<f64> =
                run["output"].as_array().unwrap().iter().filter_map(Value::as_f64).collect();
            let agree =
                expected.iter().zip(&got).all(|(a, b)| (a - b).abs() <= tolerance * a.abs());
            assert!(agree && expected.len() == got.len(), "{program}{expected:?}\n{got:?}");
        }
    }
}

#[test]
fn homework_in_fortran_is_checked_like_any_other() {
    let answer = std::fs::read_to_string(crate::harness::root().join("examples/gcd.f")).unwrap();
    let check = |answer: String| {
        json(
            "check examples/gcd.js - --target fortran --inputs W=1..30,X=1..30 --outputs W",
            answer,
        )["submissions"][0]
            .take()
    };
    assert_eq!(check(format!("      W = 48\n      X = 18\n{answer}"))["verdict"], "correct");
    assert_eq!(
        check(answer.replace("20, 40, 30", "20, 20, 30"))["counterexample"]["fault"]["kind"],
        "never-halts"
    );
}

#[test]
fn a_planted_check_is_told_from_a_real_fault_in_the_same_statement() {
    let whole = ["pippin", "ibm650", "ibm650-float"];
    for (statement, targets, message) in [
        ("DO 1 I = 1, M / 2, K", &whole[..], "the DO loop's step is 0"),
        ("DO 1 I = 1, 2, K / M", &whole, "the DO loop's step is 0"),
        ("DO 1 I = 1, 2, M / K", &whole, "4 cannot be divided by zero"),
        ("DO 1 I = K ** (-1), 2, M", &whole[1..], "1 cannot be divided by zero"),
        ("GO TO (1, 1), M", &whole, "the index 4 is out of bounds"),
        ("GO TO (1, 1), M / K", &whole, "4 cannot be divided by zero"),
        ("Y = 2 ** (M / 8.)", &whole[2..], "the exponent is not a whole number"),
        ("DO 1 I = 1, 2 ** (M / 8.)", &whole[2..], "the exponent is not a whole number"),
        ("DIMENSION A(2,2)\nY = 2 ** A(M,1)", &whole[1..], "the index 4 is out of bounds"),
    ] {
        for way in targets.iter().flat_map(|target| [target.to_string(), format!("{target} -O")]) {
            let run = json(
                &format!("run - --from fortran --set K=0 --set M=4 --target {way}"),
                format!("{statement}\n1 L = K + M\nEND"),
            );
            assert!(run["fault"].to_string().contains(message), "{statement} on {way}: {run}");
        }
    }
}
