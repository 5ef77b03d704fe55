use super::*;

const A: usize = b'a' as usize;
const B: usize = b'b' as usize;
const C: usize = b'c' as usize;
const COMMAND: usize = 256;
const WIDEN: usize = 1;
const CLEAR: usize = 2;

/// Packs codes and commands, at the width that the commands so far have set.
fn shrunk(codes: &[usize], size: Option<usize>) -> Case {
    let (mut stream, mut width, mut previous) = (Stream::default(), 9, 0);
    for &code in codes {
        stream.put(code, width);
        width += u32::from((previous, code) == (COMMAND, WIDEN));
        previous = code;
    }
    Case { method: Method(1), params: params(0, size), data: stream.bytes }
}

#[track_caller]
fn check(codes: &[usize], expected: &[u8]) {
    shrunk(codes, Some(expected.len())).gives(expected);
    shrunk(codes, None).gives(expected);
}

#[test]
fn a_code_can_be_used_as_it_is_made() {
    check(&[A, 257, 258, B], b"aaaaaab");
}

#[test]
fn codes_widen_only_on_command() {
    check(&[COMMAND, WIDEN, A, B, COMMAND, WIDEN, COMMAND, WIDEN, COMMAND, WIDEN, 257], b"abab");
}

#[test]
fn a_clear_frees_only_leaves_and_the_lowest_is_reused_first() {
    // 257 is ab, 258 is ba, 259 is abc. The clear keeps 257; then 258 becomes cc and 259 ca.
    check(&[A, B, 257, C, COMMAND, CLEAR, C, 257, 258, 259], b"ababccabccca");
}

/// 257 is ab and 258 is bc. The clear frees both, and then 257 is made as 258 and a.
const ORPHAN: [usize; 7] = [A, B, C, 258, COMMAND, CLEAR, A];

#[test]
fn a_code_with_a_freed_prefix_extends_its_next_meaning() {
    // 258 becomes ac, so 257 is aca.
    check(&[&ORPHAN[..], &[C, 257, 257]].concat(), b"abcbcacacaaca");
}

#[test]
fn a_freed_prefix_can_be_the_code_being_made() {
    check(&[&ORPHAN[..], &[257]].concat(), b"abcbcaaaa");
}

#[test]
fn bad_codes_are_corrupt() {
    for (codes, before, cause) in [
        (&[257][..], &b""[..], "before it is defined"),
        (&[A, 258], b"a", "before it is defined"),
        (&[A, 511], b"a", "before it is defined"),
        (&[A, B, C, COMMAND, CLEAR, 258], b"abc", "before it is defined"),
        (&[A, B, C, 258, COMMAND, CLEAR, 257], b"abcbc", "before it is defined"),
        (&[A, B, 257, COMMAND, CLEAR, A, 257], b"ababa", "its own prefix"),
        (&[A, COMMAND, 3], b"a", "unknown command"),
        (&[COMMAND, WIDEN].repeat(5), b"", "wider than 13"),
    ] {
        shrunk(codes, Some(20)).is_corrupt(before, cause);
    }
}

#[test]
fn a_cut_stream_is_truncated() {
    shrunk(&[A, B, 257, COMMAND, WIDEN, 259, COMMAND, CLEAR, C], Some(8)).truncates_cleanly();
}

#[test]
fn the_longest_strings_decode_and_outlive_the_window() {
    let mut codes = [COMMAND, WIDEN].repeat(4);
    codes.extend([A].into_iter().chain(257..8192).chain([B, 257, 8191]));
    let run = (1..=7936).sum::<usize>();
    let case = shrunk(&codes, None);
    let (out, end) = drain(decoder(case.method, &case.params).unwrap(), &case.data, 4096, 1 << 16);
    end.unwrap();
    assert!(out == [vec![b'a'; run], vec![b'b'], vec![b'a'; 2 + 7936]].concat());
}

/// Shrink the slow way: a table of prefixes and last bytes, searched and walked afresh each time.
#[derive(Default)]
struct Model {
    table: std::collections::BTreeMap<usize, (usize, u8)>,
    next_free: usize,
    previous: Option<(usize, u8)>,
    codes: Vec<usize>,
    out: Vec<u8>,
}

impl Model {
    fn spell(&self, mut code: usize) -> Option<Vec<u8>> {
        let mut string = Vec::new();
        while code > 255 {
            let &(prefix, last) = self.table.get(&code).filter(|_| string.len() < 8192)?;
            string.push(last);
            code = prefix;
        }
        Some([code as u8].into_iter().chain(string.into_iter().rev()).collect())
    }

    /// Sends the code that is `back` below the newest, or `byte` if that has no string.
    fn send(&mut self, back: usize, byte: u8) {
        self.next_free =
            (self.next_free.max(257)..).find(|code| !self.table.contains_key(code)).unwrap();
        let added =
            self.previous.filter(|_| self.next_free < 8192).map(|entry| (self.next_free, entry));
        self.table.extend(added);
        let wanted = self.next_free.checked_sub(back).unwrap_or(back);
        let code = if self.spell(wanted).is_some() { wanted } else { byte.into() };
        let string = self.spell(code).unwrap();
        self.table.extend(added.map(|(added, (prefix, _))| (added, (prefix, string[0]))));
        self.previous = Some((code, string[0]));
        self.codes.push(code);
        self.out.extend(string);
    }

    fn clear(&mut self) {
        let prefixes: std::collections::BTreeSet<usize> =
            self.table.values().map(|entry| entry.0).collect();
        self.table.retain(|code, _| prefixes.contains(code));
        self.next_free = 0;
        self.codes.extend([COMMAND, CLEAR]);
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn any_valid_codes_decode_as_the_model_does(
        steps in prop::collection::vec(
            (prop_oneof![0..4usize, 0..8192usize], any::<u8>(), any::<u16>()),
            0..30_000,
        ),
        clear_one_in in prop::sample::select(&[10u16, 300, 9000][..]),
    ) {
        let mut model = Model { codes: [COMMAND, WIDEN].repeat(4), ..Model::default() };
        for (back, byte, chance) in steps {
            if chance % clear_one_in == 0 { model.clear() } else { model.send(back, byte) }
        }
        check(&model.codes, &model.out);
    }
}

proptest! {
    #![proptest_config(config(512))]

    #[test]
    fn plausible_codes_end_cleanly(
        steps in prop::collection::vec(
            prop_oneof![
                Just(vec![A]),
                Just(vec![COMMAND, CLEAR]),
                (257..261usize).prop_map(|code| vec![A, code]),
            ],
            0..60,
        ),
        size in 0..200usize,
    ) {
        shrunk(&steps.concat(), Some(size)).ends_cleanly();
    }
}
