//! Holds headers against a profile. The writer and the checker share these rules.
//!
//! A fault is the thing that the profile does not allow, in words for [`Profile::lacks`].

use super::attributes::{self, host};
use super::bytes::Cursor;
use super::extra::{self, id};
use super::header::{CentralHeader, Fields, LocalHeader, flag};
use super::{Cipher, Coding, EntryKind, Method, Profile, dos_name};
use std::collections::HashSet;

/// The last host that DASE numbers.
const DASE_LAST_HOST: u8 = 12;
const DASE_HEADER_MOST: usize = 65_536;
const DASE_MIME_ID: u16 = 0xffff;

impl Profile {
    /// The faults of a central header.
    pub(crate) fn central_faults(self, header: &CentralHeader<'_>) -> Vec<String> {
        let mut faults = self.shared_faults(&header.fields, header.extra);
        faults.extend(self.name_fault(header.name));
        faults.extend(self.text_fault(header));
        if attributes::kind(header, false) == EntryKind::Symlink {
            faults.push("symbolic links".into());
        }
        if !self.knows().is_dos && header.host() > DASE_LAST_HOST {
            faults.push(format!("the host number {}", header.host()));
        }
        faults
    }

    /// The faults of a local header, some of which its central header may have too.
    pub(crate) fn local_faults(self, header: &LocalHeader<'_>) -> Vec<String> {
        let mut faults = self.shared_faults(&header.fields, header.extra);
        if self == Self::Dase {
            let Fields { flags, crc32, compressed_size, size, .. } = header.fields;
            if flags & flag::DESCRIPTOR != 0 && crc32 | compressed_size | size != 0 {
                faults.push("a CRC or sizes in a local header that has a descriptor".into());
            }
            if header.len() > DASE_HEADER_MOST {
                faults.push("a local header of over 65,536 bytes".into());
            }
        }
        faults
    }

    /// The faults of a method and a cipher.
    pub(crate) fn coding_faults(self, method: Method, cipher: Cipher) -> Vec<String> {
        let mut faults = Vec::new();
        if !self.methods().contains(&method) {
            faults.push(format!("the method {method}"));
        }
        match self.cipher() {
            _ if cipher == Cipher::None => {}
            None => faults.push("encryption".into()),
            Some(known) if known != cipher => faults.push(format!("the cipher {cipher}")),
            Some(_) => {}
        }
        faults
    }

    /// The fault of a name as stored.
    pub(crate) fn name_fault(self, name: &[u8]) -> Option<String> {
        let path = name.strip_suffix(b"/").unwrap_or(name);
        if path != name && !self.knows().folders {
            Some("an entry for a folder".into())
        } else if self.knows().is_dos {
            dos_name::fault(path)
        } else if path.split(|&byte| byte == b'/').any(<[u8]>::is_empty) {
            Some("a name with an empty part".into())
        } else {
            let has_control = String::from_utf8_lossy(path).contains(char::is_control);
            has_control.then(|| "a control character in a name".into())
        }
    }

    fn shared_faults(self, fields: &Fields, extra: &[u8]) -> Vec<String> {
        let (knows, coding) = (self.knows(), Coding::of(fields, extra));
        let mut faults = self.coding_faults(coding.method, coding.cipher);
        if extra::find(extra, id::ZIP64).is_some() {
            faults.push("Zip64".into());
        }
        if fields.flags & flag::DESCRIPTOR != 0 && !self.reads_descriptor_after(coding.method) {
            faults.push(format!("a data descriptor after the method {}", coding.method));
        }
        // The high byte is a host.
        let version = fields.version_needed & 0xff;
        if version > knows.version {
            faults.push(format!("a \"version needed\" of {}.{}", version / 10, version % 10));
        }
        // These have rules of their own. PKUNZIP passes over the UTF-8 flag, so only the text counts.
        let judged = flag::ENCRYPTED | flag::STRONG | flag::DESCRIPTOR;
        let unknown = fields.flags & !(knows.flags | judged);
        if unknown & flag::UTF8 != 0 && !knows.is_dos {
            faults.push("the UTF-8 flag".into());
        }
        if unknown & !flag::UTF8 != 0 {
            faults.push(format!("the flags {:#06x}", unknown & !flag::UTF8));
        }
        if self == Self::Dase {
            if !fields.modified.is_valid() {
                faults.push(format!("the date {}", fields.modified));
            }
            faults.extend(dase_extra_fault(extra));
        }
        faults
    }

    fn text_fault(self, header: &CentralHeader<'_>) -> Option<String> {
        // Tools on other systems store UTF-8 without saying so.
        let is_utf8 = |text: &[u8]| {
            header.fields.flags & flag::UTF8 != 0
                || (!host::is_dos_like(header.host()) && str::from_utf8(text).is_ok())
        };
        let is_misread = |text: &[u8]| !text.is_ascii() && is_utf8(text);
        (self.knows().is_dos && (is_misread(header.name) || is_misread(header.comment)))
            .then(|| "a name or comment in UTF-8".into())
    }
}

fn dase_extra_fault(area: &[u8]) -> Option<String> {
    let (mut blocks, mut mime_names) = (extra::blocks(area), HashSet::new());
    for (id, data) in blocks.by_ref() {
        if id < 32 && id != id::ZIP64 {
            return Some(format!("the reserved extra field {id:#06x}"));
        }
        if id == DASE_MIME_ID && !mime_name(data).is_some_and(|name| mime_names.insert(name)) {
            return Some("a malformed or repeated MIME header".into());
        }
    }
    (!blocks.rest().is_empty()).then(|| "a malformed extra field".into())
}

/// The name in a well-formed MIME header extension, in lower case.
fn mime_name(data: &[u8]) -> Option<String> {
    let mut at = Cursor(data);
    let (marker, name_len, value_len) = (at.u32()?, at.u16()?, at.u16()?);
    let mut text = |len: u16| str::from_utf8(at.take(len.into())?).ok().filter(|_| len > 0);
    let (name, _value) = (text(name_len)?, text(value_len)?);
    (marker == 0x4d49_4d45).then(|| name.to_lowercase())
}
