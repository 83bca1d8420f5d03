"""The order in which SymPy numbers the roots of a rational polynomial.

SymPy numbers complex roots by the rectangles in which its bisection isolates them, and takes
minutes over that for a high degree. We run the same bisection on Arb's roots.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from flint import acb, arb, fmpq


def sympy_order(roots: list[acb], lower: Sequence[sp.Expr]) -> list[int]:
    """Our number for each of SymPy's. `lower` are the monic polynomial's coefficients, but for the first."""
    reals = sum(root.imag.is_zero() for root in roots)
    bound = 2 * max(abs(fmpq(c.p, c.q)) for c in (*lower, sp.S.One))
    corners = _corners(roots, range(reals + 1, len(roots), 2), (-bound, fmpq(0)), (bound, bound))
    return [*range(reals), *(i for _, upper in sorted(corners) for i in (upper - 1, upper))]


def _corners(
    roots: list[acb], inside: Sequence[int], low: tuple[fmpq, fmpq], high: tuple[fmpq, fmpq]
) -> list[tuple[tuple[fmpq, fmpq], int]]:
    """The south-west corner of each root's rectangle. A root on a cut goes east, or south."""
    corners, work = [], [(inside, low, high)]
    while work:
        inside, low, high = work.pop()
        if len(inside) < 2:
            corners += [(low, i) for i in inside]
        elif high[0] - low[0] > high[1] - low[1]:
            cut = (low[0] + high[0]) / 2
            west = [i for i in inside if roots[i].real < arb(cut)]
            work += [(west, low, (cut, high[1])), ([i for i in inside if i not in west], (cut, low[1]), high)]
        else:
            cut = (low[1] + high[1]) / 2
            north = [i for i in inside if roots[i].imag > arb(cut)]
            work += [
                (north, (low[0], cut), high),
                ([i for i in inside if i not in north], low, (high[0], cut)),
            ]
    return corners
