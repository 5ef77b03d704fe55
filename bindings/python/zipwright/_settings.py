"""The keyword arguments of writing and editing, and the structs that they become."""

from __future__ import annotations

from typing import TypedDict

from . import _abi as abi
from ._callbacks import Callbacks
from ._convert import Text, Time, as_bytes, c_string, c_time, flags
from ._enums import Cipher, Method, Profile, Zip64
from ._report import ProgressCallback, set_progress


class WriteOptions(TypedDict, total=False):
    """Settings for a whole archive."""

    threads: int
    progress: ProgressCallback | None
    zip64: Zip64 | str
    profile: Profile | str
    alignment: int
    reproducible: bool
    source_date: int
    keep_method: bool
    timestamps: bool
    check_names: bool


class DataOptions(WriteOptions, total=False):
    """Those, and how the first entries are compressed and encrypted."""

    method: Method | int | str | None
    level: int | None
    password: Text | None
    cipher: Cipher | str | None


def writer_options(
    callbacks: Callbacks,
    *,
    threads: int = 0,
    progress: ProgressCallback | None = None,
    zip64: Zip64 | str = Zip64.AUTO,
    profile: Profile | str = Profile.NONE,
    alignment: int = 0,
    reproducible: bool = False,
    source_date: int = 0,
    keep_method: bool = False,
    timestamps: bool = True,
    check_names: bool = True,
) -> abi.zw_writer_options:
    """Build the struct from `WriteOptions`."""
    options = abi.zw_writer_options(
        threads=threads,
        zip64=Zip64.parse(zip64),
        profile=Profile.parse(profile),
        alignment=alignment,
        source_date=source_date,
        flags=flags(
            (reproducible, abi.ZW_WRITER_REPRODUCIBLE),
            (keep_method, abi.ZW_WRITER_KEEP_METHOD),
            (not timestamps, abi.ZW_WRITER_NO_TIMESTAMPS),
            (not check_names, abi.ZW_WRITER_UNCHECKED_NAMES),
        ),
    )
    set_progress(options, callbacks, progress)
    return options


class _HeaderOptions(TypedDict, total=False):
    modified: Time | None
    mode: int | None
    comment: Text | None
    local_extra: bytes | None
    central_extra: bytes | None
    dos_date_time: tuple[int, int] | None
    external_attributes: int | None
    internal_attributes: int | None
    version_made_by: int | None
    utf8: bool | None


class EntryOptions(_HeaderOptions, total=False):
    """Settings for one new entry."""

    owner: tuple[int, int] | None
    zip64: Zip64 | str
    version_needed: int
    descriptor: bool


class Changes(_HeaderOptions, total=False):
    """What to change in an entry whose data stays as it is."""

    name: Text | None


def _set_header(
    options: abi.zw_add_options | abi.zw_entry_changes,
    comment: Text | None = None,
    local_extra: bytes | None = None,
    central_extra: bytes | None = None,
) -> None:
    if comment is not None:
        options.comment = data = as_bytes(comment)
        options.comment_size = len(data)
    options.set_bytes("local_extra", local_extra)
    options.set_bytes("central_extra", central_extra)


def add_options(
    size: int | None = None,
    /,
    *,
    modified: Time | None = None,
    mode: int | None = None,
    comment: Text | None = None,
    local_extra: bytes | None = None,
    central_extra: bytes | None = None,
    dos_date_time: tuple[int, int] | None = None,
    external_attributes: int | None = None,
    internal_attributes: int | None = None,
    version_made_by: int | None = None,
    utf8: bool | None = None,
    owner: tuple[int, int] | None = None,
    zip64: Zip64 | str = Zip64.AUTO,
    version_needed: int = 0,
    descriptor: bool = False,
) -> abi.zw_add_options:
    """Build the struct from `EntryOptions`."""
    (date, time), (uid, gid) = dos_date_time or (None, None), owner or (None, None)
    options = abi.zw_add_options(
        size=size,
        modified=c_time(modified),
        mode=mode,
        dos_date=date,
        dos_time=time,
        external_attributes=external_attributes,
        internal_attributes=internal_attributes,
        version_made_by=version_made_by,
        version_needed=version_needed,
        uid=uid,
        gid=gid,
        zip64=Zip64.parse(zip64),
        flags=flags(
            (owner, abi.ZW_ADD_OWNER),
            (dos_date_time, abi.ZW_ADD_DOS_TIME),
            (external_attributes is not None, abi.ZW_ADD_ATTRIBUTES),
            (version_made_by is not None, abi.ZW_ADD_MADE_BY),
            (utf8 is not None, abi.ZW_ADD_UTF8 if utf8 else abi.ZW_ADD_NOT_UTF8),
            (descriptor, abi.ZW_ADD_DESCRIPTOR),
        ),
    )
    _set_header(options, comment, local_extra, central_extra)
    return options


def entry_changes(
    *,
    name: Text | None = None,
    modified: Time | None = None,
    mode: int | None = None,
    comment: Text | None = None,
    local_extra: bytes | None = None,
    central_extra: bytes | None = None,
    dos_date_time: tuple[int, int] | None = None,
    external_attributes: int | None = None,
    internal_attributes: int | None = None,
    version_made_by: int | None = None,
    utf8: bool | None = None,
) -> abi.zw_entry_changes:
    """Build the struct from `Changes`."""
    date, time = dos_date_time or (None, None)
    changes = abi.zw_entry_changes(
        name=c_string(name),
        modified=c_time(modified),
        mode=mode,
        dos_date=date,
        dos_time=time,
        external_attributes=external_attributes,
        internal_attributes=internal_attributes,
        version_made_by=version_made_by,
        flags=flags(
            (mode is not None, abi.ZW_CHANGE_MODE),
            (dos_date_time, abi.ZW_CHANGE_DOS_TIME),
            (external_attributes is not None, abi.ZW_CHANGE_EXTERNAL_ATTRIBUTES),
            (internal_attributes is not None, abi.ZW_CHANGE_INTERNAL_ATTRIBUTES),
            (version_made_by is not None, abi.ZW_CHANGE_MADE_BY),
            (utf8 is not None, abi.ZW_CHANGE_UTF8 if utf8 else abi.ZW_CHANGE_NOT_UTF8),
        ),
    )
    _set_header(changes, comment, local_extra, central_extra)
    return changes


class PackOptions(TypedDict, total=False):
    """Settings for adding files and folders."""

    recursive: bool
    follow_links: bool
    owners: bool


def pack_options(
    *, recursive: bool = True, follow_links: bool = False, owners: bool = False
) -> abi.zw_pack_options:
    """Build the struct from `PackOptions`."""
    return abi.zw_pack_options(
        flags=flags(
            (not recursive, abi.ZW_PACK_NO_RECURSION),
            (follow_links, abi.ZW_PACK_FOLLOW_LINKS),
            (owners, abi.ZW_PACK_OWNERS),
        )
    )
