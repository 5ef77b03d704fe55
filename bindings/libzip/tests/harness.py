"""Building C programs, and running programs on one library or the other."""

import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parent / "include"
VALGRIND = [
    "valgrind",
    "--quiet",
    "--error-exitcode=99",
    "--leak-check=full",
    "--show-leak-kinds=definite,indirect",
    "--errors-for-leak-kinds=definite,indirect",
]

Command = Sequence[str | Path]


@dataclass
class Setup:
    compat: Path
    scratch: Path
    seeds: int
    valgrind: bool

    @property
    def debian_library(self) -> Path:
        return Path(
            subprocess.check_output(
                ["cc", "-print-file-name=libzip.so.4"], text=True
            ).strip()
        )

    def on_debian(self, command: Command, folder: Path, status: int = 0) -> str:
        return run(command, folder, "", status)

    def on_ours(
        self, command: Command, folder: Path, status: int = 0, checked: bool = False
    ) -> str:
        prefix = VALGRIND if checked and self.valgrind else []
        return run([*prefix, *command], folder, str(self.compat), status)


def run(command: Command, folder: Path, libraries: str, status: int) -> str:
    # A zone with summer time, and no need for a zone file.
    environment = {
        **os.environ,
        "LD_LIBRARY_PATH": libraries,
        "TZ": "CET-1CEST",
        "LC_ALL": "C",
    }
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, check=False
    )
    said = (done.stdout + done.stderr).decode("latin-1")
    library = libraries or "Debian's library"
    assert done.returncode == status, (
        f"{command[0]} on {library} gave {done.returncode}:\n{said[-1500:]}"
    )
    return said


def compile_c(
    setup: Setup, name: str, sources: list[Path], *options: str | Path
) -> Path:
    program = setup.scratch / name
    flags = ["-std=gnu11", "-g", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, *sources, "-o", program, *options], check=True)
    return program


def exports(library: Path) -> set[str]:
    return set(
        subprocess.check_output(
            ["nm", "-D", "--defined-only", "-j", library], text=True
        ).split()
    )
