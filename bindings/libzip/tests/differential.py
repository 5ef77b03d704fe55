"""One C program runs on Debian's libzip and on ours, and all that it gets must be the same."""

import difflib
import os
import re
import struct
import subprocess
import time
import zipfile
from pathlib import Path

import inputs
from harness import HERE, Setup, compile_c, exports

CASES = (
    "main",
    "transcript",
    "errors",
    "reading",
    "changes",
    "sources",
    "callbacks",
    "random",
)
# What Debian's library can read of the reference archives.
READABLE = ("infozip-2.*", "infozip-3.0-[bpz]*", "pkzip-2.04c-*", "base")


def assert_same(what: str, theirs: str, ours: str) -> None:
    assert theirs, f"{what}: nothing was printed"
    if theirs != ours:
        lines = difflib.unified_diff(
            theirs.split("\n"), ours.split("\n"), "Debian's", "ours", lineterm=""
        )
        raise AssertionError(f"{what} differ:\n" + "\n".join(list(lines)[:400]))


def visible_blocks(area: bytes) -> list[tuple[int, bytes]]:
    """Without Zip64 and AES, whose use each library decides for itself."""
    blocks = []
    while len(area) >= 4:
        tag, length = struct.unpack_from("<HH", area)
        blocks.append((tag, area[4 : 4 + length]))
        area = area[4 + length :]
    return [block for block in blocks if block[0] not in (0x0001, 0x9901)]


def headers(path: Path, dates_of_empty: bool = True) -> str:
    """An archive as a third reader sees it, apart from what depends on the compressor."""
    with zipfile.ZipFile(path) as archive:
        lines = [f"{path.name} {archive.comment!r}"]
        for entry in archive.infolist():
            is_now = abs(time.mktime((*entry.date_time, 0, 0, -1)) - time.time()) < 7200
            is_dated = not is_now and (entry.file_size > 0 or dates_of_empty)
            fields = (
                entry.filename,
                entry.comment,
                entry.file_size,
                entry.CRC,
                entry.compress_type,
                entry.flag_bits & 0x801,
                is_dated and entry.date_time,
                entry.create_system,
                entry.internal_attr,
                entry.external_attr,
                visible_blocks(entry.extra),
            )
            lines.append(repr(fields))
    return "\n".join(lines)


def compare(setup: Setup, program: Path, name: str, *arguments: str) -> None:
    theirs, ours = folders = [
        setup.scratch / f"{name}-{side}" for side in ("theirs", "ours")
    ]
    for folder in folders:
        inputs.write(folder / "in")
    expected = setup.on_debian([program, *arguments], theirs)
    assert_same(
        "the results",
        expected,
        setup.on_ours([program, *arguments], ours, checked=True),
    )

    made = [sorted(os.listdir(folder)) for folder in folders]
    assert_same("the files", "\n".join(made[0]), "\n".join(made[1]))
    archives = [name for name in made[0] if name.endswith(".zip")]
    listed = [
        "\n".join(headers(folder / name) for name in archives) for folder in folders
    ]
    assert_same("the headers", *listed)

    show = [program, "show", *archives]
    shown = [setup.on_debian(show, folder) for folder in folders]
    for folder, expected in zip(folders, shown):
        assert_same("the readings", expected, setup.on_ours(show, folder))
    assert_same("the archives", *(re.sub(r" packed \d+", "", text) for text in shown))


def test_differential(setup: Setup) -> None:
    program = compile_c(setup, "cases", [HERE / f"{name}.c" for name in CASES], "-lzip")
    used = subprocess.check_output(["nm", "-u", "-j", program], text=True).split()
    unused = exports(setup.debian_library) - set(used)
    assert not unused, f"no case calls {sorted(unused)}"

    compare(setup, program, "cases")
    compare(setup, program, "random", "1", str(setup.seeds))
    folder = setup.scratch / "cases-ours/in"
    show = [
        program,
        "show",
        *(path for name in READABLE for path in folder.glob(f"{name}.zip")),
    ]
    assert_same(
        "the references",
        setup.on_debian(show, folder),
        setup.on_ours(show, folder, checked=True),
    )
