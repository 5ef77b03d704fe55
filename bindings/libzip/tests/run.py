#!/usr/bin/env python3
"""Tests the libzip drop-in against Debian's libzip 1.7.3 and its clients."""

import argparse
import sys
import tempfile
from pathlib import Path

from clients import test_clients_agree, test_clients_read_pkzip_1
from differential import test_differential
from harness import Setup
from interface import test_beyond_debians, test_exports, test_header

TESTS = (
    test_exports,
    test_header,
    test_differential,
    test_beyond_debians,
    test_clients_agree,
    test_clients_read_pkzip_1,
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "compat", type=Path, help="the folder with our libzip.so.4 and libzip.so.5"
    )
    parser.add_argument(
        "--seeds", type=int, default=50, help="how many random sequences to run"
    )
    parser.add_argument(
        "--valgrind", action="store_true", help="check the C tests for memory errors"
    )
    arguments = parser.parse_args()
    failures = 0
    for test in TESTS:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                test(
                    Setup(
                        arguments.compat.resolve(),
                        Path(scratch),
                        arguments.seeds,
                        arguments.valgrind,
                    )
                )
                print(f"{test.__name__}: ok", flush=True)
            except AssertionError as error:
                print(f"{test.__name__}: FAILED\n{error}", flush=True)
                failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
