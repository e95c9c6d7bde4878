//! The `pippin` command against its peers and its targets, in one run: `cargo bench --bench ratios`.
//!
//! `docs/speed.md` names the environment variables that lead to the peers.
#![allow(clippy::disallowed_methods, clippy::print_stdout, unreachable_pub)]

mod timing;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::path::{Path, PathBuf};

use timing::{Bench, PIPPIN, Timed};

/// A comparison, or the name of the variable that it lacks.
type Comparison = Result<(Timed, Timed), &'static str>;

fn main() {
    let bench = Bench::new();
    bench.write("gcd.js", workloads::GCD);
    let answers = workloads::gcd_answers();
    let endless = answers[0].replace("STO X", "NOP");
    for index in 0..2000 {
        let answer = if index % 10 == 0 { &endless } else { &answers[index % 100] };
        bench.write(&format!("2000/{index}.pip"), answer);
        if index < 200 {
            bench.write(&format!("200/{index}.pip"), answer);
            bench.write(&format!("100/{}.pip", index % 100), &answers[index % 100]);
        }
    }
    let mechanical = bench.once(PIPPIN, "compile gcd.js").output;
    for (index, answer) in workloads::harder_gcd_answers(&mechanical).iter().enumerate() {
        bench.write(&format!("harder/{index}.pip"), answer);
    }
    println!("{:44} {:>9} {:>9} {:>8}  target", "against a peer", "pippin", "peer", "ratio");
    compare("100 GCD answers on 65,536 pairs", 20.0, baseline(&bench, "100"));
    compare("100 longer GCD answers", 20.0, baseline(&bench, "harder"));
    compare("50 million pseudo-code instructions", 5.0, pseudo_code(&bench));
    compare(
        "10 million floating orders",
        500.0,
        on_simh(&bench, workloads::floating_loop, 2_000_000, 100),
    );
    compare(
        "40 million plain 650 instructions",
        10.0,
        on_simh(&bench, workloads::plain_loop, 5_000_000, 4),
    );
    alone(&bench);
}

fn compare(name: &str, target: f64, comparison: Comparison) {
    match comparison {
        Ok((own, peer)) => {
            println!(
                "{name:44} {:>7.3} s {:>7.3} s {:>7.1}×  {target}×",
                own.seconds,
                peer.seconds,
                peer.seconds / own.seconds
            );
        }
        Err(variable) => println!("{name:44} not measured: {variable} is not set"),
    }
}

/// A relative path starts from the workspace.
fn given(variable: &'static str) -> Result<PathBuf, &'static str> {
    std::env::var_os(variable)
        .map(|path| Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path))
        .ok_or(variable)
}

fn own<'a>(arguments: &'a str, expected: &'a str) -> (&'a Path, &'a str, &'a str) {
    (PIPPIN.as_ref(), arguments, expected)
}

fn baseline(bench: &Bench, class: &str) -> Comparison {
    let peer = given("PIPPIN_BASELINE")?;
    let hex = |index| {
        let bits = bench.once(PIPPIN, &format!("asm {class}/{index}.pip --format binary")).output;
        bits.split_whitespace()
            .map(|byte| format!("{:02x}", u8::from_str_radix(byte, 2).unwrap()))
            .collect::<String>()
            + "\n"
    };
    bench.write("stdin", (0..100).map(hex).collect::<String>());
    let check = format!("check gcd.js {class} --outputs W");
    Ok(bench.race([own(&check, "100 correct"), (&peer, "", "")]).into())
}

fn pseudo_code(bench: &Bench) -> Comparison {
    let (peer, deck) = (
        given("PIPPIN_PSEUDO_PEER")?,
        given("PIPPIN_REFERENCE_DATA")?.join("corpus/pseudo/bench-loop.dat"),
    );
    bench.write("input.txt", std::fs::read(deck).unwrap());
    let [own, peer] = bench.race([own("run input.txt", "33851625"), (&peer, "", "")]);
    assert!(std::fs::read_to_string(bench.path("result.dat")).unwrap().contains("33851625"));
    Ok((own, peer))
}

/// SIMH runs a `share` of the rounds, and its time is scaled up without the time it takes to start.
fn on_simh(bench: &Bench, program: fn(u64) -> String, rounds: u64, share: u64) -> Comparison {
    let (simh, resident) =
        (given("PIPPIN_SIMH")?, given("PIPPIN_REFERENCE_DATA")?.join("ibm650/resident-1954.tsv"));
    bench.write("resident.650", std::fs::read(resident).unwrap());
    for (script, rounds) in [("idle.ini", 1), ("busy.ini", rounds / share)] {
        bench.write("loop.650", program(rounds));
        bench.write(
            script,
            bench
                .once(PIPPIN, "asm loop.650 --format simh --resident resident.650 --show 1000")
                .output,
        );
    }
    bench.write("loop.650", program(rounds));
    let done = "0000000000+";
    let [own, idle, busy] = bench.race([
        own("run loop.650 --show 1000", "1000 +0000000000"),
        (&simh, "idle.ini", done),
        (&simh, "busy.ini", done),
    ]);
    Ok((own, Timed { seconds: (busy.seconds - idle.seconds) * share as f64, ..busy }))
}

fn alone(bench: &Bench) {
    bench.write("median.js", workloads::MEDIAN);
    bench.write("median.pip", bench.once(PIPPIN, "compile median.js -O").output);
    let sums = |count| "x = x + 1\n".repeat(count);
    bench.write("90.js", sums(90));
    bench.write("900.js", sums(900));
    let timings = bench.race([
        own("run gcd.js --set W=48 --set X=18", "W = 6"),
        own("check gcd.js 100/2.pip --outputs W", "1 correct"),
        own("check median.js median.pip", "1 correct"),
        own("check gcd.js 200 --outputs W", "180 correct, 20 wrong"),
        own("check gcd.js 2000 --outputs W", "1800 correct, 200 wrong"),
        own("run 90.js --target ibm650", "x = 90"),
        own("run 900.js --target ibm650", "x = 900"),
    ]);
    let rows = [
        ("running GCD, as a whole process", "5 ms"),
        ("one GCD answer on 65,536 pairs", "50 ms"),
        ("a median of three on 16.7 million inputs", "2,000 ms"),
        ("a class of 200, a tenth of them endless", "5,000 ms, 200 MB"),
        ("a class of 2,000", "ten times the row above"),
        ("a program of 90 statements", ""),
        ("a program of 900 statements", "ten times the row above"),
    ];
    println!("\n{:44} {:>12} {:>9}  target", "alone", "time", "memory");
    for ((name, target), timed) in rows.into_iter().zip(timings) {
        println!(
            "{name:44} {:>9.1} ms {:>6.1} MB  {target}",
            1000.0 * timed.seconds,
            timed.megabytes
        );
    }

    bench.write("largest.js", "m = w; if (x > m) m = x; if (y > m) m = y; if (z > m) m = z;");
    bench.write("largest.pip", bench.once(PIPPIN, "compile largest.js -O").output);
    let timed =
        bench.once(PIPPIN, "check largest.js largest.pip --outputs m --max-inputs 4294967296");
    assert!(timed.output.contains("on all 4,294,967,296 inputs"), "{}", timed.output);
    let name = "the largest of four on 4.3 billion inputs";
    println!("{name:44} {:>10.1} s {:>6.1} MB  60 s, 200 MB", timed.seconds, timed.megabytes);
}
