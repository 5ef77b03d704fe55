"""What can be found of a damaged archive."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from . import _abi as abi
from ._archive import Archive, Member
from ._convert import listed
from ._enums import VerdictKind
from ._errors import Error, check, make_error
from ._files import Source, as_file, ranged_source
from ._handle import Handle, Resource
from ._library import lib
from ._opening import OpenOptions, open_options

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Verdict(NamedTuple):
    """Whether an entry is sound, and if not, why."""

    kind: VerdictKind
    error: Error | None


class Recovery(Resource):
    """Scans a source for entries, and decodes each to judge it. See `Writer.add_recovered`."""

    def __init__(self, source: Source, **options: Unpack[OpenOptions]) -> None:
        self._handle = Handle("recovery")
        callbacks = self._handle.callbacks
        settings = open_options(callbacks, **options)
        # Even a path is read through Python, so that Ctrl-C can end the scan.
        ranges = ranged_source(as_file(source), callbacks)
        self._handle.create(
            lib.zw_recovery_open_source, lib.zw_recovery_free, ranges, settings
        )
        self.archive = Archive._adopt(
            self._handle.borrow("archive", lib.zw_recovery_archive)
        )
        """Every entry that was found, damaged or not."""

    def verdict(self, member: Member) -> Verdict:
        """Judge one entry of `archive`."""
        entry, pointer, found = (
            self.archive[member],
            self._handle.pointer(),
            abi.zw_verdict(),
        )
        check(lib.zw_recovery_get_verdict(pointer, entry.index, found))
        message = found.message.decode(errors="replace")
        error = make_error(found.status, message, entry.name) if found.status else None
        return Verdict(VerdictKind(found.kind), error)

    def lost_names(self) -> list[str]:
        """List the names in what is left of the directory whose entries were not found."""
        name_at = partial(lib.zw_recovery_lost_name, self._handle.pointer())
        return [name.decode() for name in listed(name_at)]

    def close(self) -> None:
        """Close it, with its `archive`."""
        self.archive.close()
        super().close()
