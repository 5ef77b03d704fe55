"""Entries and gzip streams as binary files."""

from __future__ import annotations

import io
import operator
import sys
from collections.abc import Callable
from ctypes import CDLL, addressof, c_char, c_size_t, c_void_p
from typing import TYPE_CHECKING

from . import _abi as abi
from ._convert import STEP, writable
from ._handle import ExclusiveHandle, Function, Handle
from ._library import lib

if TYPE_CHECKING:
    from typing_extensions import Buffer

BUFFER_SIZE = 32 << 10
_PIECE = 256 << 10
_LARGE_PAGE, _MADV_HUGEPAGE = 2 << 20, 14


def read_into(handle: Handle, function: Function, buffer: Buffer) -> int:
    """Fill some of `buffer` by one of the library's `_read` functions."""
    address, capacity = writable(buffer)
    size = c_size_t()
    if capacity:
        handle.call(function, address, capacity, size)
    return size.value


def _prefer_large_pages(view: memoryview) -> None:
    """Spare Linux a fault for every 4 KiB, which takes half as long as inflating them."""
    if sys.platform == "linux":
        start = addressof(c_char.from_buffer(view))
        skip = -start % _LARGE_PAGE
        # It is only advice, so its failure does not matter.
        CDLL(None).madvise(
            c_void_p(start + skip), c_size_t(len(view) - skip), _MADV_HUGEPAGE
        )


class RawInput(io.RawIOBase):
    """What the library decodes in order."""

    mode = "rb"

    def __init__(self, name: str, read: Callable[[Buffer], int]) -> None:
        self.name, self._read, self._position = name, read, 0

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def readable(self) -> bool:
        self._check_open()
        return True

    def tell(self) -> int:
        self._check_open()
        return self._position

    def readinto(self, buffer: Buffer) -> int:
        self._check_open()
        size = self._read(buffer)
        self._position += size
        return size

    def readall(self) -> bytes:
        # The stated size may be a lie, so memory grows only with what is decoded.
        whole, piece = io.BytesIO(), memoryview(bytearray(BUFFER_SIZE))
        while size := self.readinto(piece):
            whole.write(piece[:size])
            if size == len(piece) < _PIECE:
                piece = memoryview(bytearray(_PIECE))
        return whole.getvalue()

    def close(self) -> None:
        super().close()
        # This lets go of the handle.
        self._read = lambda _: 0


class SeekableInput(RawInput):
    """Contents of a known size. A subclass moves to `_position` when it is next read."""

    size: int

    def seekable(self) -> bool:
        self._check_open()
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"whence cannot be {whence}")
        position = (0, self.tell(), self.size)[whence] + operator.index(offset)
        if not 0 <= position < 1 << 63:
            raise ValueError(f"cannot seek to {position}")
        self._position = position
        return position


class RawEntry(SeekableInput):
    """An entry of an open archive. It stays readable after the archive is closed."""

    def __init__(
        self,
        archive: Handle,
        info: abi.zw_entry_info,
        name: str,
        options: abi.zw_read_options,
    ) -> None:
        handle = self._handle = ExclusiveHandle("entry", archive.callbacks)
        super().__init__(
            name, lambda buffer: read_into(handle, lib.zw_reader_read, buffer)
        )
        archive.call(
            lib.zw_reader_open, info.index, options, handle.output(lib.zw_reader_free)
        )
        is_raw = options.flags & abi.ZW_READ_RAW
        self.size = info.compressed_size if is_raw else info.size
        self._seeks_at_once = is_raw or not (info.method or info.cipher)
        self._reached = 0

    def readinto(self, buffer: Buffer) -> int:
        with self._handle.lock:
            if self._reached != self._position:
                self._catch_up()
            size = super().readinto(buffer)
            self._reached = self._position
            return size

    def readall(self) -> bytes:
        # One byte more than is stated shows the end without another call.
        room = max(self.size - self._position, 0) + 1
        if room <= STEP:
            buffer = bytearray(room)
            del buffer[self.readinto(buffer) :]
            data = bytes(buffer)
        else:
            data = self._read_large(room)
        return data if len(data) < room else data + super().readall()

    def _read_large(self, room: int) -> bytes:
        """Decode straight into the result. Its pages cost nothing until they are written."""
        try:
            whole, done = io.BytesIO(bytes(room)), 0
        except (MemoryError, OverflowError):
            return super().readall()
        _prefer_large_pages(view := whole.getbuffer())
        while size := self.readinto(view[done:]):
            done += size
        view.release()
        whole.truncate(done)
        return whole.getvalue()

    def _catch_up(self) -> None:
        if not self._seeks_at_once and self._position < self.size:
            # Decoding all the way in one call would hold up Ctrl-C.
            start = self._reached if self._reached < self._position else 0
            for stop in range(start + STEP, self._position, STEP):
                self._handle.call(lib.zw_reader_seek, stop)
                self._reached = stop + self._read(bytearray(1))
        self._handle.call(lib.zw_reader_seek, self._position)
        self._reached = self._position

    def close(self) -> None:
        super().close()
        self._handle.close()


class EntryFile(io.BufferedReader):
    """An entry's contents, as a binary file. The read that reaches the end checks the CRC."""

    def __init__(self, raw: RawInput) -> None:
        super().__init__(raw, BUFFER_SIZE)
