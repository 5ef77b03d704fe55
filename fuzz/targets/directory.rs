//! Finding and walking the directory, and reading what it lists.

#![no_main]

use zipwright::Depth;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(archive) = zipwright_fuzz::options().open_source(input.to_vec()) else { return };
    let _ = (archive.comment(), archive.prefix_len(), archive.survey(Depth::LocalHeaders));
    for entry in archive.entries() {
        assert_eq!(archive.find(&entry.name()).unwrap().name(), entry.name());
        zipwright_fuzz::examine(&entry);
    }
});
