"""PyZipFile."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from typing import Any

from ._archive import ZipFile


class PyZipFile(ZipFile):
    """An archive of compiled modules, for `sys.path`."""

    def __init__(
        self,
        file: Any,
        mode: str = "r",
        compression: int = 0,
        allowZip64: bool = True,
        optimize: int = -1,
    ) -> None:
        if optimize not in (-1, 0, 1, 2):
            raise ValueError(f"optimize cannot be {optimize!r}")
        super().__init__(file, mode, compression, allowZip64)
        self._optimize = sys.flags.optimize if optimize == -1 else optimize

    def writepy(
        self,
        pathname: Any,
        basename: str = "",
        filterfunc: Callable[[str], object] | None = None,
    ) -> None:
        """Add a module, a package with all below it, or the modules of a plain folder.

        A path for which `filterfunc` is false is left out. A module that does not compile is
        added as source, and the reason is printed.
        """
        for source, folder in _modules(
            os.fspath(pathname), basename, filterfunc or bool
        ):
            compiled = self._compiled(source)
            name = os.path.basename(source) + ("c" if compiled else "")
            self.write(compiled or source, f"{folder}/{name}" if folder else name)

    def _compiled(self, source: str) -> str | None:
        # Imported here, so that other programs start sooner.
        import py_compile
        from importlib.util import cache_from_source

        cached = cache_from_source(source, optimization=self._optimize or "")
        if os.path.isfile(cached) and os.path.getmtime(cached) >= os.path.getmtime(
            source
        ):
            return cached
        try:
            return py_compile.compile(
                source, cached, doraise=True, optimize=self._optimize
            )
        except py_compile.PyCompileError as error:
            print(error.msg)
            return None


def _is_package(path: str) -> bool:
    return os.path.isfile(os.path.join(path, "__init__.py"))


def _modules(
    path: str, folder: str, wanted: Callable[[str], object]
) -> Iterator[tuple[str, str]]:
    """Give each source file, with its folder in the archive."""
    if not wanted(path):
        return
    if not os.path.isdir(path):
        if not path.endswith(".py"):
            raise RuntimeError(f"writepy() takes .py files and folders, not {path!r}")
        yield path, folder
        return
    if is_package := _is_package(path):
        folder = "/".join(
            filter(None, (folder, os.path.basename(os.path.abspath(path))))
        )
    for name in sorted(
        os.listdir(path), key=lambda name: (name != "__init__.py", name)
    ):
        child = os.path.join(path, name)
        if (
            is_package and _is_package(child)
            if os.path.isdir(child)
            else name.endswith(".py")
        ):
            yield from _modules(child, folder, wanted)
