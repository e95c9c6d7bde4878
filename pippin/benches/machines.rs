//! Each machine and stage on its own, for profiling: `cargo bench --bench machines`.

mod workloads;

use divan::counter::ItemsCount;
use divan::{Bencher, black_box};
use pippin_asm::{Diagnostics, Image, Program, Source, ibm650};
use pippin_compiler::{Mode, Options, Target, compile};
use pippin_vm::Console;
use pippin_vm::pippin::{LANES, Lanes, Row};

fn main() {
    divan::main();
}

fn compiled(text: &str, target: Target, mode: Mode) -> Program {
    compile(&Source::new(text), &Options::new(target, mode), &mut Diagnostics::default())
        .unwrap()
        .program
}

fn drum(text: &str) -> Program {
    let report = &mut Diagnostics::default();
    ibm650::assemble(&ibm650::read(&Source::new(text), report).unwrap(), None, report).unwrap()
}

/// Counts in steps.
fn run(bencher: Bencher, program: &Program) {
    let run = || {
        let mut console = Console::default();
        program.machine().run(&mut console, u64::MAX);
        console.steps
    };
    bencher.counter(ItemsCount::new(run())).bench(run);
}

#[divan::bench]
fn pippin(bencher: Bencher) {
    run(
        bencher,
        &compiled(
            "for (x = 0; x < 120; x++) for (y = 0; y < 120; y++) z = x - y",
            Target::Pippin,
            Mode::Repaired,
        ),
    );
}

#[divan::bench]
fn pseudo_code(bencher: Bencher) {
    run(bencher, &compiled(&workloads::counting_source(100_000), Target::Ibm650, Mode::Repaired));
}

#[divan::bench]
fn floating_orders(bencher: Bencher) {
    run(bencher, &drum(&workloads::floating_loop(20_000)));
}

#[divan::bench]
fn plain_650(bencher: Bencher) {
    run(bencher, &drum(&workloads::plain_loop(20_000)));
}

/// Counts in inputs.
#[divan::bench]
fn gcd_in_lanes(bencher: Bencher) {
    let Image::Pippin(image) = compiled(workloads::GCD, Target::Pippin, Mode::Repaired).image
    else {
        return;
    };
    let mut lanes = Lanes::new(&image, &[]).unwrap();
    bencher.counter(ItemsCount::new(1_usize << 16)).bench_local(|| {
        for first in (0..1 << 16).step_by(LANES) {
            let [w, x]: [Row; 2] =
                [8, 0].map(|shift| std::array::from_fn(|lane| ((first + lane) >> shift) as i8));
            lanes.run([(128, &w), (129, &x)], 4096);
            black_box(&lanes);
        }
    });
}

#[divan::bench(args = [Mode::Repaired, Mode::Optimised])]
fn compiling(mode: Mode) -> Program {
    compiled(black_box(workloads::GCD), Target::Pippin, mode)
}
