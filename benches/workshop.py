"""The scratch folder, and the running and measuring of commands in it."""

import compileall
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
CLIENTS = ("minizip", "libzip")
PEERS = ("unzip", "zip", "7zz", "bsdtar", "ripunzip", *CLIENTS)
CORES = len(os.sched_getaffinity(0))


class AbsentError(Exception):
    """A job needs a tool or a feature that is not here."""


class WrongError(Exception):
    """A command failed, or its output is not what it should be."""


@dataclass(frozen=True)
class Sample:
    """What one run of a command cost."""

    seconds: float
    peak: int


class Workshop:
    """A folder of inputs, in which commands write to out/ and to the file `stdout`."""

    def __init__(self, folder: Path, program: Path, compat: Path) -> None:
        self.folder, self.program, self.compat = folder, program, compat
        self.out, self.stdout = folder / "out", folder / "stdout"
        (folder / "bin").mkdir(parents=True, exist_ok=True)
        self._compile("measure", [])
        self.missing = [peer for peer in PEERS if not self._provide(peer)]

    def _compile(self, name: str, flags: list[str]) -> None:
        compiler = shlex.split(os.environ.get("CC", "cc"))
        files = [str(HERE / f"c/{name}.c"), "-o", str(self.folder / "bin" / name)]
        subprocess.run(
            [*compiler, "-O2", "-Wall", "-Wextra", "-Werror", *files, *flags],
            check=True,
        )

    def _provide(self, peer: str) -> bool:
        if peer not in CLIENTS:
            return shutil.which(peer) is not None
        try:
            query = ["pkg-config", "--silence-errors", "--cflags", "--libs", peer]
            flags = subprocess.check_output(query, text=True)
        except (FileNotFoundError, subprocess.CalledProcessError):
            return False
        self._compile(peer, shlex.split(flags))
        return True

    def clear(self) -> None:
        """Remove the last command's output."""
        if self.out.exists():
            shutil.rmtree(self.out)
        self.out.mkdir()
        self.stdout.unlink(missing_ok=True)

    def run(self, line: str, *, drop_in: bool = False) -> Sample:
        """Run a command line from a clean out/, on our drop-in libraries if asked."""
        tool, *arguments = line.split()
        if tool in self.missing:
            raise AbsentError(f"needs {tool}")
        paths = {"zipwright": str(self.program)} | {
            name: f"bin/{name}" for name in CLIENTS
        }
        path = paths.get(tool, tool)
        environment = self._drop_in_environment(path) if drop_in else None
        if tool == "python":
            path, environment = sys.executable, self._python_environment()
            arguments.insert(0, str(HERE / "zipfile_client.py"))
        self.clear()
        with self.stdout.open("wb") as stdout:
            done = subprocess.run(
                ["bin/measure", "sample", path, *arguments],
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=subprocess.PIPE,
                check=False,
            )
        # Status 4 is "not supported", and 2 is an option that this build does not know.
        if tool == "zipwright" and (
            done.returncode == 4 or (done.returncode == 2 and "--method" in line)
        ):
            raise AbsentError(f"this build does not support `{line}`")
        if done.returncode:
            message = done.stderr.decode(errors="replace").strip()[:400]
            raise WrongError(f"`{line}` exited with {done.returncode}: {message}")
        seconds, peak = (self.folder / "sample").read_text().split()
        return Sample(float(seconds), int(peak))

    def _python_environment(self) -> dict[str, str]:
        library = self.program.with_name("libzipwright.so")
        if not library.is_file():
            raise AbsentError(f"needs {library}")
        package = HERE.parent / "bindings/python"
        # As pip does. The standard module is compiled already.
        compileall.compile_dir(package / "zipwright", quiet=1)
        return {
            **os.environ,
            "PYTHONPATH": str(package),
            "ZIPWRIGHT_LIBRARY": str(library),
        }

    def _drop_in_environment(self, client: str) -> dict[str, str]:
        # The loader falls back to the system's library silently, so ask which it would take.
        environment = {**os.environ, "LD_LIBRARY_PATH": str(self.compat)}
        loaded = subprocess.check_output(
            ["ldd", client], cwd=self.folder, env=environment
        )
        if os.fsencode(self.compat / "lib") not in loaded:
            raise AbsentError("the drop-in library is not built")
        return environment
