//! Where `unzip` goes beyond Debian's, or differs from it on purpose.

use crate::bench::Bench;

#[test]
fn unsupported_options_are_named() {
    let Some(bench) = Bench::new() else { return };
    for (line, option) in [("unzip -qB t", "-B"), ("unzip -: t", "-:"), ("zipinfo -v t", "-v")] {
        assert!(!bench.complains(10, line, option).has("a.txt"));
    }
    bench.complains(10, "unzip -O klingon t", "klingon");
    for line in ["unzip", "unzip -h", "unzip -v", "unzip --help", "zipinfo", "zipinfo --help"] {
        assert!(bench.ours(0, line).stdout.contains("Usage: "), "{line}");
    }
}

#[test]
fn it_is_a_subcommand_too() {
    let Some(bench) = Bench::new() else { return };
    assert_eq!(bench.ours(0, "$ZIPWRIGHT unzip -p t café.txt").stdout, "accent\n");
}

#[test]
fn names_are_read_in_the_given_encoding() {
    let Some(bench) = Bench::new() else { return };
    assert!(bench.ours(0, "unzip -O cp866 cyrillic").has("мир"));
    assert_eq!(bench.ours(0, "zipinfo -1 -O cp1251 -I cp866 cyrillic").stdout, "¬Ёа\n");
    let run = bench.ours(0, "touch $(printf '\\344'); debian zip -qm n ?; unzip -I cp1251 n");
    assert!(run.has("д"));
}

#[test]
fn nothing_leaves_the_folder_and_nothing_damaged_stays() {
    let Some(bench) = Bench::new() else { return };
    assert!(!bench.run(crate::bench::Tools::Ours, "unzip escape -d in").has("file"));
    assert!(!bench.complains(2, "unzip escape out", "out").has("out"));
    assert!(!bench.complains(2, "mkdir in; ln -s .. in/d; unzip t 'd/e/*' -d in", "d/e").has("e"));
    assert!(!bench.ours(2, "printf 'r\\n../new\\n' | unzip t a.txt -d src").has("new"));
    let run = bench.complains(2, "echo old > a; unzip -o bad", "CRC");
    assert_eq!([run.read("a"), run.read("b")], ["old\n", "<b>"]);
}

#[test]
fn every_method_and_cipher_is_read() {
    let Some(bench) = Bench::new() else { return };
    for method in ["reduce2", "dcl", "xz", "zstd"] {
        let make = format!("$ZIPWRIGHT create n.zip src/a.txt --method {method} --password pw");
        bench.ours(0, &format!("{make} && unzip -P pw n -d out && cmp src/a.txt out/src/a.txt"));
    }
}

#[test]
fn a_password_is_asked_for_once() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "python3 $ON_TERMINAL wrong,pw $ZIPWRIGHT unzip locked");
    assert!(run.stdout.ends_with("exit 0\n"), "{}", run.stdout);
    assert_eq!(run.read("DOS.TXT"), "x\r\ny\r\n");
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let Some(bench) = Bench::new() else { return };
    bench.complains(50, "unzip -p t > /dev/full", "standard output");
    let run = bench.ours(0, "(unzip -p DOS; echo $? > code) | true");
    assert_eq!([run.read("code"), run.stderr], ["141\n", ""]);
}
