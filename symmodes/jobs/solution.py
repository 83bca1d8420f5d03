"""What every job is given, and what it gives back."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import sympy as sp

from symmodes.algebra.cases.given import Given, Labels
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.errors import VerificationError
from symmodes.spectral.spectrum import Spectrum, spectrum_of
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


@dataclass(frozen=True)
class Produced:
    """The system that a job gives, on which other jobs can work. Its fields are as in `Given`."""

    rows: Mapping[str, Rows]
    discrete: bool
    labels: Labels = dataclasses.field(default_factory=Labels)
    period: sp.Expr | None = None
    continuous: Mapping[str, Rows] | None = None


class Solution:
    """The answer to one job in one parameter case. Making one does only the work that may refuse.

    Until `divisors` has returned, any method may raise Undecided to ask for a split into cases.
    """

    field: Field
    spectrum: Spectrum
    """That of A. A job on equations that are not linear has none."""

    _is_verified = False

    def __init__(self, given: Given) -> None:
        self.given = given

    def title(self) -> Text:
        raise NotImplementedError

    def divisors(self) -> Iterable[sp.Expr]:
        """The quantities that must not be zero for the answer to be right. Asked only with parameters."""
        raise NotImplementedError

    def verify(self) -> None:
        """Checks the answer's defining identity exactly, with `require`."""
        raise NotImplementedError

    def verify_once(self) -> None:
        """For the gate, which may meet one solution in several documents."""
        if not self._is_verified:
            self.verify()
            self._is_verified = True

    def data(self) -> Mapping[str, object]:
        """The answer for JSON: exact expressions, rows, lists, mappings and plain values."""
        raise NotImplementedError

    def conclusion(self, sheet: Sheet) -> None:
        """Records what holds at all parameter values, such as a stable range, to stand before the cases.

        It is asked of a solution made for that alone, under the problem's assumptions and no case's.
        """

    def verify_conclusion(self) -> None:
        """Checks what `conclusion` has recorded in words, as `verify` checks the answer."""

    def regime(self) -> str | None:
        """What a course calls this parameter case, such as "underdamped" or "resonance"."""
        return None

    def number_roots(self, sheet: Sheet) -> None:
        """Numbers the eigenvalues in their own order. A job that does not factor P(s) does nothing here."""
        for space in self.spectrum.spaces:
            sheet.naming.poles(space.factor)

    def for_marking(self) -> Solution:
        """The solution that the job's judges know."""
        return self

    def produced(self) -> Produced | None:
        """The system that this job gives, if it gives one."""
        return None

    def in_new_coordinates(self, rows: Mapping[str, Rows], always: str = "") -> Produced:
        """A system with these matrices, and with the given one's time, inputs and outputs.

        What the given system left to its default stays so, unless it is named in `always`.
        """
        given = self.given
        kept = {name: rows[name] for name in "ABCD" if name in given.rows or name in always}
        return Produced(kept, given.discrete, replace(given.labels, states=()), given.period)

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
        self.spectrum = spectrum_of(self.field.convert_rows(given.rows["A"]))


def require(holds: object, identity: str) -> None:
    if not holds:
        raise VerificationError(f"The answer does not satisfy {identity}.")


MAX_RECHECKED_ORDER = 4
"""Up to this order, `verify` also checks the SymPy expressions that users are given."""
