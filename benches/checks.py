"""Checks of a command's output against the files that the input was made from."""

import hashlib
import zipfile
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import IO

from inputs import ARCHIVES, Inputs


def _digest(streams: Iterable[IO[bytes]]) -> bytes:
    digest = hashlib.sha256()
    for stream in streams:
        with stream:
            while piece := stream.read(1 << 20):
                digest.update(piece)
    return digest.digest()


def _hashes(top: Path, base: Path) -> dict[str, bytes]:
    files = (path for path in (top, *top.rglob("*")) if path.is_file())
    return {
        path.relative_to(base).as_posix(): _digest([path.open("rb")]) for path in files
    }


@cache
def _original(source: Path) -> dict[str, bytes]:
    return _hashes(source, source.parent)


def extracted(archive: str, inputs: Inputs) -> bool:
    """Say whether out/ holds the files that went into the archive, and no others."""
    source = inputs.need(ARCHIVES[archive][0])
    return _hashes(inputs.shop.out, inputs.shop.out) == _original(source)


def packed(source: str, inputs: Inputs) -> bool:
    """Say whether Python's zipfile finds exactly the source's files in out/a.zip."""
    try:
        with zipfile.ZipFile(inputs.shop.out / "a.zip") as archive:
            files = [entry for entry in archive.infolist() if not entry.is_dir()]
            found = [
                (entry.filename, _digest([archive.open(entry)])) for entry in files
            ]
    except (FileNotFoundError, EOFError, zipfile.BadZipFile, zlib.error):
        return False
    return sorted(found) == sorted(_original(inputs.need(source)).items())


def printed_all(archive: str, inputs: Inputs) -> bool:
    """Say whether standard output is the archive's original files, end to end."""
    inputs.need(ARCHIVES[archive][0])
    with zipfile.ZipFile(inputs.need(archive)) as listing:
        files = [
            inputs.shop.folder / name
            for name in listing.namelist()
            if not name.endswith("/")
        ]
    return _digest([inputs.shop.stdout.open("rb")]) == _digest(
        file.open("rb") for file in files
    )


def printed(text: str, inputs: Inputs) -> bool:
    """Say whether standard output is this text."""
    return inputs.shop.stdout.read_bytes() == text.encode()
