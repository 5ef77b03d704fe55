"""The files that the cases read. Python's zipfile writes the archives, so neither library does."""

import io
import shutil
import struct
import warnings
import zipfile
from pathlib import Path

REFERENCE = Path(__file__).resolve().parents[3] / "c-tests/reference"
TEXT = b"".join(b"line %d of some text\n" % number for number in range(200))


def block(tag: int, data: bytes) -> bytes:
    return struct.pack("<HH", tag, len(data)) + data


def info(name: str, method: int = zipfile.ZIP_DEFLATED) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name, (2001, 7, 3, 4, 5, 6))
    entry.compress_type, entry.external_attr = method, 0o100644 << 16
    return entry


def base() -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.comment = b"the archive's comment"
        first = info("text.txt")
        first.comment = b"first entry"
        first.extra = (
            block(0xCAFE, b"both") + block(0xCAFE, b"") + block(0xBEEF, b"local")
        )
        archive.writestr(first, TEXT)
        # The directory is written last, from the same object.
        first.extra = block(0xBEEF, b"central") + block(0xCAFE, b"both")
        archive.writestr(info("stored.txt", zipfile.ZIP_STORED), TEXT[:300])
        archive.writestr(info("empty", zipfile.ZIP_STORED), b"")
        archive.writestr(info("folder/", zipfile.ZIP_STORED), b"")
        for name in ("folder/inner.txt", "café", "na?ve", "guess??", "back\\slash"):
            archive.writestr(info(name), TEXT[:100])
    # One name in code page 437, and one in UTF-8 without the flag.
    return (
        out.getvalue()
        .replace(b"na?ve", b"na\x8bve")
        .replace(b"guess??", "guessü".encode())
    )


def with_names(*names: str) -> bytes:
    out = io.BytesIO()
    with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(out, "w") as archive:
        for name in names:
            archive.writestr(info(name), TEXT)
    return out.getvalue()


def patched(whole: bytes, local: int, central: int | None, new: bytes) -> bytes:
    """With `new` at these offsets from the first entry's headers."""
    places = [local] if central is None else [local, whole.index(b"PK\1\2") + central]
    for place in places:
        whole = whole[:place] + new + whole[place + len(new) :]
    return whole


def with_zip64_end(whole: bytes) -> bytes:
    """With a locator that counts no disks, as Windows writes it."""
    start, end = whole.index(b"PK\1\2"), whole.index(b"PK\5\6")
    record = struct.pack(
        "<4sQ2H2I4Q", b"PK\6\6", 44, 45, 45, 0, 0, 1, 1, end - start, start
    )
    return (
        whole[:end] + record + struct.pack("<4sIQI", b"PK\6\7", 0, end, 0) + whole[end:]
    )


def write(folder: Path) -> None:
    shutil.copytree(REFERENCE, folder)
    one = with_names("a")
    files = {
        "base.zip": base(),
        "no-entries.zip": with_names(),
        "no-bytes": b"",
        "text": TEXT[:100],
        "cut-short.zip": one[:-30],
        "repeated-name.zip": with_names("a", "a"),
        "trailing-bytes.zip": one + b"more",
        "local-differs.zip": patched(one, 10, None, b"\1\1"),
        "bad-crc.zip": patched(one, 14, 16, b"1234"),
        "wrong-size.zip": patched(one, 22, 24, struct.pack("<I", len(TEXT) + 1)),
        "no-disks.zip": with_zip64_end(one),
        "bad-stream.zip": patched(one, 31, None, b"\7"),
        "unknown-method.zip": patched(one, 8, 10, b"\x60\0"),
    }
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
