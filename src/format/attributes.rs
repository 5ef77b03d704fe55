//! What an entry is, judged by its host, its attributes and its name.

use super::bytes::Cursor;
use super::extra;
use super::header::CentralHeader;

/// The file type bits of a Unix mode.
pub(crate) mod mode {
    pub const TYPE: u32 = 0o170_000;
    pub const FIFO: u32 = 0o010_000;
    pub const CHARACTER_DEVICE: u32 = 0o020_000;
    pub const DIRECTORY: u32 = 0o040_000;
    pub const BLOCK_DEVICE: u32 = 0o060_000;
    pub const FILE: u32 = 0o100_000;
    pub const LINK: u32 = 0o120_000;
    pub const SOCKET: u32 = 0o140_000;
}

/// The DOS attribute bits, in the low byte of the external attributes.
pub(crate) mod dos {
    pub const READ_ONLY: u32 = 0x01;
    pub const VOLUME_LABEL: u32 = 0x08;
    pub const DIRECTORY: u32 = 0x10;
}

/// The hosts of "version made by".
pub(crate) mod host {
    pub const DOS: u8 = 0;
    pub const UNIX: u8 = 3;

    /// DOS, OS/2, Windows in both numberings, and VFAT.
    pub fn is_dos_like(host: u8) -> bool {
        matches!(host, DOS | 6 | 10 | 11 | 14)
    }

    /// VMS, Unix, Atari, QDOS, Acorn, BeOS, Tandem, macOS and AtheOS keep a mode in the high half.
    pub fn is_unix_like(host: u8) -> bool {
        matches!(host, 2 | UNIX | 5 | 12 | 13 | 16 | 17 | 19 | 30)
    }
}

/// What an entry stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntryKind {
    /// A regular file.
    #[default]
    File,
    /// A directory.
    Directory,
    /// A symbolic link. Its data is the target.
    Symlink,
    /// The label of a DOS disk.
    VolumeLabel,
    /// A device, a named pipe or a socket, with no data.
    Special,
}

/// The Unix mode with its type bits, if the entry has a believable one.
pub(crate) fn unix_mode(header: &CentralHeader<'_>) -> Option<u32> {
    let high = header.external_attributes >> 16;
    let believable = if host::is_unix_like(header.host()) {
        let known = [0, mode::FILE, mode::DIRECTORY, mode::LINK];
        high != 0 && (known.contains(&(high & mode::TYPE)) || is_special(high))
    } else {
        // Several Unix tools claim DOS as their host and store a mode all the same. DOS tools
        // leave junk there, so take it only if it agrees with the DOS bits.
        let marked = header.external_attributes & dos::DIRECTORY != 0;
        let expected: &[u32] = if marked { &[mode::DIRECTORY] } else { &[mode::FILE, mode::LINK] };
        host::is_dos_like(header.host())
            && expected.contains(&(high & mode::TYPE))
            && high & 0o7400 == 0o400
    };
    if believable { Some(high) } else { asi_mode(header.extra) }
}

fn asi_mode(extra: &[u8]) -> Option<u32> {
    let mut data = Cursor(extra::find(extra, extra::id::ASI_UNIX)?);
    let crc = data.u32()?;
    (crc == crc32fast::hash(data.0)).then(|| data.u16().map(u32::from))?
}

fn is_special(mode: u32) -> bool {
    [mode::FIFO, mode::CHARACTER_DEVICE, mode::BLOCK_DEVICE, mode::SOCKET]
        .contains(&(mode & mode::TYPE))
}

/// The kind of an entry. `slashed` says that its decoded name ends in a separator.
///
/// Only a slash can make a directory of an entry that has data. A wrong attribute must not lose a
/// file, and `zip` records what it read from a pipe as a named pipe with contents.
pub(crate) fn kind(header: &CentralHeader<'_>, slashed: bool) -> EntryKind {
    let mode = unix_mode(header).unwrap_or(0);
    let has_dos_bits = host::is_dos_like(header.host()) || mode & mode::TYPE == 0;
    let marked = |bit| has_dos_bits && header.external_attributes & bit != 0;
    let is_directory = mode & mode::TYPE == mode::DIRECTORY || marked(dos::DIRECTORY);
    let empty = header.fields.size == 0 || header.fields.compressed_size == 0;
    if slashed || (empty && is_directory) {
        EntryKind::Directory
    } else if mode & mode::TYPE == mode::LINK {
        EntryKind::Symlink
    } else if empty && marked(dos::VOLUME_LABEL) && host::is_dos_like(header.host()) {
        EntryKind::VolumeLabel
    } else if empty && is_special(mode) && header.name != b"-" {
        EntryKind::Special
    } else {
        EntryKind::File
    }
}
