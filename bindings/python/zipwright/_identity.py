"""Private keys, for archives that are encrypted to a certificate."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _abi as abi
from ._convert import Pinned, StrPath, Text, c_path, c_string
from ._enums import KeyPadding
from ._files import copy_out, is_path
from ._handle import Handle, Resource
from ._library import lib

if TYPE_CHECKING:
    from typing_extensions import Buffer


class WrappedKey(NamedTuple):
    """An archive's key, encrypted by RSA for the public key whose SHA-1 is `key_hash`."""

    padding: KeyPadding
    key_hash: bytes
    ciphertext: bytes


Unwrap = Callable[[WrappedKey], "bytes | None"]


class Identity(Resource):
    """The RSA keys of a PKCS #12, PEM or DER file, by its path or its contents.

    For a key that is elsewhere, give a function. It decrypts a `WrappedKey`, or returns None if
    that is for someone else.
    """

    def __init__(
        self, source: StrPath | Buffer | Unwrap, password: Text | None = None
    ) -> None:
        self._handle = Handle("identity")
        given: Any = source
        if callable(source):
            self._open_callback(source)
        elif is_path(source):
            self._open(lib.zw_identity_open_path, c_path(given), c_string(password))
        else:
            with Pinned(given) as data:
                self._open(
                    lib.zw_identity_open_memory, data, data.size, c_string(password)
                )

    def _open(self, function: Any, *arguments: Any) -> None:
        self._handle.create(function, lib.zw_identity_free, *arguments)

    def _open_callback(self, unwrap: Unwrap) -> None:
        def answer(wrapped: int, address: int, capacity: int) -> int:
            key = unwrap(_read_wrapped_key(wrapped))
            return 0 if key is None else copy_out(key, address, capacity)

        function = lib.zw_identity_open_callback
        prototype, _, release, _ = function.argtypes
        thunk = self._handle.callbacks.wrap(prototype, answer, locked=True)
        self._open(function, thunk, None, release())


def _read_wrapped_key(address: int) -> WrappedKey:
    given = abi.zw_wrapped_key.from_address(address)
    return WrappedKey(
        KeyPadding(given.padding),
        given.key_hash[: given.key_hash_size],
        given.ciphertext[: given.ciphertext_size],
    )
