"""An archive that is open for reading."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Iterator
from ctypes import c_char_p, c_size_t, c_uint64
from typing import TYPE_CHECKING, Any, NamedTuple, Union

from . import _abi as abi
from ._convert import STEP, Pinned, StrPath, Text, c_password, c_path, flags, writable
from ._entry import Entry
from ._entry_file import EntryFile, RawEntry
from ._enums import Cipher, Method, OddityKind, Profile, Status, Survey
from ._errors import check, make_error
from ._files import Source, as_file, descriptor_of, is_buffer, is_path, ranged_source
from ._handle import Handle, Resource
from ._identity import Identity
from ._library import lib
from ._opening import OpenOptions, PasswordCallback, open_options, password_answerer
from ._report import PlaceOptions, ProgressCallback, Report, extract_options, run_bulk

if TYPE_CHECKING:
    from typing_extensions import Unpack

Member = Union[str, int, Entry]
"""An entry, its name or its index."""

_USUAL_READING = abi.zw_read_options(flags=abi.ZW_READ_DECRYPT_AHEAD)


class ArchiveInfo(NamedTuple):
    """What an archive says of itself."""

    comment: str
    raw_comment: bytes
    prefix_size: int
    extra: bytes
    signature: bytes | None
    is_zip64: bool
    volume_count: int
    directory_method: Method
    directory_cipher: Cipher


class Oddity(NamedTuple):
    """One kind of oddity, with its first case in words."""

    kind: OddityKind
    message: str
    cases: int
    is_ambiguous: bool


class Breach(NamedTuple):
    """One thing that a profile does not allow."""

    message: str
    entry_index: int | None


def read_options(password: Text | None, raw: bool = False) -> abi.zw_read_options:
    """Build the struct. It must not be changed, as the usual one is shared."""
    if password is None and not raw:
        return _USUAL_READING
    data, size = c_password(password)
    chosen = abi.ZW_READ_RAW if raw else abi.ZW_READ_DECRYPT_AHEAD
    return abi.zw_read_options(flags=chosen, password=data, password_size=size)


class Archive(Resource):
    """An archive, from a path, a descriptor, bytes, or a file object that can seek.

    It is a sequence of entries, which many threads may read at once. One that is opened by path
    can be pickled; its password goes along only with `pickle_password`.
    """

    _count: int
    _options: OpenOptions

    def __init__(
        self,
        source: Source,
        *,
        pickle_password: bool = False,
        **options: Unpack[OpenOptions],
    ) -> None:
        self._start(Handle("archive"))
        self._options, self._pickle_password = options, pickle_password
        password = options.get("password")
        # The struct takes only a C string, so exact bytes are set afterwards.
        if isinstance(password, (bytes, bytearray)) and 0 in password:
            options = {**options, "password": None}
        settings = open_options(self._handle.callbacks, **options)
        function, *arguments = self._route(source)
        self._handle.create(function, lib.zw_archive_free, *arguments, settings)
        self._count = lib.zw_archive_count(self._handle.pointer())
        self._remember_password(password)
        if isinstance(password, (bytes, bytearray)):
            self.set_password(password)

    def _start(self, handle: Handle) -> None:
        self._handle, self._count = handle, 0
        self._options = {}
        self._pickle_password = False
        self.path: str | None = None
        """The absolute path, if it was opened by one."""

    @classmethod
    def _adopt(cls, handle: Handle) -> Archive:
        self = cls.__new__(cls)
        self._start(handle)
        self._count = lib.zw_archive_count(handle.pointer())
        return self

    def _route(self, source: Any) -> tuple[Any, ...]:
        callbacks = self._handle.callbacks
        if is_path(source):
            # Not abspath(), which would cancel a link against a ".." that follows it.
            name = os.fsdecode(source)
            self.path = name if os.path.isabs(name) else os.path.join(os.getcwd(), name)
            return lib.zw_archive_open_path, c_path(source)
        if isinstance(source, int):
            return lib.zw_archive_open_fd, source
        if is_buffer(source):
            callbacks.kept.append(data := Pinned(source))
            return lib.zw_archive_open_memory, data, data.size
        if (descriptor := descriptor_of(source)) is not None:
            return lib.zw_archive_open_fd, descriptor
        return lib.zw_archive_open_source, ranged_source(as_file(source), callbacks)

    def close(self) -> None:
        """Close the archive. Its open entries stay readable, and a file object stays open."""
        self._handle.close()

    def listing(self) -> Archive:
        """Give an archive with the same entries and no contents, which outlives the source."""
        handle = Handle("listing")
        self._handle.call(
            lib.zw_archive_open_listing, handle.output(lib.zw_archive_free)
        )
        return Archive._adopt(handle)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, range(self._count))

    def __getitem__(self, member: Member) -> Entry:
        return self._entry(self._index(member))

    def __contains__(self, member: object) -> bool:
        if isinstance(member, Entry):
            return member.archive is self
        return isinstance(member, str) and self._find(member) is not None

    def __repr__(self) -> str:
        state = "closed" if self.closed else f"{self._count} entries"
        return (
            f"<Archive {self.path!r}, {state}>" if self.path else f"<Archive, {state}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        if self.path is None:
            raise TypeError("only an archive that was opened by path can be pickled")
        options: OpenOptions = {**self._options, "identity": None}
        return _reopen, (
            type(self),
            self.path,
            self._fingerprint(),
            self._pickle_password,
            options,
        )

    def _fingerprint(self) -> tuple[int, ...]:
        """Sum up the directory in constant time, to notice that a path has another archive."""
        samples = range(self._count - 1, -1, -(self._count // 16 + 1))
        infos = map(self._info, samples)
        return self._count, *(info.crc32 ^ info.header_offset for info in infos)

    def _find(self, name: str, how: int = 0) -> int | None:
        try:
            data = name.encode()
        except UnicodeEncodeError:
            return None
        if 0 in data:
            return None
        index = c_uint64()
        status = lib.zw_archive_find(self._handle.pointer(), data, how, index)
        if status == Status.NOT_FOUND:
            return None
        check(status)
        return index.value

    def _index(self, member: Member) -> int:
        if isinstance(member, str):
            index = self._find(member)
            if index is None:
                raise make_error(Status.NOT_FOUND, f"{member}: no such entry", member)
            return index
        if isinstance(member, Entry):
            if member.archive is not self:
                raise ValueError(f"{member.name!r} is an entry of another archive")
            return member.index
        index = operator.index(member)
        if not -self._count <= index < self._count:
            raise IndexError(f"no entry has the index {index}")
        return index % self._count

    def _info(self, index: int, how: int = 0) -> abi.zw_entry_info:
        """Fill the struct. To follow its pointers, hold the handle's `pointer()` from before."""
        info = abi.zw_entry_info()
        if how:
            self._handle.call(lib.zw_archive_get_entry, index, how, info)
        elif status := lib.zw_archive_get_entry(self._handle.pointer(), index, 0, info):
            check(status)
        return info

    def _entry(self, index: int, how: int = 0) -> Entry:
        _held = self._handle.pointer()
        return Entry(self, self._info(index, how))

    def find(self, name: str, *, ignore_case: bool = False) -> Entry | None:
        """Give the entry of that name, or the last of several, or None."""
        index = self._find(name, flags((ignore_case, abi.ZW_FIND_IGNORE_CASE)))
        return None if index is None else self._entry(index)

    def names(self) -> list[str]:
        """List the names of all the entries."""
        pointer, info, names = self._handle.pointer(), abi.zw_entry_info(), []
        for index in range(self._count):
            check(lib.zw_archive_get_entry(pointer, index, 0, info))
            names.append(info.name.decode())
        return names

    def read(
        self, member: Member, *, password: Text | None = None, raw: bool = False
    ) -> bytes:
        """Read and check a whole entry. `raw` gives it as stored, unchecked."""
        return self._read(self._index(member), read_options(password, raw))

    def _read(self, index: int, options: abi.zw_read_options) -> bytes:
        info = self._info(index)
        size = info.compressed_size if options.flags & abi.ZW_READ_RAW else info.size
        if max(size, info.compressed_size) > STEP:
            with RawEntry(self._handle, info, "", options) as file:
                return file.readall()
        buffer, length = bytearray(size), c_size_t()
        self._handle.call(
            lib.zw_archive_read, index, options, *writable(buffer), length
        )
        del buffer[length.value :]
        return bytes(buffer)

    def open(
        self, member: Member, *, password: Text | None = None, raw: bool = False
    ) -> EntryFile:
        """Open an entry as a binary file that can seek."""
        return EntryFile(
            self._open_raw(self._index(member), read_options(password, raw))
        )

    def _open_raw(self, index: int, options: abi.zw_read_options) -> RawEntry:
        held = self._handle.pointer()
        info = self._info(index)
        name = info.name.decode()
        del held
        return RawEntry(self._handle, info, name, options)

    def _link_target(self, index: int) -> bytes | None:
        buffer, size = bytearray(0xFFFF), c_size_t()
        self._handle.call(
            lib.zw_archive_read_link_target, index, *writable(buffer), size
        )
        return bytes(buffer[: size.value]) or None

    def _name_encoding(self, index: int) -> str:
        name = c_char_p()
        self._handle.call(lib.zw_archive_get_name_encoding, index, name)
        return (name.value or b"").decode()

    def extract(
        self,
        folder: StrPath,
        members: Iterable[Member] | None = None,
        *,
        threads: int = 0,
        progress: ProgressCallback | None = None,
        check: bool = True,
        **options: Unpack[PlaceOptions],
    ) -> Report:
        """Extract into `folder`, and never outside it, on a thread a core by default.

        A bad entry does not stop the others. With `check`, the first failure is then raised, and
        has the whole `report`. An exception from `progress` cancels the call.
        """
        return run_bulk(
            self._handle,
            lib.zw_archive_extract,
            c_path(folder),
            extract_options(**options),
            selection=self._selection(members),
            threads=threads,
            progress=progress,
            raise_failure=check,
        )

    def verify(
        self,
        members: Iterable[Member] | None = None,
        *,
        threads: int = 0,
        progress: ProgressCallback | None = None,
        check: bool = True,
    ) -> Report:
        """As `extract`, but only decode and check."""
        return run_bulk(
            self._handle,
            lib.zw_archive_verify,
            abi.zw_verify_options(),
            selection=self._selection(members),
            threads=threads,
            progress=progress,
            raise_failure=check,
        )

    def _selection(self, members: Iterable[Member] | None) -> Iterable[int] | None:
        if isinstance(members, (str, bytes)):
            raise TypeError("members is a list of names, not one name")
        return None if members is None else map(self._index, members)

    def set_password(self, password: Text | PasswordCallback | None) -> None:
        """Set the password, or the function that gives passwords, for entries opened from now."""
        setter = lib.zw_archive_set_password_callback
        thunk = setter.argtypes[1]()
        data, size = None, 0
        if callable(password):
            answer = password_answerer(password)
            thunk = self._handle.callbacks.wrap(
                type(thunk), answer, failed=1, locked=True
            )
        else:
            data, size = c_password(password)
        self._handle.call(setter, thunk, None)
        if size:
            self._handle.call(lib.zw_archive_set_password_bytes, data, size)
        else:
            self._handle.call(lib.zw_archive_set_password, data)
        self._remember_password(password)

    def _remember_password(self, password: Text | PasswordCallback | None) -> None:
        self._options["password"] = password if self._pickle_password else None

    def set_identity(self, identity: Identity | None) -> None:
        """Set the identity for entries opened from now on."""
        if identity is not None:
            self._handle.callbacks.link(identity._handle.callbacks)
        self._handle.call(
            lib.zw_archive_set_identity, identity and identity._handle.pointer()
        )

    @property
    def info(self) -> ArchiveInfo:
        """The comment, and what else the archive says of itself."""
        pointer, found = self._handle.pointer(), abi.zw_archive_info()
        check(lib.zw_archive_get_info(pointer, found))
        return ArchiveInfo(
            found.comment.decode(),
            found.raw_comment[: found.raw_comment_size],
            found.prefix_size,
            found.extra[: found.extra_size],
            found.signature[: found.signature_size] if found.signature else None,
            bool(found.is_zip64),
            found.volume_count,
            Method(found.directory_method),
            Cipher(found.directory_cipher),
        )

    @property
    def encoding(self) -> str:
        """The encoding, given or guessed, of the text that is not marked as Unicode."""
        name = c_char_p()
        self._handle.call(lib.zw_archive_get_encoding, name)
        return (name.value or b"").decode()

    def oddities(self, survey: Survey | str = Survey.DIRECTORY) -> list[Oddity]:
        """List what is odd about the archive, and was tolerated."""
        result, item, found = Handle("list"), abi.zw_warning(), []
        place = result.output(lib.zw_warnings_free)
        self._handle.call(lib.zw_archive_get_warnings, Survey.parse(survey), place)
        for index in range(lib.zw_warnings_count(place)):
            result.call(lib.zw_warnings_get, index, item)
            kind, message = OddityKind(item.kind), item.message.decode()
            found.append(Oddity(kind, message, item.count, bool(item.is_ambiguous)))
        return found

    def breaches(self, profile: Profile | str) -> list[Breach]:
        """List what an old reader could not handle. The archive suits it if there is nothing."""
        result, item, found = Handle("list"), abi.zw_breach(), []
        place = result.output(lib.zw_breaches_free)
        self._handle.call(lib.zw_archive_check, Profile.parse(profile), place)
        for index in range(lib.zw_breaches_count(place)):
            result.call(lib.zw_breaches_get, index, item)
            entry = None if item.entry == abi.ZW_WHOLE_ARCHIVE else item.entry
            found.append(Breach(item.message.decode(), entry))
        return found


def _reopen(
    kind: type[Archive],
    path: str,
    fingerprint: object,
    pickle_password: bool,
    options: OpenOptions,
) -> Archive:
    archive = kind.__new__(kind)
    Archive.__init__(archive, path, pickle_password=pickle_password, **options)
    if archive._fingerprint() != fingerprint:
        raise make_error(
            Status.SOURCE_CHANGED, f"{path} has changed since it was pickled"
        )
    return archive
