"""Carries exceptions from Python callbacks across the library, to whoever called it."""

from __future__ import annotations

import atexit
import errno
import os
import sys
import time
from collections.abc import Callable
from threading import get_ident, main_thread
from typing import Any

from ._enums import Status
from ._errors import make_error

_EXIT_WAIT_SECONDS = 2

# The innermost call that each thread is in.
_calls: dict[int, Call] = {}
# The thread that is shutting the interpreter down, once one is.
_exiting: list[int] = []


class Callbacks:
    """The Python objects that a handle uses. Whatever shares the handle's state holds this."""

    def __init__(self, *, active: bool = False) -> None:
        self.active = active
        self.kept: list[object] = []
        self._linked: set[Callbacks] = set()
        self._threads_inside: set[int] = set()

    def link(self, other: Callbacks) -> None:
        """Note that the handle now uses another one's callbacks too."""
        if not other.uses(id(self)):
            self._linked.add(other)
            self.active |= other.active

    def uses(self, family: int) -> bool:
        """Say whether the handle uses the callbacks with that `id`."""
        return id(self) == family or any(
            each.uses(family) for each in tuple(self._linked)
        )

    def check_entry(self, thread: int) -> None:
        """Refuse a call that would wait for a lock that its own thread holds."""
        if thread in self._threads_inside:
            cause = "this callback cannot use the archive that called it"
            raise make_error(Status.INVALID_STATE, cause)

    def wrap(
        self,
        prototype: Any,
        function: Callable[..., int],
        *,
        failed: int = -errno.EIO,
        locked: bool = False,
    ) -> Any:
        """Make a C function of `function`, which does not get the context.

        C sees `failed` in place of an exception. `locked` says that the library holds a lock
        meanwhile.
        """
        # Not `self`: a cycle would keep the caller's files open until the next collection.
        inside, family = self._threads_inside, id(self)

        def trampoline(_context: int, *arguments: Any) -> int:
            try:
                thread = get_ident()
                call = _calls.get(thread)
                if call is not None and call.has_failed():
                    return failed
                _check_not_exiting(thread)
                if not locked:
                    return function(*arguments)
                inside.add(thread)
                try:
                    return function(*arguments)
                finally:
                    inside.discard(thread)
            except BaseException as error:  # noqa: BLE001 - the caller raises it again
                _deliver(error, family)
                return failed

        thunk = prototype(trampoline)
        self.active = True
        self.kept.append(thunk)
        return thunk


class Call:
    """Surrounds a call that may run callbacks, and raises the first of their exceptions.

    A signal that arrives while the library works is handled as the next callback is entered,
    before its `try`. ctypes then gives the exception to sys.unraisablehook, and gives C an
    arbitrary result. So the main thread borrows that hook, and `was_derailed` tells of it.
    """

    __slots__ = (
        "_hook",
        "_unraised",
        "callbacks",
        "failure",
        "threaded",
        "was_derailed",
    )

    def __init__(self, callbacks: Callbacks, *, threaded: bool = False) -> None:
        self.callbacks, self.threaded = callbacks, threaded
        self.failure: BaseException | None = None
        self.was_derailed = False
        self._unraised: list[Any] = []
        self._hook: Any = None

    def run(self, function: Callable[..., int], *arguments: Any) -> int:
        """Call `function` and give its status."""
        thread = get_ident()
        self.callbacks.check_entry(thread)
        outer = _calls.get(thread)
        try:
            _calls[thread] = self
            _check_not_exiting(thread)
            if thread == main_thread().ident:
                # A builtin, because a second signal could cut a Python function short too.
                self._hook, sys.unraisablehook = (
                    sys.unraisablehook,
                    self._unraised.append,
                )
            status = function(*arguments)
        finally:
            if self._hook is not None:
                sys.unraisablehook = self._hook
            if outer is None:
                del _calls[thread]
            else:
                _calls[thread] = outer
            # A traceback keeps this frame, and must not keep a handle from being freed.
            del arguments
        if self.has_failed():
            try:
                raise self.failure  # type: ignore[misc]
            finally:
                self.failure = None
        return status

    def has_failed(self) -> bool:
        """Say whether a callback has raised."""
        while self._unraised:
            lost = self._unraised.pop(0)
            if "ctypes callback" in (lost.err_msg or ""):
                self.was_derailed = True
                self.fail(lost.exc_value)
            else:
                self._hook(lost)
        return self.failure is not None

    def fail(self, error: BaseException) -> None:
        """Keep `error`, unless there is an earlier one."""
        if self.failure is None:
            self.failure = error


def _deliver(error: BaseException, family: int) -> None:
    if call := _calls.get(get_ident()):
        call.fail(error)
        return
    # This is one of the library's own threads, which works for a bulk call.
    for call in list(_calls.values()):
        if call.threaded and call.callbacks.uses(family):
            call.fail(error)


def _check_not_exiting(thread: int) -> None:
    if _exiting and thread != _exiting[0] and _exiting[0] not in _calls:
        raise SystemExit


@atexit.register
def _end_calls_of_daemon_threads() -> None:
    # Python ends a thread that asks for the GIL during shutdown. Unwinding the library's frames
    # in that way would abort the process, so those calls are cancelled first.
    _exiting.append(get_ident())
    deadline = time.monotonic() + _EXIT_WAIT_SECONDS
    while _calls and time.monotonic() < deadline:
        time.sleep(0.005)


def _forget_other_threads() -> None:
    for thread in set(_calls) - {get_ident()}:
        del _calls[thread]


os.register_at_fork(after_in_child=_forget_other_threads)
