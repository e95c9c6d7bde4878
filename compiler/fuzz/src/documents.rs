//! Word, OpenDocument, RTF and PDF files.
#![no_main]

use std::io::{Cursor, Write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = pippin_asm::decode(bytes);
    // A zip's checksum would stop nearly every change from reaching the XML inside.
    for name in ["word/document.xml", "content.xml"].into_iter().filter(|_| bytes.starts_with(b"<"))
    {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::CompressionMethod::Stored;
        zip.start_file(name, zip::write::SimpleFileOptions::default().compression_method(stored))
            .unwrap();
        zip.write_all(bytes).unwrap();
        let _ = pippin_asm::decode(zip.finish().unwrap().get_ref());
    }
});
