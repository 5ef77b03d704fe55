"""The base of the C API's structs."""

from __future__ import annotations

import ctypes
from typing import Any


class Struct(ctypes.Structure):
    """A struct that states its own size, and refuses a number that it would truncate."""

    def __init__(self, **members: Any) -> None:
        self.struct_size = ctypes.sizeof(self)
        for name, value in members.items():
            if value is None:
                continue
            setattr(self, name, value)
            if isinstance(value, int) and getattr(self, name) != value:
                raise ValueError(f"{name} cannot be {value}")

    def set_bytes(self, name: str, data: bytes | None) -> None:
        """Point the member `name` at a copy of `data`, and set `name`_size."""
        if data is not None:
            data = bytes(memoryview(data))
            setattr(self, name, ctypes.create_string_buffer(data))
            setattr(self, f"{name}_size", len(data))

    def set_callback(
        self, name: str, callbacks: Any, function: Any, **how: Any
    ) -> None:
        """Point the member `name` at `function`, as `callbacks.wrap` makes it safe."""
        prototype = type(getattr(self, name))
        setattr(self, name, callbacks.wrap(prototype, function, **how))
