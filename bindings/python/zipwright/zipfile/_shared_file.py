"""The one file that a ZipFile writes and reads by turns."""

from __future__ import annotations

import io
import os
from threading import RLock
from typing import Any
from weakref import WeakSet

from .._files import can_rewrite, write_all


class SharedFile:
    """Gives each user a position of its own."""

    def __init__(self, file: Any, *, owned: bool) -> None:
        self.file, self._owned = file, owned
        self.lock = RLock()
        self._readers: WeakSet[Reader] = WeakSet()

    def reader(self, start: int = 0, end: int | None = None) -> Reader:
        """Give a view of some of the file. An owned file stays open while that lives."""
        self._readers.add(reader := Reader(self, start, end))
        return reader

    def close(self) -> None:
        """Close an owned file, unless it is still being read."""
        if self._owned and not self._readers:
            self.file.close()


class Reader:
    """Reads from `start` to `end`, by the file's own offsets."""

    def __init__(self, shared: SharedFile, start: int, end: int | None) -> None:
        self._shared, self._position, self._end = shared, start, end

    def tell(self) -> int:
        """Give the position."""
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> None:
        """Move, from the start of the file or from its end."""
        if whence == os.SEEK_END:
            with self._shared.lock:
                self._shared.file.seek(offset, whence)
                offset = self._shared.file.tell()
        self._position = offset

    def read(self, size: int) -> bytes:
        """Read at most `size` bytes."""
        if self._end is not None:
            size = min(size, self._end - self._position)
        with self._shared.lock:
            self._shared.file.seek(self._position)
            data: bytes = self._shared.file.read(size)
        self._position += len(data)
        return data


class Output:
    """What the library writes to.

    The library never finishes an archive after a failed write, but a ZipFile must still list its
    earlier entries. So a file that can seek hides a failure until `raise_failure`.
    """

    def __init__(self, shared: SharedFile) -> None:
        self._shared, self._rewrites = shared, can_rewrite(shared.file)
        self._failure: BaseException | None = None
        try:
            self._position: int = shared.file.tell()
        except (AttributeError, OSError):
            self._position = 0

    def seekable(self) -> bool:
        """Say whether earlier bytes can be written again."""
        return self._rewrites

    def tell(self) -> int:
        """Give the position."""
        return self._position

    def seek(self, offset: int) -> None:
        """Move, from the start of the file."""
        if not self._rewrites:
            raise io.UnsupportedOperation(
                "appending needs a file that can be written anywhere"
            )
        self._position = offset

    def write(self, data: bytes) -> int:
        """Write all of `data`."""
        file = self._shared.file
        if not self._rewrites:
            write_all(file, data)
        elif self._failure is None:
            try:
                with self._shared.lock:
                    if file.tell() != self._position:
                        file.seek(self._position)
                    write_all(file, data)
            except BaseException as error:  # noqa: BLE001 - raise_failure() raises it
                self._failure = error
        self._position += len(data)
        return len(data)

    def truncate(self) -> None:
        """Cut the file off here, unless a write has failed."""
        if self._failure is None:
            with self._shared.lock:
                self._shared.file.truncate(self._position)

    def raise_failure(self) -> None:
        """Raise what a write has hidden. Later writes are tried again."""
        try:
            if self._failure is not None:
                raise self._failure
        finally:
            self._failure = None
