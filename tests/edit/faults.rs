//! Commits that fail or are cancelled.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::{fs, io};

use zipwright::{AddMode, Editor, ErrorKind, PackOptions, Replacement, Sink, SinkAccess};

use crate::support::samples::noise;
use crate::{COMMITS, PLAIN, Scratch, kind, read};

/// Fails one of its calls, counted from 0.
struct Failing(Replacement, usize);

impl Failing {
    fn turn(&mut self) -> io::Result<&mut Replacement> {
        self.1 = self.1.wrapping_sub(1);
        if self.1 == usize::MAX { Err(io::ErrorKind::StorageFull.into()) } else { Ok(&mut self.0) }
    }
}

impl Sink for Failing {
    fn access(&self) -> SinkAccess {
        SinkAccess::Truncate
    }

    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.turn()?.append(data)
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        self.turn()?.truncate(len)
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.turn()?.overwrite(offset, data)
    }

    fn commit(&mut self) -> io::Result<()> {
        self.turn()?.commit()
    }
}

fn adding(scratch: &Scratch) -> Editor {
    let mut editor = scratch.editor();
    editor.add_bytes("large", noise(600_000, 1), AddMode::New).unwrap();
    editor.add_bytes("small", "small", AddMode::New).unwrap();
    editor
}

#[test]
fn failing_each_call_of_the_sink_in_turn_leaves_the_old_archive() {
    let scratch = Scratch::copy_of(PLAIN);
    let sink = |turn| Failing(Replacement::new(&scratch.path).unwrap(), turn);
    let failures = (0..).map_while(|turn| adding(&scratch).write_to(sink(turn)).err());
    let count = failures.inspect(|error| {
        assert_eq!(error.kind(), ErrorKind::Io);
        scratch.assert_untouched();
    });
    assert!(count.count() > 5);
    assert_eq!(read(&scratch.open(), "large"), noise(600_000, 1));
}

#[test]
fn cancelling_at_each_report_in_turn_leaves_the_old_archive() {
    for commit in COMMITS {
        let scratch = Scratch::copy_of(PLAIN);
        for turn in 0.. {
            let (mut editor, reports) = (adding(&scratch), Arc::new(Mutex::new(Vec::new())));
            let shared = reports.clone();
            editor.on_progress(move |progress| {
                let mut reports = shared.lock().unwrap();
                reports.push((progress.bytes_done, progress.bytes_total));
                if reports.len() > turn {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            let Err(error) = commit(editor) else {
                let reports = reports.lock().unwrap();
                assert!(turn > 2 && reports.is_sorted() && reports[turn - 1].0 == reports[0].1);
                break;
            };
            assert_eq!(error.kind(), ErrorKind::Cancelled);
            scratch.assert_untouched();
        }
    }
}

#[test]
fn a_file_that_vanishes_leaves_the_old_archive() {
    for commit in COMMITS {
        let scratch = Scratch::copy_of(PLAIN);
        let (file, mut editor) = (scratch.folder.path().join("file"), adding(&scratch));
        fs::write(&file, "here").unwrap();
        editor.add_path(&file, "file", &PackOptions::default(), AddMode::New).unwrap();
        fs::remove_file(&file).unwrap();
        assert_eq!(kind(commit(editor)), ErrorKind::SourceChanged);
        scratch.assert_untouched();
    }
}

#[test]
fn of_two_editors_the_later_does_not_undo_the_earlier() {
    for (first, second) in
        COMMITS.into_iter().flat_map(|first| COMMITS.map(|second| (first, second)))
    {
        let scratch = Scratch::copy_of(PLAIN);
        let [early, late] = ["early", "late"].map(|name| {
            let mut editor = scratch.editor();
            editor.add_bytes(name, name, AddMode::New).unwrap();
            editor
        });
        first(early).unwrap();
        assert_eq!(kind(second(late)), ErrorKind::SourceChanged);
        assert_eq!(read(&scratch.open(), "early"), b"early");
    }
}
