//! `ZIP_CHECKCONS`: refusing the odd archives that libzip refuses, and no others.

use super::State;
use crate::coding::AES_METHOD;
use crate::error::{Fault, Outcome};
use crate::flags::entry::{DESCRIPTOR, UTF8};
use crate::text::Charset;
use zipwright::{Archive, Cipher, Entry, ExtraArea, LocalInfo, Warning, WarningKind};

impl State {
    pub(super) fn check_consistency(&self) -> Outcome {
        let Some(origin) = &self.origin else { return Ok(()) };
        let archive = &origin.archive;
        Fault::MULTIDISK.when(archive.volume_count() > 1)?;
        archive.warnings().iter().try_for_each(|warning| refusal(warning, archive))?;
        Fault::INCONS.when(archive.signature().is_some())?;
        for entry in archive.entries() {
            let local = entry.local_header().or(Err(Fault::NOZIP))?;
            Fault::INCONS
                .when(!is_well_formed(&entry, &local) || !headers_agree(&entry, &local))?;
        }
        Fault::EXISTS.when(self.names.has_repeats(archive))
    }
}

fn refusal(warning: &Warning, archive: &Archive) -> Outcome {
    use WarningKind::*;
    match warning.kind {
        ShiftedOffsets | DirectoryPlace if archive.is_empty() => Ok(()),
        // Windows writes such locators, and libzip does not look at their count.
        Zip64Trailer if warning.message.contains("no disks") => Ok(()),
        ShiftedOffsets | EndSignature => Err(Fault::NOZIP),
        MissingVolume => Err(Fault::MULTIDISK),
        RepeatedHeader => Err(Fault::EXISTS),
        TrailingBytes | CommentCutShort | EntryCount | DirectoryPlace | Zip64Trailer | Wrapped => {
            Err(Fault::INCONS)
        }
        _ => Ok(()),
    }
}

fn is_well_formed(entry: &Entry<'_>, local: &LocalInfo) -> bool {
    let is_whole = |area: &[u8]| ExtraArea::from(area).rest().iter().all(|&byte| byte == 0);
    let is_as_flagged =
        |text| entry.flags() & UTF8 == 0 || Charset::of(text, true) != Charset::Cp437;
    is_whole(entry.central_extra())
        && is_whole(&local.extra)
        && is_as_flagged(entry.raw_name())
        && is_as_flagged(entry.raw_comment())
}

fn headers_agree(entry: &Entry<'_>, local: &LocalInfo) -> bool {
    let is_aes = matches!(entry.cipher(), Cipher::Aes128 | Cipher::Aes192 | Cipher::Aes256);
    let sums = (local.crc32, local.compressed_size, local.size);
    let are_deferred = local.flags & DESCRIPTOR != 0 && sums == (0, 0, 0);
    local.version_needed <= entry.version_needed()
        && local.method == if is_aes { AES_METHOD } else { entry.method() }
        && local.dos_time == entry.dos_time()
        && local.raw_name == entry.raw_name()
        && (are_deferred || sums == (entry.crc32(), entry.compressed_size(), entry.size()))
}
