//! Opening for a few names gives what opening for all would.

use crate::fields;
use crate::support::seeded;
use crate::support::shape::*;
use proptest::prelude::*;
use zipwright::{Archive, ErrorKind, OpenOptions, WriteOptions, Writer};

fn open_for(name: &str, bytes: Vec<u8>) -> zipwright::Result<Archive> {
    OpenOptions::new().only_names([name]).open_source(bytes)
}

#[test]
fn the_others_are_left_out_and_editing_is_refused() {
    let members = Vec::from_iter((0..9000).map(|n| Member {
        comment: vec![b'c'; if n == 77 { 65_535 } else { 0 }],
        extra: block(0xeeee, &vec![0; if n == 77 { 65_531 } else { n % 7 }]),
        ..stored(format!("f{n}"), n.to_string())
    }));
    let archive = open_for("f8000", Shape::after(b"stub", &members).bytes()).unwrap();
    assert_eq!((names(&archive), archive.prefix_len()), (vec!["f0".into(), "f8000".into()], 4));
    assert_eq!(archive.find("f8000").unwrap().read_to_vec().unwrap(), b"8000");
    let refusal = Writer::remake(&archive, Vec::new(), WriteOptions::default()).err().unwrap();
    assert_eq!(refusal.kind(), ErrorKind::Unsupported);
}

fn member() -> impl Strategy<Value = Member> {
    const NAMES: &[&[u8]] = &[b"a", b"b", b"d/f", b"d\\f", b"a\0", b"caf\x82", "café".as_bytes()];
    (prop::sample::select(NAMES), any::<u8>(), 0..16).prop_map(|(name, byte, oddity)| {
        let plain = stored(name, [byte; 3]);
        match oddity {
            0 => Member { compressed_size: 4, size: 4, ..plain },
            1 => Member { compressed_size: 90, ..plain },
            2 => Member { offset: Some(0), ..plain },
            3 => {
                Member { extra: block(0x7075, &fields![1u8, crc32fast::hash(name), b"b"]), ..plain }
            }
            _ => plain,
        }
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_wanted_entry_reads_or_fails_as_it_otherwise_would(
        members in prop::collection::vec(member(), 0..6),
        name in prop::sample::select(&["a", "b", "d/f", "café"][..]),
        (stub, miscount, junk) in (0..3usize, 0..8usize, 0..8usize),
    ) {
        let mut shape = Shape::of(&members);
        shape.count += miscount / 7;
        shape.directory.extend(vec![0; junk / 7]);
        let bytes = fields![vec![b'S'; stub], shape.bytes()];
        let [all, few] = [open(bytes.clone()), open_for(name, bytes)].map(|opened| {
            let outcome = opened.map(|archive| {
                let known = archive.survey(zipwright::Depth::Known);
                (known, archive.find(name).map(|entry| entry.read_to_vec()))
            });
            format!("{outcome:?}")
        });
        prop_assert_eq!(all, few);
    }
}
