import pytest
import sympy as sp

import symmodes as sm
from tests.jobs.response.test_response import is_near_zero, random_problem


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_recovered_state_leads_to_the_given_one(seed, discrete):
    system, given = random_problem(seed, discrete)
    if discrete and system.A.det() == 0:
        system = sm.System(system.A + 3 * sp.eye(system.A.rows), system.B, discrete=True)
    result = system.initial_state(given["x0"], 4, given["u"])
    motion = system.response(u=given["u"]).x
    transition = (sm.power if discrete else sm.expm)(system.A).to_sympy()
    reached = (transition * result.to_sympy() + motion.to_sympy()).subs(motion.variable, 4)
    assert is_near_zero(reached - given["x0"])
    assert result.verify() and result.derivation.verify()


def test_named_roots():
    system = sm.System("[0 1 0; 0 0 1; -1 -3 -2]", "[0; 0; 1]")
    result = system.initial_state("[1; 0; 0]", 2, "1")
    # The state [1; 0; 0] is at rest under this input, so it was there all along.
    assert is_near_zero(result.to_sympy() - sp.Matrix([1, 0, 0]))
    assert result.verify() and result.derivation.verify()


def test_a_letter_for_the_number_of_steps():
    steps = sp.Symbol("N", positive=True)
    result = sm.System("[0 1; 1 1]", "[0; 1]", discrete=True).initial_state("[1; 2]", steps, "1")
    assert is_near_zero(result.to_sympy().subs(steps, 3) - sp.Matrix([-1, 0]))
    assert result.verify() and result.derivation.verify()


def test_an_unspecified_input_is_written_out_step_by_step():
    (x0,) = sm.System("[2]", "[1]", discrete=True).initial_state("[8]", 2, "u[k]").to_sympy()
    (u,) = {x.func for x in x0.atoms(sp.Function)}
    assert sp.expand(x0) == 2 - u(0) / 2 - u(1) / 4


@pytest.mark.parametrize(
    ("x", "at", "outcome"),
    [
        ("[0; 0]", 2, "Every initial state"),
        ("[1; 1]", 1, "No initial state"),
        ("[1; 0]", 1, r"x0 = \[0; 1\] .* any multiple of \[1; 0\]"),
    ],
)
def test_a_singular_matrix_is_not_reversible(x, at, outcome):
    with pytest.raises(sm.InputError, match=f"not reversible: A is singular. {outcome}"):
        sm.System("[0 1; 0 0]", discrete=True).initial_state(x, at)


def test_a_parameter_must_keep_the_matrix_invertible():
    a = sp.Symbol("a", real=True)
    result = sm.System(sp.Matrix([[a]]), discrete=True).initial_state("[1]", 2)
    assert result.to_sympy()[0] == a**-2
    assert result.conditions == (sp.Ne(a, 0),) and result.not_covered


def test_a_time_before_the_start_is_refused():
    with pytest.raises(sm.InputError, match="before the start"):
        sm.System("[1]", "[1]").initial_state("[1]", -1, "1")
