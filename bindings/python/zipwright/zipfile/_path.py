"""Path: an archive's entries as a tree."""

from __future__ import annotations

import errno
import io
import os
import pathlib
import posixpath
import stat
import sys
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import IO, TYPE_CHECKING, Any

from ._archive import ZipFile
from ._info import ZipInfo

if TYPE_CHECKING:
    from typing_extensions import Self


def _folder_of(name: str) -> str:
    """Give the name of the directory that holds `name`, or "" for the top."""
    return name[: name.rstrip("/").rfind("/") + 1]


class CompleteDirs(ZipFile):
    """A ZipFile that also lists the directories that only the names below them imply."""

    @staticmethod
    def _implied_dirs(names: Iterable[str]) -> list[str]:
        listed = dict.fromkeys(names)
        implied: dict[str, None] = {}
        for name in listed:
            while (
                (name := _folder_of(name)).strip("/")
                and name not in implied
                and name not in listed
            ):
                implied[name] = None
        return list(implied)

    def namelist(self) -> list[str]:
        names = super().namelist()
        return names + self._implied_dirs(names)

    def getinfo(self, name: str) -> ZipInfo:
        try:
            return super().getinfo(name)
        except KeyError:
            if name not in self.namelist():
                raise
            return ZipInfo(name)


class _Tree:
    """The names of an archive and what each directory holds, shared by the paths into it."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._count = archive, -1
        self._children: dict[str, list[str]] = {}

    def children(self) -> dict[str, list[str]]:
        """Give what is directly below each name. The archive may have grown since last time."""
        if self._count < 0 or (
            self._archive.mode != "r" and self._count != len(self._archive.filelist)
        ):
            names = self._archive.namelist()
            children: dict[str, list[str]] = {"": []}
            children.update(
                (name, []) for name in (*names, *CompleteDirs._implied_dirs(names))
            )
            for name in filter(None, children):
                children.get(_folder_of(name), []).append(name)
            self._children, self._count = children, len(names)
        return self._children


def _text_encoding(encoding: str | None) -> str | None:
    """Make any EncodingWarning blame whoever called this function's caller."""
    if sys.version_info >= (3, 10):
        return io.text_encoding(encoding, 3)
    return encoding


class Path:
    """A place in an archive, with the interface of the standard class."""

    def __init__(self, root: Any, at: str = "") -> None:
        self.root: ZipFile = root if hasattr(root, "namelist") else ZipFile(root)
        self.at = at
        self._tree = _Tree(self.root)

    def _next(self, at: str) -> Self:
        path = type(self)(self.root, at)
        path._tree = self._tree
        return path

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Path) or type(self) is not type(other):
            return NotImplemented
        return (self.root, self.at) == (other.root, other.at)

    def __hash__(self) -> int:
        return hash((self.root, self.at))

    def __str__(self) -> str:
        return posixpath.join(self.root.filename, self.at)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.root.filename!r}, {self.at!r})"

    @property
    def filename(self) -> pathlib.Path:
        """The archive's path, joined with this place."""
        return pathlib.Path(self.root.filename, self.at)

    def _last(self) -> pathlib.PurePath:
        return pathlib.PurePosixPath(self.at or self.root.filename)

    @property
    def name(self) -> str:
        """The last part. For the top, it is the archive's."""
        return self._last().name

    @property
    def stem(self) -> str:
        """The name without its suffix."""
        return self._last().stem

    @property
    def suffix(self) -> str:
        """The name's last suffix."""
        return self._last().suffix

    @property
    def suffixes(self) -> list[str]:
        """All of the name's suffixes."""
        return self._last().suffixes

    @property
    def parent(self) -> Self | pathlib.Path:
        """The directory above. For the top, it is the folder that holds the archive."""
        return self._next(_folder_of(self.at)) if self.at else self.filename.parent

    def joinpath(self, *other: str | os.PathLike[str]) -> Self:
        """Go down."""
        at, names = posixpath.join(self.at, *other), self._tree.children()
        return self._next(at + "/" if at not in names and at + "/" in names else at)

    def __truediv__(self, other: str | os.PathLike[str]) -> Self:
        return self.joinpath(other)

    def exists(self) -> bool:
        """Say whether the archive has this place."""
        return self.at in self._tree.children()

    def is_dir(self) -> bool:
        """Say whether this is the top, or has the name of a directory."""
        return not self.at or self.at.endswith("/")

    def is_file(self) -> bool:
        """Say whether this exists and is no directory."""
        return self.exists() and not self.is_dir()

    def is_symlink(self) -> bool:
        """Say whether this is a symbolic link."""
        return self.is_file() and stat.S_ISLNK(
            self.root.getinfo(self.at).external_attr >> 16
        )

    def iterdir(self) -> Iterator[Self]:
        """Give what a directory holds."""
        if not self.is_dir():
            raise ValueError(f"{self.at!r} is not a directory")
        return map(self._next, self._tree.children().get(self.at, ()))

    def match(self, path_pattern: str) -> bool:
        """As `pathlib.PurePath.match`."""
        return pathlib.PurePosixPath(self.at).match(path_pattern)

    def glob(self, pattern: str) -> Iterator[Self]:
        """Give the places below this one that match. `**` stands for any number of parts."""
        if not pattern:
            raise ValueError("the pattern is empty")
        children = self._tree.children()
        found = [self.at] if self.at in children else []
        for part in filter(None, pattern.split("/")):
            if part == "**":
                # The list grows as it is walked.
                for name in found:
                    found.extend(children[name])
                found = list(dict.fromkeys(found))
            else:
                below = (child for name in found for child in children[name])
                found = [
                    c
                    for c in below
                    if fnmatchcase(posixpath.basename(c.rstrip("/")), part)
                ]
        chosen = {
            name for name in found if name.endswith("/") or not pattern.endswith("/")
        }
        return map(
            self._next,
            [name for name in children if name in chosen and name != self.at],
        )

    def rglob(self, pattern: str) -> Iterator[Self]:
        """As `glob`, at any depth."""
        return self.glob(f"**/{pattern}")

    def relative_to(self, other: Path, *extra: str) -> str:
        """Give the way from another place to this one."""
        return posixpath.relpath(f"/{self.at}", f"/{other.joinpath(*extra).at}")

    def open(
        self, mode: str = "r", *args: Any, pwd: bytes | None = None, **kwargs: Any
    ) -> IO[Any]:
        """Open a file. In text mode, the other arguments are those of io.TextIOWrapper."""
        if self.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), self.at)
        if mode[0] == "r" and not self.exists():
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), self.at)
        if "b" in mode:
            if args or kwargs:
                raise ValueError("binary mode takes no encoding or other text settings")
            return self.root.open(self.at, mode[0], pwd=pwd)
        if args:
            args = _text_encoding(args[0]), *args[1:]
        else:
            kwargs["encoding"] = _text_encoding(kwargs.get("encoding"))
        return io.TextIOWrapper(
            self.root.open(self.at, mode[0], pwd=pwd), *args, **kwargs
        )

    def read_text(self, encoding: str | None = None, *args: Any, **kwargs: Any) -> str:
        """Read a file as text."""
        with self.open("r", _text_encoding(encoding), *args, **kwargs) as file:
            return str(file.read())

    def read_bytes(self) -> bytes:
        """Read a file."""
        with self.open("rb") as file:
            return bytes(file.read())
