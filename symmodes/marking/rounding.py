"""Answers in decimals: whether rounding explains their error, and to how many digits they are right."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

import sympy as sp
from flint import acb, arb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Alias, Root, unaliased
from symmodes.algebra.zero.identities import agree_to_digits
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import LimitError
from symmodes.marking.examiner import Examiner
from symmodes.marking.poles import differences_by_pole
from symmodes.reading.vocabulary.numerals import NUMERAL, read_numeral
from symmodes.reading.vocabulary.spelling import SUPERSCRIPTS, normalised

_SLACK = "0.95"
"""Units in the last place by which a decimal may be off, so that one cut short still counts."""

_FLOAT_DIGITS, _SURE_FLOAT_DIGITS = range(15, 18), 12
_EXACT = (sp.Heaviside, sp.DiracDelta, sp.KroneckerDelta, sp.binomial, Root, sp.CRootOf, sp.RootSum)
_ONE = re.compile(r"(?<![\d.])1\.0*(?!\d)")
_POWER_OF_TEN = re.compile(r"(?<![\d.])(?:10 ?(?:\^|\*\*)[({ ]*([-+]?\d{1,2})|1\.0*e([-+]\d\d) *\*)")
_DEGREES = re.compile(r"(\d+\.\d+) ?°")
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]+")
_ENDS_A_TERM = re.compile(r"\s*(?:[-−+/)\]},;&]|$|\*?\s*(?:e\^|exp))")


class Rounded(Alias):
    """A decimal of an answer, never negative, which may have been rounded. Its name is its places."""

    @property
    def places(self) -> int:
        return int(self.name)

    @property
    def digits(self) -> int:
        """The significant ones."""
        scaled = self.meaning * sp.Integer(10) ** self.places
        return int(sp.integer_log(scaled.p // scaled.q, 10)[0]) + 1 if scaled >= 1 else 1

    def ball(self, digits: int) -> acb:
        """What it may stand for, if it is right as far as it is written and to so many digits."""
        unit = arb(10) ** -self.places
        # The last digits of a binary float are noise.
        noise = self.digits - _SURE_FLOAT_DIGITS if self.digits in _FLOAT_DIGITS else 0
        radius = unit * arb(_SLACK) * 10**noise
        if self.meaning:
            radius = radius.min(unit * arb(10) ** (self.digits - digits) * arb("0.5001"))
        return balls.Evaluator()(self.meaning) + arb(0, radius)


def written_places(text: str) -> dict[sp.Expr, int]:
    """The size of each decimal in a text, with the most places that it is written to.

    Each is listed too as it would be after multiplying by any power of ten that the text has.
    """
    text = normalised(text)
    numerals = filter(None, (read_numeral(match[0]) for match in NUMERAL.finditer(text)))
    plain = _RAISED.sub(lambda raised: "^" + "".join(SUPERSCRIPTS[x] for x in raised[0]), text)
    shifts = {0, *(int(a or b) for a, b in _POWER_OF_TEN.findall(plain))}
    scaled = (
        (abs(x) * sp.Integer(10) ** shift, places - shift)
        for x, places in numerals
        if places is not None
        for shift in shifts
    )
    return dict(sorted([*scaled, *_turns(text)], key=lambda pair: pair[1]))


def _turns(text: str) -> Iterator[tuple[sp.Expr, int]]:
    """An angle in degrees is read as a fraction of π, from which SymPy may take right angles off."""
    for written in _DEGREES.findall(text):
        if (numeral := read_numeral(written)) and numeral[1] is not None:
            angle, places = numeral[0], numeral[1] + 3
            for size in (angle, angle % 90, -angle % 90, angle % 180, -angle % 180):
                yield size / 180, places


def scales_by_one(text: str) -> bool:
    """Whether a 1.0 in the text may multiply a name. Once read, 1.0s cannot be told from s."""
    return any(
        text[: one.start()].rstrip().endswith(("*", "/")) or not _ENDS_A_TERM.match(text, one.end())
        for one in _ONE.finditer(text)
    )


def marked(expr: sp.Expr, written: Mapping[sp.Expr, int], fewest: int, is_scaled: bool) -> sp.Expr:
    """The expression with its decimals as Rounded. A fraction made from them has the `fewest` places.

    The coefficient 1 of a name is exact, unless the answer `is_scaled` by a written 1.0.
    """

    def number(value: sp.Expr) -> sp.Expr:
        places = written.get(abs(value), None if value.is_Integer else fewest)
        return value if places is None else (-1 if value < 0 else 1) * Rounded(str(places), abs(value))

    def factor(part: sp.Expr) -> sp.Expr:
        if part.is_Atom or isinstance(part, _EXACT):
            return part
        if part.is_Pow and part.exp.is_Rational:
            return total(part.base) ** part.exp
        if part.is_Add:
            return total(part)
        return part.func(*map(total, part.args)) if part.is_Pow or part.is_Function else part

    def term(part: sp.Expr) -> sp.Expr:
        size, rest = part.as_coeff_Mul()
        name, power = rest.as_base_exp()
        if abs(size) == 1 and name.is_Symbol and power.is_Integer and power > 0 and not is_scaled:
            return part
        return number(size) * sp.Mul(*map(factor, sp.Mul.make_args(rest)))

    def total(part: sp.Expr) -> sp.Expr:
        return sp.Add(*map(term, sp.Add.make_args(part)))

    return total(expr)


class RoundedExaminer(Examiner):
    """Takes for zero whatever may be zero, mode by mode, if each decimal is right to `digits` digits."""

    is_exact = False

    def __init__(self, exact: Examiner, decimals: Iterable[Rounded], digits: int) -> None:
        super().__init__(exact.given, exact.parameters)
        self.points = exact.points
        self._decimals, self._digits = list(decimals), digits
        self._precision = 128 + 4 * max(decimal.digits for decimal in self._decimals)

    def _ball_points(self, expr: sp.Basic | None = None) -> Iterator[dict[sp.Expr, acb]]:
        if not self.points:
            raise LimitError("Found no values of the parameters at which to compare the decimals.")
        decimals = {decimal: decimal.ball(self._digits) for decimal in self._decimals}
        plain = None if expr is None else sp.Tuple(*(expr.free_symbols - decimals.keys()))
        return (values | decimals for values in super()._ball_points(plain))

    def refutes(self, expr: sp.Expr, *_: object) -> bool:  # type: ignore[override]
        if expr.is_Rational:
            return bool(expr != 0)
        exprs, s = [expr], self.given.frequency
        with working_precision(self._precision):
            if expr.has(s) and expr.is_rational_function(s):  # a few values of s would hide a distant pole
                for part in (expr, *self._by_pole(expr)):
                    exprs += Splitter(s)(part.as_numer_denom()[0]).values()
            return not all(agree_to_digits(exprs, self.time, self.start, x) for x in self._ball_points(expr))

    def _by_pole(self, expr: sp.Expr) -> Iterator[sp.Expr]:
        rough, exact = sp.sift(sp.Add.make_args(expr), lambda term: term.has(Rounded), binary=True)
        if rough and not expr.free_symbols - {self.given.frequency, *self._decimals}:
            evaluate = balls.Evaluator(next(self._ball_points(expr)))
            yield from differences_by_pole(sp.Add(*exact), rough, self.given.frequency, evaluate)

    def _vanishes(self, expr: sp.Expr) -> bool:
        return not self.refutes(expr)

    def are_independent(self, columns: sp.Matrix) -> bool:
        if self._has_full_rank(columns.xreplace({x: sp.S.Zero for x in self._decimals if not x.meaning})):
            return True
        if not super().are_independent(columns.applyfunc(unaliased)):
            return False
        raise LimitError("Give more digits, to show that the vectors are independent.")


def examiner_of_key(exam: Examiner, key: sp.Expr, eigenvalues: Iterable[sp.Expr]) -> Examiner:
    """The key of a table only names an eigenvalue, so its decimals may be rounded in an exact answer."""
    decimals = key.atoms(Rounded)
    if not decimals or not exam.is_exact or any(exam.proves([key - value]) for value in eigenvalues):
        return exam
    return RoundedExaminer(exam, decimals, 1)
