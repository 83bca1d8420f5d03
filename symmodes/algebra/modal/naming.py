"""Chooses the form and the names of the roots of each factor in one problem."""

from __future__ import annotations

from functools import cmp_to_key

import sympy as sp
from flint import acb

from symmodes.algebra.cases.conditions import with_square
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, parameters_of, unaliased
from symmodes.algebra.linear.fields import QQ, Extension, Field, Undecided
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.modal.lengths import length_of
from symmodes.algebra.modal.numbers import NumberField
from symmodes.algebra.modal.parametric_poles import (
    GAP,
    Biquadratic,
    RemainingPair,
    as_biquadratic,
    axis_poles,
)
from symmodes.algebra.modal.poles import (
    MAX_UNNAMED_OPS,
    Abbreviate,
    LongRealPole,
    NamedPole,
    Pole,
    QuadraticPole,
    RadicalPole,
    has_huge_roots,
    has_long_roots,
    split_square_root,
)
from symmodes.algebra.modal.radicals import Radical, short_radicals
from symmodes.algebra.tower.tower import Element

_MOST_EXPONENTIALS = 16
_MAX_RESPELT_LENGTH = 150
_OPERATIONS_OF_A_ROOT = 2  # SymPy counts the power, and the division in its exponent


def _from_the_right(a: acb, b: acb) -> int:
    """Roots whose real parts cannot be told apart keep their order."""
    if a.real.overlaps(b.real):
        return 0
    return -1 if a.real > b.real else 1


def _is_fraction(value: Scalar) -> bool:
    return isinstance(value, Element) and not value.bottom.is_one()


def _in_its_names(field: NumberField, pole: Pole) -> Pole:
    if pole.pair:
        modulus, angle = pole.polar
        pole.polar = field.names.get(modulus, modulus), field.names.get(angle, angle)
    else:
        pole.real = field.names.get(pole.real, pole.real)
    return pole


