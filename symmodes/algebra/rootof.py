"""Our numbered roots as SymPy's CRootOf, and back.

SymPy numbers complex roots by the rectangles in which its bisection isolates them, and takes
minutes over that for a high degree. We run the same bisection on Arb's roots.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from flint import acb, arb, ctx, fmpq
from sympy.polys.polyroots import preprocess_roots

from symmodes.algebra import balls, build, factoring
from symmodes.algebra.constants import Constant
from symmodes.algebra.entry_field import field_of
from symmodes.algebra.sampled_roots import as_exponentials
from symmodes.algebra.symbols import Root
from symmodes.algebra.tower import Tower

_X = sp.Symbol("x")
_PRECISION = 512


def _sympy_order(poly: sp.Poly) -> list[int]:
    """Our number for each of SymPy's."""
    lower = balls.lower_coefficients(poly)
    with ctx.workprec(_PRECISION):
        roots = balls.ordered_roots(lower)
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


def from_sympy(root: sp.CRootOf) -> sp.Expr:
    return Root(_sympy_order(root.poly)[root.index], *balls.lower_coefficients(root.poly))


def _rational_twin(root: Root) -> sp.Expr:
    """The same number as a root of a rational polynomial, where it is algebraic."""
    field = field_of(root.args[1:])
    if not isinstance(field, Tower) or any(g.loose or not g.degree for g in field.generators):
        return root
    norm = factoring.norm(field, field.poly([*map(field.convert, root.args[1:]), 1]))
    candidates = []
    with ctx.workprec(_PRECISION):
        value = balls.Evaluator()(root)
        for part, _ in norm.factor()[1]:
            *lower, lead = map(field.expression, field.coefficients(part, 0))
            lower = [c / lead for c in lower]
            candidates += [
                Root(i, *lower) for i, r in enumerate(balls.ordered_roots(lower)) if r.overlaps(value)
            ]
    return candidates[0] if len(candidates) == 1 else root


class Publisher:
    """Rewrites expressions for users, with CRootOf in place of Root wherever it can stand."""

    def __init__(self) -> None:
        self._done: dict[sp.Basic, sp.Basic] = {}
        self._families: dict[tuple[sp.Expr, ...], list[sp.Expr]] = {}

    def __call__(self, expr: sp.Basic) -> sp.Basic:
        if isinstance(expr, Constant):
            return self(expr.meaning)
        if expr.is_Atom or isinstance(expr, sp.CRootOf):
            return expr
        if isinstance(expr, sp.RootSum):
            return self._root_sum(expr)
        if expr not in self._done:
            self._done[expr] = self._root(expr) if isinstance(expr, Root) else self._rebuilt(expr)
        return self._done[expr]

    def _root_sum(self, expr: sp.RootSum) -> sp.Expr:
        parts = [expr.fun.expr, *expr.poly.all_coeffs()[::-1]]
        if not any(part.has(Constant) for part in parts):
            return expr
        body, *coefficients = map(self, parts)
        return build.root_sum(coefficients, expr.fun.variables[0], body)

    def _rebuilt(self, expr: sp.Basic) -> sp.Basic:
        args = [self(arg) for arg in expr.args]
        if tuple(args) == expr.args:
            return expr
        if isinstance(expr, sp.Tuple | sp.Integral | sp.Sum):
            return expr.func(*args)
        # Evaluation would ask each root whether it is real, which starts SymPy's slow isolation.
        return expr._from_args(args, True) if expr.is_Add or expr.is_Mul else expr.func(*args, evaluate=False)

    def _sampled(self, root: Root) -> sp.Expr:
        index, lower = int(root.args[0]), root.args[1:]
        if lower not in self._families:
            self._families[lower] = list(map(self, as_exponentials(lower) or ()))
        return self._families[lower][index] if self._families[lower] else self._rebuilt(root)

    def _root(self, root: Root) -> sp.Expr:
        if root.has(Constant):
            return self._sampled(root)
        root = _rational_twin(root) if not root.free_symbols else root
        lower = root.args[1:]
        if not all(c.is_Rational for c in lower):
            return root
        if lower not in self._families:
            scale, poly = preprocess_roots(sp.PurePoly([1, *lower[::-1]], _X))
            order = _sympy_order(poly)
            roots = [sp.CRootOf._new(poly, order.index(i)) for i in range(len(lower))]
            self._families[lower] = (
                roots if scale == 1 else [sp.Mul._from_args((scale, r), True) for r in roots]
            )
        return self._families[lower][int(root.args[0])]
