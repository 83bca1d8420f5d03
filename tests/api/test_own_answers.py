"""What a result gives can be given back."""

import sympy as sp

import symmodes as sm


def test_zeros():
    result = sm.System("[-1 0; 0 -2]", B="[1; 1]", C="[1 1]").transfer()
    assert result.check(zeros=result.zeros)


def test_an_equation_that_lacks_an_idle_input():
    result = sm.System("[-1]", B="[0 1]", C="[1]").transfer()
    assert result.check(equation="y' + y = u2") and not result.check(equation="y' + y = u1")


def test_an_equilibrium_with_no_short_form():
    equation = "x' = x^3 + x - sqrt(2)"
    (point,) = sm.equilibria(equation).points
    (slope,) = sm.linearize(equation, at=point).system.A
    assert abs(sp.N(slope - 3 * point["x"] ** 2 - 1, 30)) < 1e-25


def test_an_output():
    system = sm.System("[0 1; -2 -3]", C="[1 0]")
    assert system.initial_state(y=system.response(x0=[1, 5]).y).check("[1; 5]")


def test_lyapunov_has_no_use_for_b():
    assert sp.Matrix([sp.S.Half]) == sm.System("[-1]", B="[j]").lyapunov().P
