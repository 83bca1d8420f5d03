"""Which signs a polynomial in the parameters can take, given the signs of some others.

Every rule only rules signs out, and only with a proof. What no rule excludes stays possible, which
at worst costs a case that never occurs.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy as sp
from flint import arb, fmpq

from symmodes.algebra.cases.inequalities import Inequality, are_contradictory, relaxed
from symmodes.algebra.cases.real_line import sign_patterns
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.linear.fields import ANY_SIGN, QQ, Signs
from symmodes.algebra.tower.root_tower import declared_signs
from symmodes.algebra.tower.tower import Element, Generator, Mpoly, Tower, irreducible_parts

POSITIVE: Signs = frozenset({1})
NONZERO: Signs = frozenset({-1, 1})
_MAX_DEPTH = 3
_MAX_TERMS = 60
_MAX_PROBED_TERMS = 8


def product_signs(factors: Iterable[Signs]) -> Signs:
    result = POSITIVE
    for signs in factors:
        result = frozenset(a * b for a in result for b in signs)
    return result


def _power_signs(signs: Signs, exponent: int) -> Signs:
    return frozenset(sign**exponent for sign in signs)


def _sum_signs(terms: Sequence[Signs]) -> Signs:
    possible = frozenset().union(*terms)
    if possible >= NONZERO:
        return ANY_SIGN
    return possible if all(0 in signs for signs in terms) else possible - {0}


class SignProver:
    """Reasons about the real elements of one Tower."""

    def __init__(self, field: Tower, facts: Sequence[tuple[Element, Signs]]) -> None:
        self.field = field
        self._given: dict[str, Signs] = {}
        self._constraints: list[tuple[Mpoly, Signs]] = []
        self._rows: list[Inequality] = []
        self._found: dict[str, Signs] = {}
        self._monomial_bounds: dict[tuple[int, ...], list[Inequality]] = {}
        for value, allowed in facts:
            for poly in (value.bottom,) if 0 in allowed else (value.bottom, value.top):
                for part, _ in irreducible_parts(poly)[1]:
                    self._given[str(part)] = NONZERO
        for root in (g for g in field.algebraic if g.square is not None and str(g.variable) in self._given):
            self._given |= {str(part): NONZERO for part, _ in irreducible_parts(root.square)[1]}
        # A second pass lets each fact use what the later ones settled.
        polys = [(value.top * value.bottom, allowed) for value, allowed in facts if allowed != NONZERO]
        polys.sort(key=lambda fact: (len(fact[0]), fact[0].total_degree()))
        for poly, allowed in [*polys, *polys]:
            self._learn(poly, allowed)

    def _learn(self, poly: Mpoly, allowed: Signs) -> None:
        if len(poly) == 1 and poly.total_degree() == 1:  # most facts only give a parameter its sign
            settled, core, count = QQ.signs(poly.leading_coefficient()), poly / poly.leading_coefficient(), 1
        else:
            settled, core, count = self._core(poly, 0)
        if len(settled - {0}) == 1 and (0 not in settled or 0 not in allowed):
            allowed = product_signs([allowed, settled - {0}])
            if count == 1:
                self._given[str(core)] = self._given.get(str(core), ANY_SIGN) & allowed
        else:
            core = poly
        if all(core != other or allowed != signs for other, signs in self._constraints):
            self._constraints.append((core, allowed))
            self._rows += self._inequalities(core, allowed)
            self._found.clear()
            self._monomial_bounds.clear()
        self._learn_from_radical(core, allowed)

    def _learn_from_radical(self, poly: Mpoly, allowed: Signs) -> None:
        """Where a + b√r has a sign that one term cannot have, the other has it, and the larger square."""
        root = next(reversed(self.field.involved(poly)), None)
        if root is None or root.kind != "radical" or root.square is None or root.is_constant:
            return
        if len(sides := allowed - {0}) != 1 or len(poly) > _MAX_PROBED_TERMS:
            return
        odd = root.variable * poly.derivative(root.index)
        for weak, strong in ((poly - odd, odd), (odd, poly - odd)):
            if not (weak.is_zero() or strong.is_zero() or sides & self.signs(weak)):
                self._learn(self.field.reduce(strong**2 - weak**2), POSITIVE | (allowed & {0}))
                self._learn(strong, allowed)

    def _core(self, poly: Mpoly, depth: int) -> tuple[Signs, Mpoly, int]:
        """The signs of the factors that do not change sign, then the product and the number of the others."""
        constant, parts = irreducible_parts(poly)
        settled, core, count = [QQ.signs(constant)], self.field.unit, 0
        for part, exponent in parts:
            signs = self.irreducible_signs(part, depth)
            if exponent % 2 and signs >= NONZERO:
                core, count = core * part, count + 1
            else:
                settled.append(_power_signs(signs, exponent))
        return product_signs(settled), core, count

    def signs(self, poly: Mpoly, depth: int = 0) -> Signs:
        if poly.is_constant():
            return QQ.signs(0 if poly.is_zero() else poly.leading_coefficient())
        settled, core, count = self._core(poly, depth)
        parts = product_signs(self.irreducible_signs(part, depth) for part, _ in irreducible_parts(core)[1])
        signs = product_signs([settled, self._refined(core, parts) if count > 1 else parts])
        return signs if count == 1 and len(poly) == len(core) else self._refined(poly, signs)

    def irreducible_signs(self, poly: Mpoly, depth: int = 0) -> Signs:
        key = str(poly)
        if key not in self._found:
            signs = self._found[key] = self._given.get(key, ANY_SIGN)
            involved = self.field.involved(poly)
            if any(g.meaning.has(sp.I) for g in involved):
                return signs
            if all(g.is_constant for g in involved):
                signs = frozenset({balls.sign(self.field.expression(poly))})
            elif len(poly) == 1:
                signs &= self._generator_signs(involved[0])
            else:
                signs &= _sum_signs([self._term_signs(e, c) for e, c in poly.terms()])
                if len(signs) > 1 and depth < _MAX_DEPTH and len(poly) <= _MAX_TERMS:
                    signs &= self._by_structure(poly, depth + 1)
            self._found[key] = signs
            self._found[key] = self._refined(poly, signs)
        return self._found[key]

    def can_vanish(self, poly: Mpoly) -> bool:
        """For an irreducible polynomial. Where it is zero, each fact holds of its remainder by it too."""
        return 0 in self.irreducible_signs(poly) and all(
            (rest := other % poly) == other
            or len(rest) > _MAX_PROBED_TERMS
            or self.signs(self.field.reduce(rest)) & allowed
            for other, allowed in self._constraints
        )

    def _generator_signs(self, generator: Generator) -> Signs:
        meaning = generator.meaning
        if generator.kind == "exponential":
            return POSITIVE
        if generator.kind == "radical" and generator.argument is not None:
            vanishes = 0 in self.signs(
                self.field.coefficients(generator.relation, generator.index)[0], _MAX_DEPTH
            )
            return (self.signs(generator.argument.top) - {0}) | ({0} if vanishes else set())
        if generator.kind == "wave" and generator.square is not None:
            return ANY_SIGN if 0 in self.signs(generator.square, _MAX_DEPTH) else NONZERO
        return declared_signs(meaning) if meaning.is_Symbol else ANY_SIGN

    def _term_signs(self, exponents: Sequence[int], coefficient: fmpq) -> Signs:
        generators = [g for g in self.field.generators if exponents[g.index]]
        powers = (
            _power_signs(self.irreducible_signs(g.variable), int(exponents[g.index])) for g in generators
        )
        return product_signs([QQ.signs(coefficient), *powers])

    def _by_structure(self, poly: Mpoly, depth: int) -> Signs:
        signs = ANY_SIGN
        for generator in reversed(self.field.involved(poly)):
            coefficients = self.field.coefficients(poly, generator.index)
            if len(coefficients) == 2 and generator.square is not None and generator.kind == "radical":
                signs &= self._with_radical(generator, coefficients[0], coefficients[1], depth)
            elif len(coefficients) == 3:
                c, b, a = coefficients
                lead = self.signs(a, depth)
                if (
                    len(lead) == 1
                    and 0 not in lead
                    and 1 not in (spread := self.signs(self.field.reduce(b * b - 4 * a * c), depth))
                ):
                    signs &= lead | (spread & {0})
            if len(signs) == 1:
                break
        return signs

    def _with_radical(self, root: Generator, a: Mpoly, b: Mpoly, depth: int) -> Signs:
        """Of a + b·√r, the term with the larger square decides."""
        left, right = (
            self.signs(a, depth),
            product_signs([self.signs(b, depth), self.irreducible_signs(root.variable)]),
        )
        excess = self.signs(self.field.reduce(a * a - b * b * root.square), depth)
        signs = set(left - {0} if 1 in excess else ()) | set(right - {0} if -1 in excess else ())
        return frozenset(signs | ({0} | (left & right) if 0 in excess else set()))

    def _refined(self, poly: Mpoly, signs: Signs) -> Signs:
        if len(signs) <= 1 or len(poly) > _MAX_TERMS:
            return signs
        involved = self.field.involved(poly)
        if len(involved) == 1 and poly.total_degree() <= _MAX_TERMS:
            signs &= self._on_a_line(poly, involved[0])
        known = [*self._rows, *self._bounds([poly, *(other for other, _ in self._constraints)])]
        known = relaxed(known, map(_monomial, poly.monoms()))
        return frozenset(
            sign
            for sign in signs
            if not are_contradictory(known + self._inequalities(poly, frozenset({sign})))
        )

    def _inequalities(self, poly: Mpoly, signs: Signs) -> list[Inequality]:
        """The constraint, with each monomial taken as an unknown of its own."""
        terms = {_monomial(exponents): c for exponents, c in poly.terms()}
        sides = [side for side in (1, -1) if -side not in signs]
        return [Inequality({x: c * side for x, c in terms.items()}, 0 not in signs) for side in sides]

    def _bounds(self, polys: Sequence[Mpoly]) -> list[Inequality]:
        monomials = dict.fromkeys(filter(None, (_monomial(e) for poly in polys for e in poly.monoms())))
        for exponents in monomials:
            if exponents not in self._monomial_bounds:
                self._monomial_bounds[exponents] = []  # an exponential's bounds may ask for themselves
                self._monomial_bounds[exponents] = self._bounds_of(exponents)
        return [row for exponents in monomials for row in self._monomial_bounds[exponents]]

    def _bounds_of(self, exponents: tuple[int, ...]) -> list[Inequality]:
        monomial = self.field.context.term(exp_vec=exponents)
        involved = self.field.involved(monomial)
        rows = self._inequalities(monomial, self._term_signs(exponents, fmpq(1)))
        if all(g.kind == "wave" for g in involved):
            rows += [
                *self._inequalities(1 - monomial, ANY_SIGN - {-1}),
                *self._inequalities(1 + monomial, ANY_SIGN - {-1}),
            ]
        if all(g.is_constant for g in involved):
            with working_precision(64):
                ball = balls.Evaluator()(self.field.expression(monomial)).real
                for edge, side in ((ball.lower(), 1), (ball.upper(), -1)):
                    rows += self._inequalities((monomial - _exact(edge)) * side, ANY_SIGN - {-1})
        elif len(involved) == 1 and involved[0].kind == "exponential" and involved[0].argument is not None:
            exponent = involved[0].argument
            rows += self._inequalities(monomial - 1, self.signs(exponent.top * exponent.bottom))
        return rows

    def _on_a_line(self, poly: Mpoly, generator: Generator) -> Signs:
        """Exact for one variable, given the facts that mention no other."""
        limits = [(p, signs) for p, signs in self._constraints if self.field.involved(p) == [generator]]
        limits.append((generator.variable, self._found.get(str(generator.variable), ANY_SIGN)))
        patterns = sign_patterns(
            [self.field.univariate(p, generator) for p in (poly, *(p for p, _ in limits))]
        )
        if patterns is None:
            return ANY_SIGN
        return frozenset(
            sign for sign, *others in patterns if all(x in allowed for x, (_, allowed) in zip(others, limits))
        )


def _monomial(exponents: Sequence[int]) -> tuple[int, ...] | None:
    """As an unknown of an Inequality. FLINT's own integers are slow to hash."""
    return tuple(map(int, exponents)) if any(exponents) else None


def _exact(point: arb) -> fmpq:
    mantissa, exponent = point.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def allowed_signs(relation: sp.Rel) -> Signs:
    """The signs that a relation allows for lhs − rhs."""
    signs = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
    return frozenset(signs[relation.rel_op])
