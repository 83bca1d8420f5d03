import pytest
import sympy as sp
from flint import fmpq_poly

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.real_line import sign_patterns

x = fmpq_poly([0, 1])
a = sp.Symbol("a", real=True)


@pytest.mark.parametrize(
    ("polys", "patterns"),
    [
        ([x**2 + 1], {(1,)}),
        ([-((x - 1) ** 2)], {(-1,), (0,)}),
        ([x**2 - 2, 1 - x], {(1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)}),
        ([x * (x**2 + 1) / 3, -x], {(-1, 1), (0, 0), (1, -1)}),
    ],
)
def test_sign_patterns(polys, patterns):
    assert sign_patterns(polys) == patterns


def test_roots_too_close_to_order_give_no_answer():
    assert sign_patterns([x**2 - 2, 10**200 * (x**2 - 2) - 1]) is None


def test_a_fact_with_a_radical_tells_of_its_square():
    facts = Facts([a**2 < 1, 4 * a * sp.sqrt(1 - a**2) < -1])
    assert facts.signs(16 * a**4 - 16 * a**2 + 1) == {-1}
    assert facts.signs(a) == {-1}
    assert facts.signs(2 * a + 1) == {-1, 0, 1}
