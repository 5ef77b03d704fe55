"""Extraction by the standard module's rules: no modes, no times and no links."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from .._archive import Archive
from .._destination import Destination
from .._enums import Kind, Links, Modes, Status
from .._errors import Error
from .._files import Readable
from .._report import PlaceOptions

_PLAINLY: PlaceOptions = {"links": Links.SKIP, "modes": Modes.IGNORE, "times": False}


def extract_many(
    archive: Archive, folder: str, indexes: Iterable[int] | None
) -> tuple[list[int], Error | None]:
    """Extract on several threads. Gives the entries that need `place`, and the first failure."""
    report = archive.extract(folder, indexes, check=False, **_PLAINLY)
    left, failure = [note.entry_index for note in report.skipped], None
    for note in report.failures:
        if note.error is not None and note.error.status == Status.UNSAFE_PATH:
            left.append(note.entry_index)
        elif failure is None:
            failure = note.error
    return sorted(left), failure


def place(folder: str, name: str, contents: Readable | None) -> str:
    """Create a file, or without `contents` a directory, and give its path.

    Whatever would lead out of the folder is dropped from the name.
    """
    parts = [part for part in name.split("/") if part not in ("", ".", "..")]
    while len(parts) > 1 and re.fullmatch("[A-Za-z]:", parts[0]):
        del parts[0]
    if not parts and contents is not None and name:
        raise ValueError(f"nothing is left of the name {name!r}")
    relative = "/".join(parts) or ("." if contents is None else "-")
    with Destination(folder, **_PLAINLY) as destination:
        if contents is None:
            destination.place(relative, kind=Kind.DIRECTORY)
        else:
            destination.place(relative, contents)
    return os.path.normpath(os.path.join(folder, relative))
