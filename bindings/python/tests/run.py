#!/usr/bin/env python3
"""Run the Python tests on ZIPWRIGHT_LIBRARY, or else on the library that `cargo test` builds.

Arguments are those of `unittest discover`, such as `-k pickle`.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def _library():
    command = ["cargo", "test", "--workspace", "--locked", "--no-run", "--quiet"]
    output = subprocess.check_output(
        [*command, "--message-format=json-render-diagnostics"], cwd=HERE
    )
    names = (
        name
        for line in output.splitlines()
        for name in json.loads(line).get("filenames", ())
    )
    return next(
        name
        for name in names
        if Path(name).name in ("libzipwright.so", "libzipwright.dylib")
    )


if __name__ == "__main__":
    os.environ["ZIPWRIGHT_LIBRARY"] = os.environ.get("ZIPWRIGHT_LIBRARY") or _library()
    os.environ["PYTHONPATH"] = str(HERE.parent)
    os.execv(
        sys.executable,
        [sys.executable, "-m", "unittest", "discover", "-s", str(HERE), *sys.argv[1:]],
    )
