"""The inputs, made on first use from the files of the Rust toolchain."""

import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from workshop import AbsentError, Workshop, WrongError

MIB = 1 << 20
PASSWORD = "bench"
# archive: (what it holds, the command that packs it)
ARCHIVES = {
    "tree.zip": ("tree", "zip -6qr"),
    "large.zip": ("large.bin", "zip -6q"),
    "zipcrypto.zip": ("large.bin", f"zip -6q -P {PASSWORD}"),
    "aes.zip": ("large.bin", f"7zz a -tzip -mx1 -mem=AES256 -p{PASSWORD}"),
    "shrink.zip": ("large.bin", "zipwright create --method shrink"),
    "implode.zip": ("large.bin", "zipwright create --method implode"),
    "huge.zip": ("huge.bin", "zipwright create"),
    **{
        f"{name}.zip": (name, "zipwright create")
        for name in ("entries-1x", "entries-10x", "bytes-1x", "bytes-10x")
    },
}
METHODS = {"shrink.zip": 1, "implode.zip": 6}


@cache
def sysroot() -> Path:
    """Find the Rust toolchain."""
    return Path(
        subprocess.check_output(["rustc", "--print", "sysroot"], text=True).strip()
    )


def machine_code(size: int) -> bytes:
    """Give `size` bytes of the compiler's libraries, repeated if they are too short."""
    libraries = sorted(sysroot().glob("lib/*rustc_driver*")) + sorted(
        sysroot().rglob("*.rlib")
    )
    if not libraries:
        raise AbsentError("the Rust toolchain has no libraries to make input from")
    data = bytearray()
    while len(data) < size:
        for library in libraries:
            with library.open("rb") as file:
                data += file.read(size - len(data))
    return bytes(data)


def crowd_name(number: int) -> str:
    """Name an entry of a folder or archive of many tiny files."""
    return f"{number // 1000}/{number}.txt"


class Inputs:
    """Makes each input once. What zipwright packs is made again for each run."""

    def __init__(self, shop: Workshop, scale: float) -> None:
        self.shop, self.scale = shop, scale
        self.docs = sysroot() / "share/doc/rust/html/core"
        self.crowd = self._scaled(1_000_000)
        self.fresh: set[str] = set()
        few, tenth = self._scaled(10_000), self._scaled(16 * MIB)
        self.recipes: dict[str, Callable[[Path], None]] = {
            "tree": self._tree,
            "crowd.zip": self._crowd,
            "large.bin": partial(self._code, self._scaled(96 * MIB), 1),
            "huge.bin": partial(self._code, self._scaled(80 * MIB), 64),
            "bytes-1x": partial(self._code, tenth, 1),
            "bytes-10x": partial(self._code, tenth, 10),
            "entries-1x": partial(self._slices, few, 200),
            "entries-10x": partial(self._slices, 10 * few, 200),
            **dict.fromkeys(ARCHIVES, self._archive),
        }

    def _scaled(self, amount: int) -> int:
        return max(1, round(amount * self.scale))

    def need(self, name: str) -> Path:
        """Give the path of an input, making it if need be."""
        path, ready = self.shop.folder / name, self.shop.folder / f"{name}.ready"
        ours = name in ARCHIVES and ARCHIVES[name][1].startswith("zipwright")
        if name in self.fresh or (not ours and ready.exists() and path.exists()):
            return path
        print(f"  making {name}", file=sys.stderr)
        ready.unlink(missing_ok=True)
        if path.is_dir():
            shutil.rmtree(path)
        self.recipes[name](path)
        ready.touch()
        self.fresh.add(name)
        return path

    def adopt(self, name: str) -> None:
        """Keep the archive that the last command wrote as an input."""
        (self.shop.out / "a.zip").replace(self.shop.folder / name)
        self.fresh.add(name)

    def _archive(self, path: Path) -> None:
        source, command = ARCHIVES[path.name]
        self.need(source)
        self.shop.run(f"{command} out/a.zip {source}")
        if path.name in METHODS:
            with zipfile.ZipFile(self.shop.out / "a.zip") as archive:
                if archive.infolist()[0].compress_type != METHODS[path.name]:
                    raise WrongError(f"`{command}` used another method")
        self.adopt(path.name)

    def _tree(self, path: Path) -> None:
        pages = sorted(page for page in self.docs.rglob("*") if page.is_file())
        if not pages:
            self._slices(self._scaled(41_000), 8000, path)
        for page in pages[:: max(1, round(1 / self.scale))]:
            copy = path / page.relative_to(self.docs)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(page, copy)

    def _crowd(self, path: Path) -> None:
        with zipfile.ZipFile(path, "w") as archive:
            for number in range(self.crowd):
                archive.writestr(crowd_name(number), str(number))

    @staticmethod
    def _code(size: int, times: int, path: Path) -> None:
        piece = machine_code(size)
        with path.open("wb") as file:
            file.writelines([piece] * times)

    @staticmethod
    def _slices(count: int, size: int, path: Path) -> None:
        # The same 10,000 slices recur, so that ten times the files is ten times the work.
        data = machine_code(min(count, 10_000) * size)
        for number in range(count):
            file = path / crowd_name(number)
            file.parent.mkdir(parents=True, exist_ok=True)
            start = number * size % len(data)
            file.write_bytes(data[start : start + size])
