"""Runs a command in a process of its own, which can be stopped at once, even inside FLINT."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from symmodes import progress
from symmodes.cli.reports import Report, failure, internal_fault
from symmodes.errors import LimitError

# Elsewhere fork is missing, or unsafe with the system's libraries.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_QUIET_SECONDS = 2
_MOST_DIGITS = 200_000  # Python's 4300 is too few, and with no limit a long TOML number takes minutes
_TICK = 0.1
_GRACE_SECONDS = 0.2


def attempted(work: Callable[[], Report]) -> Report:
    """The report of the work, or of its failure."""
    try:
        return work()
    except Exception as error:
        return failure(error)


class Worker:
    """A process for one piece of work. Started early, it loads the solver while the options are read."""

    def __init__(self) -> None:
        self._process: Any = None
        self._pipe: Any = None

    def start(self) -> None:
        if self._process is None:
            import multiprocessing  # help needs no process

            context: Any = multiprocessing.get_context(START_METHOD)
            self._pipe, far_end = context.Pipe()
            self._process = context.Process(target=_serve, args=(far_end,))
            self._process.start()
            far_end.close()

    def report(self, work: Callable[[], Report], timeout: float | None) -> Report:
        """The report of the work, which must be picklable. A terminal sees its progress meanwhile."""
        status = _Status()
        self.start()
        try:
            self._pipe.send(work)
            return _awaited(self._pipe, status, timeout)
        except (EOFError, ConnectionError):
            self._process.join()
            if (code := self._process.exitcode) == -getattr(signal, "SIGKILL", 9):
                raise LimitError("The system stopped the computation, probably for lack of memory.") from None
            return internal_fault(f"the computation ended with status {code} while {status.stage}.")
        finally:
            status.clear()
            self._pipe.close()
            # Asked first, the process can end a TeX run and remove its folder.
            self._process.terminate()
            self._process.join(_GRACE_SECONDS)
            self.close()

    def close(self) -> None:
        if self._process is not None and self._process.pid is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()


def _awaited(receiver: Any, status: _Status, timeout: float | None) -> Report:
    while timeout is None or status.elapsed < timeout:
        if receiver.poll(_TICK):
            message = receiver.recv()
            if isinstance(message, Report):
                return message
            status.stage = message
        status.show()
    raise LimitError(f"Stopped after {timeout:g} s, while {status.stage}. Give a longer --timeout.")


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the supervisor's to answer
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _end_with_parent()
    sys.set_int_max_str_digits(_MOST_DIGITS)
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

    parent: Any = parent_process()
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
            self._write(f"{int(self.elapsed)} s: {self.stage} (Ctrl-C stops)"[: columns - 1])

    def clear(self) -> None:
        self._write("")

    def _write(self, line: str) -> None:
        before, self._shown = self._shown, line
        if line != before:
            with suppress(OSError):
                print(f"\r{line.ljust(len(before))}\r", end="", file=sys.stderr, flush=True)
