//! Forward reading. Contents that the directory confirms must be the ones that a file gives.

#![no_main]

use std::io::Read;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let options = zipwright_fuzz::options();
    let _ = options.open_forward(input).verify(Default::default());
    let (mut reader, mut passed) = (options.open_forward(input), Vec::new());
    loop {
        let Ok(entry) = reader.next_entry() else { return };
        let Some(mut entry) = entry else { break };
        let mut contents = Vec::new();
        if entry.read_to_end(&mut contents).is_ok() {
            passed.push((entry.header_offset(), contents));
        }
    }
    let directory = reader.finish().unwrap();
    let Ok(archive) = options.open_source(input.to_vec()) else { return };
    for (entry, listed) in archive.entries().zip(directory.entries()) {
        let same = passed.iter().find(|(offset, _)| *offset == entry.header_offset());
        if let (Some((_, contents)), Ok(expected)) = (same, entry.read_to_vec()) {
            assert!(*contents == expected || entry.crc32() != listed.crc32());
        }
    }
});
