"""Less frequent searches for cyclic garbage, while a problem is worked."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_SEARCHES = 200_000


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """A derivation keeps most of the objects that it makes, so Python's usual searches find little.

    They take a tenth of a run. The setting is put back afterwards, and a lower rate is left as it is.
    """
    found = gc.get_threshold()
    if not 0 < found[0] < OBJECTS_BETWEEN_SEARCHES:
        yield
        return
    try:
        gc.set_threshold(OBJECTS_BETWEEN_SEARCHES)
        yield
    finally:
        gc.set_threshold(*found)
