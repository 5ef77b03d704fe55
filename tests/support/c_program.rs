//! Compiling C and C++ against the shared library that Cargo has just built.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{peer, project_path};

/// The folder with `libzipwright.so`, which is also that of the test itself.
pub fn library_folder() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// The compiler for a standard such as `c99` or `c++11`, with warnings as errors and our headers.
///
/// C is required. `None` means that there is no C++ compiler, and the test should be skipped.
pub fn compiler(standard: &str) -> Option<Command> {
    let cpp = standard.starts_with("c++");
    if cpp && env::var_os("CXX").is_none() {
        peer::tool("c++")?;
    }
    let target = env!("ZIPWRIGHT_TARGET");
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(0).debug(true).cargo_metadata(false);
    build.cpp(cpp).std(standard).include(project_path("include"));
    build.warnings(true).warnings_into_errors(true).flag("-pedantic");
    Some(build.get_compiler().to_command())
}

/// Builds a program in `folder`, and gives a command that runs it.
pub fn build(standard: &str, sources: &[PathBuf], folder: &Path) -> Option<Command> {
    let program = folder.join(sources[0].file_stem().unwrap());
    let mut compiler = compiler(standard)?;
    compiler.args(sources).arg("-o").arg(&program).arg("-L").arg(library_folder());
    peer::run(compiler.args(["-lzipwright", "-pthread"]));
    let mut command = Command::new(program);
    command.env("LD_LIBRARY_PATH", library_folder());
    Some(command)
}

/// The `.c` files directly in a folder of the checkout.
pub fn sources_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(project_path(folder)).unwrap().map(|child| child.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "c")).collect()
}
