//! DCL Implode's decoder.

use proptest::prelude::*;

use super::{Case, config, params};
use crate::{ErrorKind, Method};

/// The worked example of Ben Rudiak-Gould's description: binary mode, and a window of 1 KiB.
const EXAMPLE: [u8; 8] = [0x00, 0x04, 0x82, 0x24, 0x25, 0x8f, 0x80, 0x7f];
const EXAMPLE_TEXT: &[u8] = b"AIAIAIAIAIAIA";

fn case(data: &[u8], size: Option<usize>) -> Case {
    Case { method: Method::DCL, params: params(0, size), data: data.to_vec() }
}

#[test]
fn the_published_example_decodes_with_and_without_its_size() {
    case(&EXAMPLE, Some(13)).gives(EXAMPLE_TEXT);
    case(&EXAMPLE, None).gives(EXAMPLE_TEXT);
}

#[test]
fn the_end_mark_ends_the_stream() {
    case(&[&EXAMPLE[..], &[0; 20]].concat(), None).gives(EXAMPLE_TEXT);
    case(&EXAMPLE, Some(14)).is_corrupt(EXAMPLE_TEXT, "end mark");
    case(&EXAMPLE, None).truncates_cleanly();
}

#[test]
fn unknown_modes_and_windows_are_refused() {
    case(&[2, 4, 0, 0], Some(1)).is_corrupt(b"", "mode");
    case(&[0, 3, 0, 0], Some(1)).is_corrupt(b"", "window");
    case(&[1, 7, 0, 0], Some(1)).is_corrupt(b"", "window");
}

#[test]
fn a_match_cannot_start_before_the_output() {
    // A match flag, the codes of length 3 and of the nearest distances, and then distance 1.
    case(&[0, 4, 0b1_1111, 0], Some(3)).is_corrupt(b"", "before the output");
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn arbitrary_tokens_end_cleanly(
        mode in 0..=1u8,
        window in 4..=6u8,
        literals in 0..1500usize,
        tokens in prop::collection::vec(any::<u8>(), 0..300),
    ) {
        // Zeros are literals, which give the matches something to reach.
        let data = [vec![mode, window], vec![0; literals], tokens].concat();
        case(&data, Some(3000)).ends_cleanly();
        if let (_, Err(error)) = case(&data, None).decode() {
            prop_assert!(matches!(error.kind(), ErrorKind::Corrupt | ErrorKind::Truncated));
        }
    }
}
