//! The library as C and C++ meet it: its header, its exports, the C tests and the examples.

mod support;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use support::{c_program, peer, project_path, reference};
use tempfile::tempdir;

const HEADER: &str = "include/zipwright.h";

/// The names of the form `zw_...(` in C source.
fn functions_in(source: &str) -> BTreeSet<&str> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let before_brackets = source.split_inclusive('(').filter_map(|part| part.strip_suffix('('));
    let names = before_brackets.filter_map(|part| part.rsplit(|c| !in_name(c)).next());
    names.filter(|name| name.starts_with("zw_")).collect()
}

fn header_without_comments() -> String {
    let mut compiler = c_program::compiler("c99").unwrap();
    peer::run_for_text(compiler.args(["-E", "-P"]).arg(project_path(HEADER)))
}

fn example(file: &str, standard: &str, folder: &Path) -> Option<Command> {
    c_program::build(standard, &[project_path("c-tests/examples").join(file)], folder)
}

#[test]
fn the_committed_header_is_up_to_date() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/zipwright.h"));
    assert!(
        fs::read_to_string(project_path(HEADER)).unwrap() == generated,
        "{HEADER} differs from src/capi; run `ZIPWRIGHT_UPDATE_HEADER=1 cargo check`"
    );
}

#[test]
fn the_headers_compile_alone_in_old_and_new_standards() {
    let wrapper = "include/zipwright.hpp";
    for (standard, language, header) in [
        ("c99", "c", HEADER),
        ("c17", "c", HEADER),
        ("c++11", "c++", wrapper),
        ("c++17", "c++", wrapper),
    ] {
        if let Some(mut compiler) = c_program::compiler(standard) {
            peer::run(compiler.args(["-fsyntax-only", "-x", language]).arg(project_path(header)));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_exports_what_the_header_declares_and_nothing_else() {
    let Some(mut nm) = peer::tool("nm") else { return };
    let library = c_program::library_folder().join("libzipwright.so");
    let symbols = peer::run_for_text(nm.args(["--dynamic", "--defined-only"]).arg(library));
    let exported = BTreeSet::from_iter(symbols.lines().filter_map(|line| line.rsplit(' ').next()));
    assert!(exported.contains("zw_version"));
    assert_eq!(exported, functions_in(&header_without_comments()));
}

#[test]
fn the_c_tests_pass() {
    let scratch = tempdir().unwrap();
    let sources = c_program::sources_in("c-tests");
    let mut driver = c_program::build("c99", &sources, scratch.path()).unwrap();
    print!("{}", peer::run_for_text(driver.arg(reference::path("")).env("TMPDIR", scratch.path())));
}

#[test]
fn the_c_tests_call_every_function() {
    let sources = c_program::sources_in("c-tests");
    let text = String::from_iter(sources.iter().map(|path| fs::read_to_string(path).unwrap()));
    let header = header_without_comments();
    let untested = &functions_in(&header) - &functions_in(&text);
    assert!(untested.is_empty(), "no case in c-tests/ calls {untested:?}");
}

#[test]
fn the_c_examples_extract_and_create() {
    let (programs, work) = (tempdir().unwrap(), tempdir().unwrap());
    let archive = reference::named("pkzip-1.02-implode-password.zip");
    let mut extract = example("extract.c", "c99", programs.path()).unwrap();
    peer::run(extract.arg(&archive.path).args(["files", "secret"]).current_dir(&work));
    archive.assert_extracted(&work.path().join("files"));

    let mut create = example("create.c", "c99", programs.path()).unwrap();
    peer::run(create.args(["new.zip", "files"]).current_dir(&work));
    if let Some(mut unzip) = peer::tool("unzip") {
        peer::run(unzip.args(["new.zip", "-d", "again"]).current_dir(&work));
        archive.assert_extracted(&work.path().join("again/files"));
    }
}

#[test]
fn the_cpp_example_lists() {
    let scratch = tempdir().unwrap();
    let Some(mut list) = example("list.cpp", "c++11", scratch.path()) else { return };
    let archive = reference::named("pkzip-1.01-implode.zip");
    let listing = peer::run_for_text(list.arg(&archive.path));
    for file in archive.files {
        assert!(listing.contains(&format!("{} {}\n", file.size, file.name)), "{listing}");
    }
}

#[test]
fn the_cpp_wrapper_owns_every_kind_of_handle() {
    let wrapper = fs::read_to_string(project_path("include/zipwright.hpp")).unwrap();
    let header = header_without_comments();
    let functions = functions_in(&header);
    let handles = Vec::from_iter(functions.iter().filter_map(|name| name.strip_suffix("_free")));
    assert!(handles.contains(&"zw_archive"));
    for handle in handles {
        assert!(wrapper.contains(&format!("owner<{handle}, {handle}_free>")), "{handle}");
    }
}

#[test]
fn the_cpp_wrapper_passes_its_test() {
    let scratch = tempdir().unwrap();
    let source = [project_path("c-tests/wrapper.cpp")];
    if let Some(mut test) = c_program::build("c++11", &source, scratch.path()) {
        peer::run(test.arg(reference::path("")).current_dir(&scratch));
    }
}
