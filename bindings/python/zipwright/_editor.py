"""Changing an archive."""

from __future__ import annotations

from ctypes import c_uint64
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from . import _abi as abi
from ._archive import Archive, Member
from ._builder import Builder
from ._convert import Pinned, StrPath, Text, as_bytes, c_path, c_string, flags, unsigned
from ._entry import Entry
from ._enums import AddMode, ExtraPlace
from ._errors import check
from ._library import lib
from ._settings import (
    Changes,
    DataOptions,
    EntryOptions,
    PackOptions,
    add_options,
    entry_changes,
    pack_options,
)

if TYPE_CHECKING:
    from typing_extensions import Buffer, Unpack


class Added(NamedTuple):
    """What `Editor.add_path` made of the files that it found."""

    added: int
    replaced: int
    ignored: int
    skipped: int


class Editor(Builder):
    """Changes the archive at a path, all at once in `close`, and not if a `with` block raises.

    An entry that is left alone keeps its bytes, and needs no password. `in_place` only appends,
    without copying the archive. The other options are for new data.
    """

    _KIND = "editor"

    def __init__(
        self, path: StrPath, *, in_place: bool = False, **options: Unpack[DataOptions]
    ) -> None:
        self._commit_flags = flags((in_place, abi.ZW_COMMIT_IN_PLACE))
        self._create(options, partial(self._start, path))
        self.archive = Archive._adopt(
            self._handle.borrow("archive", lib.zw_editor_archive)
        )
        """The archive as it was before any change."""

    def _start(self, path: StrPath, settings: abi.zw_writer_options) -> None:
        self._handle.create(
            lib.zw_editor_open, lib.zw_editor_free, c_path(path), settings
        )

    @staticmethod
    def roll_back(path: StrPath) -> None:
        """Undo an append in place that a crash cut short, if there is one."""
        check(lib.zw_editor_roll_back(c_path(path)))

    def index(self, member: Member) -> int:
        """Give the index of an entry of `archive`, or of the one that has this name now."""
        if isinstance(member, Entry):
            return self.archive._index(member)
        if not isinstance(member, str):
            return unsigned(member, 64, "an index")
        index = c_uint64()
        self._call("find", c_string(member), index)
        return index.value

    def delete(self, member: Member) -> None:
        """Delete one entry. Deleting a directory's entry leaves what the directory holds."""
        self._call("delete", self.index(member))

    def rename(self, old: Text, new: Text) -> None:
        """Rename an entry, or a folder with all that it holds."""
        self._call("rename", c_string(old), c_string(new))

    def change(self, member: Member, **changes: Unpack[Changes]) -> None:
        """Change one entry's name, comment, time, attributes or extra areas."""
        self._call("change", self.index(member), entry_changes(**changes))

    def set_extra(
        self,
        member: Member,
        id: int,
        data: bytes | None,
        place: ExtraPlace | str = ExtraPlace.BOTH,
    ) -> None:
        """Give an entry an extra block in place of any with its ID. None only removes those."""
        which = self.index(member), ExtraPlace.parse(place), unsigned(id, 16, "an ID")
        if data is None:
            self._call("remove_extra", *which)
        else:
            data = as_bytes(data)
            self._call("set_extra", *which, data, len(data))

    def add_bytes(
        self,
        name: Text,
        data: Buffer | str,
        how: AddMode | str = AddMode.NEW,
        **options: Unpack[EntryOptions],
    ) -> None:
        """As `Writer.add_bytes`. A name that ends in "/" makes a directory."""
        settings = add_options(**options), AddMode.parse(how)
        with Pinned(data.encode() if isinstance(data, str) else data) as pinned:
            self._call("add_bytes", c_string(name), pinned, pinned.size, *settings)

    def add_path(
        self,
        path: StrPath,
        name: Text | None = None,
        how: AddMode | str = AddMode.NEW,
        **options: Unpack[PackOptions],
    ) -> Added:
        """As `Writer.add_path`. Folders are listed now, and files are read in `close`."""
        settings, counts = (pack_options(**options), AddMode.parse(how)), abi.zw_added()
        self._call("add_path", c_path(path), c_string(name), *settings, counts)
        return Added(counts.added, counts.replaced, counts.ignored, counts.skipped)

    def copy(
        self, entry: Entry, how: AddMode | str = AddMode.NEW, **changes: Unpack[Changes]
    ) -> None:
        """As `Writer.copy`. The entry's source is read in `close`, even if its archive is closed."""
        source = entry.archive._handle
        self._handle.callbacks.link(source.callbacks)
        settings = entry_changes(**changes), AddMode.parse(how)
        self._call("copy_entry", source.pointer(), entry.index, *settings)

    def close(self) -> None:
        """Commit the changes. After a failure the old archive is intact."""
        with self._handle.lock:
            if self._handle.is_done():
                return
            try:
                self._handle.call(
                    lib.zw_editor_commit, self._commit_flags, threaded=True
                )
            finally:
                self.abort()

    def abort(self) -> None:
        """Abandon the changes."""
        self.archive.close()
        super().abort()
