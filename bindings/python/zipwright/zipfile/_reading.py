"""The files that ZipFile.open gives for reading."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._convert import STEP
from .._entry_file import EntryFile, RawInput, SeekableInput
from .._files import Readable
from .._forward import ForwardArchive
from ._info import ZipInfo, method_name

if TYPE_CHECKING:
    from typing_extensions import Buffer


class ZipExtFile(EntryFile):
    """An entry that is open for reading."""

    MIN_READ_SIZE = 4096
    """Programs read and set this. It has no effect here."""

    def __init__(self, raw: SeekableInput, info: ZipInfo) -> None:
        raw.name, raw.mode = info.filename, "rb" if sys.version_info >= (3, 13) else "r"
        super().__init__(raw)
        self._size, self._compress_type = raw.size, info.compress_type

    def read(self, n: int | None = -1) -> bytes:
        # The base class allocates all that is asked for, however little there is.
        if n is None or n < 0 or (n > STEP and n > self._size - self.tell()):
            return super().read()
        return super().read(n)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move to a position. One outside the contents gives their start or their end."""
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"whence cannot be {whence}")
        position = (0, self.tell(), self._size)[whence] + offset
        return super().seek(min(max(position, 0), self._size))

    def __repr__(self) -> str:
        kind = f"{__package__}.{type(self).__qualname__}"
        if self.closed:
            return f"<{kind} [closed]>"
        method = f" compress_type={method_name(self._compress_type)}" * bool(
            self._compress_type
        )
        return f"<{kind} name={self.name!r} mode={self.mode!r}{method}>"


class FreshEntry(SeekableInput):
    """An entry that no directory lists yet, read forward from its local header."""

    def __init__(
        self, stored: Callable[[], Readable], size: int, password: bytes | None
    ) -> None:
        super().__init__("", self._read_on)
        self._stored: Callable[[], Readable] | None = stored
        self.size, self._password = size, password
        self._contents = self._start(stored)

    def _start(self, stored: Callable[[], Readable]) -> RawInput:
        return RawInput(
            "", next(ForwardArchive(stored(), password=self._password))._read
        )

    def _read_on(self, buffer: Buffer) -> int:
        if self._stored is not None and self._contents.tell() > self._position:
            self._contents = self._start(self._stored)
        while (gap := self._position - self._contents.tell()) > 0:
            if not self._contents.read(min(gap, STEP)):
                return 0
        return self._contents.readinto(buffer)

    def close(self) -> None:
        super().close()
        self._stored = None
        if hasattr(self, "_contents"):
            self._contents.close()
