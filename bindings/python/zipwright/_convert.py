"""Python values as the C API takes and gives them."""

from __future__ import annotations

import ctypes
import operator
import os
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta, timezone
from itertools import count
from typing import TYPE_CHECKING, Any, Union

from . import _abi as abi

if TYPE_CHECKING:
    from typing_extensions import Buffer

Text = Union[str, bytes]
StrPath = Union[str, "os.PathLike[str]"]
Time = Union[datetime, float]

# Long work is cut into calls of this many bytes, between which Python handles Ctrl-C.
STEP = 8 << 20

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_BILLION = 1_000_000_000


def as_bytes(text: Text) -> bytes:
    """Encode text as UTF-8. Bytes stay as they are."""
    if isinstance(text, str):
        return text.encode("utf-8", "surrogateescape")
    return bytes(memoryview(text))


def c_string(text: Text | None) -> bytes | None:
    """As `as_bytes`, for a string that C reads up to its first NUL."""
    if text is None:
        return None
    data = as_bytes(text)
    if 0 in data:
        raise ValueError("embedded null byte")
    return data


def c_path(path: StrPath | bytes) -> bytes | None:
    """Encode a path as the system takes it."""
    return c_string(os.fsencode(path))


def c_password(password: Text | None) -> tuple[bytes | None, int]:
    """Give a password and its size, which is 0 for text so that code pages are tried."""
    if password is None or isinstance(password, str):
        return c_string(password), 0
    data = as_bytes(password)
    return data, len(data)


def unsigned(number: int, bits: int, what: str) -> int:
    """Refuse an argument that ctypes would truncate."""
    if not 0 <= operator.index(number) < 1 << bits:
        raise ValueError(f"{what} cannot be {number}")
    return number


def flags(*choices: tuple[object, int]) -> int:
    """Combine the flags whose conditions are true."""
    return sum(flag for chosen, flag in choices if chosen)


def listed(function: Callable[[int], bytes | None]) -> Iterator[bytes]:
    """Give the strings of a C function that returns NULL after the last."""
    for index in count():
        if (found := function(index)) is None:
            return
        yield found


def c_time(time: Time | None) -> abi.zw_time | None:
    """Take a datetime, which is local if it is naive, or seconds since 1970."""
    if time is None:
        return None
    if isinstance(time, datetime):
        total = (
            (time.astimezone(timezone.utc) - _EPOCH) // timedelta(microseconds=1) * 1000
        )
    else:
        total = int(time) * _BILLION + round((time - int(time)) * 1_000_000) * 1000
    seconds, nanoseconds = divmod(total, _BILLION)
    return abi.zw_time(seconds=seconds, nanoseconds=nanoseconds, is_set=1)


def from_c_time(time: abi.zw_time) -> datetime | None:
    """Give a time in UTC, or None if there is none that datetime can hold."""
    if not time.is_set:
        return None
    try:
        return _EPOCH + timedelta(0, time.seconds, time.nanoseconds // 1000)
    except OverflowError:
        return None


class _BufferInfo(ctypes.Structure):
    """Py_buffer, of which only the first member matters here."""

    _fields_ = (("address", ctypes.c_void_p), ("rest", ctypes.c_void_p * 15))


class Pinned:
    """The memory of a bytes-like object, which cannot move or shrink while this lives."""

    __slots__ = ("_as_parameter_", "_view", "size")

    def __init__(self, data: Buffer) -> None:
        self._as_parameter_: Any
        if type(data) is bytes:
            self._as_parameter_, self.size = data, len(data)
            return
        view = memoryview(data)
        self._view = view if view.c_contiguous else memoryview(view.tobytes())
        self.size = view.nbytes
        # from_buffer() would refuse a read-only object, such as a memory map.
        info = ctypes.byref(found := _BufferInfo())
        ctypes.pythonapi.PyObject_GetBuffer(ctypes.py_object(self._view), info, 0)
        self._as_parameter_ = ctypes.c_void_p(found.address)
        ctypes.pythonapi.PyBuffer_Release(info)

    def __enter__(self) -> Pinned:  # noqa: PYI034 - the class has no subclasses
        return self

    def __exit__(self, *exception: object) -> None:
        # A traceback may keep this object, and should not keep a bytearray from growing.
        self._as_parameter_, self._view = None, memoryview(b"")

    def steps(self) -> Iterator[tuple[int | None, int]]:
        """Give the address and size of each piece of at most STEP bytes."""
        start = ctypes.cast(self._as_parameter_, ctypes.c_void_p).value or 0
        for offset in range(0, self.size, STEP):
            yield start + offset, min(STEP, self.size - offset)


def writable(buffer: Buffer) -> tuple[Any, int]:
    """Give the argument and the size for C to fill at most STEP bytes of `buffer`."""
    size = memoryview(buffer).nbytes
    if size == 0:
        return None, 0
    return ctypes.byref(ctypes.c_char.from_buffer(buffer)), min(size, STEP)
