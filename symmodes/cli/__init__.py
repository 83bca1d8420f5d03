"""The command line: read options, call the API, print.

Nothing here imports SymPy until a command runs, so that help and usage errors are quick.
"""

from __future__ import annotations

import gc
import signal
import sys

from symmodes.collecting import OBJECTS_BETWEEN_SEARCHES


def main() -> None:
    """The `symmodes` command."""
    gc.set_threshold(OBJECTS_BETWEEN_SEARCHES)  # imports make many objects and no garbage
    # Leaving in good order stops the worker and removes any draft.
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda number, _: sys.exit(128 + number))
    from symmodes.cli.app import run

    sys.exit(run(sys.argv[1:]))
