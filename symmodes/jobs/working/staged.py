"""A solution on one matrix, whose checks keep pace with what is shown of it."""

from __future__ import annotations

from symmodes.jobs.solution import MatrixSolution
from symmodes.trace.sheet import LARGE

MAX_LIGHT_ORDER = 2 * LARGE
_MAX_LIGHT_DEGREE = 4


class StagedSolution(MatrixSolution):
    """The summary of a large matrix shows no entry of its answer, and does not pay to work them out.

    So `verify` always runs `verify_core`, and runs `verify_entries` where that is cheap. Whatever hands
    out the entries of a larger answer calls `require_entries` first.
    """

    _are_entries_verified = False

    def verify_core(self) -> None:
        """Checks all that a summary states."""
        raise NotImplementedError

    def verify_entries(self) -> None:
        """Checks the whole answer, down to the SymPy expressions that users are given."""
        raise NotImplementedError

    def verify(self) -> None:
        self.verify_core()
        spectrum = self.spectrum
        if spectrum.order <= MAX_LIGHT_ORDER and all(x.degree <= _MAX_LIGHT_DEGREE for x in spectrum.spaces):
            self.verify_entries()
            self._are_entries_verified = True

    def require_entries(self) -> None:
        if not self._are_entries_verified:
            self.verify_entries()
            self._are_entries_verified = True
