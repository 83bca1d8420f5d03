import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from tests.jobs.precise import close, mp
from tests.jobs.state_space import at, matrices
from tests.structured import structured

PLANT = sm.System("[-1 1; 0 -2]", B="[0; 1]", C="[2 1; 0 2]", D="[1.5; 0]")


def assert_similar(system, result, **values):
    (A, B, C, D), P = matrices(system, **values), at(result.P, **values)
    assert all(map(close, matrices(result.system, **values), (P**-1 * A * P, P**-1 * B, C * P, D)))
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize("P", ["[1 1; 1 0]", "[2 1; 0 1/3]", "[1 sqrt(2); i 1]", "[1 a; 2 1]"])
def test_a_given_change(P):
    assert_similar(PLANT, PLANT.transform(P), a=3)


@settings(max_examples=12)
@given(structured(max_order=4), st.sampled_from(["jordan", "real"]))
def test_modal_forms(built, form):
    A = built[0]
    system = sm.System(A, B=range(1, A.rows + 1), C=[1] * A.rows)
    result = system.transform(to=form)
    assert_similar(system, result)
    J = at(result.system.A)
    if form == "real":
        assert all(abs(mp.im(x)) < 1e-45 for matrix in matrices(result.system) for x in matrix)
    else:
        assert all(J[i, j] == 0 for i in range(A.rows) for j in range(A.rows) if j - i not in (0, 1))


@pytest.mark.parametrize("form", ["diagonal", "real"])
def test_the_input_weights_of_an_irreducible_quintic_verify(form):
    A = sp.Matrix.companion(sp.Poly([1, 4, 5, 7, 3, 1], sm.s))
    assert sm.System(A, B=[1, 0, 2, 0, 1]).transform(to=form).derivation.verify()


def test_a_symbolic_change_states_where_it_is_one():
    result = PLANT.transform("[1 a; 2 1]")
    (condition,) = result.conditions
    assert sp.solve(condition.lhs - condition.rhs) == [sp.S.Half]
    with pytest.raises(sm.InputError, match="singular"):
        result.subs({"a": "1/2"})


def test_the_output_of_a_system_without_c_is_still_the_old_state():
    assert sp.Matrix([[1, 1], [1, 0]]) == sm.System("[0 1; -2 -3]").transform("[1 1; 1 0]").system.C


@pytest.mark.parametrize(
    ("A", "options", "cause"),
    [
        ("[1 1; 0 2]", {"P": "[1 2; 2 4]"}, "P is singular"),
        ("[1 1; 0 2]", {"P": "[1 sqrt(2); sqrt(2) 2]"}, "P is singular"),
        ("[1 1; 0 2]", {"P": "[1 2]"}, "P must be 2×2"),
        ("[1 1; 0 1]", {"to": "diagonal"}, "defective"),
        ("[i 1; 0 1]", {"to": "real"}, "complex entries"),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; a 1 0 0]", {"to": "real"}, "which roots"),
        ("[1 0; 0 2]", {"to": "controllable"}, "needs an input"),
    ],
)
def test_refusals(A, options, cause):
    with pytest.raises(sm.SymmodesError, match=cause):
        sm.System(A).transform(**options)
