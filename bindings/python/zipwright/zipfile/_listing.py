"""A ZipFile's ZipInfo objects, which are made only when they are asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from threading import RLock
from typing import Any, cast

from .._archive import Archive
from .._errors import NotFoundError
from ._info import ZipInfo, from_entry, is_info


class Listing:
    """Until `complete` is called, the library's own index answers every question."""

    def __init__(self, archive: Archive | None, encoding: str | None) -> None:
        self.archive, self._encoding = archive, encoding
        self.infos: list[ZipInfo] = []
        self.by_name: dict[str, ZipInfo] = {}
        self.made: dict[int, ZipInfo] = {}
        """By the library's index. It also keeps the keys of `_origins` valid."""
        self.is_complete = archive is None
        self._origins: dict[int, tuple[int, str]] = {}
        self._lock = RLock()
        if encoding is not None:
            self.complete()

    def _make(self, archive: Archive, index: int) -> ZipInfo:
        if (info := self.made.get(index)) is None:
            _held = archive._handle.pointer()
            entry = archive._info(index)
            info = self.made[index] = from_entry(entry, self._encoding)
            own_name = info.filename if self._encoding is None else entry.name.decode()
            self._origins[id(info)] = index, own_name
        return info

    def at(self, index: int) -> ZipInfo:
        """Give the entry that has this index in the library."""
        with self._lock:
            return self.made.get(index) or self._make(
                cast(Archive, self.archive), index
            )

    def complete(self) -> Listing:
        """Fill `infos` and `by_name`. From then on they rule, as the program may change them."""
        with self._lock:
            if not self.is_complete and (archive := self.archive) is not None:
                self.infos = [
                    self._make(archive, index) for index in range(len(archive))
                ]
                self.by_name = {self._origins[id(info)][1]: info for info in self.infos}
                if self._encoding is not None:
                    self.by_name = {info.filename: info for info in self.infos}
                self.is_complete = True
        return self

    def names(self) -> list[str]:
        """List the names in order."""
        if self.archive is None or self.is_complete:
            return [info.filename for info in self.infos]
        names = self.archive.names()
        for index, info in tuple(self.made.items()):
            names[index] = info.filename
        return names

    def index_named(self, name: object) -> int | None:
        """Find a name without making a ZipInfo, if the library still rules."""
        if self.is_complete or self.archive is None or not isinstance(name, str):
            return None
        return self.archive._find(name)

    def get(self, name: str) -> ZipInfo:
        """Give the last entry of that name."""
        # The library turns the backslashes of stored names into slashes.
        has_backslash = isinstance(name, str) and "\\" in name
        for spelling in (name, name.replace("\\", "/")) if has_backslash else (name,):
            with self._lock:
                if (
                    index := self.index_named(spelling)
                ) is not None and self.archive is not None:
                    return self._make(self.archive, index)
            if spelling in self.by_name:
                return self.by_name[spelling]
        raise NotFoundError(f"There is no item named {name!r} in the archive")

    def own(self, info: ZipInfo) -> ZipInfo:
        """Give this archive's ZipInfo for a copy of it, such as one from another process."""
        if id(info) in self._origins:
            return info
        try:
            found = self.get(info.orig_filename)
            if found.header_offset == getattr(
                info, "header_offset", found.header_offset
            ):
                return found
        except KeyError:
            pass
        # A standard ZipInfo that was never in an archive lacks the first two.
        place = tuple(
            getattr(info, name, None) for name in ("header_offset", "CRC", "file_size")
        )
        for other in self.complete().infos:
            if (
                other.header_offset,
                other.CRC,
                other.file_size,
            ) == place and other.CRC + other.compress_size:
                return other
        return self.get(info.filename)

    def origin(self, info: ZipInfo) -> tuple[int, str] | None:
        """Give the library's index and name for a ZipInfo that was read, not written."""
        return self._origins.get(id(info))

    def add(self, info: ZipInfo) -> None:
        """List an entry that was just written."""
        self._origins.pop(id(info), None)
        self.infos.append(info)
        self.by_name[info.filename] = info

    def sort_out(
        self, members: Iterable[Any] | None, own: Callable[[Any], ZipInfo]
    ) -> tuple[list[int] | None, list[ZipInfo]]:
        """Give the indexes that the library would extract by the right names, and the rest.

        None stands for all. The rest are new, or the program has renamed their ZipInfo.
        """
        if members is None:
            made = tuple(self.made.values())
            if not self.is_complete and all(
                self._origins[id(i)][1] == i.filename for i in made
            ):
                return None, []
            members = self.complete().infos
        together, rest = [], []
        for member in members:
            found = own(member)
            info, origin = member if is_info(member) else found, self.origin(found)
            if origin is not None and origin[1] == info.filename:
                together.append(origin[0])
            else:
                rest.append(info)
        return together, rest

    def release(self) -> None:
        """Let go of the archive's file. A closed ZipFile can still be listed."""
        with self._lock:
            if (archive := self.archive) is not None:
                self.archive = archive.listing()
                archive.close()
