import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import symmodes as sm
from symmodes.jobs.transform import canonical, solution


@settings(max_examples=12)
@given(st.integers(1, 4), st.integers(1, 3), st.data())
def test_the_two_forms_are_dual(order, inputs, data):
    A, B = (sp.Matrix(order, n, lambda *_: data.draw(st.integers(-2, 2))) for n in (order, inputs))
    assume(sp.Matrix.hstack(*(A**i * B for i in range(order))).rank() == order)
    result = sm.System(A, B).transform(to="controllable")
    P, new = result.P, result.system
    assert (P * new.A, P * new.B) == (A * P, B)
    assert sum(not any(new.B[i, :]) for i in range(order)) == order - B.rank()
    if inputs == 1:
        assert list(-new.A[-1, :]) == A.charpoly().all_coeffs()[:0:-1]
    dual = sm.System(A.T, C=B.T).transform(to="observable")
    assert (dual.system.A, dual.system.C) == (new.A.T, new.B.T)
    assert result.derivation.verify() and dual.derivation.verify()
    assert result.check(A=new.A, B=new.B, P=P)


def test_a_system_that_is_not_controllable_is_pointed_onward():
    with pytest.raises(sm.InputError, match=r"rank 1, not 2.*kalman"):
        sm.System("[1 0; 0 2]", B="[1; 0]").transform(to="controllable")


def test_the_coefficients_may_stand_in_the_first_row():
    result = sm.System("[-1 1; 0 -2]", B="[0; 1]", C="[1 0]").transform(to="controllable")
    assert result.check(A="[-3 -2; 1 0]", B="[1; 0]", C="[0 1]")
    assert not result.check(A="[0 1; 2 3]")


def test_asking_for_one_matrix_derives_no_other(cli):
    out = cli(
        "transform", "[0 1; -2 -3]", "-B", "[0; 1]", "-C", "[1 0]", "-P", "[1 1; 0 1]", "--ask", "C"
    ).out
    assert "C̄ = CP" in out and "Inverse" not in out and "Ā =" not in out


def test_a_basis_that_does_not_give_the_form_is_refused(cli, monkeypatch):
    monkeypatch.setattr(canonical.InputChains, "coordinates", property(lambda self: self.columns.inverse()))
    run = cli("transform", "[-1 1; 0 -2]", "-B", "[0; 1]", "--to", "controllable", "--steps", "none")
    assert run.refused("check", code=70)


def test_a_wrongly_written_modal_system_is_refused(cli, monkeypatch):
    rows = solution.modal_rows
    monkeypatch.setattr(solution, "modal_rows", lambda *x: rows(*x) | {"B": rows(*x)["B"][::-1]})
    run = cli("transform", "[0 1 0; 0 0 1; 1 1 0]", "-B", "[0; 0; 1]", "--to", "real", "--steps", "none")
    assert run.refused("check", code=70)
