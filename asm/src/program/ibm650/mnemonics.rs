//! The names of the 650's operations: those of the 1954 paper, and SOAP's.

use pippin_vm::ibm650::Op;

/// SOAP's name for each operation that it calls otherwise, and the other names in use.
#[rustfmt::skip]
const OTHER_NAMES: &[(&str, Op)] = &[
    ("NOP", Op::Noop),  ("HLT", Op::Stop),  ("AUP", Op::Au),    ("SUP", Op::Su),
    ("ALO", Op::Al),    ("SLO", Op::Sl),    ("AML", Op::Aabl),  ("SML", Op::Sabl),
    ("SDA", Op::Stda),  ("SIA", Op::Stia),  ("NZU", Op::Brnzu), ("NZE", Op::Brnz),
    ("BMI", Op::Brmin), ("BOV", Op::Brov),  ("DVR", Op::Divru), ("RAM", Op::Raabl),
    ("RSM", Op::Rsabl), ("LDD", Op::Ld),    ("RCD", Op::Rd),    ("RD1", Op::Rd),
    ("WR1", Op::Pch),   ("BDO", Op::Brd10), ("BD0", Op::Brd10), ("BD1", Op::Brd1),
    ("BD2", Op::Brd2),  ("BD3", Op::Brd3),  ("BD4", Op::Brd4),  ("BD5", Op::Brd5),
    ("BD6", Op::Brd6),  ("BD7", Op::Brd7),  ("BD8", Op::Brd8),  ("BD9", Op::Brd9),
    ("MULT", Op::Mpy),
];

/// Every name of every operation of the basic 650.
pub fn mnemonics() -> impl Iterator<Item = (&'static str, Op)> {
    (0..100).filter_map(Op::from_code).map(|op| (op.text(), op)).chain(OTHER_NAMES.iter().copied())
}

pub(super) fn named(mnemonic: &str) -> Option<Op> {
    mnemonics().find(|(name, _)| name.eq_ignore_ascii_case(mnemonic)).map(|(_, op)| op)
}

/// Something that a 650 could be fitted with, and this one lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "its display says what each is")]
pub enum Hardware {
    IndexRegisters,
    FloatingPoint,
    Core,
    Tape,
    Disk,
    CardUnits,
}

#[rustfmt::skip]
const OPTIONAL: &[(Hardware, &[(u8, &str)])] = &[
    (Hardware::IndexRegisters, &[
        (40, "NZA"), (41, "BMA"), (42, "NZB"), (43, "BMB"), (48, "NZC"), (49, "BMC"), (50, "AXA"), (51, "SXA"), (52, "AXB"),
        (53, "SXB"), (58, "AXC"), (59, "SXC"), (80, "RAA"), (81, "RSA"), (82, "RAB"), (83, "RSB"), (88, "RAC"), (89, "RSC"),
    ]),
    (Hardware::FloatingPoint, &[(2, "UFA"), (32, "FAD"), (33, "FSB"), (34, "FDV"), (37, "FAM"), (38, "FSM"), (39, "FMP")]),
    (Hardware::Core, &[(8, "LIB"), (9, "LDI"), (27, "SET"), (28, "SIB"), (29, "STI")]),
    (Hardware::Tape, &[
        (3, "RTC"), (4, "RTN"), (5, "RTA"), (6, "WTN"), (7, "WTA"), (25, "NTS"), (54, "NEF"), (55, "RWD"), (56, "WTM"), (57, "BST"),
    ]),
    (Hardware::Disk, &[(26, "BIN"), (79, "RPY"), (85, "SDS"), (86, "RDS"), (87, "WDS")]),
    (Hardware::CardUnits, &[(72, "RC1"), (73, "RD2"), (74, "WR2"), (75, "RC2"), (76, "RD3"), (77, "WR3"), (78, "RC3")]),
];

impl Hardware {
    fn with(is_it: impl Fn(&(u8, &str)) -> bool) -> Option<Self> {
        OPTIONAL.iter().find(|(_, operations)| operations.iter().any(&is_it)).map(|(own, _)| *own)
    }

    pub(super) fn for_mnemonic(mnemonic: &str) -> Option<Self> {
        Self::with(|(_, name)| name.eq_ignore_ascii_case(mnemonic))
    }

    /// What has the operation with this code.
    pub fn for_code(code: u8) -> Option<Self> {
        Self::with(|(own, _)| *own == code)
    }

    /// What gives this address a meaning.
    pub fn for_address(address: usize) -> Option<Self> {
        match address {
            2000..8000 | 8005..=8007 => Some(Self::IndexRegisters),
            9000..9060 => Some(Self::Core),
            _ => None,
        }
    }
}

impl std::fmt::Display for Hardware {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::IndexRegisters => "index registers",
            Self::FloatingPoint => "floating-point hardware",
            Self::Core => "core storage",
            Self::Tape => "tape units",
            Self::Disk => "a disk unit",
            Self::CardUnits => "further card units",
        })
    }
}
