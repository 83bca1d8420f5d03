"""The command line: read options, call the API, print.

Nothing here imports SymPy until a command runs, so that help and usage errors are quick.
"""

from __future__ import annotations

import sys


def main() -> None:
    """The `symmodes` command."""
    from symmodes.cli.app import run

    sys.exit(run(sys.argv[1:]))
