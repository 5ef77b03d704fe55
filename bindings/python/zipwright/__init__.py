"""Read, write, edit and repair ZIP archives, back to PKZIP 0.80.

`zipwright.zipfile` stands in for the standard module, and `zipwright.gzip` handles .gz files.
"""

from ._archive import Archive, ArchiveInfo, Breach, Oddity
from ._destination import Destination
from ._editor import Added, Editor
from ._entry import Entry
from ._entry_file import EntryFile
from ._enums import (
    AddMode,
    Cipher,
    ExtraPlace,
    KeyPadding,
    Kind,
    Links,
    Method,
    Modes,
    OddityKind,
    Overwrite,
    Profile,
    Skip,
    Status,
    Survey,
    VerdictKind,
    Zip64,
)
from ._errors import (
    BadArchiveError,
    Error,
    FileError,
    LimitError,
    NotFoundError,
    PasswordError,
    UnsupportedError,
    UsageError,
)
from ._extra import ExtraBlock, ExtraFields
from ._forward import ForwardArchive, ForwardEntry
from ._identity import Identity, WrappedKey
from ._library import lib as _lib
from ._queries import can_read, can_write, encodings, open
from ._recovery import Recovery, Verdict
from ._report import Note, Progress, Report
from ._writer import EntryWriter, Writer, WrittenEntry

__version__: str = _lib.zw_version().decode()

__all__ = [
    "AddMode",
    "Added",
    "Archive",
    "ArchiveInfo",
    "BadArchiveError",
    "Breach",
    "Cipher",
    "Destination",
    "Editor",
    "Entry",
    "EntryFile",
    "EntryWriter",
    "Error",
    "ExtraBlock",
    "ExtraFields",
    "ExtraPlace",
    "FileError",
    "ForwardArchive",
    "ForwardEntry",
    "Identity",
    "KeyPadding",
    "Kind",
    "LimitError",
    "Links",
    "Method",
    "Modes",
    "NotFoundError",
    "Note",
    "Oddity",
    "OddityKind",
    "Overwrite",
    "PasswordError",
    "Profile",
    "Progress",
    "Recovery",
    "Report",
    "Skip",
    "Status",
    "Survey",
    "UnsupportedError",
    "UsageError",
    "Verdict",
    "VerdictKind",
    "WrappedKey",
    "Writer",
    "WrittenEntry",
    "Zip64",
    "can_read",
    "can_write",
    "encodings",
    "open",
]
