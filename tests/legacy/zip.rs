//! Where `zip` goes beyond Debian's, or differs from it on purpose.

use zipwright::{Cipher, Method};

use crate::bench::Bench;

#[test]
fn unsupported_options_are_named() {
    let Some(bench) = Bench::new() else { return };
    for option in ["-A", "-dg", "-sf", "-F", "-X-", "--fix", "--show-files", "--quiet=1"] {
        let named = option.split('=').next().unwrap();
        let run = bench.complains(16, &format!("zip t {option} a.txt"), named);
        assert_eq!(run.archive("t.zip").len(), 10);
    }
    bench.complains(16, "zip -FF t --out t", "--out");
    bench.complains(16, "zip -FF t -x zero --out n", "-FF");
    bench.complains(16, "zip -du t a.txt", "-d");
    bench.complains(16, "zip -m - src/a.txt > n.zip", "-m");
    assert!(bench.ours(0, "zip -h").stdout.contains("Usage: zip"));
}

#[test]
fn the_saving_is_that_of_the_entry() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "zip n src/a.txt");
    let packed = run.archive("n.zip").entry(0).unwrap().compressed_size() as f64;
    let saving = (100.0 - packed / 10.92).round();
    assert_eq!(run.stdout, format!("  adding: src/a.txt (deflated {saving}%)\n"));
}

#[test]
fn names_stay_inside_and_loops_end() {
    let Some(bench) = Bench::new() else { return };
    assert_eq!(
        bench.ours(0, "cd src/d; zip ../../n ../a.txt e//f.c").names("n.zip"),
        "a.txt e/f.c"
    );
    let run = bench.complains(0, "cd src; ln -s .. d/e/up; zip -rD ../n d", "d/e/up");
    assert_eq!(run.names("n.zip"), "d/e/f.c");
}

#[test]
fn a_stub_and_an_empty_file_are_no_obstacle() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "zip shifted src/zero && : > n.zip && zip n src/zero");
    assert!(run.read("shifted.zip").starts_with("junk\nPK"));
    assert_eq!([run.archive("shifted.zip").len(), run.archive("n.zip").len()], [11, 1]);
}

#[test]
fn a_list_works_as_windows_saves_it() {
    let Some(bench) = Bench::new() else { return };
    let list = r"printf '\357\273\277café.txt\r\n\r\nzero \r\n\032'";
    for recode in ["cat", "iconv -f UTF-8 -t UTF-16LE"] {
        let run = bench.ours(0, &format!("cd src; {list} | {recode} | zip ../n -@"));
        assert_eq!(run.names("n.zip"), "café.txt zero");
    }
}

#[test]
fn moving_keeps_whatever_the_archive_does_not_hold() {
    let Some(bench) = Bench::new() else { return };
    let older = "cd src; echo other > a.txt; touch -d 2001-01-01 a.txt";
    let run = bench.complains(18, &format!("{older}; zip -um ../t a.txt zero"), "a.txt");
    assert!(run.has("src/a.txt") && !run.has("src/zero"));
    let damaged = "printf '<a>' > a; touch -d 2000-01-01 a; zip -um bad a";
    assert!(bench.complains(8, damaged, "CRC").has("a"));
    let full = "trap '' XFSZ; ulimit -f 1; zip -m t src/a.txt";
    let run = bench.ours(14, full);
    assert!(run.has("src/a.txt") && run.archive("t.zip").len() == 10);
    let run = bench.complains(8, "zip -mT bad src/a.txt", "CRC");
    assert!(run.has("src/a.txt") && run.names("bad.zip") == "a b");
    bench.complains(12, "zip -FS t nothing", "-FS");
    bench.complains(15, "chmod 444 t.zip; zip t src/a.txt", "read-only");
}

#[test]
fn a_password_is_asked_for_twice() {
    let Some(bench) = Bench::new() else { return };
    let line = |typed| format!("python3 $ON_TERMINAL {typed} $ZIPWRIGHT zip -e -Z xz n src/a.txt");
    let archive = bench.ours(0, &line("pw,pw")).archive("n.zip");
    let entry = archive.entry(0).unwrap();
    assert_eq!((entry.cipher(), entry.method()), (Cipher::ZipCrypto, Method::XZ));
    assert_eq!(entry.read_to_vec().unwrap().len(), 1092);
    let run = bench.ours(0, &line("pw,other"));
    assert!(run.stdout.ends_with("exit 16\n") && !run.has("n.zip"), "{}", run.stdout);
}

#[test]
fn a_large_file_on_a_pipe_needs_no_zip64() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "head -c 2000000 /dev/zero > large; zip -q - large | cat > n.zip");
    assert_eq!(run.archive("n.zip").entry(0).unwrap().local_header().unwrap().version_needed, 20);
}