class Naming:
    """The poles of each factor met in one problem, numbered in the order in which they are asked for.

    With `abbreviated`, as in a derivation, roots and long subexpressions get Aliases, and a quadratic
    whose roots may or may not be real gets the formula that holds either way.
    Without `with_formulas`, the roots of a biquadratic in parameters are named, not written out.
    """

    def __init__(self, field: Field, abbreviated: bool = False, with_formulas: bool = True) -> None:
        self.field, self.abbreviated, self._with_formulas = field, abbreviated, with_formulas
        self._poles: list[tuple[Poly, list[Pole]]] = []
        self._lower: list[tuple[Poly, list[sp.Expr]]] = []
        self._families: list[Poly] = []
        self._count = 0
        self._has_rounded = False
        self.lone_real_roots: set[sp.Expr] = set()
        """The roots in parameters that are known to be the only real ones of their cubics."""
        self._labels: set[str] = set()

    def poles(self, factor: Poly) -> list[Pole]:
        """Raises Undecided where it depends on the parameters whether the roots are real."""
        known = next((poles for other, poles in self._poles if other == factor), None)
        if known is None:
            known = self._name(Extension(self.field, factor))
            for pole in known:
                pole.number = self._count = self._count + 1
            self._poles.append((factor, known))
            self._has_rounded = self._has_rounded or self.is_rounded(factor)
        return known

    def known(self) -> list[Pole]:
        """Every pole that has been asked for."""
        return [pole for _, poles in self._poles for pole in poles]

    def is_named(self, factor: Poly) -> bool:
        """Whether the roots have no short form."""
        if has_huge_roots(self.field, factor):
            return True
        return factor.degree() > 2 and self._radicals(factor) is None and self._biquadratic(factor) is None

    def has_formula(self, factor: Poly) -> bool:
        """Whether the roots are nested square roots in the parameters."""
        return self._biquadratic(factor) is not None

    def _biquadratic(self, factor: Poly) -> Biquadratic | None:
        if not self._with_formulas or factor.degree() != 4 or not parameters_of(self.lower(factor)):
            return None
        return as_biquadratic(self.field, factor)

    def with_pair(self, factor: Poly) -> list[Pole]:
        """The poles of a cubic in parameters that is known to have one real root, which is its first."""
        real, second, _ = self.poles(factor)
        self.lone_real_roots.add(real.value)
        pair = RemainingPair(real, self._abbreviator(second.number, is_numbered=True, is_nested=True))
        pair.number = second.number
        return [real, pair]

    def is_rounded(self, factor: Poly) -> bool:
        """Whether the roots have no short form or a long surd, so that coefficients show as decimals."""
        return self.is_named(factor) or has_long_roots(self.field, factor)

    def has_rounded(self) -> bool:
        """Whether that is so for any factor so far."""
        return self._has_rounded

    def lower(self, factor: Poly) -> list[sp.Expr]:
        """The coefficients below the leading one."""
        known = next((lower for other, lower in self._lower if other == factor), None)
        if known is None:
            known = [self.field.to_sympy(c) for c in factor.coeffs()[:-1]]
            self._lower.append((factor, known))
        return list(known)

    def families(self) -> list[Poly]:
        """The factors, so far, whose roots are named."""
        return list(self._families)

    def _register(self, factor: Poly) -> None:
        if not any(other == factor for other in self._families):
            self._families.append(factor)

    def any_root(self, factor: Poly) -> sp.Symbol:
        """λ, for statements about every root of the factor."""
        self._register(factor)
        return Alias("lambda", AnyRoot(*self.lower(factor)))

    def _radicals(self, factor: Poly) -> list[Radical] | None:
        lower = self.lower(factor)
        is_rational = self.field.is_real and all(c.is_Rational for c in lower)
        return short_radicals(QQ.poly([*map(QQ.convert, lower), 1])) if is_rational else None

    def _abbreviator(self, number: int, is_numbered: bool = False, is_nested: bool = False) -> Abbreviate:
        """Names carry the pole's number from their second use on, or always if `is_numbered`.

        If `is_nested`, a name is defined in terms of earlier ones.
        """

        def abbreviate(label: str, meaning: sp.Expr) -> sp.Expr:
            if not self.abbreviated:
                return meaning
            if (is_numbered and label != GAP) or label in self._labels:
                label = f"{label.partition('_')[0]}_{number}"
            self._labels.add(label)
            return Alias(label, meaning if is_nested else unaliased(meaning))

        return abbreviate

    def _name(self, extension: Extension) -> list[Pole]:
        field, factor, abbreviate = self.field, extension.modulus, self._abbreviator(self._count + 1)
        if isinstance(field, NumberField) and self.abbreviated and factor.degree() <= 2:
            return [_in_its_names(field, pole) for pole in Naming(field).poles(factor)]
        if factor.degree() == 1:
            return [Pole(extension, field.to_sympy(-factor[0]), sp.S.Zero, abbreviate)]
        if factor.degree() == 2 and not (self._is_unwieldy(factor) or has_huge_roots(field, factor)):
            return self._quadratic(extension, abbreviate)
        if factor.degree() > 2 and (radicals := self._radicals(factor)) is not None:
            numbered = enumerate(radicals, self._count + 1)
            return [RadicalPole(extension, x, self._abbreviator(i, is_numbered=True)) for i, x in numbered]
        if (shape := self._biquadratic(factor)) is not None:
            first = self._count + 1
            return axis_poles(
                extension, shape, lambda i: self._abbreviator(first + i, is_numbered=True, is_nested=True)
            )
        self._register(factor)
        lower = self.lower(factor)
        places = [(i, False) for i in range(len(lower))]
        if field.is_real and all(map(balls.is_constant, lower)):
            with working_precision(64):
                roots = balls.ordered_roots(lower)
            places = [(i, not root.imag.is_zero()) for i, root in enumerate(roots) if not root.imag < 0]
            from_the_right = cmp_to_key(_from_the_right)
            places.sort(key=lambda place: from_the_right(roots[place[0]]))
        return [
            NamedPole(extension, Root(i, *lower), pair, self._abbreviator(number, is_numbered=True))
            for number, (i, pair) in enumerate(places, self._count + 1)
        ]

    def _is_unwieldy(self, factor: Poly) -> bool:
        """Whether it has exponentials of letters in such number that its discriminant would fill pages."""
        lower = self.lower(factor) if self.field.parameters else ()
        growths = (
            x for c in lower for x in sp.preorder_traversal(c) if isinstance(x, sp.exp) and x.free_symbols
        )
        return sum(1 for _ in growths) > _MOST_EXPONENTIALS

    def _quadratic(self, extension: Extension, abbreviate: Abbreviate) -> list[Pole]:
        field, factor = self.field, extension.modulus
        spread = factor[1] ** 2 / 4 - factor[0]
        signs = field.signs(spread) if field.is_real else {1}
        if signs >= {-1, 1} and not self.abbreviated:
            raise Undecided(field.to_sympy(spread))
        pair = 1 not in signs
        square = -spread if pair else spread
        scale, radical, rest = split_square_root(field, square)
        if self.abbreviated and has_long_roots(field, factor):
            first, second = (self._abbreviator(self._count + i, is_numbered=True) for i in (1, 2))
            if pair:
                frequency = first("omega", field.to_sympy(scale) * radical)
                return [QuadraticPole(extension, field.one, frequency, square, pair, first)]
            return [
                LongRealPole(extension, x, radical, rest, name)
                for x, name in ((scale, first), (-scale, second))
            ]
        is_symbolic = self.abbreviated and radical.free_symbols
        if is_symbolic and sp.count_ops(offset := field.to_sympy(scale) * radical) > MAX_UNNAMED_OPS:
            meaning = self._spelt(square, scale, rest, offset)
            label = "sigma"
            if pair:
                label = "omega_d" if factor[1] else "omega_0"
            scale, radical, rest = field.one, abbreviate(label, meaning), square
        return [
            QuadraticPole(extension, scale * side, radical, rest, pair, abbreviate)
            for side in ((1,) if pair else (1, -1))
        ]

    def _spelt(self, square: Scalar, scale: Scalar, rest: Scalar, offset: sp.Expr) -> sp.Expr:
        """The shortest way to write √square, where square = scale²·rest and `offset` is scale·√rest."""
        field = self.field
        whole = field.to_sympy(square)
        if length_of(whole) > _MAX_RESPELT_LENGTH:
            return sp.sqrt(whole)
        spread_out = sp.expand(whole)
        # A textbook has √(1/(LC) − R²/(4L²)), and no fraction both inside and outside a root.
        if len(sp.Add.make_args(spread_out)) == 2 and _is_fraction(rest):
            return sp.sqrt(spread_out)
        inside = min(spread_out, whole, key=sp.count_ops)
        if not field.is_real or -1 in field.signs(scale):
            return sp.sqrt(inside)
        gathered = field.to_sympy(scale) * sp.sqrt(with_square(field.to_sympy(rest)))
        taken_out = min(gathered, offset, key=sp.count_ops)
        if sp.count_ops(taken_out) <= sp.count_ops(inside) + _OPERATIONS_OF_A_ROOT:
            return taken_out
        return sp.sqrt(inside)
