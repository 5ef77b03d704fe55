//! Sources that are slow, far away or failing.

use crate::reference::{assert_contents, options};
use crate::support::{reference, shape::*};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use zipwright::{ErrorKind, OpenOptions, Source};

/// Gives at most `step` bytes a call, counts what it is asked for, and fails below `sound_from`.
#[derive(Default)]
struct Remote {
    bytes: Vec<u8>,
    step: usize,
    calls: AtomicUsize,
    given: AtomicUsize,
    sound_from: AtomicUsize,
}

impl Source for Remote {
    fn size(&self) -> io::Result<u64> {
        self.bytes.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        if offset < self.sound_from.load(Relaxed) as u64 {
            return Err(io::Error::from_raw_os_error(libc::ETIMEDOUT));
        }
        let len = buffer.len().min(self.step);
        self.calls.fetch_add(1, Relaxed);
        self.given.fetch_add(len, Relaxed);
        self.bytes.read_at(&mut buffer[..len], offset)
    }
}

fn many_entries() -> Arc<Remote> {
    let members: Vec<_> = (0..2000).map(|n| stored(n.to_string(), [n as u8; 500])).collect();
    Arc::new(Remote { bytes: Shape::of(&members).bytes(), step: usize::MAX, ..Remote::default() })
}

#[test]
fn one_byte_a_call_is_enough() {
    for reference in reference::classic() {
        let bytes = std::fs::read(&reference.path).unwrap();
        let source = Remote { bytes, step: 1, ..Remote::default() };
        assert_contents(&options(&reference).open_source(source).unwrap(), &reference);
    }
}

#[test]
fn one_entry_costs_one_small_request_and_a_run_of_them_costs_few() {
    let source = many_entries();
    let archive = OpenOptions::new().open_source(source.clone()).unwrap();
    let cost = || (source.calls.swap(0, Relaxed), source.given.swap(0, Relaxed));
    cost();
    assert_eq!(archive.find("1234").unwrap().read_to_vec().unwrap(), [210; 500]);
    assert_eq!(cost(), (1, 30 + 4 + 500));
    archive.entries().for_each(|entry| drop(entry.read_to_vec().unwrap()));
    assert!(cost().0 < 30);
}

#[test]
fn a_failing_source_gives_its_errno_and_the_entry() {
    let source = many_entries();
    let archive = OpenOptions::new().open_source(source.clone()).unwrap();
    source.sound_from.store(1000, Relaxed);
    let error = archive.entry(1).unwrap().read_to_vec().unwrap_err();
    assert_eq!((error.kind(), error.os_error()), (ErrorKind::Io, Some(libc::ETIMEDOUT)));
    assert_eq!(error.entry(), Some("1"));
    source.sound_from.store(0, Relaxed);
    assert_eq!(archive.entry(1).unwrap().read_to_vec().unwrap(), [1; 500]);
}

#[test]
fn a_file_that_shrinks_gives_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, Shape::of(&pair()).bytes()).unwrap();
    let archive = OpenOptions::new().open(&file).unwrap();
    file.as_file().set_len(40).unwrap();
    for entry in archive.entries() {
        assert_eq!(entry.read_to_vec().unwrap_err().kind(), ErrorKind::Truncated);
    }
}
