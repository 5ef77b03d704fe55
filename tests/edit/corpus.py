"""Adds one entry to each archive of a manifest, and checks that nothing else has changed.

usage: corpus.py ZIPWRIGHT MANIFEST
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ADDED = "added-by-the-test.txt"
TEXT = b"one more entry\n" * 20
ZIP64_BLOCK = 1
UNSUPPORTED = 4


def run(*words, folder=None):
    return subprocess.run(
        words, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )


def describe(program, path):
    """What the archive says, and each entry's local header and data as they lie in the file."""
    shown = run(program, "info", "--json", path)
    if not shown.stdout:
        return None
    described, file = json.loads(shown.stdout), path.read_bytes()
    whole = described["archive"]
    kept = [
        file[: whole["prefix_size"]],
        whole["comment"],
        whole["raw_comment"],
        whole["extra"],
    ]
    for entry in described["entries"]:
        start = entry.pop("header_offset")
        del entry["volume"]
        if local := entry["local"]:
            entry["bytes"] = file[
                start : local.pop("data_offset") + entry["compressed_size"]
            ]
        for block in entry["extra"]:
            if block["id"] == ZIP64_BLOCK and block["values"]:
                block["values"].pop("header_offset", None)
    return kept, described["entries"]


def accepting(program, path, password):
    """The readers that decode the whole archive without complaint."""
    readers = {
        "zipwright": [program, "test", "--password", password],
        "unzip": ["unzip", "-tq", "-P", password],
        "7zz": ["7zz", "t", f"-p{password}"],
    }
    return {
        name for name, words in readers.items() if run(*words, path).returncode == 0
    }


def edit(program, original, password, options):
    """Gives the outcome, and what the command said of a refusal."""
    with tempfile.TemporaryDirectory() as folder:
        # The other volumes of a set come along.
        for sibling in original.parent.glob(original.stem + ".*"):
            shutil.copyfile(sibling, Path(folder, sibling.name))
        Path(folder, ADDED).write_bytes(TEXT)
        path, files = Path(folder, original.name), sorted(Path(folder).iterdir())
        before, readers = describe(program, path), accepting(program, path, password)
        update = run(program, "update", path, ADDED, *options, folder=folder)
        said = update.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if sorted(Path(folder).iterdir()) != files:
            return "FAILED", "a file was left behind"
        if update.returncode != 0:
            is_sound = "zipwright" in readers
            if path.read_bytes() != original.read_bytes():
                return "FAILED", "a refused edit changed the archive"
            if update.returncode != UNSUPPORTED and (
                is_sound or update.returncode != 1
            ):
                return "FAILED", said
            return "refused", said
        kept, entries = describe(program, path)
        if (kept, entries[:-1]) != before:
            return "FAILED", "something else has changed"
        if run(program, "cat", path, ADDED).stdout != TEXT:
            return "FAILED", "the new entry is wrong"
        if lost := readers - accepting(program, path, password):
            return "FAILED", f"no longer read by {sorted(lost)}"
        return "unchanged", ""


def main(program, manifest):
    failed = False
    for label, options in [("rewritten", []), ("in place", ["--in-place"])]:
        counts = Counter()
        for row in map(json.loads, manifest.read_text().splitlines()):
            original = manifest.parent / row["archive"]
            outcome, why = edit(
                program, original, row.get("password") or "none", options
            )
            counts[outcome] += 1
            if why:
                print(f"{outcome}: {row['archive']}: {why}")
        print(f"{label}: {dict(counts)}")
        # Refusing everything must not pass.
        failed |= counts["FAILED"] > 0 or counts["refused"] > counts["unchanged"] / 5
    return failed


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2])))
