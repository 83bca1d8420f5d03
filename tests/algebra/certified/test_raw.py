import pytest
import sympy as sp

from symmodes.algebra.certified import raw
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root, parameters_of, t
from symmodes.algebra.zero.identities import is_zero

a, x = sp.Symbol("a", real=True), sp.Symbol("x")


def test_raw_arithmetic_has_the_usual_value():
    square = raw.product(raw.total(a, sp.exp(t)), raw.total(sp.exp(t), raw.negated(a)))
    assert is_zero(raw.total(square, a**2, -sp.exp(2 * t)))
    assert not is_zero(raw.total(square, a**2))


def test_a_factor_zero_hides_no_pole():
    with pytest.raises(ZeroDivisionError):
        is_zero(raw.Substitution({t: sp.S.Zero})(t / sp.sin(t)))


def test_parts_of_a_polynomial_in_a_root():
    root = Root(2, 1, 1, 0)
    u, w = sp.re(root, evaluate=False), sp.im(root, evaluate=False)
    assert is_zero(raw.real_part(root**2 + a) - (u**2 - w**2 + a))
    assert is_zero(raw.imaginary_part(root**2 + a) - 2 * u * w)


def test_substitution_reaches_into_a_sum_over_roots():
    total = build.root_sum([a, sp.S.One, sp.S.Zero, sp.S.One], x, x**3 * sp.exp(x * t))
    assert parameters_of([total]) == {a, t}
    assert is_zero(raw.Substitution({t: sp.S.Zero, a: sp.Integer(2)})(total) + 6)
