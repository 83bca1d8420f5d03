"""Times one computation in a process of its own, under a cap."""

from __future__ import annotations

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from sympy.core.cache import clear_cache

CAP = 20
"""Seconds for one computation."""

BUDGET = 1.0
"""Seconds within which a short computation is repeated."""


@dataclass(frozen=True)
class Timing:
    """`seconds` is None where there was no answer, and `note` then says why."""

    seconds: float | None = None
    length: int | None = None
    megabytes: float | None = None
    note: str = ""


OVER_CAP, FAILED = Timing(note=f"over {CAP} s"), Timing(note="fails")


def _forget() -> None:
    """Empties SymPy's caches and ours, so that a repeat reuses nothing."""
    clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith("symmodes."):
            for member in vars(module).values():
                if hasattr(member, "cache_clear"):
                    member.cache_clear()


def _repeat(work: Callable[[], Any], with_length: bool, pipe: Connection) -> None:
    times: list[float] = []
    end = time.perf_counter() + BUDGET
    try:
        while time.perf_counter() < end:
            _forget()
            start = time.perf_counter()
            answer = work()
            times.append(time.perf_counter() - start)
    except Exception:
        pipe.send(FAILED)
        return
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    pipe.send(Timing(min(times), None, megabytes))
    pipe.send(Timing(min(times), len(str(answer)) if with_length else None, megabytes))


def timed(work: Callable[[], Any], with_length: bool = True) -> Timing:
    """The best run within the budget."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=_repeat, args=(work, with_length, sender))
    process.start()
    sender.close()
    timing = OVER_CAP
    try:
        # The time comes first, as printing a huge answer can take longer than finding it.
        for _ in range(2):
            timing = receiver.recv() if receiver.poll(CAP + BUDGET) else timing
            if timing.seconds is None:
                break
    except EOFError:
        timing = FAILED if timing is OVER_CAP else timing
    process.kill()
    process.join()
    return timing
