//! Each option and each errorlevel of `pkzip`.

use zipwright::{Cipher, Method};

use crate::bench::{Bench, Run};

/// Runs `line` in `src`, beside a copy of `t.zip`.
#[track_caller]
fn in_src(bench: &Bench, code: i32, line: &str) -> Run {
    bench.ours(code, &format!("cd src; cp ../t.zip .; set -f; {line}"))
}

#[test]
fn files_are_chosen_as_on_dos() {
    let Some(bench) = Bench::new() else { return };
    for (line, names) in [
        ("pkzip n", "DOS.TXT a.txt b.bin café.txt link t.zip zero"),
        ("pkzip -a n ZERO *.TXT", "zero DOS.TXT a.txt café.txt"),
        ("pkzip n *", "link zero"),
        ("pkzip n ???.t??? b.*", "DOS.TXT a.txt b.bin"),
        (r"pkzip n 'D\E\*.C'", "f.c"),
        ("pkzip n d/e", "f.c"),
        ("pkzip -r n *.c", "f.c"),
        ("pkzip n -rp *.c", "d/e/f.c"),
        (r"pkzip /R n 'd\*.*' /P", "e/f.c"),
        ("pkzip n *.txt -xA.* -xcaf*.*", "DOS.TXT"),
        ("echo a.txt > list; pkzip n *.txt -x@LIST", "DOS.TXT café.txt"),
        (
            r"printf 'zero\r\n\r\n D\\E\\*.c \r\ncaf\202.txt\032\032' > l; pkzip n @l",
            "zero f.c café.txt",
        ),
        (r"printf 'café.txt\r\n' | iconv -f UTF-8 -t UTF-16 > l; pkzip n @l", "café.txt"),
    ] {
        assert_eq!(in_src(&bench, 0, line).names("src/n.zip"), names, "{line}");
    }
    assert!(in_src(&bench, 0, "$ZIPWRIGHT PKZIP NEW ZERO").has("src/NEW.ZIP"));
}

#[test]
fn methods_follow_the_options() {
    let Some(bench) = Bench::new() else { return };
    let (deflate, two) = (Method::DEFLATE, Method::REDUCE2);
    for (options, methods) in [
        ("", [deflate, deflate]),
        ("-e0", [Method::STORE; 2]),
        ("-e", [deflate, two]),
        ("-ea", [two, deflate]),
        ("-e3", [deflate, Method::REDUCE3]),
        ("-ea1 -eb4", [Method::REDUCE1, Method::REDUCE4]),
        ("-EA3 -eb2", [Method::REDUCE3, two]),
    ] {
        let files = "$REFERENCE/originals/NOTICE.TXT $REFERENCE/originals/RUNS.BIN";
        let run = bench.ours(0, &format!("pkzip {options} n {files} && pkunzip -t n"));
        assert_eq!(Vec::from_iter(run.archive("n.zip").entries().map(|e| e.method())), methods);
    }
    for (option, shown) in [("-ex", "defX"), ("-en", "defN"), ("-ef", "defF"), ("-es", "defS")] {
        let run = in_src(&bench, 0, &format!("pkzip {option} n a.txt && debian zipinfo n"));
        assert!(run.stdout.contains(shown), "{option}\n{}", run.stdout);
    }
}

#[test]
fn updating_freshening_and_deleting() {
    let Some(bench) = Bench::new() else { return };
    let changes = "cp ../bare.zip b.zip; echo new > dos.txt; rm DOS.TXT";
    for (option, names, touched) in [
        ("-a", "a.txt dos.txt zero", 3),
        ("-u", "a.txt dos.txt zero", 2),
        ("-f", "a.txt dos.txt", 1),
    ] {
        let run = in_src(&bench, 0, &format!("{changes}; pkzip {option} B a.txt dos.txt zero"));
        assert_eq!(run.names("src/b.zip"), names);
        assert_eq!(run.stdout.matches("done.").count(), touched, "{}", run.stdout);
    }
    let run = bench.ours(0, r"pkzip -d dos '*.txt' 'sub\deep\*.*' -xtiny.txt '*.bin'");
    assert_eq!(run.names("DOS.ZIP"), "EMPTY.DAT TABLE.DAT TINY.TXT");
}

