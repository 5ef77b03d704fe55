"""The extra areas of headers."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple, Union

from . import _abi as abi
from ._convert import as_bytes, from_c_time, unsigned
from ._handle import ExclusiveHandle, Handle
from ._library import lib

Value = Union[int, str, bytes, datetime, None]


class ExtraBlock(NamedTuple):
    """One block. `values` has what could be decoded, and `problem` says why that stopped."""

    id: int
    data: bytes
    name: str | None
    values: dict[str, Value]
    problem: str | None


def _value(found: abi.zw_extra_value) -> Value:
    if found.kind == abi.ZW_VALUE_NUMBER:
        return int(found.number)
    if found.kind == abi.ZW_VALUE_TIME:
        return from_c_time(found.time)
    data: bytes = found.data[: found.size]
    return data.decode() if found.kind == abi.ZW_VALUE_TEXT else data


class ExtraFields:
    """A copy of an extra area, to list and change. `bytes()` of it is the area as stored."""

    def __init__(self, data: bytes = b"") -> None:
        data = as_bytes(data)
        self._handle = ExclusiveHandle("extra area")
        self._handle.create(lib.zw_extra_create, lib.zw_extra_free, data, len(data))

    @classmethod
    def _of_entry(cls, archive: Handle, index: int, flags: int) -> ExtraFields:
        self = cls()
        place = self._handle.output(lib.zw_extra_free)
        archive.call(lib.zw_extra_open, index, flags, place)
        return self

    def __len__(self) -> int:
        return self._handle.status(lib.zw_extra_count)

    def __iter__(self) -> Iterator[ExtraBlock]:
        with self._handle.lock:
            return iter([self._block(position) for position in range(len(self))])

    def __bytes__(self) -> bytes:
        return self._handle.copy_memory(lib.zw_extra_get_bytes)

    def __reduce__(self) -> tuple[type[ExtraFields], tuple[bytes]]:
        return type(self), (bytes(self),)

    def __repr__(self) -> str:
        return f"<ExtraFields {[block.name or hex(block.id) for block in self]}>"

    def _block(self, position: int) -> ExtraBlock:
        block, value, values = abi.zw_extra_block(), abi.zw_extra_value(), {}
        self._handle.call(lib.zw_extra_get_block, position, block)
        for index in range(block.value_count):
            self._handle.call(lib.zw_extra_get_value, position, index, value)
            values[value.name.decode()] = _value(value)
        name, problem = (text and text.decode() for text in (block.name, block.problem))
        return ExtraBlock(block.id, block.data[: block.size], name, values, problem)

    def find(self, id: int) -> ExtraBlock | None:
        """Give the first block with this ID."""
        return next((block for block in self if block.id == id), None)

    def add(self, id: int, data: bytes) -> None:
        """Add a block after the last."""
        data = as_bytes(data)
        self._handle.call(lib.zw_extra_add, unsigned(id, 16, "an ID"), data, len(data))

    def remove(self, id: int) -> None:
        """Remove every block with this ID."""
        with self._handle.lock:
            for position, block in reversed(list(enumerate(self))):
                if block.id == id:
                    self._handle.call(lib.zw_extra_remove, position)
