//! What an edit leaves exactly as it was, and what it refuses to touch.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use zipwright::{AddMode, Editor, EntryChanges, ErrorKind, WriteOptions};

use crate::support::shape::{self, Shape};
use crate::support::{peer, reference};
use crate::{COMMITS, LOCKED, PLAIN, Scratch, assert_peers_accept, kind, read};

#[test]
fn adding_keeps_every_byte_of_real_archives_and_deleting_undoes_it() {
    for original in reference::all().iter().filter(|original| !original.name.contains("split")) {
        for commit in COMMITS {
            let scratch = Scratch::copy_of(&original.name);
            let (end, mut editor) = (scratch.open().append_offset() as usize, scratch.editor());
            editor.add_bytes("new.txt", "new", AddMode::New).unwrap();
            commit(editor).unwrap();
            assert!(scratch.bytes()[..end] == scratch.old[..end], "{}", original.name);
            assert_eq!(read(&scratch.open(), "new.txt"), b"new");
            assert!(scratch.is_alone());
            if let Some(mut seven) = peer::tool("7zz") {
                let password = format!("-p{}", original.password.as_deref().unwrap_or("none"));
                peer::run(seven.args(["t", &password]).arg(&scratch.path));
            }

            let mut editor = scratch.editor();
            editor.delete(editor.find("new.txt").unwrap()).unwrap();
            editor.commit().unwrap();
            // Only Zip64 end records that nothing needs are not written again.
            let new = scratch.bytes();
            let len =
                if original.name.contains("zip64") { new.len() - 22 } else { scratch.old.len() };
            assert!(new[..len] == scratch.old[..len], "{}", original.name);
        }
    }
}

#[test]
fn a_stub_and_a_tail_stay_whether_or_not_offsets_count_the_stub() {
    let (stub, tail) = (b"#!/bin/sh\nexit\n", b"a signature");
    let counted = Shape::after(stub, &shape::pair()).bytes();
    let uncounted = [&stub[..], &Shape::of(&shape::pair()).bytes()].concat();
    for old in [counted, uncounted] {
        for commit in COMMITS {
            let scratch = Scratch::of([&old[..], tail].concat());
            let (warnings, mut editor) = (shape::warning_kinds(&scratch.open()), scratch.editor());
            editor
                .add_bytes("large", crate::support::samples::noise(600_000, 1), AddMode::New)
                .unwrap();
            commit(editor).unwrap();
            let (new, archive) = (scratch.bytes(), scratch.open());
            assert!(new.starts_with(stub) && new.ends_with(tail));
            assert_eq!(shape::warning_kinds(&archive), warnings);
            assert_eq!(archive.entries().filter(|entry| entry.read_to_vec().is_ok()).count(), 3);
        }
    }
}

#[test]
fn a_zip64_block_with_all_four_values_changes_only_in_its_offset() {
    let members = shape::pair();
    let second = &members[1];
    let wide = |offset: usize| {
        let mut header = second.central(u32::MAX as usize);
        let sizes = [&header[24..28], &[0; 4], &header[20..24], &[0; 4]].concat();
        header[20..28].fill(0xff);
        header[30..36].copy_from_slice(&[32, 0, 0, 0, 0xff, 0xff]);
        header.extend(shape::block(
            1,
            &[&sizes[..], &(offset as u64).to_le_bytes(), &[0; 4]].concat(),
        ));
        header
    };
    let mut old = Shape::of(&members);
    old.directory = [members[0].central(0), wide(members[0].local().len())].concat();
    let scratch = Scratch::of(old.bytes());
    let mut editor = scratch.editor();
    editor.delete(0).unwrap();
    editor.commit().unwrap();
    assert!(scratch.bytes().starts_with(&[second.local(), wide(0)].concat()));
    assert_peers_accept(&scratch.path, "none");
}

#[test]
fn encrypted_entries_are_copied_without_their_password() {
    let scratch = Scratch::copy_of(PLAIN);
    let mut editor = scratch.editor();
    for source in [LOCKED, "infozip-3.0-piped-password.zip"] {
        let source = (source, zipwright::Archive::open(reference::path(source)).unwrap());
        for entry in source.1.entries() {
            let changes = EntryChanges::new().name(format!("{}/{}", source.0, entry.name()));
            editor.copy_entry(&entry, &changes, AddMode::New).unwrap();
        }
    }
    editor.commit().unwrap();
    assert_eq!(
        kind(scratch.open().find(&format!("{LOCKED}/NOTICE.TXT")).unwrap().reader()),
        ErrorKind::PasswordNeeded
    );
    assert_peers_accept(&scratch.path, &reference::named(LOCKED).password.unwrap());
}

#[test]
fn what_would_be_lost_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["infozip-3.0-split.z01", "infozip-3.0-split.zip"] {
        fs::write(folder.path().join(name), fs::read(reference::path(name)).unwrap()).unwrap();
    }
    let open = |path: &std::path::Path| kind(Editor::open(path, WriteOptions::default()));
    assert_eq!(open(&folder.path().join("infozip-3.0-split.zip")), ErrorKind::Unsupported);

    let mut signed = Shape::of(&shape::pair());
    signed.directory.extend(b"PK\x05\x05\x03\0sig");
    let extended = Shape::of(&shape::pair()).zip64_bytes(b"\x01\x02\0\0\0\0", 1);
    for old in [signed.bytes(), extended] {
        let scratch = Scratch::of(old);
        assert_eq!(open(&scratch.path), ErrorKind::Unsupported);
        scratch.assert_untouched();
    }
}

#[test]
fn a_link_and_the_mode_stay_and_no_change_writes_nothing() {
    let scratch = Scratch::copy_of(PLAIN);
    let (link, status) = (scratch.folder.path().join("link"), || scratch.path.metadata().unwrap());
    symlink("a.zip", &link).unwrap();
    fs::set_permissions(&scratch.path, Permissions::from_mode(0o750)).unwrap();
    let inode = status().ino();
    scratch.editor().commit().unwrap();
    assert_eq!(status().ino(), inode);

    let mut editor = Editor::open(&link, WriteOptions::default()).unwrap();
    editor.set_comment("noted").unwrap();
    editor.commit().unwrap();
    assert_eq!(scratch.open().comment(), "noted");
    assert!(link.is_symlink() && status().mode() & 0o777 == 0o750);
}
