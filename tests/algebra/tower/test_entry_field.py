import pytest
import sympy as sp
from sympy import Abs, I, Rational, cos, exp, log, pi, sin, sqrt

from symmodes.algebra.expr.symbols import AnyRoot, Root, s
from symmodes.algebra.linear.polynomials import expanded
from symmodes.algebra.tower.entry_field import field_of

a, q, w = sp.symbols("a q w", real=True)
m, T = sp.symbols("m T", positive=True)
POINT = {a: Rational(-3, 7), q: Rational(2, 5), w: Rational(9, 8), m: Rational(5, 3), T: Rational(1, 4)}
TIDY = [
    sqrt(2),
    1 + sqrt(6),
    sqrt(2 + sqrt(3)),
    2 ** Rational(1, 3),
    1 + I,
    pi / 2,
    a / (m + 1),
    sqrt(m + 1),
    1 / sqrt(1 - a**2),
    exp(q),
    exp(-a * T),
    1 - exp(-a * T),
    exp(Rational(-123, 1000)),
    cos(Rational(3, 10)),
    sin(Rational(3, 10)),
    cos(w),
    sin(w) ** 2,
    1 / sin(w),
    cos(2 * w),
    cos(pi / 7),
    sin(pi / 7),
    Abs(a),
    log(2),
    2**q,
    sqrt(m / T),
    Root(1, 1, 1, 0),
]


@pytest.mark.parametrize("expr", TIDY, ids=str)
def test_a_tidy_entry_comes_back_as_it_was(expr):
    field = field_of([expr])
    assert field.to_sympy(field.convert(expr)) == expr


@pytest.mark.parametrize(("x", "y"), list(zip(TIDY, TIDY[5:] + TIDY[:5])), ids=str)
def test_arithmetic_keeps_the_value(x, y):
    expr = (x + 2) / (y - 3) + x * y
    field = field_of([expr])
    assert abs((field.to_sympy(field.convert(expr)) - expr).subs(POINT).n(30, maxn=40)) < 1e-20


@pytest.mark.parametrize(
    "zero",
    [
        sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
        sqrt(3 - 2 * sqrt(2)) - sqrt(2) + 1,
        (7 + 5 * sqrt(2)) ** Rational(1, 3) - 1 - sqrt(2),
        sqrt(3 + 4 * I, evaluate=False) - 2 - I,
        sqrt(1 - sqrt(2)) - I * sqrt(sqrt(2) - 1),
        (-8) ** Rational(1, 3) - 1 - sqrt(3) * I,
        sqrt(4 * m + 4) - 2 * sqrt(m + 1),
        sqrt(m**2 + 2 * m + 1) - m - 1,
        sqrt(m**2 + m) - sqrt(m) * sqrt(m + 1),
        (exp(q / 2) + 1) * (exp(q / 2) - 1) - exp(q) + 1,
        (exp(q / 2) + 1) * exp(q / 3) - exp(5 * q / 6) - exp(q / 3),
        cos(2 * w) - 1 + 2 * sin(w) ** 2,
        sin(w + q) - sin(w) * cos(q) - cos(w) * sin(q),
        sin(Rational(3, 5)) - 2 * sin(Rational(3, 10)) * cos(Rational(3, 10)),
        cos(w + pi / 3) - cos(w) / 2 + sqrt(3) * sin(w) / 2,
        cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - Rational(1, 2),
        sin(pi / 7) ** 2 + cos(pi / 7) ** 2 - 1,
        sin(7 * pi / 18) * cos(7 * pi / 18) * 2 - sin(7 * pi / 9),
        (sin(5 * pi / 14) + 1) * 2 - 2 - 2 * cos(pi / 7),
        exp(I * w) - cos(w) - I * sin(w),
        cos(2 * sp.atan(2)) + Rational(3, 5),
        log(6) - log(2) - log(3),
        (Abs(a) + a) * (Abs(a) - a),
        AnyRoot(1, 1, 0) ** 3 + AnyRoot(1, 1, 0) + 1,
        sp.RootSum._new(sp.PurePoly(s**3 + s + 1), sp.Lambda(s, 1 / (s - 1))) + Rational(4, 3),
    ],
    ids=str,
)
def test_hidden_zeros_are_found(zero):
    assert not field_of([zero]).convert(zero)


@pytest.mark.parametrize("turn", ["1/18", "7/18", "3/14", "5/22", "2/9", "3/7"])
def test_the_sine_of_a_turn_has_the_right_sign(turn):
    sine = sin(Rational(turn) * pi)
    field = field_of([sine])
    assert float(field.to_sympy(field.convert(sine))) == pytest.approx(float(sine))


@pytest.mark.parametrize(
    "expr",
    [
        Abs(a) - a,
        sqrt(a**2 + 2 * a + 1) - a - 1,
        sqrt(a * q) - sqrt(a) * sqrt(q),
        Root(0, 1, 1, 0) - Root(1, 1, 1, 0),
    ],
    ids=str,
)
def test_what_is_zero_only_sometimes_is_not_zero(expr):
    assert field_of([expr]).convert(expr)


@pytest.mark.parametrize(
    ("poly", "extras", "degrees"),
    [
        (s**2 - 2, [sqrt(2)], [1, 1]),
        (s**2 - 3, [sqrt(2)], [2]),
        (s**2 + 1, [I], [1, 1]),
        ((s**4 + 1) * (s**2 - 3), [sqrt(2), I], [1, 1, 1, 1, 2]),
        (s**6 - 2, [sqrt(2), I], [3, 3]),
        ((s - sqrt(2)) ** 2 * (s**2 - 2), [], [1, 1, 1, 1]),
        (s**3 - 2, [2 ** Rational(1, 3)], [1, 2]),
        (s**2 - 2 * cos(w) * s + 1, [], [2]),
        (s**2 - 2 * cos(w) * s + 1, [I], [1, 1]),
        (s**2 - m - 1, [sqrt(m + 1)], [1, 1]),
        (s**2 - exp(2 * q), [exp(q)], [1, 1]),
        (s**2 - exp(2 * q), [], [1, 1]),
        (s**2 - exp(-2 * a * T), [], [1, 1]),
        (s**2 - a**2, [Abs(a)], [1, 1]),
        (8 * s**3 - 4 * s**2 - 4 * s + 1, [cos(pi / 7)], [1, 1, 1]),
    ],
    ids=str,
)
def test_factors(poly, extras, degrees):
    coefficients = sp.Poly(poly, s).all_coeffs()[::-1]
    field = field_of([*coefficients, *extras])
    poly = field.poly(map(field.convert, coefficients))
    factors = field.factor(poly)
    assert sorted(f.degree() for f, times in factors for _ in range(times)) == degrees
    assert expanded(field, factors) * poly[poly.degree()] == poly
