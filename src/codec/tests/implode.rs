use super::*;
use crate::codec::second_reading;

const METHOD: Method = Method(6);
/// The flags of the four forms. PKZIP wrote only the first and the last.
const FORMS: [u16; 4] = [0, 2, 4, 6];

/// A tree with its codes, numbered as the specification does it.
#[derive(Clone, Debug)]
struct Tree {
    lengths: Vec<u32>,
    codes: Vec<usize>,
}

impl Tree {
    fn new(lengths: Vec<u32>) -> Self {
        let mut order: Vec<usize> = (0..lengths.len()).collect();
        order.sort_by_key(|&symbol| lengths[symbol]);
        let (mut codes, mut code) = (vec![0; lengths.len()], 0u32);
        for &symbol in order.iter().rev() {
            codes[symbol] = (code as u16).reverse_bits().into();
            code += 1 << (16 - lengths[symbol]);
        }
        Self { lengths, codes }
    }

    fn flat(symbols: usize) -> Self {
        Self::new(vec![symbols.ilog2(); symbols])
    }

    fn store(&self, stream: &mut Stream) {
        let runs: Vec<_> =
            self.lengths.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(16)).collect();
        stream.put(runs.len() - 1, 8);
        for run in runs {
            stream.put((run.len() - 1) << 4 | (run[0] as usize - 1), 8);
        }
    }

    fn put(&self, symbol: usize, stream: &mut Stream) {
        stream.put(self.codes[symbol], self.lengths[symbol]);
    }
}

/// A complete tree, made by splitting leaves. Half the splits take the newest leaf, which reaches
/// 16 bits.
fn tree(symbols: usize) -> impl Strategy<Value = Tree> {
    let grow = |splits: Vec<Option<prop::sample::Index>>| {
        let mut lengths = vec![0];
        for split in splits {
            let open: Vec<usize> = (0..lengths.len()).filter(|&leaf| lengths[leaf] < 16).collect();
            let leaf = split.map_or(open[open.len() - 1], |index| *index.get(&open));
            lengths[leaf] += 1;
            lengths.push(lengths[leaf]);
        }
        lengths
    };
    prop::collection::vec(any::<Option<prop::sample::Index>>(), symbols - 1)
        .prop_map(grow)
        .prop_map(Tree::new)
}

fn flat_trees() -> [Tree; 3] {
    [256, 64, 64].map(Tree::flat)
}

fn shortest(flags: u16) -> usize {
    if flags & 4 != 0 { 3 } else { 2 }
}

fn imploded(flags: u16, shortest: usize, trees: &[Tree; 3], tokens: &[Token]) -> Case {
    let [literals, lengths, distances] = trees;
    let (coded_literals, low_bits) = (flags & 4 != 0, if flags & 2 != 0 { 7 } else { 6 });
    let mut stream = Stream::default();
    trees.iter().skip(usize::from(!coded_literals)).for_each(|tree| tree.store(&mut stream));
    for &token in tokens {
        stream.put(matches!(token, Token::Byte(_)).into(), 1);
        match token {
            Token::Byte(byte) if coded_literals => literals.put(byte.into(), &mut stream),
            Token::Byte(byte) => stream.put(byte.into(), 8),
            Token::Match { distance, length } => {
                stream.put(distance - 1, low_bits);
                distances.put((distance - 1) >> low_bits, &mut stream);
                lengths.put((length - shortest).min(63), &mut stream);
                if let Some(extra) = (length - shortest).checked_sub(63) {
                    stream.put(extra, 8);
                }
            }
        }
    }
    Case { method: METHOD, params: params(flags, Some(expand(tokens).len())), data: stream.bytes }
}

const SAMPLE: [Token; 4] = [
    Token::Match { distance: 4096, length: 3 },
    Token::Byte(b'a'),
    Token::Byte(b'b'),
    Token::Match { distance: 3, length: 7 },
];
const SAMPLE_TEXT: &[u8] = b"\0\0\0ab\0ab\0ab\0";

fn sample(flags: u16) -> Case {
    imploded(flags, shortest(flags), &flat_trees(), &SAMPLE)
}

#[test]
fn the_test_trees_match_the_example_in_the_specification() {
    assert_eq!(
        Tree::new(vec![3, 3, 3, 3, 3, 2, 4, 4]).codes,
        [0b101, 0b001, 0b110, 0b010, 0b100, 0b11, 0b1000, 0]
    );
}

#[test]
fn every_form_reads_zeros_before_the_start() {
    FORMS.into_iter().for_each(|flags| sample(flags).gives(SAMPLE_TEXT));
}

#[test]
fn a_cut_stream_is_truncated() {
    FORMS.into_iter().for_each(|flags| sample(flags).truncates_cleanly());
}

#[test]
fn a_match_past_the_size_is_corrupt() {
    Case { params: params(0, Some(7)), ..sample(0) }
        .is_corrupt(&SAMPLE_TEXT[..7], "past the entry's size");
}

#[test]
fn bad_trees_are_corrupt() {
    for (tree, cause) in [
        (&[2, 0xf5, 0xf5, 0xf5][..], "too few"),
        (&[4, 0xf5, 0xf5, 0xf5, 0xf5, 0x05], "too many"),
        (&[3, 0xf5, 0xf5, 0xf5, 0xf4], "complete code"),
        (&[3, 0xf5, 0xf5, 0xf5, 0xf6], "complete code"),
    ] {
        Case { data: tree.to_vec(), ..sample(0) }.is_corrupt(b"", cause);
    }
}

#[test]
fn the_second_reading_takes_the_shortest_match_from_the_window_size() {
    for (flags, early_shortest) in [(2, 3), (4, 2)] {
        let case = imploded(flags, early_shortest, &flat_trees(), &SAMPLE);
        assert_ne!(case.decode().0, SAMPLE_TEXT);
        let (out, end) = drain(second_reading(METHOD, &case.params).unwrap(), &case.data, 1, 1);
        end.unwrap();
        assert_eq!(out, SAMPLE_TEXT);
    }
}

#[test]
fn there_is_no_second_reading_where_the_rules_agree() {
    for (method, flags) in [(6, 0), (6, 6), (6, 9), (8, 2), (1, 4)] {
        assert!(second_reading(Method(method), &params(flags, Some(1))).is_none());
    }
}

fn form_and_tokens() -> impl Strategy<Value = (u16, Vec<Token>)> {
    prop::sample::select(&FORMS[..]).prop_flat_map(|flags| {
        let farthest = if flags & 2 != 0 { 8192 } else { 4096 };
        (Just(flags), tokens(farthest, shortest(flags), shortest(flags) + 63 + 255))
    })
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_tokens_decode_under_any_trees(
        (flags, tokens) in form_and_tokens(),
        trees in (tree(256), tree(64), tree(64)),
    ) {
        imploded(flags, shortest(flags), &trees.into(), &tokens).gives(&expand(&tokens));
    }

    #[test]
    fn noise_after_good_trees_ends_cleanly(
        flags in prop::sample::select(&FORMS[..]),
        trees in (tree(256), tree(64), tree(64)),
        size in 0..20_000usize,
        noise in prop::collection::vec(any::<u8>(), 0..2000),
    ) {
        let data = [imploded(flags, 0, &trees.into(), &[]).data, noise].concat();
        Case { method: METHOD, params: params(flags, Some(size)), data }.ends_cleanly();
    }
}
