"""ZipInfo, and its translation to and from the library's structs."""

from __future__ import annotations

import os
import stat
import struct
import time
import zipfile as standard
from typing import TYPE_CHECKING, Any

from .. import _abi as abi
from .._enums import Method

if TYPE_CHECKING:
    from typing_extensions import Self, TypeGuard

    from ._archive import ZipFile

DateTime = tuple[int, int, int, int, int, int]

DEFAULT_VERSION = 20
DOS_DIRECTORY = 0x10
UTF8_FLAG = 0x800
_UNIX = 3
_EARLIEST, _LATEST = (1980, 1, 1, 0, 0, 0), (2107, 12, 31, 23, 59, 59)


class ZipInfo:
    """What is known of one entry, with the attributes of the standard class."""

    __slots__ = (
        "CRC",
        "comment",
        "compress_level",
        "compress_size",
        "compress_type",
        "create_system",
        "create_version",
        "date_time",
        "external_attr",
        "extra",
        "extract_version",
        "file_size",
        "filename",
        "flag_bits",
        "header_offset",
        "internal_attr",
        "orig_filename",
        "reserved",
        "volume",
    )

    def __init__(
        self, filename: str = "NoName", date_time: DateTime = _EARLIEST
    ) -> None:
        if date_time[0] < _EARLIEST[0]:
            raise ValueError("ZIP does not support timestamps before 1980")
        self.orig_filename, self.filename = filename, filename.partition("\0")[0]
        self.date_time = date_time
        self.compress_level: int | None = None
        self.comment = self.extra = b""
        self.create_system = _UNIX
        self.create_version = self.extract_version = DEFAULT_VERSION
        self.compress_type = self.flag_bits = self.reserved = self.volume = 0
        self.internal_attr = self.external_attr = self.header_offset = 0
        self.file_size = self.compress_size = self.CRC = 0

    @classmethod
    def from_file(
        cls, filename: Any, arcname: Any = None, *, strict_timestamps: bool = True
    ) -> Self:
        """Describe a file or a directory, under the name `arcname` or else its own."""
        found = os.stat(filename)
        when: DateTime = time.localtime(found.st_mtime)[:6]
        if not strict_timestamps:
            when = min(max(when, _EARLIEST), _LATEST)
        name = os.path.normpath(
            os.fspath(filename if arcname is None else arcname)
        ).lstrip("/")
        is_directory = stat.S_ISDIR(found.st_mode)
        info = cls(name + "/" * is_directory, when)
        info.external_attr = (
            found.st_mode & 0xFFFF
        ) << 16 | DOS_DIRECTORY * is_directory
        info.file_size = 0 if is_directory else found.st_size
        return info

    def is_dir(self) -> bool:
        """Say whether the name is that of a directory."""
        return self.filename.endswith("/")

    def _for_archive(self, archive: ZipFile) -> Self:
        """Take the defaults that `archive` gives an entry that has only a name."""
        fixed = os.environ.get("SOURCE_DATE_EPOCH")
        self.date_time = (
            max(time.gmtime(int(fixed))[:6], _EARLIEST)
            if fixed
            else time.localtime()[:6]
        )
        self.compress_type, self.compress_level = (
            archive.compression,
            archive.compresslevel,
        )
        directory = (stat.S_IFDIR | 0o775) << 16 | DOS_DIRECTORY
        self.external_attr = directory if self.is_dir() else 0o600 << 16
        return self

    @property
    def _compresslevel(self) -> int | None:
        """The name of `compress_level` before Python 3.13."""
        return self.compress_level

    @_compresslevel.setter
    def _compresslevel(self, level: int | None) -> None:
        self.compress_level = level

    def __repr__(self) -> str:
        mode, dos_bits = divmod(self.external_attr, 1 << 16)
        has_size = bool(self.file_size or self.compress_size or not self.is_dir())
        is_packed = self.compress_type or self.compress_size != self.file_size
        parts = (
            (True, f"filename={self.filename!r}"),
            (self.compress_type, f"compress_type={method_name(self.compress_type)}"),
            (mode, f"filemode={stat.filemode(mode & 0xFFFF)!r}"),
            (dos_bits, f"external_attr={dos_bits:#x}"),
            (has_size, f"file_size={self.file_size}"),
            (has_size and is_packed, f"compress_size={self.compress_size}"),
        )
        return f"<{type(self).__name__} {' '.join(text for shown, text in parts if shown)}>"


def is_info(thing: object) -> TypeGuard[ZipInfo]:
    """Say whether this is a ZipInfo. A program may well mix the standard ones with ours."""
    return isinstance(thing, (ZipInfo, standard.ZipInfo))


def method_name(number: int) -> str:
    """Name a method for people."""
    return Method(number).name.lower() if 0 <= number <= 0xFFFF else str(number)


def level_of(info: ZipInfo) -> int | None:
    """Give the level of our ZipInfo, or of a standard one."""
    return getattr(info, "_compresslevel", None)


def dos_date_time(when: DateTime) -> tuple[int, int]:
    """Give the two numbers that the library takes for an exact time."""
    year, month, day, hour, minute, second = when[:6]
    fields = (
        (year - 1980) << 9 | month << 5 | day,
        hour << 11 | minute << 5 | int(second) // 2,
    )
    if not all(0 <= field <= 0xFFFF for field in fields):
        raise _DateError(f"ZIP cannot hold the date and time {when}")
    return fields


class _DateError(ValueError, struct.error):
    """The standard module raises the second of these for a year after 2107."""


def from_entry(entry: abi.zw_entry_info, encoding: str | None) -> ZipInfo:
    """Describe an entry whose archive is held open. `encoding` overrides the library's."""
    info = ZipInfo.__new__(ZipInfo)
    info.flag_bits = entry.flags
    if encoding is None or info.flag_bits & UTF8_FLAG:
        info.filename = info.orig_filename = entry.name.decode()
    else:
        info.orig_filename = entry.raw_name[: entry.raw_name_size].decode(encoding)
        info.filename = info.orig_filename.replace("\0", "\ufffd").replace("\\", "/")
    date, clock = entry.dos_date, entry.dos_time
    info.date_time = (
        (date >> 9) + 1980,
        date >> 5 & 15,
        date & 31,
        clock >> 11,
        clock >> 5 & 63,
        (clock & 31) * 2,
    )
    info.compress_type, info.compress_level = entry.method, None
    info.comment = entry.raw_comment[: entry.raw_comment_size]
    info.extra = entry.extra[: entry.extra_size]
    info.create_system, info.create_version = divmod(entry.version_made_by, 256)
    info.reserved, info.extract_version = divmod(entry.version_needed, 256)
    info.internal_attr, info.external_attr = (
        entry.internal_attributes,
        entry.external_attributes,
    )
    info.volume, info.header_offset, info.CRC = (
        entry.volume,
        entry.header_offset,
        entry.crc32,
    )
    info.file_size, info.compress_size = entry.size, entry.compressed_size
    return info
