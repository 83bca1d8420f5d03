"""Lets long computations say what they are doing, to whoever listens."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(stage: str) -> None:
    """Announce the stage that starts now, such as "factoring the minimal polynomial"."""
    if (listen := listener.get()) is not None:
        listen(stage)
