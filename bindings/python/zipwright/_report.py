"""Bulk calls: their options, their progress and what they report."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from ctypes import c_uint64
from typing import Any, NamedTuple, TypedDict

from . import _abi as abi
from ._callbacks import Callbacks
from ._convert import flags, unsigned
from ._enums import Links, Modes, Overwrite, Skip
from ._errors import Error, check, last_error, make_error
from ._handle import Function, Handle
from ._library import lib
from ._struct import Struct


class Progress(NamedTuple):
    """How far a call has come. The totals are as far as they are known."""

    entries_done: int
    entries_total: int
    bytes_done: int
    bytes_total: int
    name: str


ProgressCallback = Callable[[Progress], object]


class Note(NamedTuple):
    """What became of one entry."""

    entry_index: int
    name: str
    message: str
    error: Error | None
    skip: Skip


class Report(NamedTuple):
    """What became of the entries of one call. Each list is in the archive's order."""

    succeeded: int
    size: int
    failures: list[Note]
    skipped: list[Note]
    warnings: list[Note]


class PlaceOptions(TypedDict, total=False):
    """How entries become files."""

    overwrite: Overwrite | str
    links: Links | str
    modes: Modes | str
    times: bool
    owners: bool
    newline: str | None
    all_text: bool


def extract_options(
    *,
    overwrite: Overwrite | str = Overwrite.REPLACE,
    links: Links | str = Links.CONFINED,
    modes: Modes | str = Modes.MASKED,
    times: bool = True,
    owners: bool = False,
    newline: str | None = None,
    all_text: bool = False,
) -> abi.zw_extract_options:
    """Build the struct from `PlaceOptions`."""
    if newline not in (None, "\n", "\r\n"):
        raise ValueError(f"newline cannot be {newline!r}")
    return abi.zw_extract_options(
        overwrite=Overwrite.parse(overwrite),
        links=Links.parse(links),
        modes=Modes.parse(modes),
        flags=flags(
            (not times, abi.ZW_EXTRACT_NO_TIMES),
            (owners, abi.ZW_EXTRACT_OWNERS),
            (newline == "\n", abi.ZW_EXTRACT_TEXT_LF),
            (newline == "\r\n", abi.ZW_EXTRACT_TEXT_CRLF),
            (all_text, abi.ZW_EXTRACT_ALL_TEXT),
        ),
    )


def set_progress(
    options: Struct, callbacks: Callbacks, progress: ProgressCallback | None
) -> None:
    """Set a callback even if the caller has none: Python handles Ctrl-C only when it runs."""

    def hear(address: int) -> int:
        if progress is not None:
            now = abi.zw_progress.from_address(address)
            counts = (
                now.entries_done,
                now.entries_total,
                now.bytes_done,
                now.bytes_total,
            )
            name = now.name.decode(errors="replace")
            del now
            progress(Progress(*counts, name))
        return 0

    options.set_callback("progress", callbacks, hear, failed=1)


def read_report(handle: Handle) -> Report:
    """Copy a report out of the library, and free it."""
    report, note = handle.pointer(), abi.zw_report_note()

    def read(which: int, position: int) -> Note:
        check(lib.zw_report_get(report, which, position, note))
        name, message = (
            text.decode(errors="replace") for text in (note.name, note.message)
        )
        details = note.status, message, name, note.offset, note.os_error
        error = make_error(*details) if note.status else None
        return Note(note.index, name, message, error, Skip(note.skip))

    handle.close()
    failures, skipped, warnings = (
        [
            read(which, position)
            for position in range(lib.zw_report_count(report, which))
        ]
        for which in (
            abi.ZW_REPORT_FAILURES,
            abi.ZW_REPORT_SKIPPED,
            abi.ZW_REPORT_WARNINGS,
        )
    )
    counts = lib.zw_report_succeeded(report), lib.zw_report_bytes(report)
    return Report(*counts, failures, skipped, warnings)


def run_bulk(
    handle: Handle,
    function: Function,
    *arguments: Any,
    selection: Iterable[int] | None,
    threads: int,
    progress: ProgressCallback | None,
    raise_failure: bool,
) -> Report:
    """Complete the options, which are the last of `arguments`, and make the call."""
    options = arguments[-1]
    options.threads = unsigned(threads, 32, "threads")
    if selection is not None:
        indexes = [unsigned(index, 64, "an index") for index in selection]
        options.selection = (c_uint64 * (len(indexes) + 1))(*indexes)
        options.selection_count = len(indexes)
    # The struct holds the callback, which is of no use after this call.
    set_progress(options, Callbacks(), progress)
    result = Handle("report")
    place = result.output(lib.zw_report_free)
    status = handle.status(function, *arguments, place, threaded=True)
    if not place:
        raise last_error(status)
    report = read_report(result)
    if raise_failure and report.failures and (first := report.failures[0].error):
        # A copy, so that the exception and its report do not hold each other.
        offset = -1 if first.offset is None else first.offset
        number = getattr(first, "errno", 0)
        error = make_error(first.status, first.message, first.entry, offset, number)
        error.report = report
        raise error
    return report
