"""Our numbered roots as SymPy's CRootOf."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.tower import factoring
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.sampled_roots import as_exponentials
from symmodes.algebra.tower.tower import Tower

_X = sp.Symbol("x")
_PRECISION = 512


def _rational_twin(root: Root) -> sp.Expr:
    """The same number as a root of a rational polynomial, where it is algebraic."""
    field = field_of(root.args[1:])
    if not isinstance(field, Tower) or any(g.loose or not g.degree for g in field.generators):
        return root
    norm = factoring.norm(field, field.poly([*map(field.convert, root.args[1:]), 1]))
    candidates = []
    with working_precision(_PRECISION):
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
        if expr.is_Add or expr.is_Mul:
            return build.bare(type(expr), *args)
        return expr.func(*args, evaluate=False)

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
            scale, poly = build.scaled_for_roots(sp.PurePoly([1, *lower[::-1]], _X))
            order = balls.root_numbers(poly)
            roots = [build.numbered_root(poly, order.index(i)) for i in range(len(lower))]
            self._families[lower] = roots if scale == 1 else [build.bare(sp.Mul, scale, r) for r in roots]
        return self._families[lower][int(root.args[0])]
