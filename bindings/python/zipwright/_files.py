"""Python's file objects as the library's sources and sinks.

They only ever see `bytes`, never a view of the library's memory, which they could keep too long.
"""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable
from ctypes import memmove, string_at
from threading import RLock
from typing import TYPE_CHECKING, Any, Protocol, Union

from . import _abi as abi
from ._callbacks import Callbacks
from ._convert import STEP, StrPath

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Readable(Protocol):
    """A binary file. It is read by ranges if it can also `seek` and `tell`."""

    def read(self, size: int, /) -> bytes | None: ...


class Writable(Protocol):
    """A binary file. Headers are completed in place if it can also `seek` and `tell`."""

    def write(self, data: bytes, /) -> int | None: ...


Source = Union[StrPath, int, "Buffer", Readable]
Target = Union[StrPath, int, Writable, None]


class OwnFile(io.FileIO):
    """A file that is meant to close when its last user lets go, and so does not warn of it."""

    def __del__(self) -> None:
        self.close()


def is_path(thing: object) -> bool:
    """Say whether a source or a target names a file. Bytes are contents."""
    if isinstance(thing, os.PathLike):
        # Some file objects, such as fsspec's local ones, can also give their path.
        return not hasattr(thing, "seek")
    return isinstance(thing, str)


def is_buffer(thing: Any) -> bool:
    """Say whether a source is bytes-like."""
    try:
        memoryview(thing).release()
    except TypeError:
        return False
    return True


def can_seek(file: Any) -> bool:
    """Say whether a file object has a position that can be moved."""
    try:
        if hasattr(file, "seekable") and not file.seekable():
            return False
        file.seek(file.tell())
    except (AttributeError, OSError):
        return False
    return True


def can_rewrite(file: Any) -> bool:
    """Say whether earlier bytes of a file object can be written again."""
    mode = getattr(file, "mode", "")
    # Both of these claim to seek. One writes at its end regardless, and one only goes forward.
    if isinstance(mode, str) and "a" in mode:
        return False
    if isinstance(file, getattr(sys.modules.get("gzip"), "GzipFile", ())):
        return False
    return can_seek(file)


def descriptor_of(file: Any) -> int | None:
    """Give a descriptor that has the same bytes, for a plain file that is open for reading."""
    raw = file.raw if type(file) in (io.BufferedReader, io.BufferedRandom) else file
    if type(raw) not in (io.FileIO, OwnFile) or not (raw.readable() and raw.seekable()):
        return None
    if file.writable():
        file.flush()
    return int(raw.fileno())


def as_file(source: Any) -> Any:
    """Give a file object for any source."""
    if is_path(source) or isinstance(source, int):
        return OwnFile(os.dup(source) if isinstance(source, int) else os.fspath(source))
    if is_buffer(source):
        return io.BytesIO(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError(
            f"expected a path, bytes or a binary file, got {type(source).__name__}"
        )
    return source


def copy_out(data: Any, address: int, capacity: int) -> int:
    """Put what a callback gave into the library's buffer, and give its length."""
    if data is None:
        raise BlockingIOError(errno.EAGAIN, "the file is not in blocking mode")
    if type(data) is not bytes:
        data = bytes(memoryview(data))
    if len(data) > capacity:
        raise ValueError(f"got {len(data)} bytes where at most {capacity} fit")
    memmove(address, data, len(data))
    return len(data)


def read_in_order(file: Any) -> Callable[[int, int], int]:
    """Make a callback that gives the next bytes as soon as there are any."""

    def read(address: int, size: int) -> int:
        size = min(size, STEP)
        try:
            data = getattr(file, "read1", file.read)(size)
        except io.UnsupportedOperation:
            data = file.read(size)
        return copy_out(data, address, size)

    return read


def ranged_source(file: Any, callbacks: Callbacks) -> abi.zw_source:
    """Describe a file object that can seek."""
    if not can_seek(file):
        raise io.UnsupportedOperation(
            "the file cannot seek: use zipwright.ForwardArchive"
        )
    lock = RLock()

    def read_at(address: int, size: int, offset: int) -> int:
        size = min(size, STEP)
        with lock:
            file.seek(offset)
            return copy_out(file.read(size), address, size)

    file.seek(0, os.SEEK_END)
    source = abi.zw_source(size=file.tell())
    source.set_callback("read_at", callbacks, read_at)
    return source


def write_all(file: Any, data: bytes) -> None:
    """Write all of `data`, however little the file takes at a time."""
    while data:
        done = file.write(data)
        if done is None and not isinstance(file, io.RawIOBase):
            return
        if not done:
            raise BlockingIOError(errno.EAGAIN, "the file takes no more bytes")
        data = data[done:]


class Sink:
    """A file object that is written from its present position."""

    def __init__(self, file: Any) -> None:
        if isinstance(file, io.TextIOBase) or not hasattr(file, "write"):
            raise TypeError(
                f"expected a path or a binary file, got {type(file).__name__}"
            )
        self.file = file
        try:
            self.start: int = file.tell()
        except (AttributeError, OSError):
            self.start = 0

    def describe(
        self,
        callbacks: Callbacks,
        volume_size: int | None = None,
        next_volume: Callable[[], Writable] | None = None,
    ) -> abi.zw_sink:
        """Give the struct. With `next_volume`, that is asked for each file after the first."""
        sink = abi.zw_sink(volume_size=volume_size)
        sink.set_callback("write", callbacks, self._write)
        if next_volume is not None:

            def change() -> int:
                self.flush()
                self.file = next_volume()
                return 0

            sink.set_callback("next_volume", callbacks, change)
        elif can_rewrite(self.file):
            sink.set_callback("write_at", callbacks, self._write_at)
            if isinstance(
                self.file, (io.BytesIO, io.FileIO, io.BufferedRandom, io.BufferedWriter)
            ):
                sink.set_callback("truncate", callbacks, self._truncate)
        return sink

    def flush(self) -> None:
        """Flush the file object, if it can."""
        if hasattr(self.file, "flush"):
            self.file.flush()

    def _write(self, address: int, size: int) -> int:
        size = min(size, STEP)
        write_all(self.file, string_at(address, size))
        return size

    def _write_at(self, address: int, size: int, offset: int) -> int:
        end = self.file.tell()
        self.file.seek(self.start + offset)
        size = self._write(address, size)
        self.file.seek(end)
        return size

    def _truncate(self, size: int) -> int:
        self.file.seek(self.start + size)
        self.file.truncate()
        return 0
