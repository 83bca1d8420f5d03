"""Runs a command in a process of its own, which can be stopped at once, even inside FLINT."""

from __future__ import annotations

import os
import re
import signal
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from symmodes import progress
from symmodes.cli.reports import Report, failure, internal_fault
from symmodes.errors import LimitError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

_Item = TypeVar("_Item")

# Elsewhere fork is missing, or unsafe with the system's libraries.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_QUIET_SECONDS = 2
_MOST_DIGITS = 200_000  # Python's 4300 is too few, and with no limit a long TOML number takes minutes
_TICK = 0.1
_GRACE_SECONDS = 0.2
_BAR_WIDTH = 20
_COUNT = re.compile(r" (\d+) of (\d+)$")


def attempted(work: Callable[[], Report]) -> Report:
    """The report of the work, or of its failure."""
    try:
        return work()
    except Exception as error:
        return failure(error)


def counting(stage: str, items: Collection[_Item]) -> Iterator[_Item]:
    """Reports each item as it is taken, for a progress bar. The work on it reports nothing of its own."""
    listen = progress.listener.get()
    try:
        progress.listener.set(None)
        for number, item in enumerate(items, 1):
            if listen:
                listen(f"{stage} {number} of {len(items)}")
            yield item
    finally:
        progress.listener.set(listen)


def started(serve: Callable[[Connection], None]) -> tuple[BaseProcess, Connection]:
    """A process that runs `serve` on the far end of a pipe, and the near end."""
    import multiprocessing  # help needs no process

    context = multiprocessing.get_context(START_METHOD)
    pipe, far_end = context.Pipe()
    process = context.Process(target=serve, args=(far_end,))  # type: ignore[attr-defined]
    process.start()
    far_end.close()
    return process, pipe


class Worker:
    """A process for one piece of work. Started early, it loads the solver while the options are read."""

    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def start(self) -> None:
        self._running = self._running or started(_serve)

    def report(self, work: Callable[[], Report], timeout: float | None) -> Report:
        """The report of the work, which must be picklable. A terminal sees its progress meanwhile."""
        status = _Status()
        self.start()
        assert self._running is not None
        process, pipe = self._running
        try:
            pipe.send(work)
            return _awaited(pipe, status, timeout)
        except (EOFError, ConnectionError):
            process.join()
            return _after_death(process.exitcode, status.stage)
        finally:
            status.clear()
            pipe.close()
            # Asked first, the process can end a TeX run and remove its folder.
            process.terminate()
            process.join(_GRACE_SECONDS)
            self.close()

    def close(self) -> None:
        if self._running:
            process, pipe = self._running
            process.kill()
            process.join()
            pipe.close()


def _after_death(code: int | None, stage: str) -> Report:
    """A process that the system stopped has met a limit, and is no fault of ours."""
    is_killed = code == -getattr(signal, "SIGKILL", 9)
    if code == -getattr(signal, "SIGXCPU", 24) or (is_killed and _has_spent_cpu_limit()):
        raise LimitError(
            f"The system's limit on CPU time stopped the computation, while {stage}. "
            "Raise that limit (ulimit -t), or give a smaller problem."
        )
    if is_killed:
        raise LimitError("The system stopped the computation, probably for lack of memory.")
    return internal_fault(f"the computation ended with status {code} while {stage}.")


def _has_spent_cpu_limit() -> bool:
    """At its hard limit, a process is killed without warning."""
    if sys.platform == "win32":
        return False
    import resource

    limit = resource.getrlimit(resource.RLIMIT_CPU)[1]
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return limit != resource.RLIM_INFINITY and usage.ru_utime + usage.ru_stime >= 0.9 * limit


def _awaited(receiver: Connection, status: _Status, timeout: float | None) -> Report:
    while timeout is None or status.elapsed < timeout:
        if receiver.poll(_TICK):
            message = receiver.recv()
            if isinstance(message, Report):
                return message
            status.stage = message
        status.show()
    raise LimitError(f"Stopped after {timeout:g} s, while {status.stage}. Give a longer --timeout.")


def prepare_process() -> None:
    """What a process does first, so that it ends when its supervisor does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the supervisor's to answer
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _end_with_parent()
    sys.set_int_max_str_digits(_MOST_DIGITS)


def _serve(pipe: Connection) -> None:
    prepare_process()
    progress.listener.set(pipe.send)

    def work() -> Report:
        import symmodes.solving.tasks  # noqa: F401  (loads SymPy while the options are being read)

        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        received: Callable[[], Report] = pipe.recv()
        return received()

    report = attempted(work)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(OSError):
        pipe.send(report)


def _end_with_parent() -> None:
    """However the supervisor ends, its end of a pipe closes."""
    from multiprocessing import connection, parent_process

    parent = parent_process()
    assert parent is not None
    if sys.platform == "linux":
        import fcntl

        # The kernel then sends SIGIO, which is fatal and needs no Python to run.
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            sys.exit()
    else:
        import threading

        threading.Thread(
            target=lambda: connection.wait([parent.sentinel]) and os._exit(1), daemon=True
        ).start()


class _Status:
    """One line on a terminal's stderr, which says what long work is doing."""

    def __init__(self) -> None:
        self.stage = "solving"
        self._start = time.monotonic()
        self._shown = ""

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def show(self) -> None:
        if self.elapsed >= _QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            self._write(f"{int(self.elapsed)} s: {self._bar()}{self.stage} (Ctrl-C stops)"[: columns - 1])

    def _bar(self) -> str:
        """For a stage that ends with a count, such as 3 of 200."""
        if not (count := _COUNT.search(self.stage)):
            return ""
        done = _BAR_WIDTH * int(count[1]) // max(1, int(count[2]))
        return f"[{'#' * done:.<{_BAR_WIDTH}}] "

    def clear(self) -> None:
        self._write("")

    def _write(self, line: str) -> None:
        before, self._shown = self._shown, line
        if line != before:
            with suppress(OSError):
                print(f"\r{line.ljust(len(before))}\r", end="", file=sys.stderr, flush=True)
