"""The command line of the standard module."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from .._enums import Method
from ._archive import ZipFile


def _add(archive: ZipFile, path: str, name: str) -> None:
    if os.path.isfile(path):
        archive.write(path, name, Method.DEFLATE)
    elif os.path.isdir(path):
        if name:
            archive.write(path, name)
        for child in sorted(os.listdir(path)):
            _add(archive, os.path.join(path, child), os.path.join(name, child))


def _create(target: str, *paths: str) -> None:
    with ZipFile(target, "w") as archive:
        for path in paths:
            name = os.path.basename(path.rstrip("/"))
            _add(archive, path, "" if name in (os.curdir, os.pardir) else name)


def main(args: Sequence[str] | None = None) -> None:
    """List, test, extract or create an archive."""
    # Imported here, so that other programs start sooner.
    import argparse

    parser = argparse.ArgumentParser(
        prog="python -m zipwright.zipfile", description=main.__doc__
    )
    job = parser.add_mutually_exclusive_group(required=True).add_argument
    job("-l", "--list", metavar="ARCHIVE", help="list the entries")
    job("-t", "--test", metavar="ARCHIVE", help="check the entries")
    job(
        "-e",
        "--extract",
        nargs=2,
        metavar=("ARCHIVE", "FOLDER"),
        help="extract into a folder",
    )
    job(
        "-c",
        "--create",
        nargs="+",
        metavar=("ARCHIVE", "PATH"),
        help="pack files and folders",
    )
    parser.add_argument(
        "--metadata-encoding", metavar="NAME", help="the encoding of names, or auto"
    )
    given = parser.parse_args(args)
    if given.create:
        if given.metadata_encoding:
            print("Non-conforming encodings not supported with -c.", file=sys.stderr)
            sys.exit(1)
        _create(*given.create)
        return
    path = given.extract[0] if given.extract else given.list or given.test or ""
    with ZipFile(path, metadata_encoding=given.metadata_encoding) as archive:
        if given.extract:
            archive.extractall(given.extract[1])
        elif given.list:
            archive.printdir()
        elif damaged := archive.testzip():
            sys.exit(f"The entry {damaged!r} is damaged")
        else:
            print("Done testing")
