//! Runs command lines through Debian's tools and ours, and compares all that a script could see.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use zipwright::{Archive, Entry, OpenOptions, Password};

use crate::bench::{Bench, Run, Tools};

/// The starts of the diagnostics that Info-ZIP mixes into standard output. Ours go to standard error.
const DIAGNOSTICS: &[&str] = &[
    "caution: ",
    "warning",
    "  (attempting to process",
    "src/link exists and is a symbolic link",
    "\tzip warning: ",
    "                     ",
    "zip error: ",
    "zip I/O error: ",
];

/// Times from 2026 on are those of the run itself.
const RECENT: i64 = 1_767_225_600;

/// Each line of `lines` must give the same standard output, exit code and files.
#[track_caller]
pub fn compare(lines: &str) {
    let Some(bench) = Bench::new() else { return };
    let mut faults = String::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let [theirs, ours] = [Tools::Debian, Tools::Ours].map(|tools| bench.run(tools, line));
        let expected = without_diagnostics(&theirs.stdout);
        if theirs.code != ours.code || !is_alike(&expected, &ours.stdout) {
            let Run { code, stdout, stderr, .. } = &ours;
            faults +=
                &format!("$ {line}\n{expected}= {}, but\n{stdout}{stderr}= {code}\n", theirs.code);
        }
        let [theirs, ours] = [theirs, ours].map(|run| describe_tree(&run.folder));
        for fact in theirs.symmetric_difference(&ours) {
            let side = if ours.contains(fact) { "ours" } else { "Debian's" };
            faults += &format!("$ {line}\nonly {side}: {fact}\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

fn without_diagnostics(output: &str) -> String {
    let output = output.replace("\nzip error: ", "zip error: ");
    let is_kept = |line: &&str| !DIAGNOSTICS.iter().any(|start| line.starts_with(start));
    output.split_inclusive('\n').filter(is_kept).collect()
}

/// Whether the texts are the same, but for the few percent by which two Deflate encoders differ.
fn is_alike(theirs: &str, ours: &str) -> bool {
    let [theirs, ours] = [theirs, ours].map(|text| Vec::from_iter(text.split("(deflated ")));
    fn saving(part: &str) -> Option<(i32, &str)> {
        let (figure, rest) = part.split_once('%')?;
        Some((figure.parse().ok()?, rest))
    }
    let is_near =
        |a, b| saving(a).zip(saving(b)).is_some_and(|(a, b)| a.0.abs_diff(b.0) <= 5 && a.1 == b.1);
    theirs.len() == ours.len() && theirs.iter().zip(ours).all(|(&a, b)| a == b || is_near(a, b))
}

/// One line for each file, link and folder below `root`, and for each entry of an archive there.
fn describe_tree(root: &Path) -> BTreeSet<String> {
    let (mut facts, mut pending) = (BTreeSet::new(), vec![root.to_owned()]);
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|child| child.unwrap().path()) {
            let (file, name) = (path.symlink_metadata().unwrap(), path.strip_prefix(root).unwrap());
            let time = Some(file.mtime()).filter(|&time| time < RECENT && !file.is_symlink());
            let contents = if file.is_symlink() {
                format!("-> {:?}", fs::read_link(&path).unwrap())
            } else if !file.is_file() {
                pending.extend(file.is_dir().then(|| path.clone()));
                String::new()
            } else if let Some(archive) = time.is_none().then(|| new_archive(&path)).flatten() {
                facts.extend(
                    archive.entries().map(|entry| format!("{name:?} {}", describe(&entry))),
                );
                format!("{:?} in {} volumes", archive.comment(), archive.volume_count())
            } else {
                format!("{:08x}", crc32fast::hash(&fs::read(&path).unwrap()))
            };
            facts.insert(format!(
                "{name:?} {:o} {}:{} {time:?} {contents}",
                file.mode(),
                file.uid(),
                file.gid()
            ));
        }
    }
    facts
}

fn new_archive(path: &Path) -> Option<Archive> {
    OpenOptions::new().password(Password::text("pw")).open(path).ok()
}

fn describe(entry: &Entry<'_>) -> String {
    let is_old = entry.modified().seconds < RECENT;
    let metadata = entry.metadata();
    let contents = entry.read_to_vec().map(|data| crc32fast::hash(&data)).map_err(|e| e.kind());
    format!(
        "{} {:?} {} {} host {} attributes {:x} {} times {:?} owner {:?} {:?} {contents:x?}",
        entry.index(),
        entry.name(),
        entry.method(),
        entry.cipher(),
        entry.host(),
        entry.external_attributes(),
        entry.internal_attributes(),
        is_old.then(|| (entry.dos_time().to_string(), metadata.modified.map(|time| time.seconds))),
        (metadata.uid, metadata.gid),
        entry.comment(),
    )
}
