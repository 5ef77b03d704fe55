"""Writing a new archive."""

from __future__ import annotations

import io
import os
from collections.abc import Callable
from ctypes import c_uint64
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _abi as abi
from ._archive import Archive
from ._builder import Builder
from ._convert import Pinned, StrPath, Text, c_path, c_string, flags, listed, unsigned
from ._entry import Entry
from ._enums import Method
from ._files import Sink, Target, Writable, is_path
from ._library import lib
from ._recovery import Recovery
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


class WrittenEntry(NamedTuple):
    """A completed entry, as its central header describes it."""

    header_offset: int
    size: int
    compressed_size: int
    crc32: int
    method: Method
    flags: int
    version_needed: int
    dos_date: int
    dos_time: int
    extra: bytes


class Writer(Builder):
    """Writes an archive to a path, a descriptor, a file object, or with no target, to memory.

    A path is replaced in one step by `close`, and not at all if a `with` block raises.
    `volume_size` splits the archive; for a file object, `next_volume` gives each further one.
    `append_to` is the archive that a file object holds already, to be continued.
    """

    _KIND = "writer"

    def __init__(
        self,
        target: Target = None,
        *,
        volume_size: int | None = None,
        next_volume: Callable[[], Writable] | None = None,
        append_to: Archive | None = None,
        **options: Unpack[DataOptions],
    ) -> None:
        self._sink: Sink | None = None
        self._in_memory, self._memory = target is None, b""
        self._appends = append_to is not None
        is_object = not (target is None or is_path(target) or isinstance(target, int))
        if not is_object and (next_volume or self._appends):
            raise ValueError("next_volume and append_to need a file object")
        if volume_size is not None and not (is_path(target) or next_volume):
            raise ValueError("volume_size needs a path, or next_volume")
        if is_object:
            self._create(
                options,
                partial(self._start_sink, target, volume_size, next_volume, append_to),
            )
        else:
            self._create(options, partial(self._start, target, volume_size))

    def _start(
        self, target: Any, volume_size: int | None, settings: abi.zw_writer_options
    ) -> None:
        route: tuple[Any, ...]
        if target is None:
            route = (lib.zw_writer_create_memory,)
        elif isinstance(target, int):
            route = lib.zw_writer_create_fd, target
        elif volume_size is None:
            route = lib.zw_writer_create_path, c_path(target)
        else:
            size = unsigned(volume_size, 64, "volume_size")
            route = lib.zw_writer_create_split, c_path(target), size
        self._handle.create(route[0], lib.zw_writer_free, *route[1:], settings)

    def _start_sink(
        self,
        file: Any,
        volume_size: int | None,
        next_volume: Callable[[], Writable] | None,
        old: Archive | None,
        settings: abi.zw_writer_options,
    ) -> None:
        if old is not None:
            file.seek(lib.zw_archive_append_offset(old._handle.pointer()))
        self._sink = sink = Sink(file)
        described = sink.describe(self._handle.callbacks, volume_size, next_volume)
        self._handle.create(
            lib.zw_writer_create_sink, lib.zw_writer_free, described, settings
        )
        if old is not None:
            self._call("continue", old._handle.pointer())
            file.seek(sink.start)
        elif sink.start and next_volume is None:
            self._call("start_after", sink.start)

    def add_bytes(
        self, name: Text, data: Buffer | str, **options: Unpack[EntryOptions]
    ) -> None:
        """Add a file with these contents. Text is encoded as UTF-8."""
        with Pinned(data.encode() if isinstance(data, str) else data) as pinned:
            self._call(
                "add_bytes", c_string(name), pinned, pinned.size, add_options(**options)
            )

    def add_directory(self, name: Text, **options: Unpack[EntryOptions]) -> None:
        """Add a directory's own entry."""
        self._call("add_directory", c_string(name), add_options(**options))

    def add_symlink(
        self, name: Text, target: StrPath | bytes, **options: Unpack[EntryOptions]
    ) -> None:
        """Add a symbolic link."""
        self._call(
            "add_symlink", c_string(name), c_path(target), add_options(**options)
        )

    def add_path(
        self, path: StrPath, name: Text | None = None, **options: Unpack[PackOptions]
    ) -> None:
        """Add a file, a link or a whole folder. The `name` "" puts its contents at the top."""
        self._call("add_path", c_path(path), c_string(name), pack_options(**options))

    def skipped_paths(self) -> list[str]:
        """List the sockets, pipes and devices that `add_path` left out."""
        path_at: Any = partial(self._handle.status, lib.zw_writer_skipped)
        return [os.fsdecode(path) for path in listed(path_at)]

    def open(
        self, name: Text, size: int | None = None, **options: Unpack[EntryOptions]
    ) -> EntryWriter:
        """Start a file whose contents are then written. `size` is a promise."""
        self._call("begin_entry", c_string(name), add_options(size, **options))
        return EntryWriter(self)

    def open_raw(
        self,
        name: Text,
        method: Method | int | str,
        *,
        crc32: int | None = None,
        size: int | None = None,
        compressed_size: int | None = None,
        header_flags: int = 0,
        **options: Unpack[EntryOptions],
    ) -> EntryWriter:
        """Start an entry whose data is compressed already, and is not checked.

        Give the `crc32` and `size` of its contents here, or later to `EntryWriter.close_raw`.
        """
        if (crc32 is None) != (size is None):
            raise ValueError("give both crc32 and size, or neither")
        format = abi.zw_raw_format(
            method=Method.parse(method),
            header_flags=header_flags,
            crc32=crc32,
            size=size,
            compressed_size=compressed_size,
            flags=flags(
                (size is not None, abi.ZW_RAW_CONTENTS),
                (compressed_size is not None, abi.ZW_RAW_COMPRESSED_SIZE),
            ),
        )
        self._call("begin_raw_entry", c_string(name), format, add_options(**options))
        return EntryWriter(self)

    def copy(self, entry: Entry, **changes: Unpack[Changes]) -> None:
        """Add an entry of another archive, still compressed and encrypted."""
        self._call(
            "copy_entry",
            entry.archive._handle.pointer(),
            entry.index,
            entry_changes(**changes),
        )

    def add_recovered(self, recovery: Recovery) -> None:
        """Copy every entry that is not damaged, and the comment."""
        self._call("add_recovered", recovery._handle.pointer())

    def revise(self, index: int, **changes: Unpack[Changes]) -> None:
        """Change the comment, exact attributes or central extra area of a written entry."""
        self._call(
            "revise_entry", unsigned(index, 64, "index"), entry_changes(**changes)
        )

    def forget(self, index: int) -> None:
        """Leave a written entry out of the directory. Its bytes stay in the file."""
        self._call("forget_entry", unsigned(index, 64, "index"))

    def write_stub(self, data: Buffer) -> None:
        """Put bytes in front of the first entry, such as a self-extractor's program."""
        with Pinned(data) as pinned:
            self._call("write_stub", pinned, pinned.size)

    def last_entry(self) -> WrittenEntry:
        """Describe the entry that was completed last."""
        found = abi.zw_written_entry()
        with self._handle.lock:
            _held = self._handle.pointer()
            self._call("get_last_entry", found)
            extra = found.central_extra[: found.central_extra_size]
        sizes = found.header_offset, found.size, found.compressed_size, found.crc32
        fields = (
            found.header_flags,
            found.version_needed,
            found.dos_date,
            found.dos_time,
        )
        return WrittenEntry(*sizes, Method(found.method), *fields, extra)

    def tell(self) -> int:
        """Give the offset of the next byte."""
        offset = c_uint64()
        self._call("get_offset", offset)
        return offset.value

    def flush(self) -> None:
        """Give the target every completed entry."""
        self._call("flush")
        if self._sink is not None:
            self._sink.flush()

    def close(self) -> None:
        """Write the directory. A file object is flushed, and stays open."""
        with self._handle.lock:
            if self._handle.is_done():
                return
            try:
                self._call("finish")
                if self._in_memory:
                    self._memory = self._handle.copy_memory(lib.zw_writer_get_memory)
            finally:
                self._handle.close()
            if self._sink is not None:
                if self._appends:
                    self._sink.file.truncate()
                self._sink.flush()

    def getvalue(self) -> bytes:
        """Give the archive of a writer with no target, once it is closed."""
        if not self._memory:
            raise ValueError("only a finished writer with no target has a value")
        return self._memory


class EntryWriter(io.BufferedIOBase):
    """The entry that is being written. Closing completes it."""

    def __init__(self, writer: Writer) -> None:
        self._writer, self._size = writer, 0

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._size

    def write(self, data: Buffer) -> int:
        with self._writer._handle.lock, Pinned(data) as pinned:
            if self.closed:
                raise ValueError("I/O operation on closed file")
            for address, size in pinned.steps():
                self._writer._call("write", address, size)
                self._size += size
            return pinned.size

    def _end(self, verb: str, *arguments: int) -> None:
        with self._writer._handle.lock:
            if not self.closed:
                super().close()
                if not self._writer.closed:
                    self._writer._call(verb, *arguments)

    def close(self) -> None:
        self._end("end_entry")

    def close_raw(self, crc32: int, size: int) -> None:
        """Complete a raw entry, with the CRC-32 and size of its uncompressed contents."""
        self._end(
            "end_raw_entry", unsigned(crc32, 32, "crc32"), unsigned(size, 64, "size")
        )

    def __exit__(self, *exception: object) -> None:
        # Half of a file must not pass for all of it, even if the caller goes on.
        if exception[0] is not None and not self.closed:
            self._writer._handle.ruin("was abandoned when writing an entry failed")
        self.close()
