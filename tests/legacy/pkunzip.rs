//! Each option and each errorlevel of `pkunzip`.

use crate::bench::Bench;
use crate::support::{self, reference};

#[test]
fn entries_are_chosen_and_placed_as_on_dos() {
    let Some(bench) = Bench::new() else { return };
    for (line, files) in [
        ("pkunzip dos 'n*.*' out", "NOISE.BIN NOTE.TXT NOTICE.TXT"),
        (r"pkunzip -x DOS 'OUT\' '*.dat'", "EMPTY.DAT TABLE.DAT"),
        (r"pkunzip dos 'sub\deep\*.*' out -xd", "SUB/DEEP/NOTE.TXT"),
        (r"pkunzip /D dos 't???.*' 'out\new'", "new/TINY.TXT"),
        ("pkunzip dos '*.bin' -xruns.* out/", "NOISE.BIN"),
        (
            r"printf 'tiny.txt\r\n*.DAT\r\n\032' > l; pkunzip dos @l out",
            "EMPTY.DAT TABLE.DAT TINY.TXT",
        ),
        ("cd out; pkunzip -d ../t zero", "zero"),
        ("pkunzip -o '?are' a.txt out", "a.txt"),
    ] {
        let run = bench.ours(0, &format!("mkdir out; {line}"));
        let found = Vec::from_iter(support::files_below(&run.folder.join("out")).into_keys());
        assert_eq!(found.join(" "), files, "{line}");
    }
}

#[test]
fn real_archives_are_extracted() {
    let Some(bench) = Bench::new() else { return };
    for (name, option) in
        [("pkzip-1.10-shrink-password.zip", 's'), ("pkzip-2.04c-password.zip", 'g')]
    {
        let archive = reference::named(name);
        let password = archive.password.as_ref().unwrap();
        let run = bench.ours(0, &format!("pkunzip $REFERENCE/{name} '-d{option}{password}' new"));
        archive.assert_extracted(&run.folder.join("new"));
    }
}

#[test]
fn files_that_exist() {
    let Some(bench) = Bench::new() else { return };
    let files = "echo new > a.txt; echo old > DOS.TXT; touch -d 2001-01-01 DOS.TXT";
    for (code, line, kept) in [
        (0, "pkunzip -o bare", [false, false]),
        (0, "pkunzip -n bare", [true, false]),
        (0, r"printf 'y\nn\n' | pkunzip bare", [false, true]),
        (1, "pkunzip bare", [true, true]),
    ] {
        let run = bench.ours(code, &format!("{files}; {line}"));
        assert_eq!([run.read("a.txt") == "new\n", run.read("DOS.TXT") == "old\n"], kept, "{line}");
    }
}

#[test]
fn testing_viewing_and_the_console() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "pkunzip -t noted zero");
    assert_eq!(run.stdout, "Searching ZIP: noted.zip\nfirst\nsecond\nTesting: zero          OK\n");
    assert!(!run.has("zero"));
    assert_eq!(bench.ours(0, "pkunzip -t 'b*' a.txt b").stdout.matches(" OK").count(), 2);
    assert!(bench.ours(0, "pkunzip -c t café.txt").stdout.ends_with("<to console>\naccent\n"));
    assert!(bench.ours(0, "pkunzip -v locked").stdout.contains("88a40576 *a.txt\n"));
    assert!(bench.ours(0, "pkunzip -vt t").stdout.contains("Filename: d/e/f.c\n"));
    assert!(bench.ours(0, "pkunzip -h").stdout.contains("Usage: pkunzip"));
    assert!(bench.ours(0, "pkunzip -l").stdout.contains("Permission is hereby granted"));
}

#[test]
fn nothing_leaves_the_folder() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.complains(1, "pkunzip -d odd in/", "ok/../up");
    assert!(run.has("in/abs") && !run.has("up") && !run.has("in/up"));
    assert!(!bench.complains(1, "pkunzip -do escape in/", "out").has("file"));
}

#[test]
fn errorlevels() {
    let Some(bench) = Bench::new() else { return };
    for (code, line, subject) in [
        (1, "pkunzip -t bad", "CRC"),
        (1, "pkunzip -swrong locked", "password"),
        (1, "pkunzip unknown", "77"),
        (2, "pkunzip junk", "ZIP"),
        (3, "printf XXXX | dd of=t.zip conv=notrunc status=none; pkunzip -t t", "a.txt"),
        (4, "ulimit -v 150000; pkunzip -t greedy", "memory"),
        (9, "pkunzip missing", "missing.zip"),
        (9, "pkunzip 'q*'", "q*.zip"),
        (9, "pkunzip t @missing", "missing"),
        (9, "pkunzip t nothing", "no entry"),
        (0, "pkunzip t zero nothing", "no entry matches nothing"),
        (10, "pkunzip -e t", "-e"),
        (10, "pkunzip t -pbc2", "printer"),
        (10, "pkunzip -cm t", "-cm"),
        (10, "pkunzip -k t", "-k"),
        (10, "pkunzip -tv t", "-t"),
        (10, "pkunzip t nowhere/", "nowhere"),
        (10, r"pkunzip -d t 'c:\temp'", "c:"),
        (10, "pkunzip -o", "archive"),
        (50, "trap '' XFSZ; ulimit -f 1; pkunzip dos", "LEDGER.TXT"),
        (50, "pkunzip -c t > /dev/full", "standard output"),
        (51, "head -c 900 t.zip > half.zip; pkunzip half", "half.zip"),
    ] {
        bench.complains(code, line, subject);
    }
}
