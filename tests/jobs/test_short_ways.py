"""Working that takes the way a person would."""

import gc

import pytest
import sympy as sp

import symmodes as sm
from symmodes.trace.check.calculus import rational_derivative


def shown(result):
    return " ".join(result.derivation.to_text().split())


@pytest.mark.parametrize(
    ("matrix", "line"),
    [("[0 1 0; 0 0 1; -6 -11 -6]", "last row"), ("[0 0 -6; 1 0 -11; 0 1 -6]", "last column")],
)
def test_a_companion_matrix_is_read_off(matrix, line):
    text = shown(sm.poly(matrix))
    assert f"companion form, so its {line}" in text and "Expand along" not in text


def test_a_matrix_that_is_nearly_a_companion_is_expanded():
    assert "Expand along" in shown(sm.poly("[0 2 0; 0 0 1; -6 -11 -6]"))


def test_a_general_solution_is_a_sum_of_solutions():
    answer = sm.System("[-1 1; 0 -2]").response(x0="general").derivation.to_text(steps="none")
    assert "c₁ e^(−t) ⎡1⎤ + c₂ e^(−2t) ⎡ 1⎤" in answer


def test_an_eigenvector_in_letters_is_read_from_the_row_that_gives_it():
    text = shown(sm.jordan("[a b; c d]", assume=["(a - d)^2 + 4b*c < 0", "b > 0"]))
    assert "a₁ − ba₂ = 0" in text.replace("h₁", "a₁").replace("h₂", "a₂")


def test_lasalle_in_letters_says_where_the_pair_is_observable():
    system = sm.System("[0 1; -k -c]", assume="k, c positive")
    assert "The pair is observable." in shown(system.lyapunov(P="[k 0; 0 1]"))


def test_a_sampled_system_with_surds_is_worked_from_its_continuous_modes():
    sampled = sm.System("[0 1; -4 -6]", B="[-1; 1]", C="[0 1]").discretize("0.1").system
    assert "z₁ ≈ 0.926452" in shown(sampled.impulse())


def test_a_period_called_t_keeps_its_name():
    sampled = sm.System("1/((s+a)(s+b))").discretize("T").system
    assert "sampled with a period T," in shown(sampled.transfer())


def test_a_huge_discriminant_gives_named_roots():
    assert sm.expm([[10**5000, 1], [1, 1]]).to_sympy().has(sp.RootSum)


@pytest.mark.parametrize("order", range(5))
def test_the_derivative_of_a_quotient(order):
    s = sp.Symbol("s")
    quotient = s**2 * (s + 3) / ((s + 1) * (s**2 + 2) ** 2)
    assert rational_derivative(quotient, s, order).subs(s, 2) == quotient.diff(s, order).subs(s, 2)


def test_the_collector_is_left_as_it_was_found():
    found = gc.get_threshold()
    try:
        gc.set_threshold(123, 4, 5)
        sm.expm("[0 1; -2 -3]").derivation.to_text()
        assert gc.get_threshold() == (123, 4, 5)
    finally:
        gc.set_threshold(*found)


@pytest.mark.parametrize("frequency", ["1", "2", "0.123", "sqrt(2)"])
def test_the_phase_of_a_delay_at_a_rational_frequency(frequency):
    response = sm.System("[0]", B="[1]", discrete=True).response(u=f"sin({frequency}*k)")
    assert response.derivation.verify() and response.check(x_steady=f"sin({frequency}*(k - 1))")
