//! The reference files are what their manifest says. A checkout that converted line ends fails
//! here, with a plainer message than the decoders' tests would give.

mod support;

use support::reference;

#[test]
fn the_originals_match_the_manifest() {
    let archives = reference::all();
    assert!(!archives.is_empty());
    for archive in archives {
        assert!(archive.path.is_file(), "{} is missing", archive.name);
        for file in archive.files {
            let data = reference::original(&file.name);
            let found = (data.len() as u64, crc32fast::hash(&data));
            assert_eq!(found, (file.size, file.crc32), "originals/{} has changed", file.name);
        }
    }
}
