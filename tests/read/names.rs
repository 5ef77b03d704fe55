//! Names and comments in Unicode and in code pages.

use crate::fields;
use crate::support::peer;
use crate::support::shape::{self, Member, Shape, block, stored};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zipwright::{Archive, Encoding, OpenOptions};

fn page(number: u32) -> Encoding {
    Encoding::from_code_page(number).unwrap()
}

fn spelt(number: u32, name: &str) -> Member {
    stored(page(number).encode(name).unwrap(), "")
}

fn open(members: &[Member]) -> Archive {
    shape::open(Shape::of(members).bytes()).unwrap()
}

fn open_in(number: u32, members: &[Member]) -> Archive {
    OpenOptions::new().encoding(page(number)).open_source(Shape::of(members).bytes()).unwrap()
}

/// Each set's code page, language and names.
fn name_sets() -> impl Iterator<Item = (u32, &'static str, Vec<&'static str>)> {
    include_str!("name_sets.txt").lines().skip(1).map(|line| {
        let (heading, names) = line.split_once(": ").unwrap();
        let (number, language) = heading.split_once(' ').unwrap();
        (number.parse().unwrap(), language, names.split('|').collect())
    })
}

/// With `--nocapture`, this prints the figures in docs/names.md.
#[test]
fn the_guess_is_right_for_a_few_names_and_never_spoils_western_dos_ones() {
    let mut failures = Vec::new();
    for (number, language, names) in name_sets() {
        let misread = |count: usize| {
            let wrong = names.windows(count).filter(|names| {
                let members = Vec::from_iter(names.iter().map(|name| spelt(number, name)));
                shape::names(&open(&members)) != *names
            });
            Vec::from_iter(wrong)
        };
        let [alone, in_threes, all] = [1, 3, names.len()].map(misread);
        println!("{number} {language}: misread alone {alone:?}, in threes {in_threes:?}");
        let allowed = if number == 437 { 0 } else { 2 };
        if alone.len() > allowed || !in_threes.is_empty() || !all.is_empty() {
            failures.push((number, language));
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn a_row_of_accented_letters_is_not_taken_for_cyrillic() {
    let rows = "äöü ÄÖÜ äöüß äöüÄÖÜß ÄÖÜäöüß üöä åäö ÅÄÖ éèà àéè áéíóú àèìòù \
        éàè éèêë âêîôû äëïöü ñÑ äÄöÖüÜß éçà";
    for name in rows.split(' ').map(|row| format!("{row}.txt")) {
        assert_eq!(shape::names(&open(&[spelt(437, &name)])), [name]);
    }
}

#[test]
fn a_name_ends_before_the_nuls_that_pad_it() {
    let archive = open(&[stored("d/\0", ""), stored("d/a.txt\0\0", "x"), stored("a\0b", "")]);
    assert_eq!(shape::names(&archive), ["d/", "d/a.txt", "a\0b"]);
    assert_eq!(archive.find("d/").unwrap().kind(), zipwright::EntryKind::Directory);
    assert_eq!(archive.find("d/a.txt").unwrap().raw_name(), b"d/a.txt\0\0");
    let padded = open(&[stored("a\0", "")]);
    assert_eq!(shape::warning_kinds(&padded), [zipwright::WarningKind::OddName]);
}

#[test]
fn the_surrogate_pairs_of_old_java_are_joined() {
    let (high, low) = (b"\xed\xa0\xbd", b"\xed\xb8\x80");
    for flags in [0, 0x800] {
        let name = fields!["é".as_bytes(), high, low, high, low, b".txt"];
        let archive = open(&[Member { flags, ..stored(name, "") }]);
        assert_eq!(shape::names(&archive), ["é😀😀.txt"]);
        assert_eq!(archive.entry(0).unwrap().name_encoding(), Encoding::UTF_8);
    }
    assert_eq!(shape::names(&open_in(437, &[stored(high, "")])), ["φá╜"]);
}

#[test]
fn iconv_spells_the_names_as_we_do() {
    for (number, language, names) in name_sets() {
        let Some(mut iconv) = peer::tool("iconv") else { return };
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, names.concat()).unwrap();
        let theirs = peer::run(iconv.arg(format!("-tCP{number}")).arg("-fUTF-8").arg(file.path()));
        assert_eq!(page(number).decode(&theirs), names.concat(), "{language}");
        assert_eq!(page(number).encode(&names.concat()), Some(theirs), "{language}");
    }
}

#[test]
fn the_callers_page_overrules_the_guess_but_not_unicode() {
    let flagged = Member { flags: 0x800, ..stored("é", "") };
    let archive = open_in(852, &[spelt(852, "żółć"), flagged, stored("café", ""), stored("a", "")]);
    assert_eq!(shape::names(&archive), ["żółć", "é", "café", "a"]);
    assert_eq!(archive.encoding(), page(852));
    let used = archive.entries().map(|entry| entry.name_encoding().code_page());
    assert_eq!(Vec::from_iter(used), [852, 65001, 65001, 65001]);
}

#[test]
fn an_archive_of_utf8_needs_no_page() {
    let names = ["plain", "é", "猫", "Ŀ¼", "日本語", "я"];
    let archive = open(&names.map(|name| stored(name, "")));
    assert_eq!(shape::names(&archive), names);
    assert_eq!(archive.encoding(), Encoding::UTF_8);
}

#[test]
fn a_name_that_is_utf8_by_chance_follows_the_others() {
    for (number, names) in [(936, ["目录", "目录/使用说明.txt"]), (866, ["список", "Новая папка"])]
    {
        let members = [spelt(number, names[0]), spelt(number, names[1]), stored("naïve", "")];
        assert!(str::from_utf8(&members[0].name).is_ok());
        assert_eq!(shape::names(&open(&members)), [names[0], names[1], "naïve"]);
        assert_eq!(shape::names(&open_in(number, &members[..1])), names[..1]);
    }
}

#[test]
fn a_second_byte_of_0x5c_is_no_separator() {
    for (number, name) in [(932, "ソフト\\予定表"), (950, "資料\\成功"), (936, "文件\\運乗")]
    {
        let member = spelt(number, name);
        assert_eq!(member.name.last(), Some(&b'\\'));
        let archive = open_in(number, &[member]);
        let entry = archive.find(&name.replace('\\', "/")).unwrap();
        assert_eq!(entry.kind(), zipwright::EntryKind::File);
    }
}

#[test]
fn a_unicode_extra_counts_only_while_its_crc_matches() {
    let extra = |id, of: &[u8], text: &str| {
        block(id, &fields![&[1u8][..], crc32fast::hash(of), text.as_bytes()])
    };
    let member = |of: &[u8]| Member {
        extra: [extra(0x7075, of, "żółć"), extra(0x6375, of, "Łódź")].concat(),
        comment: b"caf\x82".to_vec(),
        ..stored(b"caf\x82", "")
    };
    let archive = open(&[member(b"caf\x82"), member(b"renamed")]);
    let texts = archive.entries().map(|entry| format!("{} {}", entry.name(), entry.comment()));
    assert_eq!(Vec::from_iter(texts), ["żółć Łódź", "café café"]);
}

#[test]
fn a_false_utf8_flag_is_overlooked() {
    let archive = open(&[Member { flags: 0x800, ..spelt(866, "Документы") }]);
    assert_eq!(shape::names(&archive), ["Документы"]);
}

#[test]
fn comments_follow_the_names_and_otherwise_decide_for_themselves() {
    let banner = "╔══════════╗\r\n║ ░▒▓ The Pit BBS ▓▒░ ║\r\n╚══════════╝ ▄▄█▀▀";
    for (name, number, comment) in [
        ("Новая папка", 866, "и"),
        ("a", 1251, "Скачано с нашего сайта"),
        ("a", 437, banner),
        ("a", 866, "──────── Привет всем ────────"),
    ] {
        let bytes = page(number).encode(comment).unwrap();
        let members = [Member { comment: bytes.clone(), ..spelt(number, name) }];
        let archive = shape::open(Shape { comment: bytes, ..Shape::of(&members) }.bytes()).unwrap();
        assert_eq!([archive.comment(), archive.entry(0).unwrap().comment()], [comment; 2]);
        assert_eq!(archive.encoding(), page(number));
    }
    let advertisement = page(1251).encode("Скачано с нашего сайта").unwrap();
    let shape = Shape { comment: advertisement, ..Shape::of(&[spelt(437, "MENÜ")]) };
    assert_eq!(shape::names(&shape::open(shape.bytes()).unwrap()), ["MENÜ"]);
}

#[test]
fn bytes_that_are_no_character_keep_names_apart() {
    let archive = open_in(65001, &[stored(b"a\xfe", ""), stored(b"a\xff", "")]);
    assert_eq!(shape::names(&archive), ["a%FE", "a%FF"]);
}

#[test]
fn an_encoding_is_found_by_any_usual_name() {
    for (name, number) in [("CP866", 866), ("Shift-JIS", 932), ("ibm437", 437), ("UTF8", 65001)] {
        assert_eq!(name.parse::<Encoding>().unwrap(), page(number));
    }
    assert!(Encoding::all().all(|page| Encoding::from_name(page.name()) == Some(page)));
    assert!("klingon".parse::<Encoding>().unwrap_err().to_string().contains("cp437"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_page_makes_or_hides_a_slash_or_a_dot(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        let marks = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(|b| b"/.\0".contains(b)));
        for page in Encoding::all().chain([Encoding::guess([&bytes])]) {
            prop_assert_eq!(marks(page.decode(&bytes).as_bytes()), marks(&bytes), "{}", page);
        }
    }
}
