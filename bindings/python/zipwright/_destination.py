"""A folder that takes files one at a time."""

from __future__ import annotations

import io
from ctypes import c_uint32
from typing import TYPE_CHECKING, Any

from . import _abi as abi
from ._callbacks import Callbacks
from ._convert import StrPath, Time, c_path, c_string, c_time, flags
from ._enums import Kind, Overwrite, Skip
from ._files import Readable, is_buffer, read_in_order
from ._handle import ExclusiveHandle, Handle, Transaction
from ._library import lib
from ._report import Note, PlaceOptions, extract_options, read_report

if TYPE_CHECKING:
    from typing_extensions import Buffer, Unpack


class Destination(Transaction):
    """Places files as safely as `Archive.extract`: to rename entries, or to ask for each."""

    _handle: ExclusiveHandle

    def __init__(self, folder: StrPath, **options: Unpack[PlaceOptions]) -> None:
        self.warnings: list[Note] = []
        """After closing, what was placed otherwise than it was described."""
        self._handle = ExclusiveHandle("destination", Callbacks(active=True))
        arguments = c_path(folder), extract_options(**options)
        self._handle.create(
            lib.zw_destination_open, lib.zw_destination_free, *arguments
        )

    def set_overwrite(self, overwrite: Overwrite | str) -> None:
        """Change the policy for the items to come."""
        self._handle.call(lib.zw_destination_set_overwrite, Overwrite.parse(overwrite))

    def place(
        self,
        name: str,
        data: Buffer | Readable = b"",
        *,
        kind: Kind | str = Kind.FILE,
        mode: int | None = None,
        modified: Time | None = None,
        accessed: Time | None = None,
        owner: tuple[int, int] | None = None,
        text: bool = False,
    ) -> Skip:
        """Create a file, a directory or a link to `data`. Gives the reason if it is left out."""
        uid, gid = owner or (-1, -1)
        item = abi.zw_item(
            name=c_string(name),
            kind=Kind.parse(kind),
            unix_mode=mode,
            modified=c_time(modified),
            accessed=c_time(accessed),
            uid=uid,
            gid=gid,
            flags=flags((owner, abi.ZW_ITEM_OWNER), (text, abi.ZW_ITEM_TEXT)),
        )
        given: Any = data
        read = read_in_order(io.BytesIO(given) if is_buffer(data) else data)
        thunk, skip = (
            Callbacks().wrap(lib.zw_destination_place.argtypes[2], read),
            c_uint32(),
        )
        self._handle.call(lib.zw_destination_place, item, thunk, None, skip)
        return Skip(skip.value)

    def close(self) -> None:
        """Set the modes and times of the directories."""
        with self._handle.lock:
            if self._handle.is_done():
                return
            report = Handle("report")
            try:
                self._handle.call(
                    lib.zw_destination_finish, report.output(lib.zw_report_free)
                )
            finally:
                self._handle.close()
            self.warnings = read_report(report).warnings
