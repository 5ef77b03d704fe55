//! Generates the C header from `src/capi`.
//!
//! The header always goes to `OUT_DIR`, where a test compares it with the committed copy. The
//! source tree is written only on request, so a read-only checkout builds.

use std::env;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

const C_API: &str = "src/capi/mod.rs";
const CONFIG: &str = "cbindgen.toml";
const UPDATE_HEADER: &str = "ZIPWRIGHT_UPDATE_HEADER";

fn main() -> Result<(), Box<dyn Error>> {
    // The tests compile C with the `cc` crate, which has to be told the target outside a build.
    println!("cargo::rustc-env=ZIPWRIGHT_TARGET={}", env::var("TARGET")?);
    println!("cargo::rerun-if-env-changed={UPDATE_HEADER}");
    println!("cargo::rerun-if-changed={CONFIG}");
    if !Path::new(C_API).exists() {
        println!("cargo::rerun-if-changed=src/lib.rs");
        return Ok(());
    }
    // Not the folder itself: its time is new wherever a source package is unpacked. A new file
    // shows as a change to mod.rs.
    for file in fs::read_dir("src/capi")? {
        println!("cargo::rerun-if-changed={}", file?.path().display());
    }

    let config = cbindgen::Config::from_file(CONFIG)?;
    let header = match cbindgen::Builder::new().with_config(config).with_src(C_API).generate() {
        Ok(header) => header,
        // The compiler is about to report the same mistake, and says where it is.
        Err(cbindgen::Error::ParseSyntaxError { .. }) => return Ok(()),
        Err(error) => return Err(error.into()),
    };
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    header.write_to_file(out_dir.join("zipwright.h"));
    if env::var_os(UPDATE_HEADER).is_some_and(|value| value == "1") {
        header.write_to_file("include/zipwright.h");
    }
    Ok(())
}
