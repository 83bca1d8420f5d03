import pytest
import sympy as sp

import symmodes as sm
from symmodes.jobs.initial_state import from_output
from symmodes.jobs.initial_state.solution import InitialState
from tests.jobs.response.test_asking import boxed
from tests.jobs.response.test_response import random_problem


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_state_behind_an_output_is_recovered_up_to_its_freedom(seed, discrete):
    system, given = random_problem(seed, discrete)
    y = system.response(x0=given["x0"], u=given["u"]).y.to_sympy()
    result = system.initial_state(y=y, u=given["u"])
    assert result.freedom.row_join(result.x0 - given["x0"]).rank() == result.freedom.cols
    assert result.check(given["x0"]) and result.derivation.verify()


def test_an_unobservable_part_is_left_free():
    result = sm.System("[0 1; -2 -3]", C="[1 1]").initial_state(y="3exp(-2t)")
    assert result.freedom == sp.Matrix([1, -1]) and "not unique" in repr(result)
    assert result.check("[5; -2]") and not result.check("[5; 2]")


def test_an_impulse_at_the_start_is_taken_off():
    result = sm.System("[-1]", B="[1]", C="[1]", D="[2]").initial_state(
        y="2delta(t) + 4exp(-t)", u="delta(t)"
    )
    assert result.x0[0] == 3 and result.derivation.verify()


def test_the_first_steps_of_an_output_are_enough():
    system = sm.System("[1 1; 0 2]", B="[0; 1]", C="[1 0]", discrete=True)
    assert list(system.initial_state(y=[1, 4, 11], u=1).x0) == [1, 3]
    with pytest.raises(sm.InputError, match="No initial state"):
        system.initial_state(y=[1, 4, 10], u=1)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"y": "exp(-4t)"}, "roots of s \\+ 4"),
        ({"y": "t*exp(-t)"}, "no free motion"),
        ({"y": "tan(t)"}, "must be made of"),
        ({"y": "[1; 2; 3]"}, "one function of t"),
        ({"y": "1", "x": "[1; 2]", "at": 1}, "not both"),
    ],
)
def test_an_output_that_cannot_be_is_refused(given, cause):
    with pytest.raises(sm.InputError, match=cause):
        sm.System("[0 1; -2 -3]", C="[1 0]").initial_state(**given)


def test_reversibility_is_a_result_when_it_is_asked_for(cli):
    def asked(A, *more):
        return boxed(cli("response", A, "--discrete", "--ask", "reversible", *more))

    assert "not reversible" in asked("[0 1; 0 0]") and "exactly when a ≠ 0" in asked("[0 1; a 0]")
    assert "not unique" in asked("[0 1; 0 0]", "--reaches", "[1; 0]", "--at", 1)
    assert "No initial state" in asked(
        "[0 1; 0 0]", "-B", "[0; 1]", "-u", 1, "--reaches", "[1; 0]", "--at", 1
    )


def test_a_fault_in_the_solver_is_refused(cli, monkeypatch):
    right = from_output.solutions_of
    monkeypatch.setattr(from_output, "solutions_of", lambda matrix, values: right(matrix, values * 2))
    monkeypatch.setattr(from_output.FromOutput, "_gives_signal", lambda self, state: True)
    assert cli("response", "[-1]", "--gives", "exp(-t)", "--steps", "none").refused("check", code=70)
    monkeypatch.setattr(InitialState, "rows", ((sp.S.One,),))
    assert cli("response", "[-1]", "--reaches", 1, "--at", 1, "--steps", "none").refused("check", code=70)
