import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from symmodes.jobs.realize import FORMS, by_coefficients, by_fractions
from tests.jobs.precise import close, mp
from tests.jobs.state_space import cases_at, gain, matrices
from tests.structured import structured

POINT = mp.mpc(0.375, 1.5)


@settings(max_examples=14)
@given(structured(max_order=4), st.sampled_from(FORMS), st.data())
def test_every_form_has_the_transfer_matrix_and_is_accepted_back(built, form, data):
    A, entries, ports = built[0], st.integers(-1, 2), st.integers(1, 2)
    inputs, outputs = data.draw(ports), data.draw(ports)
    shapes = (A.rows, inputs), (outputs, A.rows), (outputs, inputs)
    B, C, D = (sp.Matrix(*shape, lambda *_: data.draw(entries)) for shape in shapes)
    system = sm.System(A, B, C, D, data.draw(st.booleans()))
    poles = system.transfer().poles
    if form == "diagonal" and len(set(poles)) < len(poles):
        with pytest.raises(sm.InputError, match="repeated pole"):
            system.realize(form)
        return
    result = system.realize(form)
    assert result.verify() and result.derivation.verify()
    if form == "minimal":
        assert result.order == system.kalman().sizes.reachable_observable
    if result.order:
        assert close(gain(*matrices(result.system), POINT), gain(*matrices(system), POINT))
        assert result.system.discrete == system.discrete
        assert result.check(result.system)


@pytest.mark.parametrize(
    ("form", "A", "B", "C"),
    [
        ("controllable", [[0, 1], [-2, -3]], [[0], [1]], [[1, 1]]),
        ("observable", [[0, -2], [1, -3]], [[1], [1]], [[0, 1]]),
        ("diagonal", [[-1, 0], [0, -2]], [[1], [1]], [[0, 1]]),
        ("minimal", [[-2]], [[1]], [[1]]),
    ],
)
def test_only_the_minimal_form_cancels(form, A, B, C):
    system = sm.System("(2s + 2)/(2s^2 + 6s + 4)").realize(form).system
    assert [x.tolist() for x in (system.A, system.B, system.C)] == [A, B, C]


def test_a_repeated_pole_gives_a_jordan_block():
    system = sm.System("(s + 5)/((s + 1)^2 (s + 3)) + 4").realize("jordan").system
    assert sp.Matrix([[-1, 1, 0], [0, -1, 0], [0, 0, -3]]) == system.A
    assert (list(system.B), list(2 * system.C), system.D[0]) == ([0, 1, 1], [4, -1, 1], 4)


def test_gilberts_realisation_has_a_state_for_each_rank():
    result = sm.System("G(s) = [1/(s+1), 2/(s+1); 1/(s+1), 1/(s+2)]").realize("diagonal")
    assert sorted(result.system.A.diagonal()) == [-2, -1, -1]


@pytest.mark.parametrize("form", ["diagonal", "real"])
def test_poles_with_no_formula(form):
    system = sm.System("(s + 2)/(s^3 + s + 1)")
    result = system.realize(form)
    assert close(gain(*matrices(result.system), POINT), gain(*matrices(system), POINT))
    assert result.derivation.verify()


@pytest.mark.parametrize(("a", "order"), [(1, 1), (2, 1), (3, 2)])
def test_a_minimal_realisation_shrinks_where_a_parameter_cancels(a, order):
    result = sm.System("(s + a)/((s + 1)(s + 2))").realize("minimal")
    assert [case.order for case in cases_at(result, a=a)] == [order]


def test_the_period_survives():
    sampled = sm.System("[0 1; 0 0]", B="[0; 1]", C="[1 0]").discretize(2).system
    assert (
        sampled.realize("observable").system.period == sampled.transform(to="controllable").system.period == 2
    )


def test_a_realisation_is_judged_by_its_behaviour_and_its_form():
    result = sm.System("(s + 3)/(s^2 + 3s + 2)").realize("controllable")
    assert result.check(A="[-3 -2; 1 0]", B="[1; 0]", C="[1 3]")
    assert "not in controllable form" in result.check(A="[-1 0; 0 -2]", B="[1; 1]", C="[2 -1]").message
    assert "another transfer" in result.check(A="[0 1; -2 -3]", B="[0; 1]", C="[1 3]").message


def test_only_what_is_asked_is_boxed(cli):
    answer = cli("realize", "1/(s^2 + 3s + 2)", "--ask", "C").out.partition("Answer")[2]
    assert "C = [1  0]" in answer and "A = " not in answer


@pytest.mark.parametrize("form", ["controllable", "minimal"])
def test_a_wrong_coefficient_is_refused(cli, monkeypatch, form):
    companion = by_coefficients.companion
    monkeypatch.setattr(by_coefficients, "companion", lambda field, p, size: companion(field, p + 1, size))
    assert cli("realize", "1/(s^2 + 3s + 2)", "--form", form, "--steps", "none").refused("check", code=70)


def test_a_wrongly_written_residue_is_refused(cli, monkeypatch):
    at = by_fractions._Cell.at
    monkeypatch.setattr(by_fractions._Cell, "at", lambda self, p, weights, *x: at(self, p, weights * 2, *x))
    assert cli("realize", "1/(s^3 + s + 1)", "--form", "real", "--steps", "none").refused("check", code=70)
