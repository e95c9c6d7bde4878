//! Takes any bytes through every reader, and runs whatever is accepted. The fuzzer shares this.

use pippin_asm::{Diagnostics, Language, Program, Source, decode, fortran, ibm650, pippin, pseudo};
use pippin_compiler::{Mode, Options, Target, compile, lower_deck};
use pippin_vm::{Console, Watchdog};

/// Returns how many readers accepted the bytes.
pub fn exercise(bytes: &[u8]) -> usize {
    let Ok((source, _)) = decode(bytes) else { return 0 };
    Language::detect(&source);
    let deck = |report: &mut _| {
        pseudo::assemble(&pseudo::read(&source, Default::default(), report)?, report)
    };
    let mut accepted = vec![
        attempt(&source, |report| {
            let listing = pippin::read(&source, report)?;
            pippin::assemble(&listing, report)
                .inspect(|program| pippin::lint(&listing, program, report))
        }),
        attempt(&source, deck),
        attempt(&source, |report| fortran::assemble(&fortran::read(&source, report)?, report)),
        attempt(&source, |report| {
            Some(lower_deck(&deck(report)?, &Options::default(), report)?.program)
        }),
    ];
    accepted.extend(on_the_drum(&source));
    for &target in Target::ALL {
        for (language, mode) in [
            (Language::Js, Mode::Repaired),
            (Language::Js, Mode::Optimised),
            (Language::Fortran, Mode::Optimised),
        ] {
            let mut options = Options::new(target, mode);
            options.language = language;
            accepted
                .push(attempt(&source, |report| Some(compile(&source, &options, report)?.program)));
        }
    }
    accepted.into_iter().filter(|accepted| *accepted).count()
}

/// Whether the text is accepted as a listing or a deck, and as SOAP.
pub fn on_the_drum(source: &Source) -> [bool; 2] {
    ibm650::read_cards(source, &mut Diagnostics::default());
    let origin = source.text().len() as u16 % 2 * 100;
    [
        attempt(source, |report| ibm650::assemble(&ibm650::read(source, report)?, None, report)),
        attempt(source, |report| {
            ibm650::assemble(&ibm650::soap::read(source, origin, None, report)?, None, report)
        }),
    ]
}

/// A refusal must come with an error, and every message must point into the text.
fn attempt(source: &Source, read: impl FnOnce(&mut Diagnostics) -> Option<Program>) -> bool {
    let mut report = Diagnostics::default();
    let program = read(&mut report);
    assert_eq!(program.is_none(), report.has_errors());
    for span in report.finish().iter().filter_map(|message| message.span) {
        assert!(source.text().get(span.start..span.end).is_some());
    }
    let Some(program) = program else { return false };
    let (mut machine, mut console) =
        (program.machine(), Console::with_cards(program.cards().to_vec()));
    Watchdog::new(2000).finish(&mut *machine, &mut console);
    program.next_instruction(&*machine);
    pippin::disassemble(&program);
    pseudo::disassemble(&program);
    ibm650::disassemble(&program);
    true
}
