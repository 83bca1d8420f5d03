import pytest
import sympy as sp
from sympy import I, Rational, exp, pi, sqrt

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.balls import from_sympy
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.radicals import short_radicals
from symmodes.algebra.tower.rootof import Publisher
from symmodes.algebra.zero.decimals import decimal

x = sp.Symbol("x")


@pytest.mark.parametrize(
    "poly",
    [
        x**3 + x + 1,
        x**3 + 4 * x + 8,
        7 * x**4 + x + 3,
        x**4 + 3 * x**2 + 1,
        (x - 1) ** 4 + 3 * (x - 1) ** 2 + 1,
        x**4 - 2 * x**2 + 9,
        x**5 - x + 1,
        x**6 + 5 * x**4 + 6 * x**2 + 1,
        x**6 + 2,
        x**4 + 1000 * x + 10000,
    ],
    ids=str,
)
def test_published_roots_are_the_same_numbers(poly):
    lower, publish = balls.lower_coefficients(sp.Poly(poly, x)), Publisher()
    for root in (Root(i, *lower) for i in range(len(lower))):
        scale, theirs = publish(root).as_coeff_Mul()
        value = complex(decimal(root, 15))
        assert complex(scale * theirs.eval_approx(6)) == pytest.approx(value, rel=1e-4)
        assert complex(decimal(scale * from_sympy(theirs), 15)) == pytest.approx(value)


def test_a_root_over_a_surd_is_published_over_the_rationals():
    root = Root(0, sqrt(2), 1, 0)
    published = Publisher()(root)
    assert isinstance(published, sp.CRootOf)
    assert float(published) == pytest.approx(float(decimal(root, 15)))


@pytest.mark.parametrize(
    ("expr", "digits", "text"),
    [
        (pi, 30, "3.14159265358979323846264338328"),
        (-sqrt(2) / 1000, 3, "-0.00141"),
        (Rational(1, 8) - Rational(1, 10**40), 2, "0.12"),
        (Rational(1, 8) + Rational(1, 10**40), 2, "0.13"),
        (Rational(99996, 100000), 4, "1.000"),
        (Rational(1, 10), 3, "0.100"),
        (exp(pi * sqrt(163)) - 640320**3 - 744, 5, "-7.4993e-13"),
        (exp(-(10**6)), 4, "3.297e-434295"),
        (sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3), 5, "0"),
        (exp(I * pi / 7) + exp(-I * pi / 7), 4, "1.802"),
        (Root(1, 1, 0, 6, 0, 5, 0), 4, "0.445*I"),
        (Root(1, 1, 0, 10, 0, 15, 0, 7, 0) ** 2, 4, "-0.1206"),
        (Root(1, 1, 1, 0) + Root(2, 1, 1, 0), 4, "0.6823"),
    ],
)
def test_decimals(expr, digits, text):
    assert str(decimal(expr, digits)) == text


@pytest.mark.parametrize(
    "lower",
    [[2, 0, 0], [-2, 0, 0, 0], [1, 1, 1, 1], [1, 0, -10, 0], [1, 0, 3, 0], [-1, 0, 1, 0], [2, 0, 1, 0]],
)
def test_short_radicals_are_all_the_roots(lower):
    found = [complex(re + I * im) for re, im in (r.powers[1] for r in short_radicals(QQ.poly([*lower, 1])))]
    roots = [complex(r) for r in balls.ordered_roots(list(map(sp.Integer, lower))) if not r.imag < 0]
    assert len(found) == len(roots)
    assert all(pytest.approx(root) in found for root in roots)
