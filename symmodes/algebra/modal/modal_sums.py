"""The closed form: a matrix of sums of modes, in continuous or in discrete time.

    f(t) = Σ_p Σ_{p(λ)=0} Σⱼ Mⱼ(λ)·tʲ/j!·e^{λt}        f[k] = Σ_p Σ_{p(λ)=0} Σⱼ Mⱼ(λ)·C(k, j)·λ^{k−j}

Each Mⱼ is a polynomial in λ modulo the irreducible p, so no root is ever solved for. Both sums are
the residues of F(s) = Σ Mⱼ/(s − λ)ʲ⁺¹: F is the Laplace transform, and zF(z) the z transform.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from math import comb

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, is_discrete
from symmodes.algebra.linear.fields import Extension, Field, Residue
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Poly, Scalar, expanded, merged


@dataclass(frozen=True, eq=False)
class Part:
    """The modes of the roots of one factor, in the time since `origin`. If `gated`, zero before it.

    `terms[j]` lists the coordinates of the entries of divisor·Mⱼ, one entry to a row. The divisor is
    kept apart because multiplying its inverse in would make every entry many times longer.
    """

    extension: Extension
    terms: tuple[Matrix, ...]
    divisor: Residue
    origin: sp.Expr = sp.S.Zero
    gated: bool = False

    @property
    def factor(self) -> Poly:
        return self.extension.modulus

    def times(self, value: Residue) -> tuple[Matrix, ...]:
        multiplier = self.extension.multiplier(value)
        return tuple(term @ multiplier for term in self.terms)

    def divided(self) -> tuple[Matrix, ...]:
        """The coordinates of each Mⱼ itself."""
        return self.terms if self.divisor == 1 else self.times(self.divisor.inverse())

    @cached_property
    def beside_slope(self) -> Residue | None:
        """The divisor over p′(λ), where there are parameters and that is short. p′(λ) is long to invert."""
        field = self.extension
        return (
            field.short_quotient(self.divisor, field.slope)
            if field.degree > 2 and field.base.parameters
            else None
        )

    @cached_property
    def _slope_over_divisor(self) -> Residue:
        if self.beside_slope is None:
            return self.extension.slope / self.divisor
        return self.beside_slope.inverse()

    def summed(self, weights: Sequence[Residue]) -> Matrix:
        """The column of Σ_λ Σⱼ weights[j]·Mⱼ."""
        field = self.extension
        total = field.base.zeros(self.terms[0].height, 1)
        for term, weight in zip(self.terms, weights):
            # The trace of x is the top coordinate of x·p′(λ).
            traces = field.multiplier(weight * self._slope_over_divisor).take_columns([field.degree - 1])
            total += term @ traces
        return total


@dataclass(frozen=True, eq=False)
class ModalSum:
    """A matrix of functions of time, held as matrices over the field of the problem.

    There is one Part for each irreducible factor p and each time at which its modes start. Its `terms[j]`
    has a row for each entry of the matrix, row by row, and a column for each of 1, λ, λ², … below the
    degree of p. So sums, products with constant matrices, derivatives and tests for zero are all linear
    algebra. `impulses` are Dirac deltas, by time. `remainder` is what we could only leave unevaluated.

    The transform 1/(s² + 1) has the residue −λ/2 at either root λ of s² + 1, and the function is sin t:

    >>> from symmodes.algebra.expr.symbols import t
    >>> from symmodes.algebra.linear.fields import QQ
    >>> sine = Ratio((QQ.identity(1),), [(QQ.poly([1, 0, 1]), 1)]).modes(t)
    >>> (part,) = sine.parts
    >>> part.terms[0].to_rows()
    ((0, -1/2),)
    >>> bool(sine.advanced().advanced() + sine)
    False
    """

    field: Field
    variable: sp.Symbol
    height: int
    width: int
    parts: tuple[Part, ...] = ()
    impulses: tuple[tuple[sp.Expr, Matrix], ...] = ()
    remainder: Rows | None = None
    first_values: tuple[tuple[int, Rows], ...] = ()
    """What the parts of some origins add up to there, where that is known and would be dear to work out."""

    @property
    def discrete(self) -> bool:
        return is_discrete(self.variable)

    def __bool__(self) -> bool:
        return bool(self.parts or self.impulses or (self.remainder and any(map(any, self.remainder))))

    def with_parts(self, parts: Iterable[Part]) -> ModalSum:
        """The sum of these parts alone: like ones are added, and zero terms dropped."""
        result: list[Part] = []
        for part in parts:
            for i, other in enumerate(result):
                if (part.origin, part.gated) == (other.origin, other.gated) and part.factor == other.factor:
                    result[i] = _added(other, part)
                    break
            else:
                result.append(part)
        trimmed = (x if x.terms and x.terms[-1] else replace(x, terms=_trimmed(x.terms)) for x in result)
        return ModalSum(
            self.field, self.variable, self.height, self.width, tuple(p for p in trimmed if p.terms)
        )

    def __add__(self, other: ModalSum) -> ModalSum:
        impulses = dict(self.impulses)
        for time, weight in other.impulses:
            impulses[time] = impulses[time] + weight if time in impulses else weight
        remainder = self.remainder or other.remainder
        if self.remainder and other.remainder:
            remainder = tuple(
                tuple(a + b for a, b in zip(*rows)) for rows in zip(self.remainder, other.remainder)
            )
        total = self.with_parts((*self.parts, *other.parts))
        return replace(
            total, impulses=tuple((time, w) for time, w in impulses.items() if w), remainder=remainder
        )

    def __neg__(self) -> ModalSum:
        return self.after(-self.field.identity(self.height))

    def __sub__(self, other: ModalSum) -> ModalSum:
        return self + -other

    def after(self, matrix: Matrix) -> ModalSum:
        """matrix · f."""

        def change(term: Matrix) -> Matrix:
            wide = term.reshaped(self.height, self.width * term.width)
            return (matrix @ wide).reshaped(matrix.height * self.width, term.width)

        remainder = self.remainder and _product(matrix.to_rows(), self.remainder)
        return self._mapped(matrix.height, self.width, change, lambda weight: matrix @ weight, remainder)

    def before(self, matrix: Matrix) -> ModalSum:
        """f · matrix."""

        def change(term: Matrix) -> Matrix:
            tall = term.transposed().reshaped(term.width * self.height, self.width)
            return (tall @ matrix).reshaped(term.width, self.height * matrix.width).transposed()

        remainder = self.remainder and _product(self.remainder, matrix.to_rows())
        return self._mapped(self.height, matrix.width, change, lambda weight: weight @ matrix, remainder)

    def _mapped(
        self, height: int, width: int, change: Callable[[Matrix], Matrix], weigh: Callable[[Matrix], Matrix],
        remainder: Rows | None,
    ) -> ModalSum:  # fmt: skip
        parts = (replace(part, terms=tuple(map(change, part.terms))) for part in self.parts)
        impulses = tuple((time, new) for time, weight in self.impulses if (new := weigh(weight)))
        result = ModalSum(self.field, self.variable, height, width).with_parts(parts)
        return replace(result, impulses=impulses, remainder=remainder)

    def advanced(self) -> ModalSum:
        """The derivative of the modes between their switching times, or their value one step later."""
        parts = []
        for part in self.parts:
            *lower, top = part.times(part.extension.root)
            parts.append(replace(part, terms=(*(a + b for a, b in zip(lower, part.terms[1:])), top)))
        return self.with_parts(parts)

    def entry(self, index: int) -> ModalSum:
        """One entry, counted row by row, of the modes alone."""
        parts = (
            replace(part, terms=tuple(term.take_rows([index]) for term in part.terms)) for part in self.parts
        )
        return ModalSum(self.field, self.variable, 1, 1).with_parts(parts)

    def exact_after(self, steps: int) -> Matrix:
        """The value, over K, this many steps after each part's origin. In continuous time, only for 0."""
        total = self.field.zeros(self.height * self.width, 1)
        for part in self.parts:
            root = part.extension.root
            total += part.summed(
                [root ** (steps - j) * comb(steps, j) for j in range(min(len(part.terms), steps + 1))]
            )
        return total.reshaped(self.height, self.width)

    def transform(self) -> Ratio:
        """The inverse of `Ratio.modes`, for a form that has modes, all from one origin."""
        factors = [(part.factor, len(part.terms)) for part in self.parts]
        bottom = expanded(self.field, factors).coeffs()
        # Its values at the first steps, or its derivatives at 0, are its coefficients in powers of 1/s.
        series = [self.exact_after(i) for i in range(len(bottom) - 1)]
        products = ((e - i - 1, x * c) for e, c in enumerate(bottom) for i, x in enumerate(series[:e]))
        return Ratio(_by_power(products), factors)


