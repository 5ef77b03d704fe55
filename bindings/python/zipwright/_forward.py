"""An archive that is read from its front, once."""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import c_int
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _abi as abi
from ._archive import Archive
from ._convert import StrPath, c_path
from ._entry import Header
from ._entry_file import EntryFile, RawInput, read_into
from ._enums import Status
from ._errors import make_error
from ._extra import ExtraFields
from ._files import Source, as_file, read_in_order
from ._handle import ExclusiveHandle, Handle, Resource
from ._library import lib
from ._opening import OpenOptions, open_options
from ._report import PlaceOptions, ProgressCallback, Report, extract_options, run_bulk

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self, Unpack


def _if_known(size: int) -> int | None:
    return None if size == abi.ZW_SIZE_NOT_YET_KNOWN else size


class ForwardEntry(Header):
    """An entry as its local header has it. It can be read once, until the next is asked for."""

    __slots__ = ("_read",)

    def __init__(self, archive: ForwardArchive, info: abi.zw_entry_info) -> None:
        super().__init__(info)
        self._read = partial(archive._read, archive._turn)

    @property
    def size(self) -> int | None:
        """The uncompressed size, or None if that comes only after the data."""
        return _if_known(self._info.size)

    @property
    def compressed_size(self) -> int | None:
        """The size in the archive, or None if that comes only after the data."""
        return _if_known(self._info.compressed_size)

    def read(self) -> bytes:
        """Read and check what is left of the contents."""
        return RawInput(self.name, self._read).readall()

    def open(self) -> EntryFile:
        """Open the contents as a binary file that cannot seek."""
        return EntryFile(RawInput(self.name, self._read))

    def extra_fields(self) -> ExtraFields:
        """Decode the extra area of the local header."""
        return ExtraFields(self.extra)


class ForwardArchive(Resource):
    """An archive that comes through a pipe, or any source that is read once. Iterate over it.

    The iteration ends only if the archive's directory lists exactly the entries that were given.
    """

    _handle: ExclusiveHandle

    def __init__(self, source: Source, **options: Unpack[OpenOptions]) -> None:
        self._handle, self._turn = ExclusiveHandle("archive"), 0
        callbacks, input = self._handle.callbacks, abi.zw_input()
        settings = open_options(callbacks, **options)
        input.set_callback("read", callbacks, read_in_order(as_file(source)))
        self._handle.create(lib.zw_forward_open, lib.zw_forward_free, input, settings)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> ForwardEntry:
        found, info = c_int(), abi.zw_entry_info()
        with self._handle.lock:
            _held = self._handle.pointer()
            self._turn += 1
            self._handle.call(lib.zw_forward_next, found)
            if not found:
                raise StopIteration
            self._handle.call(lib.zw_forward_get_entry, info)
            return ForwardEntry(self, info)

    def _read(self, turn: int, buffer: Buffer) -> int:
        with self._handle.lock:
            if turn != self._turn:
                raise make_error(
                    Status.INVALID_STATE, "the archive has moved past this entry"
                )
            return read_into(self._handle, lib.zw_forward_read, buffer)

    def _run(self, *arguments: Any, **settings: Any) -> Report:
        with self._handle.lock:
            self._turn += 1
            return run_bulk(self._handle, *arguments, threads=1, **settings)

    def extract(
        self,
        folder: StrPath,
        members: Iterable[int] | None = None,
        *,
        progress: ProgressCallback | None = None,
        check: bool = True,
        **options: Unpack[PlaceOptions],
    ) -> Report:
        """As `Archive.extract`, on one thread, for the entries that have not yet passed."""
        arguments = lib.zw_forward_extract, c_path(folder), extract_options(**options)
        return self._run(
            *arguments, selection=members, progress=progress, raise_failure=check
        )

    def verify(
        self,
        members: Iterable[int] | None = None,
        *,
        progress: ProgressCallback | None = None,
        check: bool = True,
    ) -> Report:
        """As `extract`, but only decode and check."""
        arguments = lib.zw_forward_verify, abi.zw_verify_options()
        return self._run(
            *arguments, selection=members, progress=progress, raise_failure=check
        )

    def finish(self) -> Archive:
        """Read to the end, and give the directory, with modes and comments but no contents."""
        directory = Handle("directory", self._handle.callbacks)
        with self._handle.lock:
            self._turn += 1
            self._handle.call(
                lib.zw_forward_finish, directory.output(lib.zw_archive_free)
            )
        return Archive._adopt(directory)
