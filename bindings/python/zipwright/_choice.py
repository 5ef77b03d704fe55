"""The base of the enumerations."""

from __future__ import annotations

from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing_extensions import Self


class Choice(IntEnum):
    """A number with a name. Archives and later libraries may give numbers that have none."""

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, int) or not 0 <= value < 1 << 31:
            return None
        member = int.__new__(cls, value)
        member._name_, member._value_ = f"UNKNOWN_{value}", value
        return member

    @classmethod
    def parse(cls, value: int | str) -> Self:
        """Take a member, its number, or its name as the command line spells it."""
        if not isinstance(value, str):
            return cls(value)
        try:
            return cls[value.strip().upper().replace("-", "_").replace(".", "_")]
        except KeyError:
            names = ", ".join(member.name.lower() for member in cls)
            raise ValueError(f"{value!r} is not one of {names}") from None
