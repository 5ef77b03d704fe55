"""ZipFile."""

from __future__ import annotations

import io
import os
import stat
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from threading import RLock
from typing import IO, TYPE_CHECKING, Any, Union, cast
from zipfile import BadZipFile

from .._archive import Archive, read_options
from .._enums import Cipher, Status
from .._errors import BadArchiveError, Error, PasswordError
from .._files import OwnFile, can_seek, descriptor_of, is_path
from .._identity import Identity
from ._extracting import extract_many, place
from ._info import DOS_DIRECTORY, ZipInfo, is_info
from ._listing import Listing
from ._reading import FreshEntry, ZipExtFile
from ._shared_file import SharedFile
from ._writing import Appender, Lock, check_method

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

Member = Union[str, ZipInfo]

_MAX_COMMENT = 0xFFFF
_PIECE = 4 << 20


def _checked_password(pwd: object) -> bytes | None:
    if not pwd:
        return None
    if not isinstance(pwd, bytes):
        raise TypeError(f"pwd: expected bytes, got {type(pwd).__name__}")
    return pwd


@contextmanager
def _unlocked(archive: Archive, password: bytes | None) -> Iterator[None]:
    """Lend the archive a password, as bulk calls take none of their own."""
    archive.set_password(_checked_password(password))
    try:
        yield
    finally:
        archive.set_password(None)


def _open_file(path: str, mode: str) -> OwnFile:
    """Open without a buffer, so that a failed write belongs to the entry that made it."""
    if mode == "a":
        return OwnFile(
            path, "r+", opener=lambda name, how: os.open(name, how | os.O_CREAT, 0o666)
        )
    # A pipe that is also open for reading would never tell of its reader leaving.
    if mode != "r" and (os.path.isfile(path) or not os.path.exists(path)):
        with suppress(PermissionError):
            return OwnFile(path, mode + "+")
    return OwnFile(path, mode)


def is_zipfile(filename: Any) -> bool:
    """Say whether a path or a file object holds an archive. The position stays as it was."""
    try:
        if not hasattr(filename, "read"):
            Archive(
                filename if isinstance(filename, int) else os.fsdecode(filename)
            ).close()
            return True
        position = filename.tell()
        try:
            Archive(filename).close()
        finally:
            filename.seek(position)
    except (BadArchiveError, OSError):
        return False
    except Error:
        # It is an archive, though one that needs a password, say, or passes a limit.
        pass
    return True


