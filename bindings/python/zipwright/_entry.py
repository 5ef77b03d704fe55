"""What the headers say of one entry."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _abi as abi
from ._convert import Text, flags, from_c_time
from ._entry_file import EntryFile
from ._enums import Cipher, Kind, Method
from ._extra import ExtraFields

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._archive import Archive

_T = TypeVar("_T")


class _Member(Generic[_T]):
    """A member of zw_entry_info, converted when it is asked for."""

    def __init__(self, convert: Callable[[Any], _T]) -> None:
        self._convert = convert

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, entry: None, owner: type) -> Self: ...
    @overload
    def __get__(self, entry: Header, owner: type) -> _T: ...
    def __get__(self, entry: Header | None, owner: type) -> Self | _T:
        return (
            self if entry is None else self._convert(getattr(entry._info, self._name))
        )


def _unless_negative(number: int) -> int | None:
    return number if number >= 0 else None


class Header:
    """What both an archive's directory and a local header tell. zipwright.h has the details."""

    __slots__ = ("_info", "extra", "name", "raw_name")

    def __init__(self, info: abi.zw_entry_info) -> None:
        self._info = info
        self.name: str = info.name.decode()
        """It comes from the archive, so it is not safe to use as a path."""
        self.raw_name: bytes = info.raw_name[: info.raw_name_size]
        self.extra: bytes = info.extra[: info.extra_size]

    index = _Member(int)
    kind = _Member(Kind)
    method = _Member(Method)
    cipher = _Member(Cipher)
    crc32 = _Member(int)
    flags = _Member(int)
    version_needed = _Member(int)
    dos_date = _Member(int)
    dos_time = _Member(int)
    header_offset = _Member(int)
    modified: _Member[datetime | None] = _Member(from_c_time)
    accessed: _Member[datetime | None] = _Member(from_c_time)
    created: _Member[datetime | None] = _Member(from_c_time)
    uid = _Member(_unless_negative)
    gid = _Member(_unless_negative)

    @property
    def modified_ns(self) -> int:
        """The modification time, in nanoseconds since 1970."""
        time = self._info.modified
        return int(time.seconds * 1_000_000_000 + time.nanoseconds)

    def is_dir(self) -> bool:
        """Say whether it is a directory."""
        return self.kind == Kind.DIRECTORY

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.index} {self.name!r}>"


class Entry(Header):
    """One entry of an `Archive`. It can be pickled if its archive can."""

    __slots__ = ("archive", "comment", "raw_comment")

    def __init__(self, archive: Archive, info: abi.zw_entry_info) -> None:
        super().__init__(info)
        self.archive = archive
        self.comment: str = info.comment.decode()
        self.raw_comment: bytes = info.raw_comment[: info.raw_comment_size]

    size = _Member(int)
    compressed_size = _Member(int)
    data_offset = _Member(lambda offset: int(offset) or None)
    unix_mode = _Member(lambda mode: int(mode) or None)
    external_attributes = _Member(int)
    internal_attributes = _Member(int)
    version_made_by = _Member(int)
    host = _Member(int)
    volume = _Member(int)

    def read(self, *, password: Text | None = None, raw: bool = False) -> bytes:
        """As `Archive.read`."""
        return self.archive.read(self, password=password, raw=raw)

    def open(self, *, password: Text | None = None, raw: bool = False) -> EntryFile:
        """As `Archive.open`."""
        return self.archive.open(self, password=password, raw=raw)

    def with_local_header(self) -> Entry:
        """Read the local header too: it gives `data_offset`, and often more times and an owner."""
        return self.archive._entry(self.index, abi.ZW_ENTRY_READ_LOCAL)

    def extra_fields(self, *, local: bool = False) -> ExtraFields:
        """Decode the extra area of the central header, or of the local one."""
        which = flags((local, abi.ZW_EXTRA_LOCAL))
        return ExtraFields._of_entry(self.archive._handle, self.index, which)

    def link_target(self) -> bytes | None:
        """Read the target of a link."""
        return self.archive._link_target(self.index)

    def name_encoding(self) -> str:
        """Name the encoding from which `name` was decoded."""
        return self.archive._name_encoding(self.index)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Entry):
            return NotImplemented
        return self.archive is other.archive and self.index == other.index

    def __hash__(self) -> int:
        return hash((id(self.archive), self.index))

    def __reduce__(self) -> tuple[Any, ...]:
        return _entry_of, (self.archive, self.index)


def _entry_of(archive: Archive, index: int) -> Entry:
    return archive[index]
