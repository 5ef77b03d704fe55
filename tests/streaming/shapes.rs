//! Every way in which an entry's end can be marked, or hidden.

use crate::support::samples::{noise, prose};
use crate::support::shape::{Member, Shape, deflated, first_text, pair, stored};
use crate::{Trickle, assert_holds, fields, files, read_with};
use proptest::prelude::*;
use std::io::{self, Read};
use zipwright::{ErrorKind, ForwardReader, Limits, OpenOptions};

const FORMS: [(bool, bool); 4] = [(true, false), (true, true), (false, false), (false, true)];

#[test]
fn every_descriptor_form_ends_stored_and_deflated_entries() {
    let text = first_text();
    let expected = files(&[("a", &text), ("b", &text), ("c", b""), ("d", b""), ("e/", b"")]);
    for (signed, wide) in FORMS {
        let members = [
            deflated("a", &text),
            stored("b", &text),
            deflated("c", ""),
            stored("d", ""),
            stored("e/", ""),
        ];
        let bytes = Shape::of(&members.map(|member| member.streamed(signed, wide))).bytes();
        assert_holds(&bytes, &expected, &format!("signed {signed}, wide {wide}"));
    }
}

#[test]
fn stored_data_may_hold_an_archive_or_a_false_descriptor() {
    let nested = Shape::of(&pair().map(|member| member.streamed(true, false))).bytes();
    let crc = crc32fast::hash(b"front");
    let decoys = [
        nested,
        fields![b"front", b"PK\x07\x08", crc ^ 1, 5u32, 5u32, stored("x", "y").local()],
        fields![b"front", b"PK\x07\x08", crc, 5u32, 5u32, b"and no record after it"],
        fields![b"PK\x07\x08", vec![0u8; 40]],
        b"PK\x07\x08PK\x03\x04PK\x01\x02".repeat(50),
    ];
    for (index, decoy) in decoys.iter().enumerate() {
        for (signed, wide) in FORMS {
            let members = [stored("in", decoy).streamed(signed, wide), stored("after", "z")];
            let expected = files(&[("in", decoy), ("after", b"z")]);
            assert_holds(&Shape::of(&members).bytes(), &expected, &format!("decoy {index}"));
        }
    }
}

#[test]
fn stubs_markers_and_gaps_are_passed() {
    let expected = files(&[("a.txt", &first_text()), ("b.txt", b"second")]);
    let program = fields![b"MZ", noise(3000, 1), b"PK\x03\x04PK\x01\x02PK\x05\x06", noise(999, 2)];
    for stub in [&b"PK\x07\x08"[..], b"PK00", &program] {
        assert_holds(&Shape::after(stub, &pair()).bytes(), &expected, "a counted stub");
        assert_holds(&fields![stub, Shape::of(&pair()).bytes()], &expected, "an uncounted stub");
    }
    let padded = pair().map(|member| {
        let member = member.streamed(true, false);
        Member { trailer: fields![member.trailer, vec![0u8; 100]], ..member }
    });
    assert_holds(&Shape::of(&padded).zip64_bytes(b"", 1), &expected, "padding");
    assert_holds(&Shape::of(&[]).bytes(), &Vec::new(), "no entries");
}

#[test]
fn a_deflate_stream_needs_no_descriptor() {
    let members = [Member { flags: 8, ..deflated("a", "contents") }, stored("b", "z")];
    let found = read_with(&OpenOptions::new(), Trickle(&Shape::of(&members).bytes(), 1)).unwrap();
    assert_eq!(found, files(&[("a", b"contents"), ("b", b"z")]));
}

#[test]
fn an_empty_entry_with_no_stream_does_not_spoil_the_next() {
    let empty = Member { method: 8, ..stored("empty", "") };
    let expected = files(&[("empty", b""), ("a.txt", &first_text())]);
    for empty in [empty.clone(), empty.streamed(true, false)] {
        let bytes = Shape::of(&[empty, deflated("a.txt", first_text())]).bytes();
        assert_holds(&bytes, &expected, "no stream");
    }
}

#[test]
fn padding_may_follow_any_descriptor_of_a_deflate_stream() {
    let expected = files(&[("a", &first_text())]);
    for (signed, wide) in FORMS {
        let mut member = deflated("a", first_text()).streamed(signed, wide);
        member.trailer.extend([0; 50]);
        assert_holds(&Shape::of(&[member]).bytes(), &expected, &format!("{signed}, {wide}"));
    }
}

