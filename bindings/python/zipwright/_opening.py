"""The settings that every way of opening an archive takes."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import addressof, memmove, sizeof
from typing import TypedDict

from . import _abi as abi
from ._callbacks import Callbacks
from ._convert import Text, c_string, flags
from ._files import Source, as_file, copy_out, ranged_source
from ._identity import Identity

PasswordCallback = Callable[[str, int], "Text | None"]
"""Gets an entry's name and the number of wrong answers so far. None gives up."""
VolumeCallback = Callable[[int], "Source | None"]
"""Gets the number of an earlier volume, from 0. None says that it is missing."""


class OpenOptions(TypedDict, total=False):
    """Settings for opening an archive."""

    password: Text | PasswordCallback | None
    identity: Identity | None
    encoding: str | None
    strict: bool
    volumes: VolumeCallback | None
    max_entries: int
    max_total_bytes: int
    max_ratio: int
    max_decoder_memory: int
    max_path_depth: int


def password_answerer(ask: PasswordCallback) -> Callable[[bytes, int, int, int], int]:
    """Adapt a function that gives passwords to the C API."""

    def answer(name: bytes, attempt: int, address: int, capacity: int) -> int:
        password = c_string(ask(name.decode(errors="replace"), attempt))
        if password is None:
            return 1
        copy_out(password + b"\0", address, capacity)
        return 0

    return answer


def _volume_answerer(
    ask: VolumeCallback, callbacks: Callbacks
) -> Callable[[int, int], int]:
    known: dict[int, abi.zw_source] = {}

    def answer(number: int, address: int) -> int:
        if number not in known:
            if (volume := ask(number)) is None:
                return 0
            known[number] = ranged_source(as_file(volume), callbacks)
        memmove(address, addressof(known[number]), sizeof(abi.zw_source))
        return 1

    return answer


def open_options(
    callbacks: Callbacks,
    *,
    password: Text | PasswordCallback | None = None,
    identity: Identity | None = None,
    encoding: str | None = None,
    strict: bool = False,
    volumes: VolumeCallback | None = None,
    max_entries: int = 0,
    max_total_bytes: int = 0,
    max_ratio: int = 0,
    max_decoder_memory: int = 0,
    max_path_depth: int = 0,
) -> abi.zw_open_options:
    """Build the struct from `OpenOptions`."""
    options = abi.zw_open_options(
        flags=flags((strict, abi.ZW_OPEN_STRICT)),
        encoding=c_string(encoding),
        max_entries=max_entries,
        max_total_bytes=max_total_bytes,
        max_ratio=max_ratio,
        max_decoder_memory=max_decoder_memory,
        max_path_depth=max_path_depth,
    )
    if callable(password):
        answer = password_answerer(password)
        options.set_callback(
            "password_callback", callbacks, answer, failed=1, locked=True
        )
    elif password is not None:
        options.password = c_string(password)
    if volumes is not None:
        callbacks.link(own := Callbacks())
        options.set_callback(
            "volume_callback", callbacks, _volume_answerer(volumes, own), locked=True
        )
    if identity is not None:
        # Another thread may close the identity before the library has taken its share.
        options.identity_pointer = identity._handle.pointer()
        options.identity = options.identity_pointer._as_parameter_
        callbacks.link(identity._handle.callbacks)
    return options
