"""Numbers that are too long to calculate with, each taken as a letter of its own.

A closed form whose coefficients are known already needs a field only to hold them. No relation between
them is known to that field, so nothing may be decided in it: `real_number` finds the zeros beforehand.
"""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Alias, Root, letters_of
from symmodes.algebra.linear.fields import QQ, Signs
from symmodes.algebra.linear.polynomials import Poly, Scalar, monic
from symmodes.algebra.modal.lengths import length_of
from symmodes.algebra.tower.constants import as_constant
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.tower import Element, Tower
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import LimitError

_ZERO = sp.S.Zero
_PRECISIONS = (192, 1024)
_MAX_PLAIN_LENGTH = 5


class NumberField(Tower):
    """ℚ with a free generator for each of some results of `real_number`, and j unless it `is_real`."""

    def __init__(self, numbers: Iterable[sp.Expr], is_real: bool = True) -> None:
        parts = (part for number in numbers for part in _parts(number))
        letters = dict.fromkeys(x.as_coeff_Mul()[1] for x in parts if not x.is_Rational)
        super().__init__(len(letters) + (not is_real))
        self._letters = {letter: self.adjoin(letter, "opaque") for letter in letters}
        self.is_real = is_real
        if not is_real:
            self._letters[sp.I] = self.adjoin(sp.I, "root", self.poly([1, 0, 1]))
        self.polar_forms: list[tuple[Poly, tuple[sp.Expr, sp.Expr]]] = []
        """The modulus and the angle of the roots of some quadratics."""
        self.names: dict[sp.Expr, sp.Expr] = {}
        """What a derivation calls the long numbers that stand in the modes."""

    def name(self, value: sp.Expr, stem: str, number: int) -> None:
        """Number 0 gives no name."""
        if number and value.has(balls.Known):
            self.names.setdefault(value, Alias(f"{stem}_{number}", value))

    def convert(self, expr: sp.Expr) -> Element:
        real, imag = _parts(expr)
        return (
            self._real(real) if imag is _ZERO else self._real(real) + self._real(imag) * self._letters[sp.I]
        )

    def _real(self, expr: sp.Expr) -> Element:
        number, letter = expr.as_coeff_Mul()
        return self(QQ.convert(expr)) if expr.is_Rational else self._letters[letter] * QQ.convert(number)

    def signs(self, value: Scalar) -> Signs:
        return frozenset({balls.sign(self.to_sympy(value)) if value else 0})

    def factor(self, poly: Poly) -> list[tuple[Poly, int]]:
        """No factor but z − 1 is sought. A repeated root is refused when the roots are told apart."""
        if poly.degree() > 1 and not poly(self.one):
            return [(self.poly([-1, 1]), 1), (monic(poly // self.poly([-1, 1])), 1)]
        return [(monic(poly), 1)]


def _parts(number: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The real and the imaginary part of a result of `complex_number`."""
    if not number.has(sp.I):
        return number, _ZERO
    real, turned = number.as_independent(sp.I, as_Add=True)
    return real, turned / sp.I


def is_nothing(expr: sp.Expr) -> bool:
    """Whether a constant is zero. Either answer is proved."""
    if expr.is_Rational:
        return expr is _ZERO
    for precision in _PRECISIONS:
        with working_precision(precision):
            if not balls.Evaluator()(expr).contains(0):
                return False
    if is_zero(expr):
        return True
    raise LimitError(
        "Cannot decide exactly whether a coefficient of the sampled system is zero. Try another period."
    )


def folded(expr: sp.Expr) -> sp.Expr:
    """A real number as ± one atom that prints as its first digits, unless it is short."""
    if expr.is_Rational:
        return expr
    if not expr.has(Root, sp.RootSum, sp.re, sp.im, balls.Known) and length_of(expr) <= _MAX_PLAIN_LENGTH:
        return expr
    tower = Tower(1)
    return as_constant(tower.adjoin(expr, "opaque"))


def real_number(expr: sp.Expr, imaginary: bool = False) -> sp.Expr:
    """The real or the imaginary part of a constant, `folded`, and 0 exactly where it is zero."""
    if expr.is_Rational:
        return _ZERO if imaginary else expr
    if letters_of([expr]) == {sp.I}:
        field = field_of([sp.I])
        return field.to_sympy(field.convert(expr)).as_real_imag()[imaginary]
    with working_precision(_PRECISIONS[0]):
        ball = balls.Evaluator()(expr)
    part = ball.imag if imaginary else ball.real
    if part.is_zero():
        return _ZERO
    if part.contains(0) and is_nothing(raw.imaginary_part(expr) if imaginary else raw.real_part(expr)):
        return _ZERO
    if imaginary:
        return folded(sp.im(expr, evaluate=False))
    return folded(expr if ball.imag.is_zero() else sp.re(expr, evaluate=False))


def complex_number(expr: sp.Expr) -> sp.Expr:
    """A constant as a + jb, with each part as `real_number` gives it."""
    return real_number(expr) + sp.I * real_number(expr, imaginary=True)
