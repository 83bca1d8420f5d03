"""The roots of irreducible polynomials, written out. This is the last step, and only for display.

A Pole is one real root or one conjugate pair; in a complex problem, any one root. It turns a
polynomial in λ into SymPy expressions for its real and imaginary parts there.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import prod

import sympy as sp
from flint import fmpq

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, Root, unaliased
from symmodes.algebra.linear.fields import QQ, Extension, Field
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.modal.numbers import NumberField
from symmodes.algebra.modal.radicals import Radical, has_long_surd
from symmodes.algebra.tower import factoring
from symmodes.algebra.tower.entry_field import EntryField
from symmodes.algebra.tower.tower import Element, Tower, irreducible_parts

_ZERO = sp.S.Zero
_MAX_TURN_ORDER = 60
_EASILY_FACTORED = 2**30
_MAX_RADICAND_BITS = 4000
_MAX_SEARCHED_DEGREE = 24
_TANGENT_SQUARES = (1, 3, sp.Rational(1, 3))
"""The only rational squares of the tangent of a rational multiple of π, but for 0 (Niven)."""
_PARTS = ("alpha", "omega")
MAX_UNNAMED_OPS = 3
"""Expressions with more operations than this get a name in a derivation."""

Abbreviate = Callable[[str, sp.Expr], sp.Expr]


class Pole:
    """`real` is the root itself unless this is a `pair`, whose roots are real ± j·imag."""

    is_named = False
    number = 0
    """Its place, from 1, among the poles of its problem."""

    def __init__(self, extension: Extension, real: sp.Expr, imag: sp.Expr, abbreviate: Abbreviate) -> None:
        self.extension, self.real, self.imag, self._abbreviate = extension, real, imag, abbreviate
        self.pair = imag is not _ZERO

    @property
    def members(self) -> int:
        """How many roots it stands for."""
        return 2 if self.pair else 1

    @property
    def sides(self) -> tuple[bool, ...]:
        """`lower`, for each of those roots."""
        return (False, True) if self.pair else (False,)

    @property
    def value(self) -> sp.Expr:
        return self._complex(self.real, self.imag) if self.pair else self.real

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        """scale·Σ cᵢλⁱ, as its real and imaginary parts for a pair, and otherwise as itself and 0."""
        return self.extension.base.to_sympy(coordinates[0] * scale), _ZERO

    def at(self, coordinates: Sequence[Scalar], lower: bool = False) -> sp.Expr:
        """Σ cᵢλⁱ. With `lower`, at the other root of a pair."""
        real, imag = self.parts(coordinates)
        return real if imag is _ZERO else self._complex(real, build.negated(imag) if lower else imag)

    def _complex(self, real: sp.Expr, imag: sp.Expr) -> sp.Expr:
        if self.extension.base is QQ and self.extension.degree == 2:
            return build.total([real, build.product([imag, sp.I])])
        return real + sp.I * imag

    @cached_property
    def polar(self) -> tuple[sp.Expr, sp.Expr]:
        """(ρ, θ) with value = ρ·e^{jθ}, for a pair."""
        modulus, angle = self._polar()
        is_short = sp.count_ops(modulus) <= MAX_UNNAMED_OPS and not (self.is_named or has_long_surd(modulus))
        is_plain = not angle.has(sp.atan, sp.atan2, sp.arg)
        size = modulus if is_short else self._abbreviate("rho", modulus)
        return size, angle if is_plain else self._abbreviate("theta", angle)

    def _polar(self) -> tuple[sp.Expr, sp.Expr]:
        real, imag = unaliased(self.real), unaliased(self.imag)
        return sp.sqrt(sp.expand(real**2 + imag**2)), _angle(real, imag)


def _angle(x: sp.Expr, y: sp.Expr) -> sp.Expr:
    if not balls.is_constant(x + y):
        return sp.atan2(y, x)
    if x is _ZERO:
        return sp.pi / 2
    if x.is_Rational and (square := y**2 / x**2).is_Rational and square not in _TANGENT_SQUARES:
        turned = build.applied(sp.atan, y / abs(x))
        return turned if x.p > 0 else sp.pi - turned
    return sp.atan(y / x) if balls.sign(x) > 0 else sp.pi - sp.atan(-y / x)


class QuadraticPole(Pole):
    """centre + scale·radical, or centre ± j·scale·radical, where radical² = square."""

    def __init__(
        self,
        extension: Extension,
        scale: Scalar,
        radical: sp.Expr,
        square: Scalar,
        pair: bool,
        abbreviate: Abbreviate,
    ) -> None:
        field = extension.base
        self.centre, self.scale, self.radical, self.square = -extension.modulus[1] / 2, scale, radical, square
        self.middle, size = field.to_sympy(self.centre), field.to_sympy(scale)
        self.offset = build.term(size, radical) if field is QQ else size * radical
        if pair and isinstance(radical, Alias) and self.middle.has(sp.Add) and self.middle.free_symbols:
            self.middle = abbreviate("alpha", self.middle)
        parts = (self.middle, self.offset) if pair else (self.middle + self.offset, _ZERO)
        super().__init__(extension, *parts, abbreviate)

    def halves(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        """The parts of c₀ + c₁λ that keep and that change their sign at the other root."""
        field, (constant, slope) = self.extension.base, coordinates
        even, odd = field.to_sympy((constant + slope * self.centre) * scale), slope * self.scale * scale
        if not odd:
            return even, _ZERO
        if field is QQ:
            return even, build.term(field.to_sympy(odd), self.radical)
        if field.parameters and field.size(odd * self.square) < field.size(odd):
            return even, _scaled(field.to_sympy(odd * self.square), 1 / self.radical)
        return even, _scaled(field.to_sympy(odd), self.radical)

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        even, odd = self.halves(coordinates, scale)
        if self.pair:
            return even, odd
        return (build.total([even, odd]) if self.extension.base is QQ and even and odd else even + odd), _ZERO

    def _polar(self) -> tuple[sp.Expr, sp.Expr]:
        field = self.extension.base
        if isinstance(field, NumberField):
            return next(polar for factor, polar in field.polar_forms if factor == self.extension.modulus)
        if isinstance(field, EntryField) and self.radical == 1:
            for angle in field.angles:
                cosine, sine = field.convert(sp.cos(angle)), field.convert(sp.sin(angle))
                for side in (1, -1):
                    if sine and self.centre * sine * side == self.scale * cosine:
                        return field.to_sympy(self.scale / sine * side), angle * side
        scale, radical, _ = split_square_root(field, self.extension.modulus[0])
        if field.signs(scale) >= {-1, 1}:
            return sp.sqrt(field.to_sympy(self.extension.modulus[0])), _angle(self.real, self.imag)
        return field.to_sympy(scale) * radical, self._whole_turn() or _angle(self.real, self.imag)

    def _whole_turn(self) -> sp.Expr | None:
        """The angle, where it is a rational multiple of π: guessed from decimals, then proved."""
        if not balls.is_constant(self.value):
            return None
        with working_precision(64):
            guess = sp.Rational(float(balls.Evaluator()(self.value).arg()) / float(sp.pi))
        turn = guess.limit_denominator(_MAX_TURN_ORDER)
        is_near = abs(turn - guess) < sp.Rational(1, 10**9)
        return turn * sp.pi if is_near and (self.extension.root**turn.q).poly.degree() == 0 else None


def _scaled(expr: sp.Expr, factor: sp.Expr) -> sp.Expr:
    """(a + b)/(2ω), not (a/2 + b/2)/ω."""
    return sp.Mul(*expr.primitive(), factor) if expr.is_Add and expr.free_symbols else expr * factor


def _split_rational_root(value: fmpq) -> tuple[fmpq, sp.Expr, fmpq]:
    if 0 < (whole := value.p * value.q) < _EASILY_FACTORED:
        square = prod(int(p) for p, count in whole.factor() if count % 2)
        return fmpq((whole // square).isqrt(), value.q), build.squarefree_root(square), fmpq(square)
    number, radical = sp.sqrt(QQ.to_sympy(value)).as_coeff_Mul()
    return QQ.convert(number), radical, value / QQ.convert(number) ** 2


def rational_offset(factor: Poly) -> tuple[fmpq, sp.Expr]:
    """How far the roots of a rational quadratic lie from their centre, as a number and a square root."""
    scale, radical, _ = _split_rational_root(abs(QQ(factor[1] ** 2 / 4 - factor[0])))
    return scale, radical


def split_square_root(field: Field, value: Scalar) -> tuple[Scalar, sp.Expr, Scalar]:
    """(scale, radical, square): value = scale²·square and radical = √square, with scale > 0 if it can be."""
    if not isinstance(field, Tower):
        return _split_rational_root(QQ(value))
    value = field(value)
    if _is_small_surd(field, value) and (root := factoring.root_in_field(field, value)):
        return root if 1 in field.signs(root) else -root, sp.S.One, field.one
    scale, number = field.one, QQ.one
    for poly, side in ((value.top, 1), (value.bottom, -1)):
        for sine in (g for g in field.algebraic if g.kind == "wave"):
            while (poly % sine.square).is_zero():
                poly, scale = poly / sine.square, scale * field.fraction(sine.variable) ** side
        constant, parts = irreducible_parts(poly)
        number *= constant**side
        for part, exponent in parts:
            scale *= field.fraction(part) ** (side * (exponent // 2))
    scale *= _split_rational_root(abs(number))[0]
    scale = scale if 1 in field.signs(scale) else -scale
    square = value / scale**2
    return scale, build.square_root(field.to_sympy(square)), square


def _is_small_surd(field: Tower, value: Element) -> bool:
    """Whether it is quick to seek a square root in the field, as sin(2π/7) is that of 1 − cos²(2π/7)."""
    involved = field.involved(value.top, value.bottom)
    is_surd = field.is_real and involved and all(g.is_number and g.degree for g in involved)
    return bool(is_surd) and prod(g.degree for g in field.algebraic) <= _MAX_SEARCHED_DEGREE


def has_long_roots(field: Field, factor: Poly) -> bool:
    """Whether this is a rational quadratic with a long surd in its roots."""
    is_quadratic = field is QQ and factor.degree() == 2
    return is_quadratic and (has_huge_roots(field, factor) or has_long_surd(rational_offset(factor)[1]))


def has_huge_roots(field: Field, factor: Poly) -> bool:
    """Whether that surd has so many digits that SymPy would spend minutes in search of its factors."""
    if field is not QQ or factor.degree() != 2:
        return False
    spread = QQ(factor[1] ** 2 / 4 - factor[0])
    return bool(spread.p.bit_length() + spread.q.bit_length() > _MAX_RADICAND_BITS)


class LongRealPole(QuadraticPole):
    """A real root of a quadratic whose surd is too long to repeat, so that it goes by its name."""

    def __init__(
        self, extension: Extension, scale: Scalar, radical: sp.Expr, square: Scalar, abbreviate: Abbreviate
    ) -> None:
        super().__init__(extension, scale, radical, square, False, abbreviate)
        self.real = self._abbreviate("lambda", self.real)

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        return QQ.poly_to_sympy(QQ.poly(coordinates) * scale, self.real), _ZERO


class RadicalPole(Pole):
    def __init__(self, extension: Extension, radical: Radical, abbreviate: Abbreviate) -> None:
        real, imag = radical.powers[1]
        if imag is not _ZERO:
            real, imag = (
                abbreviate(name, x) if min(sp.count_ops(x), sp.count_ops(-x)) > MAX_UNNAMED_OPS else x
                for name, x in zip(_PARTS, (real, imag))
            )
        super().__init__(extension, real, imag, abbreviate)
        self._radical = radical

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        numbers = [self.extension.base.to_sympy(c * scale) for c in coordinates]
        real, imag = (
            sp.Add(*(c * power[i] for c, power in zip(numbers, self._radical.powers))) for i in (0, 1)
        )
        return real, imag

    def _polar(self) -> tuple[sp.Expr, sp.Expr]:
        return self._radical.polar or super()._polar()


class NamedPole(Pole):
    """A root that is known only by its polynomial and its number."""

    is_named = True

    def __init__(self, extension: Extension, root: Root, pair: bool, abbreviate: Abbreviate) -> None:
        self.root = root
        if pair:
            parts = (
                abbreviate("alpha", build.applied(sp.re, root)),
                abbreviate("omega", build.applied(sp.im, root)),
            )
        else:
            parts = abbreviate("lambda", root), _ZERO
        super().__init__(extension, *parts, abbreviate)

    @cached_property
    def value(self) -> sp.Expr:  # type: ignore[override]
        return self._abbreviate("lambda", self.root) if self.pair else self.real

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        field = self.extension.base
        poly = field.poly(coordinates) * scale
        value = field.poly_to_sympy(poly, self.value)
        if not self.pair or poly.degree() < 1:
            return value, _ZERO
        return build.applied(sp.re, value), build.applied(sp.im, value)

    def at(self, coordinates: Sequence[Scalar], lower: bool = False) -> sp.Expr:
        field, (index, *coefficients) = self.extension.base, self.root.args
        root = self._abbreviate("lambdabar", Root(index - 1, *coefficients)) if lower else self.value
        return field.poly_to_sympy(field.poly(coordinates), root)

    def _polar(self) -> tuple[sp.Expr, sp.Expr]:
        return sp.Abs(self.root, evaluate=False), sp.arg(self.root, evaluate=False)