#[test]
fn moving_removes_what_was_added() {
    let Some(bench) = Bench::new() else { return };
    let run = in_src(&bench, 0, "pkzip -m n a.txt && pkzip -mu t zero && debian unzip -t n");
    assert!(!run.has("src/a.txt") && !run.has("src/zero") && run.has("src/b.bin"));
    let run = in_src(&bench, 1, "cp b.bin d/zero; pkzip -mr n zero");
    assert!(!run.has("src/zero") && run.has("src/d/zero"));
}

#[test]
fn comments_and_passwords() {
    let Some(bench) = Bench::new() else { return };
    let run = in_src(&bench, 0, "echo Hello | pkzip -z t && pkzip t zero");
    assert!(run.stdout.ends_with("t.zip\nHello\nUpdating: zero         Storing   ( 0%), done.\n"));
    assert_eq!(run.archive("src/t.zip").len(), 10);
    let archive =
        in_src(&bench, 0, r"printf 'one\ntwo\n' | pkzip -c n a.txt zero").archive("src/n.zip");
    assert_eq!(Vec::from_iter(archive.entries().map(|entry| entry.comment())), ["one", "two"]);
    for option in ["-spw", "-agpw"] {
        let run = in_src(&bench, 0, &format!("pkzip n {option} a.txt && debian unzip -t -P pw n"));
        assert_eq!(run.archive("src/n.zip").entry(0).unwrap().cipher(), Cipher::ZipCrypto);
    }
}

#[test]
fn the_temporary_archive_goes_where_it_is_told() {
    let Some(bench) = Bench::new() else { return };
    for line in ["pkzip -bEMPTY n zero", "pkzip -b n zero", "PKTMP=empty pkzip n zero"] {
        let run = in_src(&bench, 0, &format!("{line} && rmdir empty"));
        assert_eq!(run.names("src/n.zip"), "zero");
    }
    bench.complains(1, "PKTMP=nowhere pkzip n src/zero", "nowhere");
    bench.complains(1, "PKTMP=src pkzip -bnowhere n src/zero", "nowhere");
}

#[test]
fn viewing_and_help() {
    let Some(bench) = Bench::new() else { return };
    let row = "  70021  Implode   24417   65%  03-15-90  12:34  1fbf02c8  LEDGER.TXT\n";
    let listing = bench.ours(0, "pkzip -v dos 'l*.*'").stdout;
    assert!(listing.contains(row) && !listing.contains("TINY"), "{listing}");
    assert!(bench.ours(0, "pkzip dos -vt").stdout.contains("  32 bit CRC value: 1fbf02c8\n"));
    assert!(bench.ours(0, "pkzip -h").stdout.contains("Usage: pkzip"));
    assert!(bench.ours(0, "pkzip -l").stdout.contains("Permission is hereby granted"));
}

#[test]
fn errorlevels() {
    let Some(bench) = Bench::new() else { return };
    for (code, line, subject) in [
        (1, "pkzip '*.zip' src/zero", "wildcard"),
        (1, "pkzip a:stuff src/zero", "a:"),
        (1, "pkzip nowhere/n src/zero", "nowhere"),
        (2, "pkzip junk src/zero", "junk.zip"),
        (3, "printf XXXX | dd of=t.zip conv=notrunc status=none; pkzip t src/zero", "a.txt"),
        (12, "pkzip n '*.none'", "*.none"),
        (12, "pkzip -d t", "-d"),
        (12, "pkzip -d t nothing", "nothing"),
        (12, ": > list; pkzip -d t @list", "nothing"),
        (13, "pkzip -v missing", "missing.zip"),
        (13, "pkzip -f missing", "missing.zip"),
        (13, "pkzip n @missing", "missing"),
        (14, "trap '' XFSZ; ulimit -f 1; pkzip t src/zero", "too large"),
        (15, "chmod 444 t.zip; pkzip t src/zero", "read-only"),
        (16, "pkzip -i n", "archive bit"),
        (16, "pkzip -k n", "-k"),
        (16, "pkzip -eab n", "-ea"),
        (16, "pkzip -eb5 n", "5"),
        (16, "pkzip -dm t a.txt", "-d"),
        (16, "pkzip -s n", "terminal"),
        (16, "pkzip -r", "archive"),
    ] {
        assert!(!bench.complains(code, line, subject).has("n.zip"), "{line}");
    }
}
