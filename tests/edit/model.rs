//! Random edits, held against a plain list of what the archive should hold.

use proptest::prelude::*;
use zipwright::{AddMode, Depth, Editor, EntryChanges};

use crate::support::samples::prose;
use crate::support::{seeded, shape};
use crate::{Scratch, assert_peers_accept};

#[derive(Clone, Debug)]
enum Edit {
    Add(String, usize, bool),
    Delete(String),
    Rename(String, String),
    Comment(String, String),
    Copy(String, String),
    Commit { prefers_in_place: bool },
}

#[derive(Clone, Debug, PartialEq)]
struct File {
    name: String,
    data: Vec<u8>,
    comment: String,
}

fn edit() -> impl Strategy<Value = Edit> {
    let name = || "[abé](/[ab])?";
    prop_oneof![
        3 => (name(), 0..3000usize, any::<bool>()).prop_map(|(name, len, over)| Edit::Add(name, len, over)),
        1 => name().prop_map(Edit::Delete),
        2 => (name(), name()).prop_map(|(old, new)| Edit::Rename(old, new)),
        1 => (name(), "[xü]{0,2}").prop_map(|(name, text)| Edit::Comment(name, text)),
        1 => (name(), name()).prop_map(|(old, new)| Edit::Copy(old, new)),
        2 => any::<bool>().prop_map(|prefers_in_place| Edit::Commit { prefers_in_place }),
    ]
}

fn is_within(name: &str, folder: &str) -> bool {
    name == folder || name.starts_with(&format!("{folder}/"))
}

fn is_sound(files: &[File]) -> bool {
    files
        .iter()
        .all(|file| files.iter().filter(|other| is_within(&other.name, &file.name)).count() == 1)
}

/// Makes one edit in both, and says whether the editor took it. `saved` is as of the last commit.
fn apply(edit: Edit, editor: &mut Editor, files: &mut Vec<File>, saved: &[File]) -> Option<bool> {
    let place = |files: &[File], name: &str| files.iter().position(|file| file.name == name);
    Some(match edit {
        Edit::Add(name, len, over) => {
            let data = prose(len, len as u64);
            match place(files, &name).filter(|_| over) {
                Some(at) => files[at].data.clone_from(&data),
                None => files.push(File {
                    name: name.clone(),
                    data: data.clone(),
                    comment: String::new(),
                }),
            }
            editor.add_bytes(name, data, if over { AddMode::Replace } else { AddMode::New }).is_ok()
        }
        Edit::Delete(name) => {
            files.remove(place(files, &name)?);
            editor.delete(editor.find(name).unwrap()).is_ok()
        }
        Edit::Rename(old, new) => {
            files.iter().find(|file| is_within(&file.name, &old))?;
            for file in files.iter_mut().filter(|file| is_within(&file.name, &old)) {
                file.name.replace_range(..old.len(), &new);
            }
            editor.rename(old, new).is_ok()
        }
        Edit::Comment(name, text) => {
            let at = place(files, &name)?;
            files[at].comment.clone_from(&text);
            editor.change(editor.find(name).unwrap(), &EntryChanges::new().comment(text)).is_ok()
        }
        Edit::Copy(old, new) => {
            files.push(File { name: new.clone(), ..saved[place(saved, &old)?].clone() });
            let (archive, changes) = (editor.archive().clone(), EntryChanges::new().name(new));
            editor.copy_entry(&archive.find(&old).unwrap(), &changes, AddMode::New).is_ok()
        }
        Edit::Commit { .. } => return None,
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_edits_give_what_a_list_would(edits in prop::collection::vec(edit(), 1..40)) {
        let streamed = shape::deflated("a", "first").streamed(true, false);
        let scratch = Scratch::of(shape::Shape::of(&[streamed]).bytes());
        let mut files = vec![File { name: "a".into(), data: "first".into(), comment: String::new() }];
        let (mut saved, mut editor, mut only_adds) = (files.clone(), scratch.editor(), true);
        for edit in edits.into_iter().chain([Edit::Commit { prefers_in_place: false }]) {
            let Edit::Commit { prefers_in_place } = edit else {
                only_adds &= matches!(edit, Edit::Add(.., false) | Edit::Copy(..));
                let mut next = files.clone();
                if let Some(is_taken) = apply(edit, &mut editor, &mut next, &saved) {
                    prop_assert_eq!(is_taken, is_sound(&next));
                    files = if is_taken { next } else { files };
                }
                continue;
            };
            crate::COMMITS[usize::from(prefers_in_place && only_adds)](editor).unwrap();
            let archive = scratch.open();
            saved = Vec::from_iter(archive.entries().map(|entry| File {
                name: entry.name().into(),
                data: entry.read_to_vec().unwrap(),
                comment: entry.comment().into(),
            }));
            prop_assert_eq!(&saved, &files);
            prop_assert_eq!(archive.survey(Depth::LocalHeaders).unwrap(), []);
            (editor, only_adds) = (scratch.editor(), true);
        }
        if !files.is_empty() {
            assert_peers_accept(&scratch.path, "none");
        }
    }
}
