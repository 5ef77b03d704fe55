//! The native command's examples, manual pages and completions.

use crate::bench::Bench;

/// The files that the examples name.
const FILES: &str = "
    zipwright() { $ZIPWRIGHT \"$@\"; }
    mkdir docs; cp src/a.txt docs; cp src/a.txt docs/b.txt; echo pw > key.txt
    debian zip -qrX old docs; head -c 900 t.zip > half.zip; gzip < key.txt > log.gz";

fn subcommands(bench: &Bench) -> Vec<String> {
    let help = bench.ours(0, "$ZIPWRIGHT --help").stdout;
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    let names = Vec::from_iter(names.filter(|&name| name != "help").map(String::from));
    assert!(names.len() > 10, "{help}");
    names
}

#[test]
fn every_subcommand_has_examples_that_work() {
    let Some(bench) = Bench::new() else { return };
    for name in subcommands(&bench) {
        let help = bench.ours(0, &format!("$ZIPWRIGHT {name} --help")).stdout;
        let (_, examples) = help.split_once("Examples:\n").expect(&name);
        bench.ours(0, &format!("set -e; {FILES}\n{examples}"));
    }
}

#[test]
fn the_manual_has_a_page_for_each_subcommand() {
    let Some(bench) = Bench::new() else { return };
    let run = bench.ours(0, "$ZIPWRIGHT manual new/man1");
    assert!(run.read("new/man1/zipwright.1").contains("Exit codes:"));
    for name in subcommands(&bench) {
        assert!(run.read(&format!("new/man1/zipwright-{name}.1")).contains("Examples:"), "{name}");
    }
    bench.complains(6, "$ZIPWRIGHT manual t.zip", "t.zip");
}

#[test]
fn bash_completes_an_option() {
    let Some(bench) = Bench::new() else { return };
    let script = "source <($ZIPWRIGHT completions bash); COMP_WORDS=(zipwright extract --in); \
        COMP_CWORD=2; _zipwright zipwright --in extract; echo ${COMPREPLY[*]}";
    assert_eq!(bench.ours(0, &format!("bash -c '{script}'")).stdout, "--into\n");
}

#[test]
fn a_closed_pipe_is_quiet_everywhere() {
    let Some(bench) = Bench::new() else { return };
    // Descriptor 4 writes to a pipe whose only reader has gone.
    let setup = "mkfifo pipe; exec 3<> pipe 4> pipe 3<&-; gzip -k src/a.txt";
    for line in [
        "completions zsh",
        "info t.zip",
        "list t.zip --json",
        "create - src",
        "repair t.zip n.zip",
        "check t.zip --compatible pkzip-0.9",
        "gzip -c t.zip",
        "gunzip -c src/a.txt.gz",
        "unzip -l t",
        "zipinfo t",
        "funzip t.zip",
        "zip -q - t.zip",
        "pkunzip -v t",
    ] {
        assert_eq!(
            bench.ours(141, &format!("{setup}; $ZIPWRIGHT {line} >&4")).stderr,
            "",
            "{line}"
        );
    }
    assert_eq!(bench.ours(0, &format!("{setup}; $ZIPWRIGHT --help >&4")).stderr, "");
}