#[test]
fn a_streamed_directory_may_claim_a_size_or_be_padded() {
    let expected = files(&[("d/", b""), ("d/a", b"z")]);
    let sized = Member { size: 4096, ..stored("d/", "") }.streamed(true, false);
    let mut padded = stored("d/", "").streamed(true, false);
    padded.trailer.extend([0; 13]);
    for directory in [sized, padded] {
        let bytes = Shape::of(&[directory, stored("d/a", "z")]).bytes();
        assert_eq!(read_with(&OpenOptions::new(), Trickle(&bytes, 1)).unwrap(), expected);
    }
}

#[test]
fn bytes_may_be_left_over_between_a_deflate_stream_and_its_descriptor() {
    let mut member = deflated("a", first_text());
    member.data.extend([0; 8]);
    member.compressed_size += 8;
    let bytes = Shape::of(&[member.streamed(true, false), stored("b", "z")]).bytes();
    assert_holds(&bytes, &files(&[("a", &first_text()), ("b", b"z")]), "left over");
}

#[test]
fn a_blank_header_needs_no_descriptor_before_padding() {
    let mut bytes = Shape::of(&[Member { trailer: vec![0; 50], ..deflated("a", "text") }]).bytes();
    bytes[14..26].fill(0);
    assert_eq!(read_with(&OpenOptions::new(), &bytes[..]).unwrap(), files(&[("a", b"text")]));
}

#[test]
fn a_bad_entry_does_not_stop_the_next() {
    for is_streamed in [false, true] {
        let mut bad = deflated("bad", prose(5000, 1));
        bad.data[100] ^= 0x10;
        let bad = if is_streamed { bad.streamed(true, false) } else { bad };
        let bytes = Shape::of(&[bad, stored("good", "z")]).bytes();
        let report = ForwardReader::new(&bytes[..]).verify(Default::default()).unwrap();
        assert_eq!((report.succeeded(), report.failures().len()), (1, 1));
        assert_eq!(report.failures()[0].error.entry(), Some("bad"));
    }
}

#[test]
fn limits_hold_where_no_size_is_stated() {
    let bomb = || deflated("zeros", vec![0; 4 << 20]).streamed(true, false);
    let bytes = Shape::of(&[bomb(), stored("b", "z")]).bytes();
    type Change = fn(&mut Limits);
    let changes: [(&str, Change); 3] = [
        ("entries", |limits| limits.entries = 1),
        ("total bytes", |limits| limits.total_bytes = 100_000),
        ("ratio", |limits| limits.ratio = 100),
    ];
    for (name, change) in changes {
        let mut limits = Limits::default();
        change(&mut limits);
        let error = read_with(&OpenOptions::new().limits(limits), &bytes[..]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        assert!(error.cause().contains(name), "{error}");
    }
}

#[test]
fn contents_come_out_before_the_input_ends() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::from_raw_os_error(libc::ECONNRESET))
        }
    }
    let contents = noise(1 << 20, 3);
    for member in [stored("a", &contents), deflated("a", &contents)] {
        let local = member.streamed(true, false).local();
        let mut reader = ForwardReader::new(local[..600_000].chain(Stalled));
        let mut found = Vec::new();
        reader.next_entry().unwrap().unwrap().read_to_end(&mut found).unwrap_err();
        assert!(found.len() > 599_000 && contents.starts_with(&found));
        assert_eq!(reader.next_entry().unwrap_err().os_error(), Some(libc::ECONNRESET));
    }
}

fn tricky_contents() -> impl Strategy<Value = Vec<u8>> {
    let parts: [&[u8]; 7] =
        [b"PK\x07\x08", b"PK\x03\x04", b"PK\x01\x02", b"PK", b"P", b"\0", b"text"];
    prop::collection::vec(prop::sample::select(parts.to_vec()), 0..40)
        .prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(crate::support::seeded(200))]

    #[test]
    fn any_mix_of_entries_is_read_in_any_pieces(
        entries in prop::collection::vec((tricky_contents(), any::<bool>(), 0..5usize), 1..5),
        step in 1..200usize,
    ) {
        let (mut members, mut expected) = (Vec::new(), Vec::new());
        for (index, (contents, is_stored, form)) in entries.into_iter().enumerate() {
            let name = index.to_string();
            let member = if is_stored { stored(&name, &contents) } else { deflated(&name, &contents) };
            members.push(FORMS.get(form).map_or(member.clone(), |form| member.streamed(form.0, form.1)));
            expected.push((name, contents));
        }
        let bytes = Shape::of(&members).bytes();
        prop_assert_eq!(read_with(&OpenOptions::new(), Trickle(&bytes, step)).unwrap(), expected);
    }
}
