#!/bin/sh
# Runs all of the tests. It needs Rust, a C compiler and Python; a test that compares with
# another tool is skipped where that tool is missing.
set -eu
cd "$(dirname "$0")"

cargo test --workspace --locked --no-fail-fast
python3 bindings/python/tests/run.py
