"""Writes small starting inputs for each fuzz target into fuzz/corpus: seed.py ZIPWRIGHT"""

import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
ORIGINALS = FUZZ.parent / "c-tests/reference/originals"
DECODERS = ["shrink", "reduce1", "reduce4", "implode", "dcl"]
OPTIONS = [
    *(["--method", method] for method in ["store", "deflate", *DECODERS]),
    *(
        ["--cipher", cipher, "--password", "secret"]
        for cipher in ["zipcrypto", "aes128"]
    ),
]


def save(target: str, name: str, data: bytes) -> None:
    folder = FUZZ / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(data)


def save_stream(method: str, archive: Path) -> None:
    """Saves the first entry's stream, behind the three bytes that a decoder target starts with."""
    whole, info = archive.read_bytes(), zipfile.ZipFile(archive).infolist()[0]
    start = 30 + sum(struct.unpack_from("<HH", whole, 26))
    factor = int(method[-1]) - 1 if method.startswith("reduce") else 0
    front = struct.pack("<BH", info.flag_bits & 6 | factor << 3, info.file_size)
    save(method.rstrip("14"), method, front + whole[start : start + info.compress_size])


def main() -> None:
    create = [str(Path(sys.argv[1]).resolve()), "create", "--quiet"]
    names = ["NOTICE.TXT", "TINY.TXT"]
    with tempfile.TemporaryDirectory() as scratch:
        archive = Path(scratch, "seed.zip")
        for options in OPTIONS:
            subprocess.run(
                [*create, str(archive), *names, *options], cwd=ORIGINALS, check=True
            )
            if options[1] in DECODERS:
                save_stream(options[1], archive)
            for target in ["directory", "forward", "recovery"]:
                save(target, options[1], archive.read_bytes())
    for name, flags in [
        ("piped", ["-fd"]),
        ("zip64", ["-fz"]),
        ("locked", ["-P", "secret"]),
    ]:
        piped = subprocess.check_output(
            ["zip", "-q", *flags, "-", *names], cwd=ORIGINALS
        )
        for target in ["directory", "forward", "recovery"]:
            save(target, name, piped)


if __name__ == "__main__":
    main()
