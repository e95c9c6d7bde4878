//! Answers in Word, OpenDocument, RTF and PDF files.

use std::io::{Cursor, Write};

use pippin_asm::{Diagnostics, Language, pippin};
use pippin_workbench::{Document, read_limited};

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn paragraphs(text: &str) -> String {
    text.lines().map(|line| format!("<w:p><w:r><w:t>{line}</w:t></w:r></w:p>")).collect()
}

fn docx(body: &str) -> Vec<u8> {
    let numbering = r#"<n><w:abstractNum w:abstractNumId="3"><w:lvl w:ilvl="0"><w:start w:val="2"/>
        <w:numFmt w:val="decimal"/><w:lvlText w:val="Exercise %1"/></w:lvl></w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="3"/></w:num></n>"#;
    let body = format!("<w:body>{body}</w:body>");
    zip(&[("word/document.xml", &body), ("word/numbering.xml", numbering)])
}

/// A PDF whose page and font lie in an object stream. The font draws `L` for the code of `~`.
fn pdf(commands: &str) -> Vec<u8> {
    let page = "<</Contents 2 0 R/Resources<</Font<</F<</BaseFont/Courier/ToUnicode 3 0 R>>>>\
        /XObject<</Self 2 0 R>>>>>>";
    let streams = [
        ("/Type/ObjStm/First 4", &*format!("5 0 {page}")),
        ("/Subtype/Form", commands),
        ("", "1 beginbfrange <7D> <7E> <004B> endbfrange"),
    ];
    let mut file = b"%PDF-1.5\n".to_vec();
    for (number, (keys, data)) in (1..).zip(streams) {
        writeln!(file, "{number} 0 obj <<{keys}/Filter/FlateDecode>> stream").unwrap();
        let mut packer = flate2::write::ZlibEncoder::new(&mut file, flate2::Compression::fast());
        packer.write_all(data.as_bytes()).unwrap();
        packer.finish().unwrap().extend(b"\nendstream endobj\n");
    }
    file.extend(b"4 0 obj <</Pages<</Kids[5 0 R]>>>> endobj trailer <</Root 4 0 R>>");
    file
}

const PAGE: &str =
    "BT /F 10 Tf 300 50 Td (1) Tj -228 630 Td (H~T) Tj 0 12 Td [(~OD) -600 (X)] TJ ET";
const RTF: &str = r"{\rtf1{\fonttbl{\f0 Courier;}}{\*\x y}Ren\'e9e Fo\u263?\par {\b LO}D\~#\endash 1{\deleted 0}\line {\pard\intbl top\par}\cell HLT\cell\row}";

fn text(bytes: &[u8]) -> String {
    Document::of_text("it", bytes).map_or_else(|error| error.message, |d| d.source.text().into())
}

/// How many instructions the text has, once it has been in a Word file and is plain text again.
fn instructions(lines: &str) -> Option<usize> {
    let text = text(&docx(&paragraphs(lines)));
    assert_eq!(text.lines().count(), lines.lines().count());
    let document = Document::from_bytes("x.docx", text.as_bytes(), None).unwrap();
    assert_eq!(document.language, Language::Pippin, "{text}");
    Some(pippin::read(&document.source, &mut Diagnostics::default())?.code.len())
}

#[test]
fn word_gives_the_lines_that_it_shows() {
    let cells = ["top", "JMP top", "Go back"].map(|c| format!("<w:tc>{}</w:tc>", paragraphs(c)));
    let body = format!(
        r#"<w:p><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr><w:rPr><w:del/></w:rPr></w:pPr></w:p>
        <w:p><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:p>
        <w:p><w:t>LO</w:t><w:t>D</w:t><w:tab/><w:del><w:t>Y</w:t></w:del><w:t>#–1</w:t><w:br/>
        <w:t>STO&#160;ﬁrst</w:t></w:p><w:tr>{}</w:tr>"#,
        cells.concat()
    );
    assert_eq!(
        text(&docx(&body)),
        "// Exercise 2\nLOD\t#-1\nSTO first\ntop:\tJMP top\t; Go back\n"
    );
}

#[test]
fn the_other_formats_give_their_lines() {
    let content = r#"<d><list-style name="L"><list-level-style-number level="1" num-format="1"/>
        </list-style><tracked-changes><p>NOP</p></tracked-changes><list style-name="L">
        <list-item><p>LOD<s c="2"/><span>X</span></p></list-item><list-item><p>HLT</p></list-item></list></d>"#;
    let odt =
        zip(&[("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", content)]);
    assert_eq!(text(&odt), "1. LOD  X\n2. HLT\n");
    assert_eq!(text(RTF.as_bytes()), "// ¶ Renée Foć\nLOD #-1\ntop:\tHLT\n");
    assert_eq!(text(&pdf(PAGE)), "LOD X\nHLT\n// Page 1\n");
}

