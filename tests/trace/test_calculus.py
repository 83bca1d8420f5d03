import pytest
import sympy as sp
from sympy import DiracDelta, Heaviside, KroneckerDelta, cos, exp, pi, sin

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import k, n, s, t, z
from symmodes.algebra.zero.identities import is_zero
from symmodes.algebra.zero.signals import Splitter
from symmodes.trace.check.calculus import accumulated, advanced, transformed

a, w, end = sp.symbols("a w T", positive=True)
x = sp.Symbol("x")


def over_roots(body):
    return build.root_sum(list(map(sp.Integer, [1, 1, 0, 1])), x, body)


@pytest.mark.parametrize(
    ("time", "expr", "expected"),
    [
        (t, t * sin(w * t), sin(w * t) + w * t * cos(w * t)),
        (t, exp(1 - t) * Heaviside(t - 1), DiracDelta(t - 1) - exp(1 - t) * Heaviside(t - 1)),
        (t, over_roots(exp(x * t)), over_roots(x * exp(x * t))),
        (k, k * 2**k + KroneckerDelta(k, 1), 2 * (k + 1) * 2**k + KroneckerDelta(k, 0)),
        (k, over_roots(x**k), over_roots(x * x**k)),
    ],
)
def test_advanced(time, expr, expected):
    assert is_zero(advanced(expr, Splitter(time)) - expected, time)


@pytest.mark.parametrize(
    ("time", "expr", "expected"),
    [
        (t, t**2 * exp(-a * t), 2 / (s + a) ** 3),
        (t, exp(-t) * sin(w * t), w / ((s + 1) ** 2 + w**2)),
        (t, t * Heaviside(t - 2) + DiracDelta(t), exp(-2 * s) * (1 / s**2 + 2 / s) + 1),
        (t, over_roots(exp(x * t) / (3 * x**2 + 1)), 1 / (s**3 + s + 1)),
        (k, k**2 * a**k, a * z * (z + a) / (z - a) ** 3),
        (k, sin(w * k), z * sin(w) / (z**2 - 2 * z * cos(w) + 1)),
        (k, 2**k * Heaviside(k - 2, 1) + KroneckerDelta(k, 1), 4 / (z * (z - 2)) + 1 / z),
        (k, over_roots(x**k / (3 * x**2 + 1)), z / (z**3 + z + 1)),
    ],
)
def test_transformed(time, expr, expected):
    assert is_zero(transformed(expr, Splitter(time), s if time is t else z) - expected)


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        (t * exp(-t), 1 - (end + 1) * exp(-end)),
        (cos(w * t) + t, sin(w * end) / w + end**2 / 2),
        (Heaviside(t - 1) + DiracDelta(t - 2), (end - 1) * Heaviside(end - 1) + Heaviside(end - 2)),
        (over_roots(x * exp(x * t)), over_roots(exp(x * end)) - 3),
    ],
)
def test_integrals(expr, expected):
    assert is_zero(accumulated(expr, Splitter(t), sp.S.Zero, end) - expected, end)


@pytest.mark.parametrize(
    "expr", [k**2, k**2 * 3**k, k * cos(pi * k / 3), 2**k * Heaviside(k - 2, 1), k * KroneckerDelta(k, 3)]
)
def test_sums_match_plain_addition(expr):
    total = accumulated(expr, Splitter(k), sp.S.Zero, n - 1)
    for count in range(6):
        assert is_zero(total.subs(n, count) - sum(expr.subs(k, i) for i in range(count)))
