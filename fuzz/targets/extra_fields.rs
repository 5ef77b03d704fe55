//! One extra block, in both headers of an entry. The input is its ID and its data.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((id, data)) = input.split_at_checked(2).filter(|_| input.len() < 60_000) else {
        return;
    };
    let area = [id, &(data.len() as u16).to_le_bytes(), data].concat();
    let lengths = [[1, 0], (area.len() as u16).to_le_bytes()].concat();
    let local = [&b"PK\x03\x04"[..], &[0; 22], &lengths, b"a", &area].concat();
    let central = [&b"PK\x01\x02\0\x03"[..], &[0; 22], &lengths, &[0; 14], b"a", &area].concat();
    let place = [central.len(), local.len()].map(|len| (len as u32).to_le_bytes()).concat();
    let bytes =
        [&local, &central, &b"PK\x05\x06\0\0\0\0\x01\0\x01\0"[..], &place, &[0; 2]].concat();
    if let Ok(archive) = zipwright_fuzz::options().open_source(bytes) {
        let _ = archive.warnings();
        archive.entries().for_each(|entry| zipwright_fuzz::examine(&entry));
    }
});