class ZipFile:
    """An archive, with the interface of the standard class.

    `encryption` names a cipher, such as "aes256", for new entries. `pwd` is as `setpassword`, in
    time for an encrypted directory. A `metadata_encoding` of "auto" has the code page guessed.
    """

    fp: Any = None
    filename: Any

    def __init__(
        self,
        file: Any,
        mode: str = "r",
        compression: int = 0,
        allowZip64: bool = True,
        compresslevel: int | None = None,
        *,
        strict_timestamps: bool = True,
        metadata_encoding: str | None = None,
        pwd: bytes | None = None,
        encryption: Cipher | str | None = None,
        identity: Identity | None = None,
    ) -> None:
        if mode not in ("r", "w", "x", "a"):
            raise ValueError("ZipFile requires mode 'r', 'w', 'x', or 'a'")
        if metadata_encoding and mode != "r":
            raise ValueError("metadata_encoding is only supported for reading files")
        check_method(compression)
        self.mode, self.compression, self.compresslevel = (
            mode,
            compression,
            compresslevel,
        )
        self.metadata_encoding, self.pwd, self.debug = (
            metadata_encoding,
            _checked_password(pwd),
            0,
        )
        self.encryption = Cipher.parse(encryption) if encryption else None
        self._allowZip64, self._strict_timestamps = allowZip64, strict_timestamps
        self._lock, self._comment, self._didModify = RLock(), b"", False
        self._appender: Appender | None = None
        self._filePassed = not is_path(file)
        if self._filePassed:
            if not hasattr(file, "read" if mode == "r" else "write"):
                raise TypeError(
                    f"expected a path or a binary file, got {type(file).__name__}"
                )
            self.filename = getattr(file, "name", None)
        else:
            self.filename = os.fspath(file)
            file = _open_file(self.filename, mode)
        self._shared = SharedFile(file, owned=not self._filePassed)
        try:
            archive = self._open_archive(identity) if mode in "ra" else None
            is_guessed = metadata_encoding == "auto"
            self._listing = Listing(
                archive, None if is_guessed else metadata_encoding or None
            )
            if archive is None:
                self._appending()
        except BaseException:
            if not self._filePassed:
                file.close()
            raise
        self.fp = file

    def _open_archive(self, identity: Identity | None) -> Archive | None:
        file = self._shared.file
        if not can_seek(file):
            raise BadArchiveError(
                "File is not a zip file, or cannot seek: see zipwright.open"
            )
        source: Any = descriptor_of(file)
        if self.mode == "r" and not self._filePassed:
            # Only by its path can the library find an archive's other volumes.
            source = os.fsdecode(self.filename)
        elif source is None:
            source = self._shared.reader()
        encoding = None if self.metadata_encoding == "auto" else "cp437"
        try:
            archive = Archive(
                source, encoding=encoding, password=self.pwd, identity=identity
            )
        except BadArchiveError as error:
            # Appending to other data is a feature. Appending to a damaged archive would hide it.
            if self.mode == "r" or error.status != Status.NOT_ZIP:
                raise
            file.seek(0, os.SEEK_END)
            return None
        if self.pwd:
            archive.set_password(None)
        self._comment = archive.info.raw_comment
        return archive

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        # If the same failure has stopped the writer, the first report of it is the useful one.
        with suppress(*(Error,) if exception[0] else ()):
            self.close()

    def __del__(self) -> None:
        # Whatever only reads frees itself.
        if self.fp is not None and (self._appender is not None or self._didModify):
            self.close()

    def __repr__(self) -> str:
        kind = f"{__package__ if type(self) is ZipFile else type(self).__module__}.{type(self).__qualname__}"
        if self.fp is None:
            return f"<{kind} [closed]>"
        which = (
            f"file={self.fp!r}" if self._filePassed else f"filename={self.filename!r}"
        )
        return f"<{kind} {which} mode={self.mode!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle an archive that is read by path, without its password."""
        archive = self._listing.archive
        if archive is None or archive.path is None or self.fp is None:
            raise TypeError(
                "only a ZipFile that is open for reading by path can be pickled"
            )
        return _reopen, (type(self), archive.path, self.metadata_encoding)

    def close(self) -> None:
        """Write the directory if need be. Entries that are open for reading stay readable."""
        if self.fp is None:
            return
        with self._lock:
            if self.fp is None:
                return
            self._check_idle()
            try:
                if self._appender is not None or (self._didModify and self.mode == "a"):
                    self._appending().finish()
            finally:
                self.fp, self._appender = None, None
                self._listing.release()
                self._shared.close()

    def _check_idle(self) -> None:
        if self.fp is None:
            raise ValueError("the ZIP archive is closed")
        if self._appender is not None and self._appender.is_busy:
            raise ValueError("an entry is open for writing: close it first")

    def _appending(self) -> Appender:
        if self._appender is None:
            listing = self._listing.complete()
            self._appender = Appender(
                self._shared, listing, self._lock, allow_zip64=self._allowZip64
            )
        return self._appender

    def _ready_to_write(self, pwd: bytes | None) -> tuple[Appender, Lock]:
        self._check_idle()
        if self.mode == "r":
            raise ValueError("writing requires mode 'w', 'x', or 'a'")
        password = _checked_password(pwd or (self.encryption and self.pwd))
        if self.encryption and password is None:
            raise PasswordError("encryption needs a password: call setpassword()")
        return self._appending(), Lock(password, self.encryption)

    @property
    def filelist(self) -> list[ZipInfo]:
        """The entries. One that is removed from this list is left out of the directory."""
        return self._listing.complete().infos

    @filelist.setter
    def filelist(self, infos: list[ZipInfo]) -> None:
        self._listing.complete().infos = infos

    @property
    def NameToInfo(self) -> dict[str, ZipInfo]:
        """The entries by name."""
        return self._listing.complete().by_name

    @NameToInfo.setter
    def NameToInfo(self, by_name: dict[str, ZipInfo]) -> None:
        self._listing.complete().by_name = by_name

    @property
    def comment(self) -> bytes:
        """The archive's comment."""
        return self._comment

    @comment.setter
    def comment(self, comment: bytes) -> None:
        if not isinstance(comment, bytes):
            raise TypeError(f"comment: expected bytes, got {type(comment).__name__}")
        if len(comment) > _MAX_COMMENT:
            warnings.warn(f"the comment is cut to {_MAX_COMMENT} bytes", stacklevel=2)
        with self._lock:
            if self.mode != "r" and self.fp is not None:
                self._appending().writer.set_comment(comment[:_MAX_COMMENT])
            self._comment = comment[:_MAX_COMMENT]

    def namelist(self) -> list[str]:
        """List the names in order."""
        return self._listing.names()

    def infolist(self) -> list[ZipInfo]:
        """List the entries in order."""
        return self.filelist

    def getinfo(self, name: str) -> ZipInfo:
        """Give the last entry of that name, or raise KeyError."""
        return self._listing.get(name)

    def printdir(self, file: IO[str] | None = None) -> None:
        """Print a table of the entries."""
        print(f"{'File Name':<46} {'Modified    ':>19} {'Size':>12}", file=file)
        for info in self.filelist:
            when = "{}-{:02}-{:02} {:02}:{:02}:{:02}".format(*info.date_time)
            print(f"{info.filename:<46} {when} {info.file_size:>12}", file=file)

    def setpassword(self, pwd: bytes | None) -> None:
        """Set the password for reading, and for writing if there is an `encryption`."""
        self.pwd = _checked_password(pwd)

    def _overrides(self, name: str) -> bool:
        """Say whether a subclass or a mock expects its method to be used, not a shortcut."""
        return (
            name in self.__dict__ or getattr(type(self), name) is not _ORIGINALS[name]
        )

    def read(self, name: Member, pwd: bytes | None = None) -> bytes:
        """Read and check a whole entry."""
        self._check_idle()
        listing = self._listing
        if listing.archive is not None and not self._overrides("open"):
            index = listing.index_named(name)
            if index is None and (origin := listing.origin(self._own(name))):
                index = origin[0]
            if index is not None:
                return listing.archive._read(
                    index, read_options(_checked_password(pwd or self.pwd))
                )
        with self.open(name, "r", pwd) as entry:
            return entry.read()

    def _own(self, member: Member) -> ZipInfo:
        if not is_info(member):
            return self.getinfo(cast(str, member))
        if self._appender is not None and id(member) in self._appender.spans:
            return member
        return self._listing.own(member)

    def open(
        self,
        name: Member,
        mode: str = "r",
        pwd: bytes | None = None,
        *,
        force_zip64: bool = False,
    ) -> IO[bytes]:
        """Open an entry as a binary file. For writing, `pwd` encrypts it."""
        if mode not in ("r", "w"):
            raise ValueError('open() requires mode "r" or "w"')
        if mode == "w":
            with self._lock:
                writing, lock = self._ready_to_write(pwd)
                info = name if is_info(name) else self._new_info(cast(str, name))
                return cast(
                    "IO[bytes]", writing.open(info, lock, force_zip64=force_zip64)
                )
        self._check_idle()
        info, password = self._own(name), _checked_password(pwd or self.pwd)
        archive, appender = self._listing.archive, self._appender
        if archive is not None and (origin := self._listing.origin(info)):
            return ZipExtFile(
                archive._open_raw(origin[0], read_options(password)), info
            )
        if appender is None or id(info) not in appender.spans:
            raise KeyError(f"{info.filename!r} has no data in the archive")
        start, end, size = appender.spans[id(info)]
        return ZipExtFile(
            FreshEntry(partial(self._shared.reader, start, end), size, password), info
        )

    def _open_through_hook(self, info: ZipInfo, pwd: bytes | None) -> IO[bytes]:
        return self.open(info, "w", pwd) if pwd else self.open(info, mode="w")

    def _new_info(self, name: str) -> ZipInfo:
        info = ZipInfo(name)
        info.compress_type, info.compress_level = self.compression, self.compresslevel
        return info

    def testzip(self) -> str | None:
        """Check every entry, and name the first that is damaged."""
        self._check_idle()
        archive, suspects = self._listing.archive, []
        if archive is not None and not self._overrides("open"):
            with self._lock, _unlocked(archive, self.pwd):
                report = archive.verify(check=False)
            suspects = [self._listing.at(note.entry_index) for note in report.failures]
            if self._appender is not None:
                suspects += [
                    info for info in self.filelist if not self._listing.origin(info)
                ]
        else:
            suspects = self.filelist
        for info in suspects:
            try:
                with self.open(info) as entry:
                    while entry.read(_PIECE):
                        pass
            except BadZipFile:
                return info.filename
        return None

    def extract(
        self, member: Member, path: Any = None, pwd: bytes | None = None
    ) -> str:
        """Extract one entry into a folder, by default the working one, and give its path."""
        return self._extract_member(member, _folder(path), pwd)

    def _extract_member(
        self, member: Member, targetpath: str, pwd: bytes | None
    ) -> str:
        self._check_idle()
        info = member if is_info(member) else self.getinfo(cast(str, member))
        if info.is_dir():
            return place(targetpath or os.curdir, info.filename, None)
        with self.open(info, pwd=pwd) as contents:
            return place(targetpath or os.curdir, info.filename, contents)

    def extractall(
        self,
        path: Any = None,
        members: Iterable[Member] | None = None,
        pwd: bytes | None = None,
    ) -> None:
        """Extract the entries, or some, into a folder, on a thread a core."""
        self._check_idle()
        folder, listing = _folder(path), self._listing
        password, failure = _checked_password(pwd or self.pwd), None
        is_hooked = self._overrides("open") or self._overrides("_extract_member")
        singly: Iterable[Member]
        if listing.archive is None or is_hooked:
            singly = self.namelist() if members is None else members
        else:
            together, singly = listing.sort_out(members, self._own)
            if together != []:
                with self._lock, _unlocked(listing.archive, password):
                    left, failure = extract_many(
                        listing.archive, folder or os.curdir, together
                    )
                singly = [*map(listing.at, left), *singly]
        for member in singly:
            self._extract_member(member, folder, pwd)
        if failure is not None:
            raise failure

    def write(
        self,
        filename: Any,
        arcname: Any = None,
        compress_type: int | None = None,
        compresslevel: int | None = None,
        *,
        pwd: bytes | None = None,
    ) -> None:
        """Add a file, or a directory's own entry. `pwd` encrypts it."""
        with self._lock:
            appender, lock = self._ready_to_write(pwd)
            info = ZipInfo.from_file(
                filename, arcname, strict_timestamps=self._strict_timestamps
            )
            if info.is_dir():
                self.mkdir(info)
                return
            info.compress_type = (
                self.compression if compress_type is None else compress_type
            )
            info.compress_level = (
                self.compresslevel if compresslevel is None else compresslevel
            )
            with io.FileIO(filename) as source:
                if self._overrides("open"):
                    opened: Any = self._open_through_hook(info, pwd)
                elif info.file_size <= _PIECE and stat.S_ISREG(
                    info.external_attr >> 16
                ):
                    appender.add(info, source.readall(), lock)
                    return
                else:
                    opened = appender.whole_entry(info, lock)
                with opened as entry:
                    while piece := source.read(_PIECE):
                        entry.write(piece)

    def writestr(
        self,
        zinfo_or_arcname: Member,
        data: Buffer | str,
        compress_type: int | None = None,
        compresslevel: int | None = None,
        *,
        pwd: bytes | None = None,
    ) -> None:
        """Add an entry with these contents. Text is encoded as UTF-8. `pwd` encrypts it."""
        name = zinfo_or_arcname
        info = name if is_info(name) else ZipInfo(cast(str, name))._for_archive(self)
        contents = data.encode() if isinstance(data, str) else data
        with self._lock:
            appender, lock = self._ready_to_write(pwd)
            if compress_type is not None:
                info.compress_type = compress_type
            if compresslevel is not None:
                info._compresslevel = compresslevel
            if not self._overrides("open"):
                appender.add(info, contents, lock)
                return
            info.file_size = memoryview(contents).nbytes
            with self._open_through_hook(info, pwd) as entry:
                entry.write(contents)

    def mkdir(self, zinfo_or_directory_name: Member, mode: int = 0o777) -> None:
        """Add a directory."""
        given = zinfo_or_directory_name
        if isinstance(given, str):
            info = ZipInfo(given if given.endswith("/") else given + "/")
            info.external_attr = (stat.S_IFDIR | mode & 0o7777) << 16 | DOS_DIRECTORY
        elif not is_info(given):
            raise TypeError(f"expected a name or a ZipInfo, got {type(given).__name__}")
        elif not (info := given).is_dir():
            raise ValueError(f"{info.filename!r} is not the name of a directory")
        with self._lock:
            appender, _ = self._ready_to_write(None)
            appender.add(info, b"", Lock())


_ORIGINALS = {name: vars(ZipFile)[name] for name in ("open", "_extract_member")}


def _folder(path: Any) -> str:
    return os.getcwd() if path is None else os.fspath(path)


def _reopen(kind: type[ZipFile], path: str, metadata_encoding: str | None) -> ZipFile:
    archive = kind.__new__(kind)
    ZipFile.__init__(archive, path, metadata_encoding=metadata_encoding)
    return archive