#[test]
fn prose_may_stand_anywhere() {
    let prose = "Ada Byron|Name: Ada Byron|CPS 111|CS 101 Homework 3|Exercise 2|Answer:|y = x + 1;|\
        while (x > 0) {|I use LOD X to fetch the value, and then store it.|Now the second half.|Note that it halts.|5.|\
        1. Translate the statement y = x + 1 into PIPPIN.|Label\tInstruction\tComment|\
        The loop ends when X is zero (see above).|Student ID: 20251234|March 3, 2025|3/14/2025|\
        This works because the accumulator keeps its value; nothing else changes it.|My solution";
    for line in prose.split('|') {
        let all = format!("{line}\nLOD X\nADD #1\n{line}\nSTO Y\nHLT\n{line}");
        assert_eq!(instructions(&all), Some(4), "{line}");
    }
    assert_eq!(instructions("Add X to Y and leave the sum in Z.\nLOD X\nHLT"), Some(2));
    assert_eq!(instructions("Loop:\nLOD X\nJMP Loop"), Some(2));
}

#[test]
fn a_mistyped_instruction_is_never_prose() {
    let typos = "LDO X|Lod|Ldo X|Stor Y|HTL|Halt|STOY|MOV X, 5|LDO X load the value of the first number|\
        top\tLDO X\tFetch the first of the two numbers|Top: LDO X|3. SOT Y|Finally we STO Y|Load X|\
        HTL\tStop the machine when all is done|Sto total amount|Jmpp done|ADDD #1|Mull #2|Stoo total";
    for line in typos.split('|') {
        assert_eq!(instructions(&format!("LOD X\nADD #1\n{line}\nHLT")), None, "{line}");
    }
}

#[test]
fn a_result_is_no_starting_value() {
    assert!(text(&docx(&paragraphs("LOD Z\nHLT\nResults\nZ = 12"))).ends_with("// ¶ Z = 12\n"));
    assert_eq!(instructions("LOD Z\nHLT\nHere is what happened.\nZ = 12"), None);
}

#[test]
fn a_restated_statement_is_no_starting_value() {
    let file = docx(&paragraphs("if (x > 0)\ny = 2\nLOD X\nSTO Y\nHLT\nX = 3"));
    assert_eq!(text(&file), "// ¶ if (x > 0)\n// ¶ y = 2\nLOD X\nSTO Y\nHLT\nX = 3\n");
}

#[test]
fn source_keeps_its_statements() {
    let file = docx(&paragraphs("Ada Byron\nx = 3\nif (x > 1)\ny = 2\nElse\ny = 3\nThat is all."));
    let expected = "// ¶ Ada Byron\nx = 3\nif (x > 1)\ny = 2\nElse\ny = 3\n// ¶ That is all.\n";
    assert_eq!(text(&file), expected);
}

#[test]
fn an_unreadable_file_says_why() {
    let bomb = " ".repeat(33 << 20);
    for (file, why) in [
        (docx(&(paragraphs("Ada Byron") + "<w:drawing/>")), "a scan or a picture"),
        (pdf("/Image Do"), "a scan or a picture"),
        (pdf("/Self Do"), "damaged"),
        (docx("")[..100].to_vec(), "damaged"),
        (b"%PDF-1.4\ntrailer <</Encrypt 1 0 R>>".to_vec(), "password"),
        (b"\xD0\xCF\x11\xE0".to_vec(), ".doc"),
        (docx(&bomb), "too large"),
        (pdf(&bomb), "too large"),
    ] {
        assert!(text(&file).contains(why), "{why}: {}", text(&file));
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in [pdf(PAGE), RTF.into(), docx(&paragraphs("HLT"))] {
        for end in 5..file.len() - 2 {
            assert!(Document::of_text("it", &file[..end]).is_err(), "{end}");
        }
    }
}

#[test]
fn a_document_may_be_larger_than_a_text() {
    let fits =
        |start: &[u8], size| read_limited(&*[start, &vec![b' '; size]].concat(), "it").is_ok();
    assert!(fits(b"%PDF-", 3 << 20));
    assert!(!fits(b"%PDF-", 20 << 20));
    assert!(!fits(b"HLT", 3 << 20));
}
