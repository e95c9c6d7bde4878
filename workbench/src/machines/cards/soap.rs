//! SOAP's card: its own lines, and then the 650's operations under SOAP's names.

use pippin_asm::ibm650::mnemonics;

use super::{Entry, Row, entries};

pub(crate) fn card() -> Vec<Entry> {
    let plain = super::ibm650::card();
    let operation = |&(word, form): &(&'static str, &'static str)| {
        let (_, op) = mnemonics().find(|(name, _)| *name == word)?;
        Some(Entry { word, form, ..plain.iter().find(|entry| entry.word == op.text())?.clone() })
    };
    entries(OWN, |_| None).into_iter().chain(OPERATIONS.iter().filter_map(operation)).collect()
}

#[rustfmt::skip]
const OWN: &[Row] = &[
    (".", "loop NZE . done", "Is a blank address, which means the next line. SOAP chooses that line's cell."),
    ("BLR", "BLR 1951 1960", "Reserves cells 1951 to 1960, so that SOAP puts nothing there."),
    ("BLA", "BLA 1951 1960", "Makes those cells available again."),
    ("REG", "REG P1977 1984", "Reserves cells 1977 to 1984 as the region P, so that `P0001` is cell 1977."),
    ("SYN", "SYN start 1000", "Makes `start` a name for cell 1000, and reserves that."),
    ("EQU", "EQU start 1000", "Makes `start` a name for cell 1000."),
    ("ALF", "name ALF EULER", "Is a word that holds five letters, each as two digits."),
    ("HED", "HED A", "Makes the short names that follow differ from those that came before."),
];

#[rustfmt::skip]
const OPERATIONS: &[(&str, &str)] = &[
    ("RAL", "RAL 1000"), ("RSL", "RSL 1000"), ("RAU", "RAU 1000"), ("RSU", "RSU 1000"), ("RAM", "RAM 1000"), ("RSM", "RSM 1000"),
    ("ALO", "ALO 1000"), ("SLO", "SLO 1000"), ("AUP", "AUP 1000"), ("SUP", "SUP 1000"), ("AML", "AML 1000"), ("SML", "SML 1000"),
    ("MPY", "MPY 1000"), ("DIV", "DIV 1000"), ("DVR", "DVR 1000"), ("LDD", "LDD 1000"), ("STD", "STD 1000"), ("STL", "STL 1000"),
    ("STU", "STU 1000"), ("SDA", "SDA 1000"), ("SIA", "SIA 1000"), ("SRT", "SRT 0002"), ("SRD", "SRD 0002"), ("SLT", "SLT 0002"),
    ("SCT", "SCT 0000"), ("NZU", "NZU 0200"), ("NZE", "NZE 0200"), ("BMI", "BMI 0200"), ("BOV", "BOV 0200"), ("BD1", "BD1 0200"),
    ("TLU", "TLU 1000"), ("RCD", "RCD 1950"), ("PCH", "PCH 1950"), ("NOP", "NOP 0000 0101"), ("HLT", "HLT"),
];
