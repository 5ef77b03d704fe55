"""Holds back the signals that end programs, for a short while."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread
from typing import Any

# The public module wraps each handler in an enumeration, which costs more than a small entry does.
_signal = importlib.import_module("_signal")
_STOPPERS = _signal.SIGINT, _signal.SIGTERM, _signal.SIGHUP, _signal.SIGALRM


@contextmanager
def signals_deferred(wanted: bool) -> Iterator[None]:
    """Run their Python handlers after the block, so that none raises in the middle of it."""
    handlers: dict[int, Any] = {}
    arrived: dict[int, Any] = {}
    try:
        if wanted and current_thread() is main_thread():
            for number in _STOPPERS:
                if callable(handler := _signal.getsignal(number)):
                    handlers[number] = handler
                    _signal.signal(number, arrived.__setitem__)
        yield
    finally:
        for number, handler in handlers.items():
            _signal.signal(number, handler)
        for number, frame in arrived.items():
            handlers[number](number, frame)
