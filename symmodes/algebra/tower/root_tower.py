"""The algebraic half of an entry field: signs, radicals, numbered roots and sums over roots."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from math import prod

import sympy as sp
from flint import fmpq

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.conjugates import conjugate
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, letters_of, text_of
from symmodes.algebra.linear.fields import ANY_SIGN, QQ, Signs, Undecided
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.tower import factoring, surds
from symmodes.algebra.tower.constants import as_constant
from symmodes.algebra.tower.tower import Element, Generator, Kind, Mpoly, Tower
from symmodes.errors import LimitError

Oracle = Callable[[sp.Expr], Signs]
"""What the assumptions say about the sign of an expression."""

MAX_RADICAL_DEGREE = 64
MAX_SUMMED_ROOTS = 6
MAX_DIVISOR_DEGREE = 512
_MAX_SHOWN_TERMS = 10
_MAX_SHOWN_SURDS = 24


def declared_signs(expr: sp.Expr) -> Signs:
    """The signs that the symbols' own declarations, such as `positive`, leave open."""
    tests = ((-1, expr.is_negative), (0, expr.is_zero), (1, expr.is_positive))
    return frozenset(sign for sign, answer in tests if answer is not False) if expr.is_real else ANY_SIGN


def _is_complex_root(expr: sp.Expr) -> bool:
    return isinstance(expr, Root) and conjugate(expr) != expr


def fits_a_field(exprs: Iterable[sp.Expr]) -> bool:
    """Each root that is summed over adds a generator, and the work grows exponentially with their number."""
    polys = {balls.lower_coefficients(total.poly) for expr in exprs for total in expr.atoms(sp.RootSum)}
    return sum(map(len, polys)) <= MAX_SUMMED_ROOTS


def _canonical_sum(root: AnyRoot, body: sp.Expr) -> sp.Expr:
    """Equal sums get one bound variable, which is that of no sum inside them or built round them."""
    taken = {symbol.name for x in (root, body) for symbol in x.atoms(sp.Symbol)}
    bound = next(sp.Symbol(name) for i in count(1) if (name := f"xi_{i}") not in taken)
    return build.root_sum([*root.args, sp.S.One], bound, body.xreplace({root: bound}))


