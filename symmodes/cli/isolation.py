"""Runs each piece of a long job in a second process, so that one that is slow or huge stops no other."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, ParamSpec, Self, TypeVar, cast

from symmodes import progress
from symmodes.cli import worker
from symmodes.cli.reports import Exit, failure
from symmodes.errors import InputError, LimitError, SymmodesError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

DEFAULT_SECONDS = 10.0
_HAS_CPU_TIMER = hasattr(signal, "setitimer")
_PATIENCE = 10
"""The limit is on CPU time, so that a busy machine costs no student a mark. The clock gets so much more."""
_MORE_MEMORY = 2**31


def checked_seconds(seconds: float | None) -> float:
    if seconds is not None and not 0 < seconds < 10**6:
        raise InputError(f"--task-timeout must be a positive number of seconds, found {seconds:g}.")
    return seconds or DEFAULT_SECONDS


class Isolation:
    """One process serves all calls, and keeps its caches, until a call has to be stopped."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._running: tuple[BaseProcess, Connection] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def call(
        self, function: Callable[_Arguments, _Result], *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Result | SymmodesError:
        """What the function returns, or else why it did not. All that goes to and fro must be picklable."""
        self._running = self._running or worker.started(partial(_serve, seconds=self._seconds))
        process, pipe = self._running
        too_slow = LimitError(f"Stopped after {self._seconds:g} s. To wait longer, give --task-timeout.")
        try:
            pipe.send(partial(function, *args, **kwargs))
            if pipe.poll(self._seconds * _PATIENCE if _HAS_CPU_TIMER else self._seconds):
                return cast("_Result | SymmodesError", pipe.recv())
            error = too_slow
        except (EOFError, ConnectionError):
            process.join()
            is_timed_out = _HAS_CPU_TIMER and process.exitcode == -signal.SIGPROF
            error = (
                too_slow if is_timed_out else LimitError("The system stopped the work on it, as too large.")
            )
        self._stop()
        return error

    def _stop(self) -> None:
        if self._running:
            process, pipe = self._running
            process.kill()
            process.join()
            pipe.close()
        self._running = None


def _serve(pipe: Connection, seconds: float) -> None:
    worker.prepare_process()
    progress.listener.set(None)
    _limit_memory()
    import symmodes.solving.checking  # noqa: F401  (so that loading it is charged to no call)

    with suppress(EOFError, OSError):
        while True:
            work = pipe.recv()
            _set_timer(seconds)
            result = _attempted(work)
            _set_timer(0)
            pipe.send(result)


def _set_timer(seconds: float) -> None:
    """Its signal is fatal, and so works inside FLINT too."""
    if _HAS_CPU_TIMER:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)


def _attempted(work: Callable[[], object]) -> object:
    try:
        return work()
    except Exception as error:
        report = failure(error)
        kind = LimitError if report.code == Exit.LIMIT else InputError
        return kind(report.message.removeprefix("Error: "))


def _limit_memory() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            in_use = int(sizes.read().split()[0]) * resource.getpagesize()
            soft, hard = resource.getrlimit(resource.RLIMIT_AS)
            if soft == resource.RLIM_INFINITY:
                resource.setrlimit(resource.RLIMIT_AS, (in_use + _MORE_MEMORY, hard))
