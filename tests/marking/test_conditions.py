"""Verdicts that are conditions on the parameters are compared exactly."""

import pytest
import sympy as sp

import symmodes as sm

a, b = sp.symbols("a b")
COUPLED = sm.System("[1 0; 0 2]", B="[a; b]").controllability()


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (sp.Ne(a * b, 0), "right"),
        (sp.Ne(a, 0) & sp.Ne(b, 0), "right"),
        (sp.Ne(a, 0), "wrong"),
        (True, "wrong"),
    ],
)
def test_a_boolean_in_the_user_s_own_symbols(answer, status):
    assert COUPLED.check(answer).status == status


def test_only_values_that_the_assumptions_allow_count():
    stability = sm.System("[0 1 0; 0 0 1; -K -2 -3]", assume="K > 0").stability()
    assert stability.check("K < 6")
    assert "At K = 6" in stability.check("K <= 6").message


def test_a_surd_as_a_bound():
    stability = sm.System("[0, 1; K^2 - 2, -1]").stability()
    assert stability.check("-sqrt(2) < K < sqrt(2)")
    assert stability.check("-sqrt(2) < K <= sqrt(2)").status == "wrong"
    assert stability.check("-1.41 < K < 1.41").status == "wrong"
