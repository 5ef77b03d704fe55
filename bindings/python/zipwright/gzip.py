"""Reading and writing gzip, on several threads for writing."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from . import _abi as abi
from ._convert import Pinned, Text, Time, c_path, c_string, c_time, flags, from_c_time
from ._entry_file import EntryFile, RawInput, read_into
from ._enums import Status
from ._errors import check, make_error
from ._files import Sink, Source, Target, as_file, is_buffer, is_path, read_in_order
from ._handle import ExclusiveHandle
from ._library import lib

if TYPE_CHECKING:
    from typing_extensions import Buffer, Unpack

__all__ = [
    "GzipReader",
    "GzipWriter",
    "Header",
    "ReadOptions",
    "compress",
    "decompress",
    "members",
]


class Header(NamedTuple):
    """What a member says about its contents. Reading gives bytes and a datetime."""

    name: Text | None = None
    modified: Time | None = None
    comment: Text | None = None
    extra: bytes | None = None
    is_text: bool = False
    host: int | None = None


class ReadOptions(TypedDict, total=False):
    """Settings for reading. `password` and `parts` are for the first draft of the format."""

    max_total_bytes: int
    allow_trailing: bool
    password: Text | None
    parts: Callable[[int], Source | None] | None


def _c_header(header: Header) -> abi.zw_gzip_header:
    chosen = flags(
        (header.is_text, abi.ZW_GZIP_TEXT),
        (header.host is not None, abi.ZW_GZIP_HAS_HOST),
    )
    texts = {"name": c_string(header.name), "comment": c_string(header.comment)}
    made = abi.zw_gzip_header(
        modified=c_time(header.modified), flags=chosen, host=header.host, **texts
    )
    made.set_bytes("extra", header.extra)
    return made


def _open(
    source: Any,
    by_member: bool,
    *,
    max_total_bytes: int = 0,
    allow_trailing: bool = False,
    password: Text | None = None,
    parts: Callable[[int], Source | None] | None = None,
) -> ExclusiveHandle:
    handle = ExclusiveHandle("gzip reader")
    callbacks = handle.callbacks
    chosen = flags(
        (by_member, abi.ZW_GZIP_READ_BY_MEMBER),
        (allow_trailing, abi.ZW_GZIP_READ_ALLOW_TRAILING),
    )
    options = abi.zw_gzip_read_options(
        flags=chosen, password=c_string(password), max_total_bytes=max_total_bytes
    )
    if parts is None and is_buffer(source):
        callbacks.kept.append(data := Pinned(source))
        return handle.create(
            lib.zw_gzip_reader_open_memory,
            lib.zw_gzip_reader_free,
            data,
            data.size,
            options,
        )

    input, reads = abi.zw_gzip_input(), [read_in_order(as_file(source))]
    input.set_callback(
        "read", callbacks, lambda address, size: reads[-1](address, size)
    )
    if parts is not None:

        def next_part(number: int) -> int:
            if (part := parts(number)) is None:
                return 0
            reads.append(read_in_order(as_file(part)))
            return 1

        input.set_callback("next_part", callbacks, next_part)
    return handle.create(
        lib.zw_gzip_reader_open_input, lib.zw_gzip_reader_free, input, options
    )


class GzipReader(EntryFile):
    """The contents of all the members of a path, a descriptor, bytes or a file object."""

    def __init__(self, source: Source, **options: Unpack[ReadOptions]) -> None:
        read = partial(
            read_into, _open(source, False, **options), lib.zw_gzip_reader_read
        )
        super().__init__(RawInput(str(source) if is_path(source) else "", read))


def members(
    source: Source, **options: Unpack[ReadOptions]
) -> Iterator[tuple[Header, EntryFile]]:
    """Give each member's header and contents, which can be read until the next is asked for."""
    handle, turn = _open(source, True, **options), 0

    def read(own_turn: int, buffer: Buffer) -> int:
        with handle.lock:
            if own_turn != turn:
                raise make_error(
                    Status.INVALID_STATE, "the reader has moved past this member"
                )
            return read_into(handle, lib.zw_gzip_reader_read, buffer)

    while True:
        with handle.lock:
            found, turn = abi.zw_gzip_header(), turn + 1
            status = handle.status(lib.zw_gzip_reader_next_member, found)
            if status == Status.NOT_FOUND:
                return
            check(status)
            extra = found.extra[: found.extra_size] if found.extra else None
            is_text, modified = (
                bool(found.flags & abi.ZW_GZIP_TEXT),
                from_c_time(found.modified),
            )
            header = Header(
                found.name, modified, found.comment, extra, is_text, found.host
            )
        yield header, EntryFile(RawInput("", partial(read, turn)))