def _product(left: Rows, right: Rows) -> Rows:
    return tuple(
        tuple(sp.Add(*(a * b for a, b in zip(row, column))) for column in zip(*right)) for row in left
    )


def _trimmed(terms: tuple[Matrix, ...]) -> tuple[Matrix, ...]:
    while terms and not terms[-1]:
        terms = terms[:-1]
    return terms


def _added(a: Part, b: Part) -> Part:
    divisor = a.extension.element(b.divisor.poly)
    if a.divisor == divisor:
        left, right, divisor = a.terms, b.terms, a.divisor
    elif (extra := a.extension.short_quotient(divisor, a.divisor)) is not None:
        left, right = a.times(extra), b.terms
    elif (extra := a.extension.short_quotient(a.divisor, divisor)) is not None:
        left, right, divisor = a.terms, replace(b, extension=a.extension).times(extra), a.divisor
    else:
        left, right = a.times(divisor), replace(b, extension=a.extension).times(a.divisor)
        divisor = divisor * a.divisor
    terms = tuple(y if x is None else x if y is None else x + y for x, y in zip_longest(left, right))
    return replace(a, terms=terms, divisor=divisor)


@dataclass(frozen=True, eq=False)
class Ratio:
    """A matrix of rational functions: Σ numerator[e]·sᵉ over one factored denominator."""

    numerator: tuple[Matrix, ...]
    factors: Factored = ()

    @property
    def field(self) -> Field:
        return self.numerator[0].field

    @property
    def denominator(self) -> Poly:
        return expanded(self.field, self.factors)

    def entry(self, row: int, column: int) -> Poly:
        """The numerator of one entry."""
        return self.field.poly(matrix.rows[row][column] for matrix in self.numerator)

    def map(self, change: Callable[[Matrix], Matrix]) -> Ratio:
        return Ratio(tuple(map(change, self.numerator)), self.factors)

    def __matmul__(self, other: Ratio) -> Ratio:
        products = [
            (i + j, a @ b) for i, a in enumerate(self.numerator) for j, b in enumerate(other.numerator)
        ]
        return Ratio(_by_power(products), merged([*self.factors, *other.factors]))

    def __add__(self, other: Ratio) -> Ratio:
        factors = [
            (factor, max(exponent_in(self.factors, factor), exponent_in(other.factors, factor)))
            for factor, _ in merged([*self.factors, *other.factors])
        ]
        common = expanded(self.field, factors)
        terms = [
            (i + j, matrix * c)
            for ratio in (self, other)
            for j, c in enumerate((common // ratio.denominator).coeffs())
            for i, matrix in enumerate(ratio.numerator)
        ]
        return Ratio(_by_power(terms), factors)

    def modes(self, variable: sp.Symbol, origin: sp.Expr = sp.S.Zero, gated: bool = False) -> ModalSum:
        """The function of time whose transform this is. A polynomial part has no residues, and is lost."""
        height, width = self.numerator[0].height, self.numerator[0].width
        first, *rest = (matrix.reshaped(1, height * width) for matrix in self.numerator)
        stack, denominator, parts = first.above(*rest).transposed(), self.denominator, []
        for factor, exponent in self.factors:
            extension = Extension(self.field, factor)
            weights, divisor = _laurent_weights(extension, denominator, exponent, len(self.numerator))
            terms = tuple(stack @ weight for weight in weights)
            parts.append(Part(extension, terms, divisor, origin, gated))
        return ModalSum(self.field, variable, height, width).with_parts(parts)


def exponent_in(factors: Factored, factor: Poly) -> int:
    return next((exponent for other, exponent in factors if other == factor), 0)


def _by_power(terms: Iterable[tuple[int, Matrix]]) -> tuple[Matrix, ...]:
    sums: dict[int, Matrix] = {}
    for power, matrix in terms:
        sums[power] = sums[power] + matrix if power in sums else matrix
    return tuple(sums[power] for power in range(len(sums)))


def taylor(value_of: Callable[[Poly], Scalar], poly: Poly, count: int) -> list[Scalar]:
    """The first coefficients of a polynomial in powers of s − λ, given how to evaluate one at λ."""
    result = []
    for i in range(count):
        result.append(value_of(poly))
        poly = poly.derivative() / (i + 1)
    return result


def _laurent_weights(
    extension: Extension, denominator: Poly, exponent: int, count: int
) -> tuple[list[Matrix], Residue]:
    """Row e of weights[j], over the divisor, is the coefficient of 1/(s − λ)ʲ⁺¹ in sᵉ/denominator."""
    is_linear, factor = extension.degree == 1, extension.modulus
    # A root that lies in K is worked with there, which is several times quicker.
    field, root = (extension.base, -factor[0]) if is_linear else (extension, extension.root)
    value_of = (lambda poly: (poly % factor)[0]) if is_linear else extension.element
    rest = taylor(value_of, denominator, 2 * exponent)[exponent:]
    if exponent == 1 and extension.degree > 2:
        series, divisor = [field.one], rest[0]
    else:
        series, divisor = [field.one / rest[0]], extension.one
        for i in range(1, exponent):
            series.append(-series[0] * sum(rest[j] * series[i - j] for j in range(1, i + 1)))
    columns = [series[::-1]]
    while len(columns) < count:
        last = columns[-1]
        columns.append([root * c + higher for c, higher in zip(last, [*last[1:], field.zero])])
    rows = zip(*columns)
    weights = [field.matrix([[c] for c in row]) if is_linear else extension.coordinates(row) for row in rows]
    return weights, extension(divisor)
