"""The check of f(A): it is r(A), for the polynomial r that agrees with f on the spectrum.

The polynomial is found in ball arithmetic, from numerical roots. That shares nothing with the residues and
the real and imaginary parts that the answer is made of.
"""

from __future__ import annotations

from math import perm

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.funm.function import Function, Value
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back
from symmodes.spectral.spectrum import Spectrum


def _derivative_at(probe: Probe, function: Function, order: int, root: acb, exact: sp.Expr | None) -> acb:
    """`exact` is the root, where it lies in the field. There a formula such as sin(x)/x has its limit."""
    derivative = function.derivative(order)
    value = probe.evaluate.given(function.variable, root)(derivative)
    if value.is_finite() or exact is None or exact.free_symbols:
        return value
    return probe.evaluate(sp.limit(derivative, function.variable, exact))


def verify_by_interpolation(given: Given, spectrum: Spectrum, function: Function, rows: Rows) -> None:
    size = sum(space.degree * space.index for space in spectrum.spaces)

    def compare(probe: Probe) -> list[tuple[acb, acb]]:
        equations, sides = [], []
        for space in spectrum.spaces:
            lower = [spectrum.field.to_sympy(c) for c in space.factor.coeffs()[:-1]]
            exact = -lower[0] if space.degree == 1 else None
            for root in probe.evaluate.roots(lower) if exact is None else [probe.evaluate(exact)]:
                for order in range(space.index):
                    equations.append([perm(i, order) * root ** max(i - order, 0) for i in range(size)])
                    sides.append([_derivative_at(probe, function, order, root, exact)])
        coefficients = acb_mat(equations).solve(acb_mat(sides), nonstop=True).entries()
        total = probe.identity * 0
        for coefficient in reversed(coefficients):
            total = total * probe.A + probe.identity * coefficient
        return entry_pairs(probe.matrix(rows), total)

    read_back(given, compare, "f(A) = r(A), where r agrees with f at the eigenvalues")


def verify_value(given: Given, function: Function, pole: Pole, order: int, value: Value) -> None:
    """A value that the working shows, against the derivative's own formula."""

    def compare(probe: Probe) -> list[tuple[acb, acb]]:
        exact = pole.value if pole.extension.degree == 1 else None
        pairs = []
        for lower in pole.sides:
            root = probe.evaluate(pole.at(pole.extension.root.coordinates, lower))
            pairs.append(
                (probe.evaluate(value.at(lower)), _derivative_at(probe, function, order, root, exact))
            )
        return pairs

    read_back(given, compare, "the values of f at the eigenvalues")
