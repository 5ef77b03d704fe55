"""Owns the library's handles, so that no order of closing or collecting frees one in use.

A handle is freed when its last reference goes. Closing drops the object's reference, and a call
in progress holds another, so closing from any thread at any time is safe.
"""

from __future__ import annotations

from collections.abc import Callable
from ctypes import POINTER, c_char, c_size_t, c_void_p, cast
from threading import RLock
from typing import TYPE_CHECKING, Any

from ._callbacks import Call, Callbacks
from ._enums import Status
from ._errors import Error, check, last_error, make_error

if TYPE_CHECKING:
    from typing_extensions import Self

Function = Callable[..., int]


class _Pointer:
    """What ctypes takes as the argument."""

    __slots__ = ("_as_parameter_", "_free", "_kept", "cells")

    def __init__(self, free: Callable[[int], None] | None, kept: object) -> None:
        self._as_parameter_, self._free, self._kept = c_void_p(), free, kept
        self.cells = [self._as_parameter_]

    def __del__(self) -> None:
        # Another finalizer of the same garbage may yet use this, or what was borrowed from it.
        # It then passes NULL, which the library refuses.
        address = self._as_parameter_.value
        for cell in self.cells:
            cell.value = None
        if address and self._free:
            self._free(address)


class Handle:
    """A handle that many threads may use at once."""

    __slots__ = ("_pointer", "_what", "callbacks")

    def __init__(self, what: str, callbacks: Callbacks | None = None) -> None:
        self._what, self.callbacks = what, callbacks or Callbacks()
        self._pointer: _Pointer | None = None

    def output(self, free: Callable[[int], None]) -> c_void_p:
        """Give the place through which a call returns the new handle."""
        self._pointer = _Pointer(free, self.callbacks)
        return self._pointer._as_parameter_

    def create(self, function: Function, free: Any, *arguments: Any) -> Self:
        """Make the handle by a call that returns it through its last argument."""
        place = self.output(free)
        try:
            if self.callbacks.active:
                check(Call(self.callbacks).run(function, *arguments, place))
            else:
                check(function(*arguments, place))
        except BaseException:
            self.close()
            raise
        finally:
            del arguments
        return self

    def borrow(self, what: str, function: Function) -> Handle:
        """Wrap the handle that `function` lends from this one."""
        owner, view = self.pointer(), Handle(what, self.callbacks)
        view._pointer = _Pointer(None, owner)
        view._pointer._as_parameter_.value = function(owner)
        owner.cells.append(view._pointer._as_parameter_)
        return view

    @property
    def closed(self) -> bool:
        """Whether it can no longer be used."""
        return self._pointer is None

    def close(self) -> None:
        """Free the handle, as soon as no call is using it."""
        self._pointer = None
        # Only the pointer needs these now. They may pin a buffer, or hold a file open.
        self.callbacks = Callbacks(active=True)

    def pointer(self) -> _Pointer:
        """Give the argument for a call. Memory that the handle owns lasts while this is held."""
        pointer = self._pointer
        if pointer is None:
            raise self._misuse("is closed")
        return pointer

    def _misuse(self, cause: str) -> Error:
        return make_error(Status.INVALID_STATE, f"the {self._what} {cause}")

    def status(
        self, function: Function, *arguments: Any, threaded: bool = False
    ) -> int:
        """Call `function` on the handle, and give its status."""
        if self.callbacks.active or threaded:
            call = Call(self.callbacks, threaded=threaded)
            return call.run(function, self.pointer(), *arguments)
        return function(self.pointer(), *arguments)

    def call(self, function: Function, *arguments: Any, threaded: bool = False) -> None:
        """Call `function` on the handle, and raise its failure."""
        if status := self.status(function, *arguments, threaded=threaded):
            raise last_error(status)


class ExclusiveHandle(Handle):
    """A handle for one thread at a time. Hold `lock` to read what a call points at."""

    __slots__ = ("_busy", "_ruin", "lock")

    def __init__(self, what: str, callbacks: Callbacks | None = None) -> None:
        super().__init__(what, callbacks)
        self.lock, self._busy, self._ruin = RLock(), False, ""

    def _misuse(self, cause: str) -> Error:
        return super()._misuse(self._ruin or cause)

    def ruin(self, cause: str) -> None:
        """Close the handle so that finishing its work is an error, with this cause."""
        self._ruin = cause
        self.close()

    def is_done(self) -> bool:
        """Say whether the handle is closed, for a caller that holds `lock` to finish its work."""
        if self._busy or self._ruin:
            raise self._misuse("cannot be closed by its own callback")
        return self.closed

    def copy_memory(self, function: Function) -> bytes:
        """Give the bytes whose address and size `function` stores."""
        address, size = c_void_p(), c_size_t()
        with self.lock:
            _held = self.pointer()
            self.call(function, address, size)
            # string_at() takes an int, so it stops at 2 GiB.
            data: Any = cast(address, POINTER(c_char))[: size.value]
            return bytes(data)

    def status(
        self, function: Function, *arguments: Any, threaded: bool = False
    ) -> int:
        """Wait for other threads, call `function` on the handle, and give its status."""
        with self.lock:
            if self._busy:
                raise self._misuse("cannot be used by its own callback")
            guarded = self.callbacks.active or threaded
            call = Call(self.callbacks, threaded=threaded) if guarded else None
            try:
                self._busy = True
                if call is None:
                    return function(self.pointer(), *arguments)
                return call.run(function, self.pointer(), *arguments)
            finally:
                self._busy = False
                # The library may believe in a read or a write that never happened.
                if call is not None and call.was_derailed:
                    self.ruin("was interrupted")


class Resource:
    """An object that a `with` block closes."""

    _handle: Handle

    @property
    def closed(self) -> bool:
        """Whether it has been closed."""
        return self._handle.closed

    def close(self) -> None:
        """Free it. Calls that other threads are in run to their end."""
        self._handle.close()

    def __enter__(self) -> Self:
        self._handle.pointer()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"cannot pickle or copy a {type(self).__name__}")


class Transaction(Resource):
    """An object whose work `close` completes, and an exception in a `with` block abandons."""

    def abort(self) -> None:
        """Abandon the work. A path is left as it was."""
        self._handle.close()

    def __exit__(self, *exception: object) -> None:
        if exception[0] is None:
            self.close()
        else:
            self.abort()
