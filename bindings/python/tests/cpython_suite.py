#!/usr/bin/env python3
"""Run CPython's own test.test_zipfile with zipwright.zipfile in place of zipfile.

It fails if under 90% pass, or if a test fails that is not listed here with its reason.
"""

import os
import re
import sys
import tempfile
import unittest
from collections import Counter

from zipwright import zipfile

# docs/python.md explains each group.
EXPECTED = {
    "private internals": (
        r"StripExtraTests|test_sanitize_windows_name|test_struct_sizes"
        r"|test_writestr_extended_local_header|test_decompress_without_3rd_party"
        r"|BoundedDecompressTests|MonkeypatchedDecompressorTests"
    ),
    "a deliberate difference": (
        r"test_truncated_zipfile|test_unsupported_(version|compression)|test_bad_zip64_extra"
        r"|test_unseekable_zip_(un)?known_filesize|test_read_after_append|arcnames_posix_only"
        r"|test_(full|quoted)_overlap|zip64_end_of_central_dir|test_zip64_extensible_data"
    ),
}


def _redirect_child_processes():
    """Some tests start Python again, and would pass by testing the standard module."""
    from test.support import script_helper

    original = script_helper.run_python_until_end

    def run(*arguments, **environment):
        ours = "import io; from zipwright import zipfile"
        arguments = [
            "zipwright.zipfile"
            if each == "zipfile"
            else each.replace("import io, zipfile", ours)
            for each in arguments
        ]
        # A child that is given no variable ignores the environment.
        return original(
            *arguments, **environment, PYTHONPATH=os.environ.get("PYTHONPATH", "")
        )

    script_helper.run_python_until_end = run


def _each(suite):
    for test in suite:
        yield from _each(test) if isinstance(test, unittest.TestSuite) else [test]


def main():
    _redirect_child_processes()
    sys.modules["zipfile"] = zipfile
    from test import test_zipfile

    suite = unittest.defaultTestLoader.loadTestsFromModule(test_zipfile)
    names = {test.id() for test in _each(suite)}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        suite.run(result := unittest.TestResult())
        os.chdir("/")
    failed = {
        getattr(test, "test_case", test).id(): text
        for test, text in result.failures + result.errors
    }
    skipped = {test.id() for test, _ in result.skipped}
    reasons = Counter()
    for name, text in sorted(failed.items()):
        found = (
            reason for reason, pattern in EXPECTED.items() if re.search(pattern, name)
        )
        reasons[reason := next(found, "UNEXPECTED")] += 1
        print(
            f"{reason}: {name}",
            text if reason == "UNEXPECTED" else "",
            sep="\n" * (reason == "UNEXPECTED"),
        )
    passed = len(names - skipped - set(failed))
    print(
        f"{passed} of {len(names)} passed, {len(skipped)} skipped, failed: {dict(reasons)}"
    )
    return (
        0 if names and passed >= 0.9 * len(names) and not reasons["UNEXPECTED"] else 1
    )


if __name__ == "__main__":
    sys.exit(main())
