"""√(k/m − c²/4m²) and √(4km − c²)/2m differ by the sign of m, which the checks must allow for."""

import pytest
import sympy as sp

import symmodes as sm


@pytest.mark.parametrize("job", [sm.expm, sm.power, sm.jordan])
@pytest.mark.parametrize("A", ["[0 1; -k/m -c/m]", "[0 1; -w^2 -2*zeta*w]"])
def test_an_oscillator_verifies_with_no_assumptions(job, A):
    result = job(A)
    assert result.verify() and result.derivation.verify()


def test_a_whole_parameter_is_not_taken_for_the_step_index():
    N = sp.Symbol("N", integer=True)
    assert sm.expm(sp.Matrix([[2 * N, 1], [0, 1]])).derivation.verify()
