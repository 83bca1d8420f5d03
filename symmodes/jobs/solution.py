"""What every job is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.errors import VerificationError
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Solution:
    """The answer to one job in one parameter case. Making one does only the work that may refuse.

    Until `divisors` has returned, any method may raise Undecided to ask for a split into cases.
    """

    field: Field
    spectrum: Spectrum

    def __init__(self, given: Given) -> None:
        self.given = given

    def title(self) -> Text:
        raise NotImplementedError

    def divisors(self) -> Iterable[sp.Expr]:
        """The quantities that must not be zero for the answer to be right. Asked only with parameters."""
        raise NotImplementedError

    def working_divisors(self) -> Iterable[sp.Expr]:
        """What the derivation takes to be non-zero, though the answer may not need it."""
        return map(self.field.to_sympy, self.spectrum.separations())

    def verify(self) -> None:
        """Checks the answer's defining identity exactly, with `require`."""
        raise NotImplementedError

    def data(self) -> Mapping[str, Any]:
        """The answer for JSON: exact expressions, rows, lists, mappings and plain values."""
        raise NotImplementedError

    def closed_forms(self) -> Mapping[str, ModalSum]:
        """The parts of the answer that are functions of time, by name."""
        return {}

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        """Records the value of the main closed forms at a time."""


class WritingSolution(Solution):
    """A solution that records its own steps and answer."""

    def derive(self, sheet: Sheet) -> None:
        """Records the steps."""
        raise NotImplementedError

    def answer(self, sheet: Sheet) -> None:
        """Records the answer, which must make sense without the steps."""
        raise NotImplementedError


class MatrixSolution(WritingSolution):
    """A job on A alone."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.field = given.field(["A"])
        self.spectrum = Spectrum(self.field.convert_rows(given.rows["A"]))


def require(holds: object, identity: str) -> None:
    if not holds:
        raise VerificationError(f"The answer does not satisfy {identity}.")


MAX_RECHECKED_ORDER = 4
"""Up to this order, `verify` also checks the SymPy expressions that users are given."""
