"""The exceptions. Each also derives from what the standard zipfile raises in its place."""

from __future__ import annotations

import errno
import zlib
from functools import cache
from typing import TYPE_CHECKING, Any
from zipfile import BadZipFile, LargeZipFile

from ._enums import Status
from ._library import lib

if TYPE_CHECKING:
    from ._report import Report


class Error(Exception):
    """A failure that the library reports, with its message."""

    message = ""
    status = Status.INTERNAL
    entry: str | None = None
    """The name of the entry that it concerns."""
    offset: int | None = None
    """The offset in the archive that it concerns."""
    report: Report | None = None
    """What became of all the entries, if this is the first failure of a bulk call."""

    def __str__(self) -> str:
        return self.message or super().__str__()

    def __reduce__(self) -> tuple[Any, ...]:
        if not self.message:
            return type(self), self.args, vars(self)
        number = getattr(self, "errno", 0)
        return make_error, (self.status, self.message, None, -1, number), vars(self)


class BadArchiveError(Error, BadZipFile):
    """The input is no archive, or is damaged."""


class _TruncatedError(BadArchiveError, EOFError):
    """The input ends too soon."""


class _CorruptError(BadArchiveError, zlib.error):
    """A record or a compressed stream is malformed."""


class PasswordError(Error, RuntimeError):
    """A password or an identity is missing or wrong."""


class UnsupportedError(Error, NotImplementedError):
    """A method, a cipher or a feature is unknown, or is not in this build."""


class LimitError(Error, BadZipFile, LargeZipFile):
    """A limit on sizes or counts was passed."""


class NotFoundError(Error, KeyError):
    """No entry has that name."""


class UsageError(Error, ValueError):
    """An argument or a name is refused, or the call is not allowed now."""


class FileError(Error, OSError):
    """The system failed. It is also a FileNotFoundError, and so on, by its errno."""


class _OutOfMemoryError(Error, MemoryError):
    """The library could not allocate."""


_CLASSES: dict[type[Error], str] = {
    BadArchiveError: "NOT_ZIP OVERLAP BAD_CRC AMBIGUOUS AUTHENTICATION_FAILED MISSING_VOLUME",
    _TruncatedError: "TRUNCATED",
    _CorruptError: "CORRUPT",
    PasswordError: "PASSWORD_NEEDED WRONG_PASSWORD IDENTITY_NEEDED WRONG_IDENTITY",
    UnsupportedError: "UNSUPPORTED UNSUPPORTED_METHOD UNSUPPORTED_CIPHER",
    LimitError: "LIMIT_EXCEEDED",
    NotFoundError: "NOT_FOUND",
    UsageError: "INVALID_ARGUMENT INVALID_STATE UNSAFE_PATH DUPLICATE_NAME TOO_LONG INCOMPATIBLE",
    FileError: "IO EXISTS SOURCE_CHANGED",
    _OutOfMemoryError: "OUT_OF_MEMORY",
}
_CLASS_OF = {
    Status[name]: kind for kind, names in _CLASSES.items() for name in names.split()
}


@cache
def _file_error_class(builtin: type[OSError]) -> type[FileError]:
    if builtin is OSError:
        return FileError
    return type(builtin.__name__, (FileError, builtin), {"__module__": "zipwright"})


def make_error(
    status: int,
    message: str,
    entry: str | None = None,
    offset: int = -1,
    number: int = 0,
) -> Error:
    """Build the exception for a status. `number` is the errno."""
    status = Status(status)
    kind = _CLASS_OF.get(status, Error)
    if kind is FileError:
        number = number or (errno.EEXIST if status == Status.EXISTS else errno.EIO)
        builtin: Any = type(OSError(number, ""))
        error: Error = _file_error_class(builtin)(number, message)
    else:
        error = kind(message)
    error.status, error.message, error.entry = status, message, entry
    error.offset = offset if offset >= 0 else None
    return error


def last_error(status: int) -> Error:
    """Build the exception for the latest failure on this thread."""
    message, entry = lib.zw_error_message(), lib.zw_error_entry()
    name = None if entry is None else entry.decode(errors="replace")
    place = lib.zw_error_offset(), lib.zw_error_errno()
    return make_error(status, message.decode(errors="replace"), name, *place)


def check(status: int) -> None:
    """Raise the latest failure, unless `status` is success."""
    if status:
        raise last_error(status)
