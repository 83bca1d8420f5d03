"""Transforms written out, and expanded in partial fractions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.jobs.response.motion import split_by_factors
from symmodes.jobs.working.eigenvalues import product_formula
from symmodes.jobs.working.partial_fractions import Fractions
from symmodes.trace.display import polynomial_rows, rounded
from symmodes.trace.formulas import Formula, Grid, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import grid, plus, times
from symmodes.trace.sheet import Links, Sheet


class Expansions:
    """Numbers the coefficients of all of them in one run. `exponents` are the poles that have no name."""

    def __init__(self, sheet: Sheet, exponents: Sequence[Poly] = ()) -> None:
        sheet.use_frequency()
        self.sheet, self.s, self._exponents = sheet, sheet.frequency, exponents
        self._numbers, self._numerators = count(1), count(1)

    def fraction(self, ratio: Ratio, factor: sp.Expr = sp.S.One) -> Formula:
        """factor·ratio, written out."""
        top = grid(polynomial_rows(ratio.numerator, self.s))
        top = times(factor, top) if isinstance(top, Grid) else factor * top
        return Quotient(top, product_formula(self.sheet, ratio.factors))

    def _numerator(self, ratio: Ratio) -> Links:
        """Written out, or in decimals where its numbers are long."""
        rows = [matrix.to_rows() for matrix in ratio.numerator]
        if self.sheet.exact or self.sheet.field.parameters or not has_long_number(entries_of(*rows)):
            return (grid(polynomial_rows(ratio.numerator, self.s)),)
        terms = [times(self.s**e, grid(rounded(x))) for e, x in enumerate(rows) if ratio.numerator[e]]
        return "≈", plus(*terms[::-1])

    def expand(self, origin: list[Formula], ratio: Ratio, only: list[Poly] | None = None) -> Fractions:
        """Records a ratio, which the formulas in `origin` equal, and its fractions: all, or `only` some."""
        sheet, form = self.sheet, ratio.modes(self.sheet.time)
        form = form if only is None else split_by_factors(form, only)[0]
        fractions = Fractions(
            sheet, ratio, form, f"N_{next(self._numerators)}", self._numbers, self._exponents
        )
        top, expansion = fractions.numerator, [] if only else [fractions.expansion()]
        if ratio.denominator.degree() == 1:
            sheet.claim(*origin, *expansion)
        else:
            sheet.claim(*origin, Quotient(top, product_formula(sheet, ratio.factors)), *expansion)
            sheet.claim(top, *self._numerator(ratio))
        fractions.record_coefficients()
        if pairs := [pair for pair in fractions.table() if sheet.is_new(("table", pair.sides[-1]))]:
            if sheet.discrete:
                sheet.say("Multiply by ", self.s, ", and use the table:")
            else:
                sheet.say("From the table:")
            sheet.together(pairs)
        return fractions
