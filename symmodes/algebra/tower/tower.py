"""The arithmetic of ℚ(g₁, g₂, …), where each generator is free or is algebraic over the earlier ones.

An element is a quotient of FLINT polynomials. Its numerator is reduced by the generators' monic
relations and its denominator holds only free generators, so equal elements look the same.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from math import prod
from typing import Literal, TypeAlias, cast

import sympy as sp
from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import current_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root, parameters_of, text_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Polynomial, Scalar, cofactor_and_norm, horner, power
from symmodes.algebra.tower.adjugates import checked_product, eliminated
from symmodes.algebra.tower.products import irreducible_parts, looks_negative, signed_product
from symmodes.errors import LimitError

Mpoly: TypeAlias = fmpq_mpoly
"""A polynomial in the generators."""

Kind = Literal["symbol", "exponential", "wave", "radical", "root", "opaque"]


class Restart(Exception):
    """The tower must be built again, with what this attempt has learnt."""


@dataclass(frozen=True)
class Generator:
    """`variable` stands for `meaning`. An algebraic one is a root of `relation`, of this `degree`.

    `square` is set for a square root. A `loose` relation is true but may not be irreducible.
    `argument` is the exponent of an exponential, or the factor that gives a radical its sign.
    """

    index: int
    variable: Mpoly
    meaning: sp.Expr
    kind: Kind
    relation: Mpoly = None
    degree: int = 0
    square: Mpoly = None
    loose: bool = False
    argument: Element | None = None

    @cached_property
    def _balls(self) -> dict[int, acb]:
        return {}

    def ball(self) -> acb:
        if current_precision() not in self._balls:
            self._balls[current_precision()] = balls.Evaluator()(self.meaning)
        return self._balls[current_precision()]

    @cached_property
    def is_constant(self) -> bool:
        return balls.is_constant(self.meaning)

    @cached_property
    def is_number(self) -> bool:
        """Whether it is a constant that is written with neither j nor a numbered root."""
        return self.is_constant and not self.meaning.has(sp.I, Root)


@cache
def _ring(variables: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("g", variables), "lex")


class Tower(Field):
    """ℚ with some generators adjoined, one after another.

    Each generator is a variable of one FLINT polynomial ring, with room for `capacity` of them. Variable 0
    is kept for polynomials over the field. The first generator is the last variable, so that later ones
    rank higher, and dividing by the relations in turn gives a normal form. `entry_field.field_of` builds
    the Tower of some expressions; by hand, ℚ(a)(√a) is:

    >>> field = Tower(capacity=2)
    >>> a = field.adjoin(sp.Symbol("a"), "symbol")
    >>> root = field.adjoin(sp.sqrt(sp.Symbol("a")), "radical", field.poly([-a, 0, 1]))
    >>> root * root == a, field.to_sympy(1 / (root + 1))
    (True, (sqrt(a) - 1)/(a - 1))
    """

    zero: Element
    one: Element

    def __init__(self, capacity: int) -> None:
        self.context = _ring(capacity + 1)
        self.capacity = capacity
        self.generators: list[Generator] = []
        self.algebraic: list[Generator] = []
        self.unit = self.context.constant(1)
        self._certified = self.unit
        self.powers: list[Mpoly] = []
        """What each variable is in truth, where some generators are powers of one exponential or rotation."""
        self.zero, self.one = self(0), self(1)

    def __call__(self, value: Scalar | int) -> Element:
        return value if isinstance(value, Element) else Element(self, self.context.constant(value), self.unit)

    def convert(self, expr: sp.Expr) -> Element:
        raise NotImplementedError

    def poly(self, coefficients: Iterable[Scalar | int]) -> Polynomial[Element]:
        return Polynomial(self, coefficients)

    def coefficients_of(self, poly: Poly) -> list[Element]:
        """Those of a polynomial over this field, constant first."""
        return list(map(self, poly.coeffs()))

    def adjoin(
        self,
        meaning: sp.Expr,
        kind: Kind,
        poly: Poly | None = None,
        loose: bool = False,
        argument: Element | None = None,
    ) -> Element:
        """A new element: free, or a root of the monic `poly`."""
        index = self.capacity - len(self.generators)
        if index == 0:
            raise Restart
        variable = self.context.gen(index)
        if poly is None:
            self.generators.append(Generator(index, variable, meaning, kind, argument=argument))
            return self.fraction(variable)
        # Scaling the root clears the relation's denominators and keeps it monic.
        scale, degree = (
            self.fraction(common_denominator(self.coefficients_of(poly), self.unit)),
            poly.degree(),
        )
        lower = [(scale ** (degree - i) * poly[i]).top for i in range(degree)]
        relation = horner([*lower, self.unit], variable)
        square = -lower[0] if degree == 2 and lower[1].is_zero() else None
        meaning *= self.to_sympy(scale)
        generator = Generator(index, variable, meaning, kind, relation, degree, square, loose, scale)
        self.generators.append(generator)
        self.algebraic.insert(0, generator)
        return self.fraction(variable) / scale

    def relate(self, images: list[tuple[Element, Element]]) -> None:
        """Declares generators to be these polynomials in a finer quantity. Tests of equality respect that."""
        self.powers = self.powers or list(self.context.gens())
        for element, image in images:
            self.powers[self.involved(element.top)[0].index] = image.top

    def refined(self, poly: Mpoly) -> Mpoly:
        if not self.powers:
            return poly
        poly = poly.compose(*self.powers)
        for generator in self.algebraic:
            if generator.kind == "wave":
                poly %= generator.relation
        return poly

    def resolved(self, value: Element) -> Element:
        """The same value, in a form whose numerator vanishes if it does."""
        return value

    def reduce(self, poly: Mpoly) -> Mpoly:
        degree = poly.total_degree() if self.algebraic else 0
        for generator in self.algebraic:
            if degree >= generator.degree:
                poly %= generator.relation
                degree = poly.total_degree()
        return poly

    def fraction(self, top: Mpoly, bottom: Mpoly = None) -> Element:
        """top/bottom, for a reduced numerator and a denominator in the free generators."""
        if self.powers and len(top) > 1 and self.refined(top).is_zero():
            return self.zero
        if bottom is None or bottom.is_one():
            return Element(self, top, self.unit)
        common, lead = top.gcd(bottom), bottom.leading_coefficient()
        if lead != 1:
            common *= lead
        if common.is_one():
            return Element(self, top, bottom)
        return Element(self, top / common, bottom / common)

    def imported(self, value: Element, convert: Callable[[sp.Expr], Element]) -> Element:
        """An element of another Tower, given a way to convert the meanings of its generators."""
        source = value.field
        images = {g.index: convert(g.meaning) for g in source.involved(value.top, value.bottom)}
        if all(image.bottom.is_one() for image in images.values()):
            tops = [images[i].top if i in images else self.zero.top for i in range(source.capacity + 1)]
            top, bottom = (
                self.fraction(self.reduce(p.compose(*tops, ctx=self.context)))
                for p in (value.top, value.bottom)
            )
        else:
            top, bottom = (
                sum((prod(x ** int(e[i]) for i, x in images.items()) * c for e, c in p.terms()), self.zero)
                for p in (value.top, value.bottom)
            )
        return top / bottom

    def involved(self, *polys: Mpoly) -> list[Generator]:
        """The generators that occur, earliest first."""
        degrees = [poly.degrees() for poly in polys if poly.total_degree() > 0]
        if not degrees:
            return []
        if len(degrees) == 1:
            return [g for g in self.generators if degrees[0][g.index]]
        return [g for g in self.generators if any(each[g.index] for each in degrees)]

    def total(self, terms: Iterable[Element]) -> Element:
        """The sum. Numerators over one denominator are added before anything is cancelled."""
        groups: list[list[Mpoly]] = []
        for term in terms:
            for group in groups:
                if group[1] is term.bottom or group[1] == term.bottom:
                    group[0] += term.top
                    break
            else:
                groups.append([term.top, term.bottom])
        if len(groups) == 1:
            return self.fraction(*groups[0])
        result = self.zero
        for top, bottom in groups:
            result += self.fraction(top, bottom)
        return result

    def determinant(self, matrix: Matrix) -> Element:
        if matrix.is_triangular():
            return prod(map(self, matrix.diagonal()), start=self.one)
        rows, scale = self._cleared(matrix)
        found = eliminated(rows)
        return self.zero if found is None else self.fraction(self.reduce(found[0]), scale)

    def adjugate(self, matrix: Matrix) -> tuple[Matrix, Element]:
        rows, scale = self._cleared(matrix.beside(self.identity(matrix.height)))
        if (found := eliminated(rows)) is None:
            raise ZeroDivisionError
        if not (determinant := self.fraction(self.reduce(found[0]), scale)):
            raise ZeroDivisionError
        return self.matrix(
            [[self.fraction(self.reduce(x), scale) for x in row] for row in found[1]]
        ), determinant

    def _cleared(self, matrix: Matrix) -> tuple[list[list[Mpoly]], Mpoly]:
        """Each row times its common denominator, and the product of those."""
        rows, scale = [], self.unit
        for row in ([self(entry) for entry in row] for row in matrix.rows):
            common = common_denominator(row, self.unit)
            rows.append([entry.top * (common / entry.bottom) for entry in row])
            scale *= common
        return rows, scale

    def coefficients(self, poly: Mpoly, index: int) -> list[Mpoly]:
        """The coefficients with respect to one variable, constant first."""
        variable, result = self.context.gen(index), []
        while not poly.is_zero():
            poly, constant = divmod(poly, variable)
            result.append(constant)
        return result

    def univariate(self, poly: Mpoly, generator: Generator) -> fmpq_poly:
        """A polynomial in one generator alone, as one over ℚ."""
        terms = {int(exponents[generator.index]): c for exponents, c in poly.terms()}
        return fmpq_poly([terms.get(i, 0) for i in range(max(terms, default=-1) + 1)])

    def invert(self, value: Element) -> Element:
        if not value:
            raise ZeroDivisionError
        if value.top.is_constant():
            return Element(self, value.bottom / value.top, self.unit)
        involved = self.involved(value.top)
        last = next((g for g in reversed(involved) if g.degree), None)
        if last is None:
            self._certify(value.top, involved)
            return self.fraction(value.bottom, value.top)
        if last.square is not None:
            conjugate = self.fraction(value.top - 2 * last.variable * value.top.derivative(last.index))
            if norm := value * conjugate:
                return conjugate / norm
        elif self.involved(value.top, last.relation) == [last]:  # over ℚ, where FLINT is far quicker
            common, inverse, _ = self.univariate(value.top, last).xgcd(self.univariate(last.relation, last))
            if common.degree() == 0:
                return self.fraction(horner(inverse.coeffs(), last.variable) * value.bottom)
        else:
            poly, relation = (
                self.poly(map(self.fraction, self.coefficients(p, last.index)))
                for p in (value.top, last.relation)
            )
            cofactor, resultant = cofactor_and_norm(poly, relation)
            if resultant:
                return cofactor(self.fraction(last.variable)) * self.fraction(value.bottom) / resultant
        raise LimitError(f"Cannot decide exactly whether {text_of(self.to_sympy(value))} is zero.")

    def _certify(self, poly: Mpoly, involved: list[Generator]) -> None:
        """Constants such as log 6 and atan 2 may have relations that we do not know of."""
        if poly == self._certified or not any(g.kind == "opaque" for g in involved):
            return
        if all(g.is_constant for g in involved):
            balls.nonzero(self.to_sympy(self.fraction(poly)))
            self._certified = poly

    def content(self, values: Iterable[Scalar]) -> Element:
        elements = [self(value) for value in values if value]
        bottom = common_denominator(elements, self.unit)
        tops = [value.top * (bottom / value.bottom) for value in elements]
        top = tops[0] * 0
        for other in tops:
            top = top.gcd(other)
        number = QQ.content(c for other in tops for c in (other / top).coeffs())
        return self.fraction(top * number, bottom)

    def size(self, value: Scalar) -> int:
        value = self(value)
        if value.is_rational:
            return QQ.size(value.top.leading_coefficient()) if value else 0
        return sum(40 * len(p) + 20 * int(p.total_degree()) for p in (value.top, value.bottom))

    def expression(self, poly: Mpoly) -> sp.Expr:
        """A polynomial in the generators, term by term."""
        involved = self.involved(poly)
        # Nothing combines among symbols, nor with one square root or j, which has no higher power here.
        roots = [g for g in involved if g.kind != "symbol"]
        plain = not roots or (len(roots) == 1 and _is_plain_square_root(roots[0]))
        terms = []
        for exponents, coefficient in poly.terms():
            factors = [QQ.to_sympy(coefficient)]
            factors += [
                build.power(g.meaning, int(exponents[g.index])) for g in involved if exponents[g.index]
            ]
            terms.append(build.product(factors) if plain else sp.Mul(*factors))
        return build.total(terms) if plain else sp.Add(*terms)

    def to_sympy(self, value: Scalar) -> sp.Expr:
        """Factored, where it has parameters or a denominator."""
        value = self(value)
        involved = self.involved(value.top, value.bottom)
        if value.bottom.is_one() and not any(parameters_of([g.meaning]) for g in involved):
            return self.expression(value.top)
        number, factors = fmpq(1), []
        top, bottom = value.top, value.bottom
        for root in (g for g in involved if g.kind == "radical" and g.square is not None):
            # 1/√(1 − ζ²), not √(1 − ζ²)/(1 − ζ²)
            if root.square.total_degree() > 0 and not (top % root.variable or bottom % root.square):
                top, bottom = top / root.variable, bottom / root.square
                factors.append(1 / root.meaning)
        for poly, side in ((top, 1), (bottom, -1)):
            for sine in (g for g in self.algebraic if g.kind == "wave"):
                while (poly % sine.square).is_zero():
                    poly /= sine.square
                    factors.append(sine.meaning ** (2 * side))
            constant, parts = irreducible_parts(poly)
            number *= constant**side
            for part, exponent in parts:
                factor = self.expression(part)
                if factor.is_Add and looks_negative(factor):
                    factor, number = -factor, number * (-1) ** exponent
                factors.append(factor ** (exponent * side))
        return signed_product(QQ.to_sympy(number), sp.Mul(*factors))


def _is_plain_square_root(generator: Generator) -> bool:
    meaning = generator.meaning
    is_surd = meaning.is_Pow and meaning.base.is_Integer and meaning.exp is sp.S.Half
    return generator.degree == 2 and (is_surd or meaning is sp.I)


def common_denominator(values: Iterable[Element], unit: Mpoly) -> Mpoly:
    result = unit
    for value in values:
        if not value.bottom.is_one():
            result *= value.bottom / value.bottom.gcd(result)
    return result


class Element:
    """An element of a Tower. `bottom` is monic and shares no factor with `top`."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Tower, top: Mpoly, bottom: Mpoly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    @property
    def is_rational(self) -> bool:
        return bool(self.bottom.is_one() and self.top.total_degree() <= 0)  # quicker than is_constant

    def __eq__(self, other: object) -> bool:
        element = self.field(cast(Scalar, other))
        if self.field.powers:
            return not self - element
        return bool(self.top == element.top and self.bottom == element.bottom)

    @property
    def key(self) -> tuple[str, str]:
        """Equal exactly for equal elements. FLINT's polynomials have no hash."""
        if not self.field.powers:
            return self.spelling
        top, bottom = map(self.field.refined, (self.top, self.bottom))
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return str(top / common), str(bottom / common)

    @property
    def spelling(self) -> tuple[str, str]:
        """Equal only for equal elements, and cheap."""
        return str(self.top), "1" if self.bottom.is_one() else str(self.bottom)

    def __add__(self, other: Scalar | int) -> Element:
        field = self.field
        if not isinstance(other, Element):
            other = field(other)
        if self.top.is_zero():
            return other
        if other.top.is_zero():
            return self
        if self.bottom is other.bottom or self.bottom == other.bottom:
            return field.fraction(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        left, right = other.bottom / common, self.bottom / common
        return field.fraction(self.top * left + other.top * right, self.bottom * left)

    __radd__ = __add__

    def __neg__(self) -> Element:
        return Element(self.field, -self.top, self.bottom)

    def __sub__(self, other: Scalar | int) -> Element:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Element:
        return -self + other

    def __mul__(self, other: Scalar | int) -> Element:
        field = self.field
        if not isinstance(other, Element):
            return Element(field, self.top * other, self.bottom) if other else field.zero
        terms, other_terms = len(self.top), len(other.top)
        if not (terms and other_terms):
            return field.zero
        if terms == 1 and self.is_rational:
            return Element(field, self.top * other.top, other.bottom)
        if other_terms == 1 and other.is_rational:
            return Element(field, self.top * other.top, self.bottom)
        if self.bottom.is_one() and other.bottom.is_one():
            return field.fraction(field.reduce(checked_product(self.top, other.top)))
        if field.algebraic:
            top = field.reduce(checked_product(self.top, other.top))
            return field.fraction(top, self.bottom * other.bottom)
        left, right = field.fraction(self.top, other.bottom), field.fraction(other.top, self.bottom)
        return Element(field, checked_product(left.top, right.top), left.bottom * right.bottom)

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar | int) -> Element:
        return self * self.field.invert(self.field(other))

    def __rtruediv__(self, other: Scalar | int) -> Element:
        return self.field.invert(self) * other

    def __pow__(self, exponent: int) -> Element:
        if exponent > 0 and not self.field.algebraic and len(self.top) == len(self.bottom) == 1:
            return Element(self.field, self.top**exponent, self.bottom**exponent)
        return power(self if exponent >= 0 else self.field.invert(self), abs(exponent), self.field.one)
