"""Counts the real solutions of polynomial equations without finding them, to show a list complete."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp
from flint import fmpq, fmpq_mat
from sympy.polys.groebnertools import groebner
from sympy.polys.rings import PolyElement

_MAX_DIMENSION = 30
_MAX_BEZOUT = 150

Monomial = tuple[int, ...]


def count_real_solutions(
    equations: Sequence[sp.Expr], nonzero: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]
) -> int | None:
    """The number of distinct real solutions at which nothing in `nonzero` vanishes.

    It is the signature of Hermite's form, trace(fg) on the quotient ring. The answer is None unless the
    equations are rational over ℚ, and have few complex solutions.
    """
    tops = [equation.as_numer_denom()[0] for equation in equations]
    if nonzero:
        inverse = sp.Dummy()
        tops.append(inverse * sp.Mul(*(x.as_numer_denom()[0] for x in nonzero)) - 1)
        unknowns = [*unknowns, inverse]
    ring = sp.ring(list(unknowns), sp.QQ, sp.grevlex)[0]
    try:
        polys = [poly for top in tops if (poly := ring.from_expr(top))]
    except ValueError:
        return None
    if sp.prod(max(map(sum, poly.monoms())) for poly in polys) > _MAX_BEZOUT:
        return None
    basis = groebner(polys, ring) if polys else []
    monomials = _standard_monomials([poly.LM for poly in basis], len(unknowns))
    return None if monomials is None else _signature(basis, monomials)


def _standard_monomials(leading: list[Monomial], count: int) -> list[Monomial] | None:
    """Those that no leading monomial divides, which span the quotient ring; None if they are many."""
    found: list[Monomial] = []
    waiting = [(0,) * count]
    while waiting:
        monomial = waiting.pop(0)
        if monomial in found or any(all(a >= b for a, b in zip(monomial, lead)) for lead in leading):
            continue
        found.append(monomial)
        if len(found) > _MAX_DIMENSION:
            return None
        waiting += [(*monomial[:i], monomial[i] + 1, *monomial[i + 1 :]) for i in range(count)]
    return found


def _signature(basis: list[PolyElement], monomials: list[Monomial]) -> int:
    if not monomials:
        return 0
    ring, size = basis[0].ring, len(monomials)

    def multiplier(variable: PolyElement) -> fmpq_mat:
        rests = [(variable * ring({monomial: 1})).rem(basis) for monomial in monomials]
        entries = [rest.get(monomial, sp.QQ.zero) for rest in rests for monomial in monomials]
        return fmpq_mat(size, size, [fmpq(int(x.numerator), int(x.denominator)) for x in entries])

    steps = [multiplier(variable) for variable in ring.gens]
    matrices = []
    for monomial in monomials:
        matrix = steps[0] ** 0
        for step, power in zip(steps, monomial):
            matrix *= step**power
        matrices.append(matrix)
    traces = fmpq_mat(size, 1, [sum(matrix[i, i] for i in range(size)) for matrix in matrices])
    form = fmpq_mat(size, size, [x for matrix in matrices for x in (matrix * traces).entries()])
    # The eigenvalues of a symmetric matrix are real, so Descartes' rule counts each sign exactly.
    coefficients = form.charpoly().coeffs()
    mirrored = [c * (-1) ** power for power, c in enumerate(coefficients)]
    return _sign_changes(coefficients) - _sign_changes(mirrored)


def _sign_changes(coefficients: Sequence[fmpq]) -> int:
    return sum(a * b < 0 for a, b in pairwise(filter(None, coefficients)))
