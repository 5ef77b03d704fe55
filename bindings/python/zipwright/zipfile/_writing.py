"""The writing side of a ZipFile."""

from __future__ import annotations

import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from threading import RLock
from typing import TYPE_CHECKING, Any, NamedTuple
from zipfile import LargeZipFile

from .._archive import Archive
from .._convert import STEP
from .._enums import Cipher, Method, Zip64
from .._errors import Error
from .._files import write_all
from .._library import lib
from .._queries import can_write
from .._settings import Changes, EntryOptions
from .._writer import EntryWriter, Writer
from ._info import DEFAULT_VERSION, ZipInfo, dos_date_time, level_of
from ._listing import Listing
from ._shared_file import Output, SharedFile
from ._signals import signals_deferred

if TYPE_CHECKING:
    from typing_extensions import Buffer

_AES_METHOD = 99
_MOST_LEVEL = 9


class Lock(NamedTuple):
    """How to encrypt an entry."""

    password: bytes | None = None
    cipher: Cipher | None = None


class _Record(NamedTuple):
    """An entry as the library has it, to compare with what its ZipInfo says at the end."""

    info: ZipInfo
    fixed: tuple[object, ...]
    revisable: Changes


def _record(info: ZipInfo) -> _Record:
    revisable: Changes = {
        "comment": info.comment,
        "central_extra": info.extra,
        "external_attributes": info.external_attr,
        "internal_attributes": info.internal_attr,
        "version_made_by": info.create_system << 8 | info.create_version,
    }
    return _Record(info, (info.filename, tuple(info.date_time)), revisable)


def check_method(number: int) -> None:
    """Refuse a method that cannot be written."""
    if not (
        isinstance(number, int) and 0 <= number <= 0xFFFF and can_write(Method(number))
    ):
        raise NotImplementedError(f"compression method {number!r} is not supported")


def _limit(name: str) -> int:
    return int(getattr(sys.modules[__name__.rpartition(".")[0]], name))


