"""The command line: read options, call the API, print.

Nothing here imports SymPy until a command runs, so that help and usage errors are quick.
"""

from __future__ import annotations

import signal
import sys


def main() -> None:
    """The `symmodes` command."""
    from symmodes.cli.app import run

    # Leaving in good order stops the worker and removes any draft.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    sys.exit(run(sys.argv[1:]))
