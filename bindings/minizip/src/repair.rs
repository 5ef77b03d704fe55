//! `mztools.h`.

use crate::boundary::{count, guard, text};
use crate::status::{Failure, Result};
use crate::zip::write_options;
use std::ffi::{OsStr, c_char, c_int, c_ulong};
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use zipwright::{ErrorKind, OpenOptions, Writer};

/// Gives the number of entries saved, and the sum of their compressed sizes.
fn repair(damaged: Option<&OsStr>, repaired: Option<&OsStr>) -> Result<(usize, u64)> {
    let (damaged, repaired) = damaged.zip(repaired).ok_or(Failure::Stream)?;
    let source = File::open(damaged).map_err(|_| Failure::Stream)?;
    let mut writer = Writer::create(repaired, write_options()).map_err(|_| Failure::Stream)?;
    let mut saved = (0, 0);
    match OpenOptions::new().recover_source(source) {
        Ok(recovery) => {
            writer.add_recovered(&recovery).map_err(|_| Failure::Errno)?;
            for entry in recovery.intact() {
                saved = (saved.0 + 1, saved.1 + entry.compressed_size());
            }
        }
        // To minizip, finding nothing is a success.
        Err(error) if error.kind() == ErrorKind::NotZip => {}
        Err(_) => return Err(Failure::Errno),
    }
    writer.finish().map_err(|_| Failure::Errno)?;
    Ok(saved)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzRepair(
    damaged: *const c_char,
    repaired: *const c_char,
    _scratch: *const c_char,
    entries: Option<&mut c_ulong>,
    bytes: Option<&mut c_ulong>,
) -> c_int {
    count(guard(|| {
        // SAFETY: the caller passes C strings.
        let [from, to] =
            [damaged, repaired].map(|path| unsafe { text(path) }.map(OsStr::from_bytes));
        let saved = repair(from, to)?;
        for (out, value) in [(entries, saved.0 as c_ulong), (bytes, saved.1 as c_ulong)] {
            if let Some(out) = out {
                *out = value;
            }
        }
        Ok(0)
    }))
}
