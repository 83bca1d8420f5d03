"""Surds, j, π and functions of parameters in A, against mpmath."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.tower.entry_field import field_of
from tests.jobs.precise import close, mp
from tests.jobs.state_space import at, cases_at

VALUES = {"a": "-2/3", "b": "5/4", "q": "1/2", "theta": "2", "m": "3"}


@pytest.mark.parametrize(
    "A",
    [
        "[0 1; -a -b]",
        "[sqrt(2) 1; -1 -sqrt(2)]",
        "[sqrt(3 + 2*sqrt(2)) 1; 0 1 + sqrt(2)]",
        "[1+i 2; 3 -i]",
        "[0 1; a*i 0]",
        "[pi 1; 1 0]",
        "[exp(q) 1; 1 exp(-q)]",
        "[cos(theta) sin(theta); sin(theta) -cos(theta)]",
        "[sqrt(m + 1) 1; 0 2]",
        "[0 1 0; 0 0 1; i 1 0]",
    ],
)
def test_transition_matrices_and_jordan_forms(A):
    matrix = at(sm.System(A).A, **VALUES)
    results = exponential, power, jordan = sm.expm(A), sm.power(A), sm.jordan(A)
    (exponential,), (power,), (jordan,) = (cases_at(x, **VALUES)[:1] for x in (exponential, power, jordan))
    assert close(at(exponential.to_sympy(), t=2, **VALUES), mp.expm(2 * matrix))
    assert close(at(power.to_sympy(), k=3, **VALUES), matrix**3)
    V, J = at(jordan.V, **VALUES), at(jordan.J, **VALUES)
    assert close(V * J * V**-1, matrix)
    assert all(result.verify() and result.derivation.verify() for result in results)


def test_a_purely_imaginary_root_of_a_complex_polynomial():
    assert sm.poly("[0 1 0; 0 0 1; i 1 0]").derivation.verify()


@pytest.mark.parametrize("scale", [1, sp.Symbol("T", positive=True)])
def test_exponentials_that_are_far_apart_keep_their_relation(scale):
    slow, fast = sp.exp(-scale * sp.Rational(567, 1000)), sp.exp(-scale * sp.Rational(101, 10))
    field = field_of([slow, fast])
    x, y = field.convert(slow), field.convert(fast)
    assert max(y.top.degrees()) == 1
    assert x**10100 == y**567 and (x**10100).key == (y**567).key
    assert x**10100 - y**566 and not x**10100 - y**567