class GzipWriter(io.BufferedIOBase):
    """Compresses to a path, a descriptor, a file object, or with no target, to memory.

    A path is replaced in one step by `close`, and not at all if a `with` block raises.
    """

    def __init__(
        self,
        target: Target = None,
        *,
        level: int = 6,
        threads: int = 0,
        header: Header | None = None,
    ) -> None:
        self._handle = ExclusiveHandle("gzip writer")
        self._sink: Sink | None = None
        self._in_memory, self._memory = target is None, b""
        store = flags((level == 0, abi.ZW_GZIP_WRITE_STORE))
        options = abi.zw_gzip_write_options(flags=store, level=level, threads=threads)
        if header is not None:
            options.header = (abi.zw_gzip_header * 1)(_c_header(header))
        function, *arguments = self._route(target)
        self._handle.create(function, lib.zw_gzip_writer_free, *arguments, options)

    def _route(self, target: Any) -> tuple[Any, ...]:
        if target is None:
            return (lib.zw_gzip_writer_create_memory,)
        if is_path(target):
            return lib.zw_gzip_writer_create_path, c_path(target)
        if isinstance(target, int):
            return lib.zw_gzip_writer_create_fd, target
        self._sink = Sink(target)
        return lib.zw_gzip_writer_create_sink, self._sink.describe(
            self._handle.callbacks
        )

    @property
    def closed(self) -> bool:
        return self._handle.closed

    def writable(self) -> bool:
        return True

    def write(self, data: Buffer) -> int:
        with self._handle.lock, Pinned(data) as pinned:
            self._handle.pointer()
            for address, size in pinned.steps():
                self._handle.call(lib.zw_gzip_writer_write, address, size)
            return pinned.size

    def flush(self) -> None:
        """Give the target all that a reader needs to decode what has been written."""
        self._handle.call(lib.zw_gzip_writer_flush)
        if self._sink is not None:
            self._sink.flush()

    def next_member(self, header: Header | None = None) -> None:
        """End the present member, and start another."""
        self._handle.call(lib.zw_gzip_writer_next_member, header and _c_header(header))

    def close(self) -> None:
        """Complete the stream. A file object is flushed, and stays open."""
        with self._handle.lock:
            if self._handle.is_done():
                return
            try:
                self._handle.call(lib.zw_gzip_writer_finish)
                if self._in_memory:
                    self._memory = self._handle.copy_memory(
                        lib.zw_gzip_writer_get_memory
                    )
            finally:
                self.abort()
            if self._sink is not None:
                self._sink.flush()

    def abort(self) -> None:
        """Abandon the stream. A path is left as it was."""
        self._handle.close()

    def getvalue(self) -> bytes:
        """Give the stream of a writer with no target, once it is closed."""
        if not self._memory:
            raise ValueError("only a finished writer with no target has a value")
        return self._memory

    def __exit__(self, *exception: object) -> None:
        if exception[0] is None:
            self.close()
        self.abort()

    def __del__(self) -> None:
        """Leave the handle to abandon the stream: a file would be closed, and so completed."""


def compress(
    data: Buffer, level: int = 6, *, threads: int = 0, header: Header | None = None
) -> bytes:
    """Compress bytes as one member."""
    with GzipWriter(level=level, threads=threads, header=header) as writer:
        writer.write(data)
    return writer.getvalue()


def decompress(data: Buffer, **options: Unpack[ReadOptions]) -> bytes:
    """Decompress and check all the members."""
    with GzipReader(memoryview(data), **options) as reader:
        return reader.read()
