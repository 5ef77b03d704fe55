"""Finding and loading the shared library."""

from __future__ import annotations

import ctypes
import os
import sys
from typing import Any

from ._abi import FUNCTIONS

_NAME = "libzipwright.dylib" if sys.platform == "darwin" else "libzipwright.so"


class _Library:
    """The library's functions, each declared on first use. All release the GIL."""

    def __init__(self) -> None:
        bundled = os.path.join(os.path.dirname(__file__), _NAME)
        try:
            self._loaded = ctypes.CDLL(os.environ.get("ZIPWRIGHT_LIBRARY") or bundled)
        except OSError as error:
            advice = "install the package with pip, or set ZIPWRIGHT_LIBRARY"
            raise ImportError(f"{error}: {advice}") from None

    def __getattr__(self, name: str) -> Any:
        if name not in FUNCTIONS:
            raise AttributeError(name)
        function = self._loaded[name]
        function.restype, *arguments = FUNCTIONS[name]
        function.argtypes = arguments
        setattr(self, name, function)
        return function


lib = _Library()
