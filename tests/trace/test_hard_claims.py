"""Right derivations that are hard to check, and wrong claims beside them."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import AnyRoot, Root
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.zero.identities import is_zero
from symmodes.algebra.zero.lazy_field import LazyField

a, b = sp.symbols("a b", real=True)
x = sp.Symbol("x")
LONG = [sp.expand((1 + sp.pi + sp.E + sp.log(2)) ** 6), sp.S.One, sp.pi]


@pytest.mark.parametrize(
    ("left", "right", "are_equal"),
    [
        (sp.atan2(2 * a, 2 * b), sp.atan2(a, b), True),
        (sp.atan2(a / (1 + b**2), 1), sp.atan2(a, 1 + b**2), True),
        (sp.atan2(1, a), sp.acos(a / sp.sqrt(a**2 + 1)), True),
        (sp.atan2(-a, -b), sp.atan2(a, b), False),
        (sp.atan2(a, b), sp.atan(a / b), False),
    ],
)
def test_angles_that_are_spelt_differently(left, right, are_equal):
    assert is_zero(left - right) == are_equal


def test_a_divisor_that_is_put_off_is_put_back():
    root = Root(0, *LONG)
    quotient = (root**2 - 1) / (root - 1)
    field = field_of([quotient], kind=LazyField)
    assert field.convert(quotient) != field.convert(root + 1)
    assert is_zero(quotient - root - 1)
    assert not is_zero(quotient - root)


@pytest.mark.parametrize("extra", [1, x - 1, x**2 + 3])
def test_residues_are_summed_without_a_long_inverse(extra):
    divisor = sp.expand((3 * x**2 + 2 * sp.pi * x + 1) * extra)
    total = build.root_sum([*LONG, sp.S.One], x, (5 * x**2 + x) * extra / divisor)
    assert is_zero(total - 5)
    assert not is_zero(total - 4)


def test_a_divisor_that_vanishes_is_not_put_off():
    root = AnyRoot(*LONG)
    with pytest.raises(ZeroDivisionError):
        is_zero(1 / (root**3 + sp.pi * root**2 + root + LONG[0]) - 1)


def test_the_response_of_a_sampled_quartic():
    plant = sm.System("[0 1 0 0; 0 -2 1 -5; 0 0 -3 2; 1 0 -1 0]", B="[0; 1; -1; 0]").discretize("0.1").system
    assert plant.response(x0="[1; 0; 0; 0]", u=1).derivation.verify()


def test_parameters_on_a_circle():
    system = sm.System("[1 a; b 0]", B="[1; 2]", C="[1 1]", discrete=True, assume=["a^2 + b^2 = 1", "b > 0"])
    assert system.modes(x0="[1; 1]").derivation.verify()


def test_a_complex_parameter():
    assert sm.expm(sp.Matrix([[0, 1], [sp.Symbol("z"), 0]])).derivation.verify()


def test_a_sine_keeps_its_name():
    derivation = sm.System("[1/2]", B="[1]", discrete=True).response(u="sin(2*pi*k/7)").derivation
    assert derivation.verify()
    assert "1 − cos²" not in derivation.to_text()


def test_a_damped_frequency_is_written_as_in_a_textbook():
    result = sm.expm("[0 1/C; -1/L -R/L]", assume=["R > 0", "L > 0", "C > 0"])
    assert "ω_d = √(1/(CL) − R²/(4L²))" in result.derivation.to_text()


@pytest.mark.parametrize("method", ["laplace", "steady"])
def test_an_input_that_is_switched_on_at_zero_after_an_earlier_start(method):
    response = sm.System("[-1]", B="[1]").response(u="step(t) - step(t - 1)", t0=-1, method=method)
    assert response.derivation.verify()


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("method", ["impulse", "auto", "lagrange", "modal", "steady", "laplace"])
def test_a_hidden_pair_whose_kind_is_open(method, discrete):
    system = sm.System("[0 1 0; a 1 0; 0 0 -2]", B="[0; 0; 1]", discrete=discrete)
    result = system.impulse() if method == "impulse" else system.response(u=1, method=method)
    assert result.derivation.verify()


def test_a_fourth_root_beside_a_radical_of_a_parameter():
    system = sm.System("[0, sqrt(2)*a; 2, 2]", B="[1; 1]", discrete=True, assume=["a < -1"])
    assert system.modes().derivation.verify()
