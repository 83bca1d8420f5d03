"""What every job is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.fields import Field
from symmodes.algebra.modal_sums import ModalSum
from symmodes.algebra.setting import Setting
from symmodes.algebra.symbols import Rows, entries_of, is_discrete
from symmodes.errors import VerificationError
from symmodes.spectral.spectrum import Spectrum

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


@dataclass(frozen=True)
class Given:
    """A problem as it stands in one parameter case.

    `rows` holds what was given of A, B, C, D, x0, u, P and x, and t0, T and `at` as 1×1 matrices.
    Shapes have been checked. Only u may depend on `time`.
    """

    rows: Mapping[str, Rows]
    options: Mapping[str, Any]
    setting: Setting
    time: sp.Symbol
    frequency: sp.Symbol

    @property
    def discrete(self) -> bool:
        return is_discrete(self.time)

    def scalar(self, name: str) -> sp.Expr:
        """t0, T or at; zero if it was not given."""
        return self.rows[name][0][0] if name in self.rows else sp.S.Zero

    def field(self, names: Iterable[str], extra: Iterable[sp.Expr] = ()) -> Field:
        """The field of the matrices with these names, and of some further expressions."""
        matrices = [self.rows[name] for name in names if name in self.rows]
        return self.setting.field([*entries_of(*matrices), *extra])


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

    def derive(self, sheet: Sheet) -> None:
        """Records the steps."""
        raise NotImplementedError

    def answer(self, sheet: Sheet) -> None:
        """Records the answer, which must make sense without the steps."""
        raise NotImplementedError

    def data(self) -> Mapping[str, Any]:
        """The answer for JSON: exact expressions, rows, lists, mappings and plain values."""
        raise NotImplementedError

    def closed_forms(self) -> Mapping[str, ModalSum]:
        """The parts of the answer that are functions of time, by name."""
        return {}

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        """Records the value of the main closed forms at a time."""


class MatrixSolution(Solution):
    """A job on A alone."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.field = given.field(["A"])
        self.spectrum = Spectrum(self.field.convert_rows(given.rows["A"]))


def require(holds: object, identity: str) -> None:
    if not holds:
        raise VerificationError(f"The answer does not satisfy {identity}.")
