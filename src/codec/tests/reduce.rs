use super::*;

/// The follower sets, by the byte that they follow.
type Sets = Vec<Vec<u8>>;

fn sets_with(byte: u8, followers: &[u8]) -> Sets {
    let mut sets = vec![Vec::new(); 256];
    sets[usize::from(byte)] = followers.to_vec();
    sets
}

fn stored(sets: &Sets) -> Stream {
    let mut stream = Stream::default();
    for set in sets.iter().rev() {
        stream.put(set.len(), 6);
        set.iter().for_each(|&follower| stream.put(follower.into(), 8));
    }
    stream
}

/// The bytes that stand for a token, before the follower sets code them.
fn escaped(token: Token, factor: u16) -> Vec<u8> {
    let (length_bits, length_mask) = (8 - factor, 0xff >> factor);
    match token {
        Token::Byte(0x90) => vec![0x90, 0],
        Token::Byte(byte) => vec![byte],
        Token::Match { distance, length } => {
            let packed = (distance - 1) >> 8 << length_bits | (length - 3).min(length_mask);
            let extra = (length - 3).checked_sub(length_mask);
            [0x90, packed]
                .into_iter()
                .chain(extra)
                .chain([distance - 1])
                .map(|value| value as u8)
                .collect()
        }
    }
}

fn case(factor: u16, size: usize, stream: Stream) -> Case {
    Case { method: Method(1 + factor), params: params(0, Some(size)), data: stream.bytes }
}

fn reduced(factor: u16, sets: &Sets, tokens: &[Token]) -> Case {
    let mut stream = stored(sets);
    let mut set = &sets[0];
    for byte in tokens.iter().flat_map(|&token| escaped(token, factor)) {
        if let Some(index) = set.iter().position(|&follower| follower == byte) {
            stream.put(index << 1, 1 + set.len().next_power_of_two().ilog2().max(1));
        } else {
            stream.put(1, u32::from(!set.is_empty()));
            stream.put(byte.into(), 8);
        }
        set = &sets[usize::from(byte)];
    }
    case(factor, expand(tokens).len(), stream)
}

fn sample(factor: u16) -> Case {
    let tokens = [
        Token::Byte(b'a'),
        Token::Byte(0x90),
        Token::Match { distance: 3, length: 5 },
        Token::Byte(b'z'),
    ];
    reduced(factor, &sets_with(0x90, &[0, 2, 7]), &tokens)
}

#[test]
fn every_factor_reads_escapes_and_zeros_before_the_start() {
    (1..=4).for_each(|factor| sample(factor).gives(b"a\x90\0a\x90\0az"));
}

#[test]
fn a_cut_stream_is_truncated() {
    sample(4).truncates_cleanly();
}

#[test]
fn the_index_into_a_set_of_one_takes_a_bit() {
    let mut stream = stored(&sets_with(0, b"q"));
    stream.put(0b00, 2);
    stream.put(b'u'.into(), 8);
    case(1, 2, stream).gives(b"qu");
}

#[test]
fn an_index_outside_its_set_is_corrupt() {
    for (followers, index, width) in [(&b"q"[..], 1, 1), (b"xyz", 3, 2)] {
        let mut stream = stored(&sets_with(b'a', followers));
        stream.put(b'a'.into(), 8);
        stream.put(index << 1, 1 + width);
        case(1, 2, stream).is_corrupt(b"a", "outside its follower set");
    }
}

#[test]
fn an_oversized_set_is_corrupt() {
    case(1, 1, stored(&sets_with(9, &[0; 33]))).is_corrupt(b"", "more than 32");
}

fn sets() -> impl Strategy<Value = Sets> {
    let followers = prop::collection::vec(prop_oneof![any::<u8>(), Just(0x90)], 1..=32);
    prop::collection::vec(prop_oneof![Just(Vec::new()), followers], 256)
}

fn factor_and_tokens() -> impl Strategy<Value = (u16, Vec<Token>)> {
    (1..=4u16).prop_flat_map(|factor| {
        (Just(factor), tokens(256 << factor, 3, 3 + (0xff >> factor) + 255))
    })
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_tokens_decode_under_any_sets(
        (factor, mut tokens) in factor_and_tokens(),
        sets in sets(),
    ) {
        // Such a match cannot be written: it would look like an escaped 0x90.
        tokens.retain(|token| !matches!(token, Token::Match { distance: ..=256, length: 3 }));
        reduced(factor, &sets, &tokens).gives(&expand(&tokens));
    }

    #[test]
    fn noise_after_good_sets_ends_cleanly(
        factor in 1..=4u16,
        followers in prop::collection::vec(prop_oneof![any::<u8>(), Just(0x90)], 0..=4),
        size in 0..20_000usize,
        noise in prop::collection::vec(any::<u8>(), 0..2000),
    ) {
        let mut stream = stored(&vec![followers; 256]);
        stream.bytes.extend(noise);
        case(factor, size, stream).ends_cleanly();
    }
}
