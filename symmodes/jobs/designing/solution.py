"""A job that finds a gain for wanted poles."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.certified.conjugates import conjugate
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.errors import InputError
from symmodes.jobs.deciding.rank_test import Words
from symmodes.jobs.deciding.wording import roots_in_plain_text
from symmodes.jobs.designing.design import Design
from symmodes.jobs.designing.poles import wanted_coefficients
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.marking.wording import inline_text
from symmodes.spectral.reach import Reach
from symmodes.trace.sheet import Sheet


class GainSolution(SystemSolution):
    """It works on the pair `reach`, which for an observer is transposed. `gain` is as users know it."""

    words: ClassVar[Words]
    label: ClassVar[str]

    def __init__(self, given: Given) -> None:
        coefficients = wanted_coefficients(given.rows, given.field(["poles"]))
        super().__init__(given, coefficients)
        self.wanted: Poly = self.field.poly(map(self.field.convert, coefficients))
        if not self.field.is_real and given.field("ABCD").is_real and any(x.has(sp.I) for x in coefficients):
            raise self._unpaired()
        self.reach = self._pair()
        if self.wanted % self.reach.fixed:
            raise self._unmovable()
        self.design = Design(self.reach, self.wanted, given.options.get("method", "auto"))

    def _pair(self) -> Reach:
        """Raises InputError if the number of poles does not fit."""
        raise NotImplementedError

    def _unpaired(self) -> InputError:
        poles = entries_of(self.given.rows.get("poles", ()))
        lonely = (x for x in poles if poles.count(x) > poles.count(conjugate(x)))
        if (pole := next(lonely, None)) is None:
            return InputError(
                "The wanted polynomial is not real, so no real gain gives it. Give real coefficients."
            )
        return InputError(
            f"The pole {inline_text(pole)} lacks its conjugate, {inline_text(conjugate(pole))}. "
            "A real gain gives complex poles in pairs, so list both."
        )

    def _unmovable(self) -> InputError:
        fixed = self.reach.fixed
        values = roots_in_plain_text(self.field, fixed, self.given.frequency)
        subject, pronoun = ("eigenvalue is", "it") if fixed.degree() == 1 else ("eigenvalues are", "them all")
        return InputError(
            f"The system is not {self.words.full}. Its fixed {subject} {values}, which no gain moves. "
            f"Include {pronoun} among the poles."
        )

    @cached_property
    def gain(self) -> Matrix:
        return self.words.turned(self.design.gain)

    def divisors(self) -> Iterable[sp.Expr]:
        """With those of the working, which then holds throughout its case."""
        design = self.design
        found = divisors_of(entries_of(*(matrix.to_rows() for matrix in (self.gain, *design.matrices()))))
        return [*found, self.field.to_sympy(design.one_input.pair.determinant)] if self.reach.rank else found

    def number_roots(self, sheet: Sheet) -> None:
        """No eigenvalue of the open loop is needed."""

    def verify(self) -> None:
        reach, given = self.reach, self.given
        closed = reach.A - reach.B @ self.words.turned(self.gain)
        require(closed.charpoly() == self.wanted, f"the wanted polynomial with the gain {self.label}")
        poles = entries_of(given.rows.get("poles", ()))
        coefficients = [self.field.to_sympy(c) for c in self.wanted.coeffs()]
        field = given.field(["poles"], coefficients)
        rest = field.poly(map(field.convert, coefficients))
        for pole in poles:
            rest, remainder = divmod(rest, field.poly([-field.convert(pole), 1]))
            require(not remainder, "the wanted poles")

    @property
    def polynomial(self) -> sp.Expr:
        return self.field.poly_to_sympy(self.wanted, self.given.frequency)
