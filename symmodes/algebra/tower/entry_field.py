"""The field that a problem's entries generate.

Each symbol, surd, exponential and angle becomes a generator of a Tower, with the relations between
them kept: √2·√3 = √6, sin² + cos² = 1, e^{2q} = (e^q)². Transcendental constants that no such rule
connects are taken as independent, as Schanuel's conjecture says they are.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import mul

import sympy as sp
from flint import fmpq

from symmodes.algebra.certified import raw
from symmodes.algebra.certified.balls import from_sympy
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, parameters_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.tower.exponentials import ExponentialTower, Units, primes_of
from symmodes.algebra.tower.root_tower import Oracle
from symmodes.algebra.tower.tower import Element, Restart
from symmodes.errors import LimitError

__all__ = ["EntryField", "Oracle", "Units", "field_of"]

_REWRITES: dict[type, Callable[..., sp.Expr]] = {
    sp.tan: lambda x: sp.sin(x) / sp.cos(x),
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
    sp.sinh: lambda x: (sp.exp(x) - sp.exp(-x)) / 2,
    sp.tanh: lambda x: (sp.exp(2 * x) - 1) / (sp.exp(2 * x) + 1),
    sp.re: raw.real_part,
    sp.im: raw.imaginary_part,
}


def field_of(
    exprs: Iterable[sp.Expr],
    oracle: Oracle | None = None,
    *,
    branching: bool = False,
    related_roots: bool = False,
    kind: type[EntryField] | None = None,
    capacity: int = 7,
) -> Field:
    """The smallest field that we can build round these expressions.

    With `branching`, a sign that the oracle cannot give raises Undecided. With `related_roots`,
    the roots of one polynomial know that they are distinct, at a cost that grows as its degree!.
    """
    exprs = [expr for expr in exprs if not expr.is_Rational]
    if not exprs:
        return QQ
    units = Units()
    roots = {root for expr in exprs for root in expr.atoms(Root)} if branching else set()
    siblings = frozenset(a for a in roots for b in roots if a != b and a.args[1:] == b.args[1:])
    while True:
        field = (kind or EntryField)(capacity, units, oracle, branching, related_roots)
        field.siblings = siblings
        try:
            for expr in exprs:
                field.convert(expr)
        except Restart:
            capacity = 2 * capacity + 1 if len(field.generators) == capacity else capacity
            continue
        field.parameters = parameters_of(g.meaning for g in field.generators)
        return field


class EntryField(ExponentialTower):
    """A Tower that grows as it converts expressions. Build one with `field_of`."""

    def __init__(
        self, capacity: int, units: Units, oracle: Oracle | None, branching: bool, related_roots: bool
    ) -> None:
        super().__init__(capacity, units, oracle, branching, related_roots)
        self._known: dict[sp.Expr, Element] = {}
        self.siblings: frozenset[sp.Expr] = frozenset()
        """The numbered roots that occur with others of their polynomial."""
        self.angles: list[sp.Expr] = []
        """Every angle whose cosine and sine are in the field by name."""

    def convert(self, expr: sp.Expr) -> Element:
        if expr.is_Rational:
            return Element(self, self.context.constant(fmpq(expr.p, expr.q)), self.unit)
        if (value := self._known.get(expr)) is None:
            value = self._known[expr] = self._convert(expr)
        return value

    def _guesses(self) -> Iterator[Poly]:
        """The eigenvalues of e^{AT} are made of the exponentials and the angles that its entries show."""
        growths = [value for expr, value in self._known.items() if isinstance(expr, sp.exp) or expr is sp.E]
        cosines = [self._rotation(self.convert(angle)).real for angle in dict.fromkeys(self.angles)]
        for growth in [self.one, *growths] if growths or cosines else ():
            yield self.poly([-growth, 1])
            yield from (self.poly([growth * growth, -2 * growth * cosine, 1]) for cosine in cosines)

    def _convert(self, expr: sp.Expr) -> Element:
        if expr.is_Add:
            return self.total(map(self.convert, expr.args))
        if expr.is_Mul:
            first, *others = expr.args
            if first.is_Rational:
                return reduce(mul, map(self.convert, others)) * fmpq(first.p, first.q)
            return reduce(mul, map(self.convert, expr.args))
        if expr.is_Pow and expr.args[1].is_Integer:
            return self.convert(expr.args[0]) ** expr.args[1].p
        if self._branching and self._is_unrelated(expr):
            return self._opaque(expr)
        if isinstance(expr, Constant):
            self._folds = True
            return self.imported(expr.value, self.convert)
        if isinstance(expr, Alias):
            return self.convert(expr.meaning)
        if expr.is_Symbol or expr is sp.pi:
            self.is_real = self.is_real and bool(expr.is_real)
            return self.adjoin(expr, "symbol")
        if expr is sp.I:
            self.is_real = False
            return self.adjoin(expr, "root", self.poly([1, 0, 1]))
        if expr.is_Pow or isinstance(expr, sp.exp) or expr is sp.E:
            return self._power(
                *(expr.args if expr.is_Pow else (sp.E, expr.args[0] if expr.args else sp.S.One))
            )
        if type(expr) in _REWRITES:
            return self.convert(_REWRITES[type(expr)](*expr.args))
        if isinstance(expr, sp.cos | sp.sin):
            rotation = self._rotation(self.convert(expr.args[0]))
            self.angles.append(expr.args[0])
            return rotation.real if isinstance(expr, sp.cos) else rotation.imag
        if isinstance(expr, sp.conjugate) and self._is_real_power(expr.args[0]):
            return self.convert(expr.args[0])
        if isinstance(expr, sp.Abs):
            return self._absolute(expr)
        if isinstance(expr, sp.log) and expr.args[0].is_Rational and expr.args[0] > 0:
            return sum((self._opaque(sp.log(p)) * e for p, e in primes_of(expr.args[0])), self.zero)
        if isinstance(expr, sp.CRootOf):
            return self.convert(from_sympy(expr))
        if isinstance(expr, Root | AnyRoot):
            return self._unnamed_root(expr)
        if isinstance(expr, sp.RootSum):
            return self._root_sum(expr)
        if expr.is_Float or expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise ZeroDivisionError if not expr.is_Float else LimitError(f"{expr} is not an exact number.")
        return self._opaque(expr)

    def _is_unrelated(self, expr: sp.Expr) -> bool:
        """A system in modal form holds several roots of one polynomial, and the parts of complex ones.

        Their relations would make the arithmetic very slow. As plain constants they give the same formulas,
        and each divisor is still proved not to be zero.
        """
        if self._related or not isinstance(expr, Root | sp.re | sp.im):
            return False
        return (
            expr.has(Root) and not expr.free_symbols and (expr in self.siblings or not isinstance(expr, Root))
        )

    def _is_real_power(self, expr: sp.Expr) -> bool:
        if not (expr.is_Pow and expr.exp.is_Rational):
            return False
        base = self.convert(expr.base)
        return self._is_real(base) and -1 not in self.signs(base)
