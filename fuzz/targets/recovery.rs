//! Recovery. Whatever it calls sound must read, and what is intact must make a new archive.

#![no_main]

use zipwright::{Verdict, Writer};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(recovery) = zipwright_fuzz::options().recover_source(input.to_vec()) else { return };
    for (entry, verdict) in recovery.archive().entries().zip(recovery.verdicts()) {
        zipwright_fuzz::examine(&entry);
        if matches!(verdict, Verdict::Sound) && entry.kind() != zipwright::EntryKind::Directory {
            entry.read_to_vec().unwrap();
        }
    }
    let mut writer = Writer::new(Vec::new(), Default::default()).unwrap();
    writer.add_recovered(&recovery).unwrap();
    writer.finish().unwrap();
});
