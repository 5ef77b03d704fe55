"""Opening any source, and what this build of the library can do."""

from __future__ import annotations

import os
import stat
from typing import TYPE_CHECKING, Any

from ._archive import Archive
from ._convert import listed
from ._enums import Cipher, Method
from ._files import Source, can_seek, is_buffer, is_path
from ._forward import ForwardArchive
from ._library import lib
from ._opening import OpenOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _is_stream(source: Any) -> bool:
    if not (is_path(source) or isinstance(source, int)):
        return not (is_buffer(source) or can_seek(source))
    try:
        mode = os.stat(source).st_mode
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode) or stat.S_ISCHR(mode)


def open(source: Source, **options: Unpack[OpenOptions]) -> Archive | ForwardArchive:
    """Open an `Archive`, or a `ForwardArchive` if the source cannot seek."""
    if _is_stream(source):
        return ForwardArchive(source, **options)
    return Archive(source, **options)


def encodings() -> list[str]:
    """Name the code pages that names and comments can be in."""
    return [name.decode() for name in listed(lib.zw_encoding_name)]


def can_read(what: Method | Cipher) -> bool:
    """Say whether this build decodes a method or decrypts a cipher."""
    ask = lib.zw_cipher_can_read if isinstance(what, Cipher) else lib.zw_method_can_read
    return bool(ask(what))


def can_write(what: Method | Cipher) -> bool:
    """Say whether this build compresses with a method or encrypts with a cipher."""
    ask = (
        lib.zw_cipher_can_write if isinstance(what, Cipher) else lib.zw_method_can_write
    )
    return bool(ask(what))
