"""Builds the wheel and the sdist (PEP 517 and PEP 660), with Cargo for the library."""

from __future__ import annotations

import base64
import gzip
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import time
import zipfile
from pathlib import Path
from typing import Any

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parents[3]
PACKAGE = ROOT / "bindings/python/zipwright"
LIBRARY = "libzipwright.dylib" if sys.platform == "darwin" else "libzipwright.so"
# What the sdist has, besides the other crates of the workspace, which Cargo insists on finding.
SOURCES = (
    "Cargo.lock Cargo.toml LICENSE README.md build.rs cbindgen.toml pyproject.toml"
    " bindings/python docs/python.md include src"
)
_EARLIEST_ZIP_TIME = 315_532_800


def _toml(name: str) -> dict[str, Any]:
    return tomllib.loads((ROOT / name).read_text(encoding="utf-8"))


def _version() -> str:
    return str(_toml("Cargo.toml")["workspace"]["package"]["version"])


def _metadata() -> bytes:
    project = _toml("pyproject.toml")["project"]
    fields = [
        "Metadata-Version: 2.4",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"License-Expression: {project['license']}",
        "License-File: LICENSE",
        f"Requires-Python: {project['requires-python']}",
        *(f"Classifier: {classifier}" for classifier in project["classifiers"]),
        "Description-Content-Type: text/markdown",
    ]
    return (
        "\n".join([*fields, "", ""]).encode()
        + Path(ROOT, project["readme"]).read_bytes()
    )


def _library() -> Path:
    """Build the library as `cargo build --release` does, so that Cargo reuses its own work."""
    if prebuilt := os.environ.get("ZIPWRIGHT_PREBUILT"):
        return Path(prebuilt)
    home = Path(os.environ.get("CARGO_HOME", "~/.cargo")).expanduser()
    cargo = (
        os.environ.get("CARGO")
        or shutil.which("cargo")
        or shutil.which(home / "bin/cargo")
    )
    if cargo is None:
        sys.exit(
            "zipwright is written in Rust, and building it needs cargo: see https://rustup.rs"
        )
    profile = os.environ.get("ZIPWRIGHT_CARGO_PROFILE", "release")
    command = [str(cargo), "build", "--locked", "--lib", "--profile", profile]
    command += ["--message-format", "json-render-diagnostics"]
    for line in subprocess.check_output(command, cwd=ROOT).splitlines():
        for name in json.loads(line).get("filenames", ()):
            if Path(name).name == LIBRARY:
                return Path(name)
    sys.exit(f"cargo did not build {LIBRARY}")


def _files(top: Path) -> list[Path]:
    def is_source(path: Path) -> bool:
        parts = path.relative_to(ROOT).parts
        is_made = any(
            part[0] == "." or part in ("__pycache__", "target", LIBRARY)
            for part in parts
        )
        return path.is_file() and not is_made

    return sorted(filter(is_source, (top, *top.rglob("*"))))


def _write_wheel(folder: str, contents: dict[str, bytes]) -> str:
    stem = f"zipwright-{_version()}"
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    wheel = f"Wheel-Version: 1.0\nGenerator: zipwright\nRoot-Is-Purelib: false\nTag: {tag}\n"
    contents[f"{stem}.dist-info/METADATA"] = _metadata()
    contents[f"{stem}.dist-info/WHEEL"] = wheel.encode()
    contents[f"{stem}.dist-info/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    record, rows = f"{stem}.dist-info/RECORD", ""
    for name, data in contents.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
        rows += f"{name},sha256={digest.decode()},{len(data)}\n"
    contents[record] = f"{rows}{record},,\n".encode()
    when = time.gmtime(
        max(int(os.environ.get("SOURCE_DATE_EPOCH") or 0), _EARLIEST_ZIP_TIME)
    )
    with zipfile.ZipFile(Path(folder, f"{stem}-{tag}.whl"), "w") as archive:
        for name, data in contents.items():
            info = zipfile.ZipInfo(name, when[:6])
            info.external_attr = (
                0o100755 if name.endswith(LIBRARY) else 0o100644
            ) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return f"{stem}-{tag}.whl"


def build_wheel(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: object = None,
) -> str:
    """Build a wheel that has the library inside, for any Python 3 on this platform."""
    contents = {
        path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes()
        for path in _files(PACKAGE)
    }
    contents[f"zipwright/{LIBRARY}"] = _library().read_bytes()
    return _write_wheel(wheel_directory, contents)


def build_editable(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: object = None,
) -> str:
    """Build a wheel that points at the checkout, where a link leads to Cargo's output."""
    library = _library().resolve()
    (PACKAGE / LIBRARY).unlink(missing_ok=True)
    (PACKAGE / LIBRARY).symlink_to(library)
    return _write_wheel(
        wheel_directory, {"zipwright.pth": os.fsencode(PACKAGE.parent) + b"\n"}
    )


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Pack what `build_wheel` needs. Files keep their times, by which Cargo tells what is new."""
    stem = f"zipwright-{_version()}"
    tops = [*SOURCES.split(), *_toml("Cargo.toml")["workspace"]["members"]]
    files = [path for top in tops for path in _files(ROOT / top)]
    latest = int(os.environ.get("SOURCE_DATE_EPOCH") or time.time())
    packed = gzip.GzipFile(Path(sdist_directory, f"{stem}.tar.gz"), "wb", mtime=0)
    with packed, tarfile.open(fileobj=packed, mode="w") as archive:

        def add(name: str, data: bytes, like: Path) -> None:
            member, found = tarfile.TarInfo(f"{stem}/{name}"), like.stat()
            member.size, member.mtime = len(data), min(int(found.st_mtime), latest)
            member.mode = 0o755 if found.st_mode & 0o100 else 0o644
            archive.addfile(member, io.BytesIO(data))

        add("PKG-INFO", _metadata(), ROOT / "pyproject.toml")
        for path in files:
            add(path.relative_to(ROOT).as_posix(), path.read_bytes(), path)
    return f"{stem}.tar.gz"
