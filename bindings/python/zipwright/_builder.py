"""What writing and editing have in common."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _abi as abi
from ._convert import Text, as_bytes, c_password, unsigned
from ._enums import Cipher, Method
from ._handle import ExclusiveHandle, Transaction
from ._library import lib
from ._settings import DataOptions, writer_options


class Builder(Transaction):
    """A writer or an editor, by the `_KIND` in the names of its C functions."""

    _KIND: str
    _handle: ExclusiveHandle

    def _create(
        self, options: DataOptions, start: Callable[[abi.zw_writer_options], None]
    ) -> None:
        rest: dict[str, Any] = dict(options)
        method, level, password, cipher = (
            rest.pop(name, None) for name in ("method", "level", "password", "cipher")
        )
        self._handle = ExclusiveHandle(self._KIND)
        settings = writer_options(self._handle.callbacks, **rest)
        self._method = None if settings.profile else Method.DEFLATE
        try:
            start(settings)
            if method is not None or level is not None:
                self.set_compression(method, level)
            if password is not None or cipher is not None:
                self.set_password(password, cipher)
        except BaseException:
            self._handle.close()
            raise

    def _call(self, verb: str, *arguments: Any) -> None:
        self._handle.call(getattr(lib, f"zw_{self._KIND}_{verb}"), *arguments)

    def set_compression(
        self, method: Method | int | str | None = None, level: int | None = None
    ) -> None:
        """Set the method, and the level from 0 to 9, for the entries that follow."""
        method = self._method if method is None else Method.parse(method)
        if method is None:
            raise ValueError("under a profile, a level needs a method")
        self._call(
            "set_compression",
            method,
            -1 if level is None else unsigned(level, 31, "level"),
        )
        self._method = method

    def set_password(
        self, password: Text | None, cipher: Cipher | str | None = None
    ) -> None:
        """Encrypt the entries that follow, by default with AES-256. None stops encrypting."""
        chosen = Cipher.parse(cipher or Cipher.NONE)
        if password is None and chosen:
            raise ValueError("a cipher needs a password")
        self._call("set_password", *c_password(password), chosen)

    def set_comment(self, comment: Text) -> None:
        """Set the archive's comment."""
        data = as_bytes(comment)
        self._call("set_comment", data, len(data))
