"""What the tests share."""

import io
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
REFERENCE = ROOT / "c-tests/reference"
IMPLODED = REFERENCE / "pkzip-1.01-implode.zip"
LOCKED = REFERENCE / "pkzip-2.04c-password.zip"
CASES = [
    json.loads(line) for line in (REFERENCE / "manifest.jsonl").read_text().splitlines()
]


def original(name):
    return (REFERENCE / "originals" / name.upper()).read_bytes()


def noise(size, seed=0):
    return random.Random(seed).randbytes(size)


def standard_zip(files, method=zipfile.ZIP_DEFLATED):
    """Pack a dictionary with the standard module."""
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def standard_read(source, pwd=None):
    """Unpack a path or bytes with the standard module."""
    with zipfile.ZipFile(
        io.BytesIO(source) if isinstance(source, bytes) else source
    ) as archive:
        return {name: archive.read(name, pwd) for name in archive.namelist()}


def tree(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


class Stream:
    """A file that can only be read or written in order, a few bytes at a time."""

    def __init__(self, data=b""):
        self.file = io.BytesIO(data)

    def read(self, size):
        return self.file.read(min(size, 997))

    def write(self, data):
        return self.file.write(data[:997])


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.path = self.folder / "a.zip"

    def peer(self, *command):
        """Run another tool. A missing one is a skip, except in CI."""
        if not shutil.which(command[0]) and not os.environ.get("CI"):
            self.skipTest(f"{command[0]} is not installed")
        return subprocess.run(command, capture_output=True, check=True).stdout

    def python(self, program, *arguments):
        """Run a program that must end cleanly and say nothing on standard error."""
        # A shell starts a background job with Ctrl-C ignored, and children inherit that.
        prelude = (
            "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        )
        command = [
            sys.executable,
            "-X",
            "dev",
            "-c",
            prelude + textwrap.dedent(program),
            *arguments,
        ]
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=120, check=False
        )
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.strip()
