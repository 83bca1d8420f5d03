"""The one owner of FLINT's precision, which is a single value for the whole process.

Each thread asks for the precision that it needs, and FLINT runs at the highest that is being asked for.
So a thread may get more bits than it wanted, but never fewer, and none waits for another's work.
A lock held during the work could deadlock with those of `functools.cached_property`.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

DEFAULT_PRECISION = 53


class _Requests:
    """The precision that each thread is asking for, and what FLINT had before the first of them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._by_thread: dict[int, int] = {}
        self._found = DEFAULT_PRECISION

    def own(self) -> int | None:
        return self._by_thread.get(threading.get_ident())

    def ask(self, bits: int | None) -> None:
        """Replaces this thread's request. None withdraws it."""
        with self._lock:
            if not self._by_thread:
                self._found = ctx.prec
            if bits is None:
                self._by_thread.pop(threading.get_ident(), None)
            else:
                self._by_thread[threading.get_ident()] = bits
            ctx.prec = max(self._by_thread.values(), default=self._found)

    def forget_other_threads(self) -> None:
        """A forked child has only the thread that forked it."""
        self._lock = threading.Lock()
        if self._by_thread:
            own = self.own()
            self._by_thread = {threading.get_ident(): DEFAULT_PRECISION}
            self.ask(own)


_requests = _Requests()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_requests.forget_other_threads)


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Within this, balls are computed with at least this many bits.

    >>> from flint import arb
    >>> with working_precision(200):
    ...     arb(2).sqrt().rel_accuracy_bits() > 190
    True
    """
    outer = _requests.own()
    if outer == bits:
        yield
        return
    try:
        _requests.ask(bits)
        yield
    finally:
        _requests.ask(outer)


def current_precision() -> int:
    """The bits that this thread can count on."""
    return _requests.own() or DEFAULT_PRECISION
