//! The layout of every extra field that we know.

use super::id;
use super::step::Form::{self, Big, Bytes, Digits, Little, PascalText, Text};
use super::step::Size::{Fixed, Of, Rest, Stated, Until};
use super::step::Step::{self, *};
use super::step::{Name, Packing, Steps, big, little, rest, text, when};
use super::step::{file_time, mac_time, qdos_time, unix_time};

/// The header ID, the signature that the data starts with, the name, and what follows.
pub(super) type Layout = (u16, &'static [u8], Name, Steps);

pub(super) const LAYOUTS: &[Layout] = &[
    (id::ZIP64, b"", "zip64", ZIP64),
    (0x0007, b"", "authenticity", OPAQUE),
    (0x0008, b"", "language-encoding", OPAQUE),
    (0x0009, b"", "os2-attributes", OS2_ATTRIBUTES),
    (id::NTFS, b"", "ntfs", NTFS),
    (0x000c, b"", "pkware-vms", &[LeadingCrc, TAGGED]),
    (id::PKWARE_UNIX, b"", "pkware-unix", PKWARE_UNIX),
    (0x000e, b"", "fork-descriptors", OPAQUE),
    (0x000f, b"", "patch", PATCH),
    (0x0014, b"", "certificate-store", CERTIFICATES),
    (0x0015, b"", "file-signature", SIGNATURE),
    (0x0016, b"", "directory-signature", SIGNATURE),
    (id::STRONG_ENCRYPTION, b"", "strong-encryption", STRONG_ENCRYPTION),
    (0x0018, b"", "record-controls", &[TAGGED]),
    (0x0019, b"", "recipient-certificates", CERTIFICATES),
    // "Z390", "I400" and "T4MV" in EBCDIC.
    (0x0065, b"\xe9\xf3\xf9\xf0", "pkware-mvs", OPAQUE),
    (0x0065, b"\xc9\xf4\xf0\xf0", "pkware-os400", OPAQUE),
    (0x0065, b"\xe3\xf4\xd4\xe5", "targetfour", OPAQUE),
    (0x0066, b"", "ibm-compressed", OPAQUE),
    (0x07c8, b"JLEE", "macintosh", MACINTOSH),
    (0x2605, b"ZPIT", "zipit", &[Length(1, Little), Value("name", Stated, Text), TYPE, CREATOR]),
    (0x2705, b"ZPIT", "zipit-file", &[TYPE, CREATOR, MayEnd, FINDER_FLAGS, MayEnd, Skip(2)]),
    (0x2805, b"ZPIT", "zipit-folder", &[MayEnd, FINDER_FLAGS, MayEnd, big("view", 2)]),
    (0x334d, b"", "macintosh-3", MACINTOSH_3),
    (0x4341, b"ARC0", "acorn", ACORN),
    (0x4453, b"", "nt-security", NT_SECURITY),
    (0x4704, b"", "vm-cms", OPAQUE),
    (0x470f, b"", "mvs", OPAQUE),
    (id::FWKCS_MD5, b"MD5", "fwkcs-md5", &[Value("md5", Fixed(16), Bytes)]),
    (0x4c41, b"", "os2-acl", OS2_ACL),
    (0x4d49, b"", "info-zip-vms", INFO_ZIP_VMS),
    (0x4f4c, b"", "xceed-location", OPAQUE),
    (0x5356, b"FCI\0", "aos-vs", &[little("version", 1), rest("data")]),
    (id::TIMESTAMP, b"", "timestamp", TIMESTAMP),
    (0x554e, b"", "xceed-unicode", OPAQUE),
    (id::UNIX_1, b"", "unix-1", &[ACCESSED, MODIFIED, MayEnd, UID, GID]),
    (id::UNICODE_COMMENT, b"", "unicode-comment", UNICODE),
    (0x6542, b"", "beos", BEOS),
    (id::UNICODE_PATH, b"", "unicode-path", UNICODE),
    (id::ASI_UNIX, b"", "asi-unix", ASI_UNIX),
    (id::UNIX_2, b"", "unix-2", &[MayEnd, UID, GID]),
    (id::UNIX_3, b"", "unix-3", UNIX_3),
    (id::WINZIP_AES, b"", "winzip-aes", WINZIP_AES),
    (0xa11e, b"", "alignment", &[little("alignment", 2), MayEnd, rest("padding")]),
    (0xa220, b"\x28\xa0", "growth-hint", &[little("size", 2), MayEnd, rest("padding")]),
    (0xcafe, b"", "jar", &[]),
    (0xd935, b"", "android-alignment", &[little("alignment", 2), MayEnd, rest("padding")]),
    // Real archives have the first ID, and PKWARE's list has the second.
    (0xfb4a, b"Q", "qdos", QDOS),
    (0xfd4a, b"Q", "qdos", QDOS),
    // DASE gives its marker as a little-endian number, which spells "MIME" backwards.
    (0xffff, b"EMIM", "mime-header", MIME_HEADER),
    (0xffff, b"MIME", "mime-header", MIME_HEADER),
];

const ACCESSED: Step = unix_time("accessed");
const MODIFIED: Step = unix_time("modified");
const UID: Step = little("uid", 2);
const GID: Step = little("gid", 2);
const LINK_TARGET: Step = Value("link_target", Rest, Text);
const SIZE: Step = little("size", 4);
const METHOD: Step = little("method", 2);
const CRC: Step = little("crc32", 4);
const TYPE: Step = text("type", 4);
const CREATOR: Step = text("creator", 4);
const FINDER_FLAGS: Step = big("finder_flags", 2);
const TAGGED: Step =
    Repeat("attribute", &[little("tag", 2), Length(2, Little), stated("data", Bytes)]);

/// For the fields whose insides no document describes.
const OPAQUE: Steps = &[rest("data")];

const fn stated(name: Name, form: Form) -> Step {
    Value(name, Stated, form)
}

const ZIP64: Steps = &[
    when(|at| at.is_widened(0), &[MayEnd, little("size", 8)]),
    when(|at| at.is_widened(1), &[MayEnd, little("compressed_size", 8)]),
    when(|at| at.is_widened(2), &[MayEnd, little("header_offset", 8)]),
    when(|at| at.is_widened(3), &[MayEnd, little("volume", 4)]),
];

const NTFS: Steps = &[
    Skip(4),
    when(
        |at| at.left().starts_with(&[1, 0, 24, 0]),
        &[Skip(4), file_time("modified"), file_time("accessed"), file_time("created")],
    ),
    TAGGED,
];

/// In a central header, the flags still describe the local one.
const TIMESTAMP: Steps = &[
    little("flags", 1),
    when(|at| at.has_flag(1), &[MayEnd, MODIFIED]),
    when(|at| at.has_flag(2), &[MayEnd, ACCESSED]),
    when(|at| at.has_flag(4), &[MayEnd, unix_time("created")]),
];

const PKWARE_UNIX: Steps = &[
    ACCESSED,
    MODIFIED,
    UID,
    GID,
    MayEnd,
    If(
        |at| at.left().len() == 8 && at.left().contains(&0),
        &[little("device_major", 4), little("device_minor", 4)],
        &[LINK_TARGET],
    ),
];

const ASI_UNIX: Steps =
    &[LeadingCrc, little("mode", 2), little("size_or_device", 4), UID, GID, MayEnd, LINK_TARGET];

const UNIX_3: Steps = &[
    MayEnd,
    little("version", 1),
    Length(1, Little),
    stated("uid", Little),
    Length(1, Little),
    stated("gid", Little),
];

const UNICODE: Steps = &[little("version", 1), CRC, Value("text", Rest, Text)];

/// The payload is a FEA2LIST.
const OS2_ATTRIBUTES: Steps =
    &[SIZE, MayEnd, METHOD, CRC, Packed(Packing::Zip, &[Skip(4), Repeat("attribute", FEA2)])];

const FEA2: Steps = &[
    Skip(4),
    little("flags", 1),
    Length(1, Little),
    Length(2, Little),
    stated("name", Text),
    Skip(1),
    stated("data", Bytes),
    Align(4),
];

const OS2_ACL: Steps = &[SIZE, MayEnd, METHOD, CRC, Packed(Packing::Zip, ACL_TEXT)];

const ACL_TEXT: Steps = &[
    Value("format", Until(b':'), Text),
    Value("attributes", Until(b','), Digits(16)),
    Value("count", Until(b'\n'), Digits(10)),
    Repeat("entry", &[Value("name", Until(b','), Text), Value("access", Until(b'\n'), Digits(16))]),
];

const NT_SECURITY: Steps =
    &[SIZE, MayEnd, little("version", 1), MayEnd, METHOD, CRC, Packed(Packing::Zip, &[])];

const BEOS: Steps = &[
    SIZE,
    little("flags", 1),
    MayEnd,
    when(|at| !at.has_flag(1), &[METHOD, CRC]),
    Packed(Packing::Zip, &[Repeat("attribute", BEOS_ATTRIBUTE)]),
];

const BEOS_ATTRIBUTE: Steps =
    &[Value("name", Until(0), Text), big("type", 4), Length(8, Big), stated("data", Bytes)];

const INFO_ZIP_VMS: Steps =
    &[text("block", 4), little("flags", 2), little("size", 2), Skip(4), Packed(Packing::Vms, &[])];

const MACINTOSH: Steps = &[
    TYPE,
    CREATOR,
    FINDER_FLAGS,
    big("icon_y", 2),
    big("icon_x", 2),
    big("folder", 2),
    mac_time("created"),
    mac_time("modified"),
    big("flags", 4),
    big("directory_id", 4),
    MayEnd,
    Value("volume_name", Rest, PascalText),
];

const MACINTOSH_3: Steps = &[
    SIZE,
    little("flags", 2),
    TYPE,
    CREATOR,
    MayEnd,
    when(|at| !at.has_flag(4), &[METHOD, CRC]),
    Packed(Packing::Zip, &[]),
];

const ACORN: Steps = &[
    little("load_address", 4),
    little("exec_address", 4),
    little("attributes", 4),
    MayEnd,
    Skip(4),
];

/// The signature is "QZHD", or "QDOS" and four more bytes.
const QDOS: Steps = &[
    If(|at| at.left().starts_with(b"DOS"), &[Skip(7)], &[Skip(3)]),
    big("length", 4),
    big("access", 1),
    big("type", 1),
    big("data_length", 4),
    Skip(5),
    Value("name", Fixed(37), PascalText),
    qdos_time("modified"),
    big("version", 4),
    qdos_time("backed_up"),
];

const REACTIONS: &[&str; 4] = &["ask", "skip", "ignore", "fail"];

const PATCH: Steps = &[
    little("version", 2),
    little("flags", 4),
    Choice("action", 4, &["none", "add", "delete", "patch"]),
    Choice("if_absent", 8, REACTIONS),
    Choice("if_newer", 10, REACTIONS),
    Choice("if_unknown", 12, REACTIONS),
    little("old_size", 4),
    little("old_crc32", 4),
    little("new_size", 4),
    little("new_crc32", 4),
];

const STRONG_ENCRYPTION: Steps = &[
    little("format", 2),
    little("algorithm", 2),
    little("key_bits", 2),
    little("flags", 2),
    MayEnd,
    little("recipients", 4),
    MayEnd,
    little("hash_algorithm", 2),
    little("hash_size", 2),
    Repeat("recipient", &[Value("hash", Of("hash_size"), Bytes)]),
];

/// The data is PKCS#7, in DER. SecureZIP puts two zeros before the version of a recipient list.
const CERTIFICATES: Steps = &[
    when(|at| at.left().starts_with(&[0, 0, 1, 0]), &[Skip(2)]),
    little("version", 2),
    rest("data"),
];

/// The documents leave this layout out. It is that of SecureZIP's archives.
const SIGNATURE: Steps = &[
    little("version", 2),
    little("hash_algorithm", 2),
    Length(2, Little),
    stated("certificate_id", Bytes),
    Length(2, Little),
    stated("signature", Bytes),
];

const WINZIP_AES: Steps = &[little("version", 2), text("vendor", 2), little("strength", 1), METHOD];

const MIME_HEADER: Steps =
    &[Length(2, Little), Length(2, Little), stated("name", Text), stated("value", Text)];