class RootTower(Tower):
    """A Tower that adjoins a root only when it does not hold that root already."""

    def __init__(self, capacity: int, oracle: Oracle | None, branching: bool, related_roots: bool) -> None:
        super().__init__(capacity)
        self._oracle, self._branching, self._related = oracle, branching, related_roots
        self._folds = branching
        """A problem's own field folds long numbers, and so does any other that meets one."""
        self._rename = raw.Renamer()
        self._traces: dict[sp.Expr, list[Element]] = {}
        self._radicals: dict[tuple[tuple[str, str], int], Element] = {}
        self._surds: list[tuple[surds.Surd, Element]] = []
        """The generators that are real roots of rationals."""
        self._written: dict[tuple[str, str, bool], sp.Expr] = {}
        self._roots: dict[tuple[tuple[str, str], ...], dict[sp.Expr, Element]] = {}

    def factor(self, poly: Poly) -> list[tuple[Poly, int]]:
        involved = self.involved(*(part for c in self.coefficients_of(poly) for part in (c.top, c.bottom)))
        sums = (g.meaning for g in involved if isinstance(g.meaning, sp.RootSum))
        if poly.degree() > 2 and any(x.free_symbols for x in sums):
            raise LimitError(
                "The entries are sums over roots that have no short form, with parameters in them, "
                "and that is past what can be solved exactly. Give the period and the parameters values."
            )
        is_sampled = any(g.kind in ("exponential", "wave") for g in involved)
        return factoring.factor(self, poly, self._guesses() if is_sampled else ())

    def invert(self, value: Element) -> Element:
        """A problem's own field refuses an inverse that would have too many terms to work with."""
        is_limited = self._branching and len(value.top) > 1
        if is_limited and (degree := self._degree_over_rationals(value.top)) > MAX_DIVISOR_DEGREE:
            raise LimitError(
                f"The answer divides by a sum of surds of algebraic degree up to {degree:,}, and the "
                f"limit is {MAX_DIVISOR_DEGREE}. Write some of the surds as decimals."
            )
        return super().invert(value)

    def _degree_over_rationals(self, poly: Mpoly) -> int:
        """That of the field of its surds, with those that they are roots of."""
        needed, degree = {g.index for g in self.involved(poly)}, 1
        for generator in self.algebraic:  # the latest first
            is_surd = generator.kind != "wave" and not generator.loose
            if generator.index in needed and is_surd and generator.is_constant:
                degree *= generator.degree
                needed |= {g.index for g in self.involved(generator.relation)}
        return degree

    def to_sympy(self, value: Scalar) -> sp.Expr:
        value = self(value)
        if not value:
            return sp.S.Zero
        if value.is_rational:
            return QQ.to_sympy(value.top.leading_coefficient())
        if (key := (*value.spelling, self._folds)) not in self._written:
            involved, terms = self.involved(value.top, value.bottom), len(value.top) + len(value.bottom)
            is_folded = all(g.is_number for g in involved) and self._is_long(involved, terms)
            self._written[key] = as_constant(value) if is_folded else super().to_sympy(value)
        return self._written[key]

    def expression(self, poly: Mpoly) -> sp.Expr:
        """With each long numerical coefficient as one Constant."""
        involved = self.involved(poly)
        if not self._is_long([g for g in involved if g.is_number], len(poly) + 1):
            return super().expression(poly)
        other = next((g for g in involved if not g.is_number), None)
        if other is None:
            return self.to_sympy(self.fraction(poly))
        coefficients = enumerate(self.coefficients(poly, other.index))
        return sp.Add(*(self.expression(c) * other.meaning**i for i, c in coefficients))

    def _is_long(self, numbers: list[Generator], terms: int) -> bool:
        if not self._folds or not numbers:
            return False
        if not any(g.kind in ("exponential", "wave", "opaque") for g in numbers):
            return terms > _MAX_SHOWN_SURDS
        return terms > _MAX_SHOWN_TERMS or any(isinstance(g.meaning, sp.RootSum) for g in numbers)

    def _guesses(self) -> Iterator[Poly]:
        """Likely factors of the polynomials that will be met."""
        return iter(())

    def signs(self, value: Scalar) -> Signs:
        value = self(value)
        if value.is_rational:
            return QQ.signs(value.top.leading_coefficient() if value else 0)
        expr = self.to_sympy(value)
        if balls.is_constant(expr):
            return frozenset({balls.sign(expr)})
        return self._oracle(expr) if self._oracle else declared_signs(expr)

    def _opaque(self, expr: sp.Expr) -> Element:
        known = next((g for g in self.generators if g.meaning == expr), None)
        if known is None and (expr.is_real is False or expr.has(sp.I) or _is_complex_root(expr)):
            self.is_real = False
        return self.fraction(known.variable) if known else self.adjoin(expr, "opaque")

    def _is_real(self, value: Element) -> bool:
        meanings = [g.meaning for g in self.involved(value.top, value.bottom)]
        unreal = (m.has(sp.I, AnyRoot) or not all(x.is_real for x in m.free_symbols) for m in meanings)
        return not any(unreal) and all(conjugate(m) == m for m in meanings if isinstance(m, Root))

    def _absolute(self, expr: sp.Abs) -> Element:
        inner = expr.args[0]
        value = self.convert(inner)
        if not self._is_real(value):
            return self._radical(value * self.convert(conjugate(inner)), 2)
        signs = self.signs(value)
        if not {-1, 1} <= signs:
            return -value if -1 in signs else value
        if self._branching:
            raise Undecided(inner)
        return self.adjoin(expr, "radical", self.poly([-value * value, 0, 1]), loose=True)

    def _radical(self, value: Element, degree: int) -> Element:
        """The principal root."""
        if degree == 1 or not value:
            return value
        if (key := (value.key, degree)) not in self._radicals:
            self._radicals[key] = self._new_radical(value, degree)
        return self._radicals[key]

    def _new_radical(self, value: Element, degree: int) -> Element:
        if degree > MAX_RADICAL_DEGREE:
            raise LimitError(
                f"A root of order {degree} is past the limit of {MAX_RADICAL_DEGREE}. Use a parameter."
            )
        if (found := self._as_surd(value, degree)) is not None:
            return found
        is_real = self._is_real(value)
        if is_real and 1 not in (signs := self.signs(value)):
            if -1 not in signs:
                return self.zero
            return self._radical(-value, degree) * self.convert(sp.exp(sp.I * sp.pi / degree))
        if degree > 2 and degree % 2 == 0 and not self.involved(value.top, value.bottom):
            # The field may hold the square root, and descent finds that far quicker than a norm does.
            return self._radical(self._radical(value, 2), degree // 2)
        spellings = [self.to_sympy(value), *([self.expression(value.top)] if value.bottom.is_one() else [])]
        shortest = spellings[0] if len(set(spellings)) == 1 else min(spellings, key=sp.count_ops)
        meaning = build.square_root(shortest) if degree == 2 else shortest ** sp.Rational(1, degree)
        poly = self.poly([-value, *[0] * (degree - 1), 1])
        kind: Kind = "radical" if is_real else "root"
        if any(g.loose for g in self.involved(value.top)):
            return self.adjoin(meaning, kind, poly, loose=True)
        if balls.is_constant(meaning):
            return self._chosen_root(poly, meaning, kind)
        factors = self.factor(poly)
        for candidate in (-self(factor[0]) for factor, _ in factors if factor.degree() == 1):
            signs = self.signs(candidate) if self._is_real(candidate) else ANY_SIGN
            if -1 not in signs:
                return candidate
            if 1 in signs and self._branching and is_real:
                raise Undecided(self.to_sympy(candidate))
        return self.adjoin(meaning, kind, poly, loose=len(factors) > 1)

    def _as_surd(self, value: Element, degree: int) -> Element | None:
        """The root of a positive rational. None where other numbers in the field may have a part in it."""
        if not value.is_rational:
            return None
        if (radicand := surds.surd_of(value.top.leading_coefficient())) is None:
            return None
        surd = surds.raised(radicand, fmpq(1, degree))
        if (found := self._among_surds(surd)) is not None:
            return found
        others = [g for g in self.algebraic if not (g.loose or g.kind == "wave" or g.meaning is sp.I)]
        return self._new_surd(surd) if len(others) == len(self._surds) else None

    def _among_surds(self, surd: surds.Surd) -> Element | None:
        if (found := surds.as_product(surd, [known for known, _ in self._surds])) is None:
            return None
        number, powers = found
        return prod((root**times for (_, root), times in zip(self._surds, powers)), start=self(number))

    def _new_surd(self, surd: surds.Surd) -> Element:
        """Adjoins it. An even degree is reached by square roots, which are the cheapest to divide by."""
        order = surds.order_of(surd)
        for degree in (d for d in range(2, order + 1) if order % d == 0):
            if (value := self._among_surds(surds.raised(surd, degree))) is not None:
                break
        assert value is not None  # the last power is rational
        if degree > 2 and degree % 2 == 0:
            degree, value = 2, self._new_surd(surds.raised(surd, 2))
        root = self.adjoin(surds.written(surd), "radical", self.poly([-value, *[0] * (degree - 1), 1]))
        self._surds.append((surd, root))
        return root

    def _chosen_root(self, poly: Poly, meaning: sp.Expr, kind: Kind) -> Element:
        """The constant `meaning`, which is a simple root of `poly`."""
        factors = [factor for factor, _ in self.factor(poly)]
        if len(factors) > 1 and any(
            self.to_sympy(c).free_symbols for factor in factors for c in factor.coeffs()
        ):
            # The field may have √3 as ±√(3k)/√k, which no ball can tell apart, but their signs can.
            roots = [-self(factor[0]) for factor in factors if factor.degree() == 1]
            positive = [root for root in roots if self.signs(root) == {1}]
            if kind == "radical" and len(positive) == 1:
                return positive[0]
            raise LimitError(f"Cannot place {text_of(meaning)} exactly. Give the parameters values.")
        for precision in balls.precisions():
            if len(factors) == 1:
                break
            with working_precision(precision):
                evaluate = balls.Evaluator()
                factors = [
                    f for f in factors if evaluate(self.poly_to_sympy(f, Alias("x", meaning))).contains(0)
                ]
        else:
            raise LimitError(f"Cannot place {text_of(meaning)} exactly.")
        return -self(factors[0][0]) if factors[0].degree() == 1 else self.adjoin(meaning, kind, factors[0])

    def _unnamed_root(self, expr: sp.Expr) -> Element:
        is_numbered = isinstance(expr, Root)
        lower = list(map(self.convert, expr.args[1:] if is_numbered else expr.args))
        siblings = self._roots.setdefault(tuple(c.key for c in lower), {})
        number = expr.args[0] if is_numbered else sp.S.NegativeOne
        if number not in siblings:
            poly = self.poly([*lower, 1])
            for other, root in siblings.items() if self._related and is_numbered else ():
                poly = poly // self.poly([-root, 1]) if other >= 0 else poly
            self.is_real = self.is_real and is_numbered and conjugate(expr) == expr
            siblings[number] = -poly[0] if poly.degree() == 1 else self.adjoin(expr, "root", poly, loose=True)
        return siblings[number]

    def _root_sum(self, expr: sp.RootSum) -> Element:
        """A rational body has its sum in the field. Any other is a combination of a few opaque sums."""
        lower, (bound,) = balls.lower_coefficients(expr.poly), expr.fun.variables
        was_real, root = self.is_real, AnyRoot(*lower)
        letters = letters_of([expr.fun.expr])
        # The root of an enclosing sum must not be taken for ours.
        if any(x.has(root) for x in letters):
            return self._opaque(expr)
        if self._branching and not fits_a_field([expr, *(g.meaning for g in self.generators)]):
            raise LimitError(
                f"The entries are sums over more than {MAX_SUMMED_ROOTS} roots that have no short form, "
                "which is past our limit. Type them as decimals, or use System(sampled.to_control())."
            )
        if len(lower) == 1:
            return self.convert(expr.fun.expr.xreplace({bound: -lower[0]}))
        root_element, body = self.convert(root), self.convert(self._rename(expr.fun.expr, bound, root))
        self.is_real = was_real and not any(x.has(sp.I) for x in (*letters, *lower))
        (generator,) = (g for g in self.involved(root_element.top) if g.loose and g.meaning.has(AnyRoot))
        return self._summed(root, generator, body)

    def _power_sums(self, root: AnyRoot) -> list[Element]:
        """Σ λⁱ over all the roots, for each i below their number, by Newton's identities."""
        if root not in self._traces:
            falling = list(map(self.convert, reversed(root.args)))
            sums = [self(len(falling))]
            for i in range(1, len(falling)):
                earlier = (falling[j - 1] * sums[i - j] for j in range(1, i))
                sums.append(-self.total([falling[i - 1] * i, *earlier]))
            self._traces[root] = sums
        return self._traces[root]

    def _summed(self, root: AnyRoot, generator: Generator, body: Element) -> Element:
        assert generator.argument is not None
        scale = generator.argument
        moving = [g for g in self.generators if g is not generator and g.meaning.has(root)]
        moving_bottom = any(g in moving for g in self.involved(body.bottom))
        places, outers = (
            {g.index for g in (*moving, generator)},
            dict[tuple[int, ...], dict[tuple[int, ...], fmpq]](),
        )
        for exponents, coefficient in body.top.terms():
            inner = tuple(int(e) if i in places else 0 for i, e in enumerate(exponents))
            outers.setdefault(inner, {})[tuple(e - i for e, i in zip(exponents, inner))] = coefficient
        result = self.zero
        for inner, outer in outers.items():
            if moving_bottom or any(inner[g.index] for g in moving):
                part = self.fraction(self.context.term(exp_vec=inner), body.bottom if moving_bottom else None)
                total = self._opaque(_canonical_sum(root, self.to_sympy(part)))
            else:
                degree = inner[generator.index]
                total = self._power_sums(root)[degree] * scale**degree
            result += self.fraction(self.context.from_dict(outer)) * total
        return result if moving_bottom else result * self.fraction(self.unit, body.bottom)
