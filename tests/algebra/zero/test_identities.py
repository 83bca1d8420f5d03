import pytest
import sympy as sp
from sympy import Heaviside, I, KroneckerDelta, Rational, atan, binomial, cos, cosh, exp, pi, sin, sinh, sqrt

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root, k, t
from symmodes.algebra.zero.identities import agree_to_digits, is_zero, leftovers, protected
from symmodes.errors import LimitError

a, w, p = sp.symbols("a w p", real=True)
x = sp.Symbol("x")
CUBIC = [Root(i, 1, 1, 0) for i in range(3)]
IMAGINARY = Root(1, 1, 0, 6, 0, 5, 0)


def over_roots(body):
    return build.root_sum(list(map(sp.Integer, [1, 1, 0, 1])), x, body)


IN_T = [
    (cosh(a * t) ** 2, 1 + sinh(a * t) ** 2),
    (sqrt(2) * cos(w * t - pi / 4), cos(w * t) + sin(w * t)),
    (5 * sin(2 * t + atan(Rational(4, 3))), 3 * sin(2 * t) + 4 * cos(2 * t)),
    (exp((a + I * w) * t), exp(a * t) * (cos(w * t) + I * sin(w * t))),
    (sin(t) ** 3, (3 * sin(t) - sin(3 * t)) / 4),
    (2**t, exp(t * sp.log(2))),
    (exp(t / (sqrt(2) - 1)), exp(t) * exp(sqrt(2) * t)),
    (Heaviside(t - 1) * Heaviside(t - 2) * exp(2 - t), Heaviside(2 * t - 4) * exp(2) / exp(t)),
    (t * sp.DiracDelta(t - 2), 2 * sp.DiracDelta(t - 2)),
    (over_roots(x**3 * exp(x * t)), -over_roots((x + 1) * exp(x * t))),
    (over_roots(exp(x * t)), sum(exp(r * t) for r in CUBIC)),
    (over_roots(exp(x * t)), exp(CUBIC[0] * t) + 2 * exp(sp.re(CUBIC[2]) * t) * cos(sp.im(CUBIC[2]) * t)),
    (1 / ((CUBIC[0] - CUBIC[1]) * (CUBIC[0] - CUBIC[2])), 1 / (3 * CUBIC[0] ** 2 + 1)),
    (exp(IMAGINARY * t), cos(sp.im(IMAGINARY) * t) + I * sin(sp.im(IMAGINARY) * t)),
]
IN_K = [
    (cos(pi * k / 3), cos(5 * pi * k / 3)),
    (sin(w * k), sin((w + 2 * pi) * k)),
    (cos(2 * pi * k / 7), cos(12 * pi * k / 7)),
    (cos(pi * k / 50), cos(99 * pi * k / 50)),
    ((1 + I) ** k + (1 - I) ** k, 2 * 2 ** (k / 2) * cos(pi * k / 4)),
    ((1 + 2 * I) ** k + (1 - 2 * I) ** k, 2 * 5 ** (k / 2) * cos(k * atan(2))),
    ((-1 + 2 * I) ** k + (-1 - 2 * I) ** k, 2 * 5 ** (k / 2) * cos(k * (pi - atan(2)))),
    ((a + I * w) ** k + (a - I * w) ** k, 2 * (a**2 + w**2) ** (k / 2) * cos(k * sp.atan2(w, a))),
    (binomial(k + 1, 2) * p ** (k - 1), p * binomial(k, 2) * p ** (k - 2) + k * p ** (k - 1)),
    (Heaviside(k - 2, 1) * 2**k, 2**k - KroneckerDelta(k, 0) - 2 * KroneckerDelta(k, 1)),
    (Heaviside(2 - k, 1), 1 - Heaviside(k - 3, 1)),
    (Heaviside(k - 2), Heaviside(k - 2, 1) - KroneckerDelta(k, 2) / 2),
    (sp.Integer(0) ** k, KroneckerDelta(k, 0)),
    (over_roots(x ** (k + 3)), -over_roots(x**k * (x + 1))),
    (over_roots(x**k), CUBIC[0] ** k + 2 * sp.Abs(CUBIC[2]) ** k * cos(sp.arg(CUBIC[2]) * k)),
]


@pytest.mark.parametrize(("left", "right", "time"), [*((*x, t) for x in IN_T), *((*x, k) for x in IN_K)])
def test_an_identity_is_proved_and_its_near_miss_is_not(left, right, time):
    assert is_zero(left - right, time)
    assert not is_zero(left - right * (1 + Rational(1, 10**50)), time)


@pytest.mark.parametrize(
    ("expr", "time"),
    [
        (cos(pi * t / 3) - cos(5 * pi * t / 3), t),
        (sqrt(t**2) - t, t),
        (Heaviside(t - 1) - Heaviside(t - 2), t),
        (exp(CUBIC[1] * t) - exp(CUBIC[2] * t), t),
        (sqrt((-2) ** k) - (I * sqrt(2)) ** k, k),
        (Heaviside(k - 2) - Heaviside(k - 2, 1), k),
    ],
)
def test_a_false_identity_is_not_proved(expr, time):
    assert not is_zero(expr, time)


def test_impulses_that_may_coincide_are_refused():
    delay = sp.Symbol("N", integer=True, nonnegative=True)
    with pytest.raises(LimitError):
        is_zero(
            KroneckerDelta(k, delay) * KroneckerDelta(k, 0), k, lambda gap: {0, 1 if gap == delay else -1}
        )


def test_leftovers_name_the_term():
    ((left,),) = leftovers([t * cosh(t) - t * exp(t) / 2])
    assert (left.wave.rate, left.wave.power, left.coefficient) == (-1, 1, Rational(1, 2))


@pytest.mark.parametrize(("text", "agrees"), [("1.414", True), ("1.416", False)])
def test_decimals_agree_to_their_last_digit(text, agrees):
    assert agree_to_digits([protected(sp.Float(text, 4) * exp(-t)) - sqrt(2) * exp(-t)]) == agrees


def test_sums_of_arctangents_are_decided():
    machin = 4 * atan(Rational(1, 5)) - atan(Rational(1, 239)) - pi / 4
    assert is_zero(machin)
    assert is_zero(atan(sp.E) + atan(1 / sp.E) - pi / 2)
    # Too small for a rough ball, and for the decimals from which a relation is guessed.
    assert not is_zero(machin + atan(Rational(1, 239)) - atan(Rational(1, 239) + Rational(1, 10**70)))
