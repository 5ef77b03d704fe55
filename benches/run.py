#!/usr/bin/env python3
"""Time zipwright beside its peers, verify every output, and report memory and growth."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

import report
from inputs import Inputs
from jobs import all_jobs
from race import Result, race
from workshop import HERE, Workshop

ROOT = HERE.parent


def _options() -> argparse.Namespace:
    names = [job.name for job in all_jobs(1)]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("jobs", nargs="*", metavar="JOB", help=f"default all: {', '.join(names)}")
    add(
        "--program",
        type=Path,
        help="the zipwright to time; default a fresh release build",
    )
    add(
        "--compat",
        type=Path,
        default=ROOT / "build/compat",
        help="folder of the drop-ins",
    )
    add(
        "--scratch",
        type=Path,
        default=ROOT / "target",
        help="where inputs and outputs go",
    )
    add("--runs", type=int, default=3, help="runs of each command; default 3")
    add(
        "--scale",
        type=float,
        default=1,
        help="shrink the inputs, as in 0.01 for a smoke run",
    )
    add(
        "--write-docs",
        action="store_true",
        help="rewrite the results in docs/benchmarks.md",
    )
    options = parser.parse_args()
    if unknown := [name for name in options.jobs if name not in names]:
        parser.error(f"no job {', '.join(unknown)}; choose from {', '.join(names)}")
    if options.runs < 1 or not 0 < options.scale <= 1:
        parser.error("--runs must be at least 1, and --scale above 0 and at most 1")
    if options.program and not options.program.is_file():
        parser.error(f"no program at {options.program}")
    return options


def _build() -> Path:
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    metadata = subprocess.check_output(
        ["cargo", "metadata", "--format-version=1", "--no-deps"], cwd=ROOT
    )
    return Path(json.loads(metadata)["target_directory"], "release/zipwright")


def _summarise(results: list[Result], scale: float) -> int:
    failed = [each for each in results if each.wrong]
    missed = [
        each
        for each in results
        if each.best and not all(met for _, met in each.targets())
    ]
    absent = [each for each in results if each.absent]
    for label, group in (
        ("failed", failed),
        ("below target", missed),
        ("not run", absent),
    ):
        if group:
            print(f"{label}: {' '.join(each.job.name for each in group)}")
    if scale < 1:
        print(f"inputs were at scale {scale:g}; the targets apply at scale 1")
    elif not (failed or missed or absent):
        print("every target met")
    return 1 if failed else 3 if scale == 1 and (missed or absent) else 0


def main() -> int:
    """Run the chosen jobs, and give the exit status."""
    options = _options()
    program = (options.program or _build()).resolve()
    folder = options.scratch.resolve() / f"zipwright-bench-{options.scale:g}"
    inputs = Inputs(Workshop(folder, program, options.compat.resolve()), options.scale)
    if inputs.shop.missing:
        print(f"not installed, so left out: {', '.join(inputs.shop.missing)}")
    results = []
    for job in all_jobs(inputs.crowd):
        if not options.jobs or job.name in options.jobs:
            results.append(race(job, inputs, options.runs))
            print(report.text(results[-1]), flush=True)
    if options.write_docs and any(result.wrong for result in results):
        print("the docs are unchanged, because a job failed")
    elif options.write_docs:
        report.write_docs(results, inputs, options.runs)
    return _summarise(results, options.scale)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"benchmark: {error}")
