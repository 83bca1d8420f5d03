"""Recognises the eigenvalues of e^{AT} where those of A have no short form.

The entries of e^{AT} are then made of the sums Sⱼ = Σ μʲe^{μT} over the roots μ of a factor p. These sums
fix e^{μT} as a polynomial in μ modulo p, so whether it is a root of a given polynomial is plain algebra.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.linear.polynomials import horner
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.tower.entry_field import field_of


def as_exponentials(lower: Sequence[sp.Expr]) -> list[sp.Expr] | None:
    """The roots, in order and each as e^{μT}, of a monic polynomial with these lower coefficients."""
    if not all(map(balls.is_constant, lower)):
        return None
    sums = {total for constant in lower[-1].atoms(Constant) for total in constant.meaning.atoms(sp.RootSum)}
    for total in sorted(sums, key=sp.default_sort_key):
        (x,), rates = total.fun.variables, balls.lower_coefficients(total.poly)
        for period in (growth.args[0] / x for growth in total.fun.expr.atoms(sp.exp)):
            if len(rates) == len(lower) and balls.is_constant(period) and _is_image(lower, rates, period, x):
                return _matched(lower, [period * Root(i, *rates) for i in range(len(rates))])
    return None


def _is_image(lower: Sequence[sp.Expr], rates: Sequence[sp.Expr], period: sp.Expr, x: sp.Symbol) -> bool:
    sums = [build.root_sum([*rates, sp.S.One], x, x**j * sp.exp(period * x)) for j in range(len(rates))]
    field = field_of([*lower, *sums])
    extension = Extension(field, field.poly([*map(field.convert, rates), 1]))
    growth = sum(dual * field.convert(total) for dual, total in zip(extension.cofactors, sums))
    return not horner([*map(field.convert, lower), 1], growth / extension.slope)


def _matched(lower: Sequence[sp.Expr], exponents: list[sp.Expr]) -> list[sp.Expr] | None:
    for precision in balls.precisions():
        with working_precision(precision):
            evaluate = balls.Evaluator()
            images = {x: evaluate(x).exp() for x in exponents}
            matches = [[x for x in exponents if images[x].overlaps(root)] for root in evaluate.roots(lower)]
        if all(len(match) == 1 for match in matches):
            return [sp.exp(match[0], evaluate=False) for match in matches]
    return None