class Appender:
    """Adds entries to the file, and keeps `listing` in step. Its caller holds `lock`."""

    def __init__(
        self, shared: SharedFile, listing: Listing, lock: RLock, *, allow_zip64: bool
    ) -> None:
        self._shared, self._listing, self._allow_zip64 = shared, listing, allow_zip64
        self.lock, self.is_busy = lock, False
        self.spans: dict[int, tuple[int, int, int]] = {}
        """The start, the end and the size of each new entry, by the `id` of its ZipInfo."""
        self._output, self._old = Output(shared), listing.archive
        self._records: list[_Record | None] = [
            _record(listing.made[index]) for index in range(len(self._old or ()))
        ]
        self._tail = self._read_tail(self._old)
        self.writer = Writer(
            self._output,
            append_to=self._old,
            keep_method=True,
            timestamps=False,
            check_names=False,
        )
        # The library's offsets may leave out bytes in front of an archive that it continues.
        self._uncounted = self._output.tell() - self.writer.tell()
        self._compression: tuple[int, int | None] | None = None
        self._lock = Lock()

    def _read_tail(self, old: Archive | None) -> tuple[int, bytes] | None:
        """Keep the old directory, which the new entries overwrite."""
        if old is None:
            return None
        start = lib.zw_archive_append_offset(old._handle.pointer())
        reader = self._shared.reader(start)
        return start, b"".join(iter(lambda: reader.read(STEP), b""))

    def _undisturbed(self) -> AbstractContextManager[None]:
        # An exception inside the library would cost the whole archive, not just one entry. A pipe
        # can block for ever, so there Ctrl-C comes first.
        return signals_deferred(self._output.seekable())

    def _check_room(self, count: int, size: int) -> None:
        if self._allow_zip64:
            return
        if count > _limit("ZIP_FILECOUNT_LIMIT"):
            raise LargeZipFile("so many entries would require ZIP64 extensions")
        if max(size, self._output.tell()) > _limit("ZIP64_LIMIT"):
            raise LargeZipFile("this size would require ZIP64 extensions")

    def _prepare(self, info: ZipInfo, lock: Lock, force_zip64: bool) -> EntryOptions:
        if force_zip64 and not self._allow_zip64:
            raise ValueError("force_zip64 needs a ZipFile with allowZip64")
        self._check_room(len(self._listing.infos) + 1, info.file_size)
        if (info.compress_type, level := level_of(info)) != self._compression:
            self._set_compression(info.compress_type, level)
        if lock != self._lock:
            self.writer.set_password(*lock)
            self._lock = lock
        if info.filename in self._listing.by_name:
            warnings.warn(f"Duplicate name: {info.filename!r}", stacklevel=5)
        info.external_attr = info.external_attr or 0o600 << 16
        is_large = force_zip64 or info.file_size > _limit("ZIP64_LIMIT")
        usual = Zip64.AUTO if self._allow_zip64 else Zip64.NEVER
        return {
            "dos_date_time": dos_date_time(info.date_time),
            "comment": info.comment or None,
            "local_extra": info.extra or None,
            "central_extra": info.extra or None,
            "external_attributes": info.external_attr,
            "internal_attributes": info.internal_attr,
            "version_made_by": info.create_system << 8 | info.create_version,
            "version_needed": DEFAULT_VERSION,
            "utf8": not info.filename.isascii(),
            "zip64": Zip64.ALWAYS if is_large else usual,
        }

    def _set_compression(self, method: int, level: int | None) -> None:
        check_method(method)
        chosen = level
        if level == -1 or method in (Method.STORE, Method.LZMA):
            chosen = None
        elif level is not None and method == Method.ZSTD:
            chosen = min(max(level, 1), _MOST_LEVEL)
        self.writer.set_compression(method, chosen)
        self._compression = method, level

    def add(self, info: ZipInfo, data: Buffer, lock: Lock) -> None:
        """Write a whole entry."""
        view = memoryview(data)
        info.file_size = view.nbytes
        if view.nbytes > STEP:
            with self.whole_entry(info, lock) as entry:
                entry.write(view)
            return
        options = self._prepare(info, lock, force_zip64=False)
        with self._undisturbed():
            self.writer.add_bytes(info.filename.encode(), data, **options)
            self._complete(info, keep=True)

    def open(
        self, info: ZipInfo, lock: Lock, *, force_zip64: bool = False
    ) -> ZipWriteFile:
        """Start an entry."""
        options = self._prepare(info, lock, force_zip64)
        with self._undisturbed():
            return ZipWriteFile(
                self, self.writer.open(info.filename.encode(), **options), info
            )

    @contextmanager
    def whole_entry(self, info: ZipInfo, lock: Lock) -> Iterator[ZipWriteFile]:
        """Start an entry that is left out of the archive if the block raises."""
        entry = self.open(info, lock)
        try:
            yield entry
        except BaseException:
            with suppress(Error, OSError):
                entry.end(keep=False)
            raise
        entry.close()

    def _complete(self, info: ZipInfo, *, keep: bool) -> None:
        self.writer.flush()
        self._records.append(None)
        self._output.raise_failure()
        if not keep:
            return
        written = self.writer.last_entry()
        info.header_offset, info.CRC = written.header_offset, written.crc32
        info.file_size, info.compress_size = written.size, written.compressed_size
        info.flag_bits, info.extract_version = written.flags, written.version_needed
        if written.method != _AES_METHOD:
            info.compress_type = int(written.method)
        end = self._output.tell()
        info.header_offset += self._uncounted
        self.spans[id(info)] = info.header_offset, end, written.size
        self._records[-1] = _record(info)
        self._listing.add(info)

    def _follow_listing(self) -> Iterator[str]:
        """Make the directory say what the ZipInfo objects say now, and give what it cannot."""
        listed, seen = {id(info) for info in self._listing.infos}, set()
        for index, record in reversed(list(enumerate(self._records))):
            if record is None or id(record.info) not in listed:
                self.writer.forget(index)
            elif id(record.info) not in seen:
                # One ZipInfo may have served for several entries, and now describes the last.
                seen.add(id(record.info))
                yield from self._revise(index, record, _record(record.info))

    def _revise(self, index: int, old: _Record, new: _Record) -> Iterator[str]:
        problem: object = (
            "its name and date are written already" if new.fixed != old.fixed else ""
        )
        was: dict[str, Any] = dict(old.revisable)
        changes: Any = {
            key: value for key, value in new.revisable.items() if value != was[key]
        }
        try:
            if changes:
                self.writer.revise(index, **changes)
        except (TypeError, ValueError) as error:
            problem = error
        if problem:
            yield f"cannot change {old.fixed[0]!r}: {problem}"

    def finish(self) -> None:
        """Write the directory. If that fails, an archive that was continued is as it was."""
        with self._undisturbed():
            try:
                problems = list(self._follow_listing())
                self.writer.close()
                self._output.raise_failure()
                if hasattr(self._shared.file, "flush"):
                    self._shared.file.flush()
            except BaseException:
                self.writer.abort()
                self._restore()
                raise
        for problem in problems:
            warnings.warn(problem, stacklevel=3)

    def _restore(self) -> None:
        if self._tail is None:
            return
        (start, data), file = self._tail, self._shared.file
        with self._shared.lock, suppress(OSError, ValueError):
            file.seek(start)
            write_all(file, data)
            file.truncate()


class ZipWriteFile(io.BufferedIOBase):
    """An entry that is open for writing. Closing completes it."""

    mode = "wb"

    def __init__(self, appender: Appender, entry: EntryWriter, info: ZipInfo) -> None:
        self._appender, self._entry, self._info = appender, entry, info
        self.name, self._is_sound = info.filename, True
        appender.is_busy = True

    def writable(self) -> bool:
        return True

    def write(self, data: Buffer) -> int:
        appender = self._appender
        view = memoryview(data)
        view = (
            view.cast("B")
            if view.c_contiguous and view.nbytes
            else memoryview(view.tobytes())
        )
        with appender.lock, view:
            if self.closed:
                raise ValueError("I/O operation on closed file")
            appender._check_room(0, self._entry.tell() + len(view))
            for start in range(0, len(view), STEP):
                with appender._undisturbed():
                    was_sound, self._is_sound = self._is_sound, False
                    self._entry.write(view[start : start + STEP])
                    appender._output.raise_failure()
                    self._is_sound = was_sound
            return len(view)

    def end(self, *, keep: bool) -> None:
        """Complete the entry. It is listed only with `keep`, and if no write has failed."""
        appender = self._appender
        with appender.lock, appender._undisturbed():
            if not self.closed:
                super().close()
                appender.is_busy = False
                self._entry.close()
                appender._complete(self._info, keep=keep and self._is_sound)

    def close(self) -> None:
        self.end(keep=True)
