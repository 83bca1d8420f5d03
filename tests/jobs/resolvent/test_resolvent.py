import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.jobs.resolvent.solution import Resolvent
from symmodes.spectral.spectrum import Spectrum
from tests.jobs.working.test_steps import read
from tests.structured import structured

POINT = sp.Rational(17, 7)


@settings(max_examples=15)
@given(structured(5))
def test_it_inverts_the_pencil(problem):
    matrix, result = problem[0], sm.resolvent(problem[0])
    shifted = POINT * sp.eye(matrix.rows) - matrix
    assert result.to_sympy().subs(sm.s, POINT) * shifted == sp.eye(matrix.rows)
    assert result.adjugate.subs(sm.s, POINT) * shifted == shifted.det() * sp.eye(matrix.rows)
    assert result.derivation.verify()


def test_each_entry_is_in_lowest_terms_and_the_adjugate_is_not():
    result = sm.resolvent("[2 0 0; 0 2 0; 0 3 b]")
    assert result.to_sympy()[0, 0] == 1 / (sm.s - 2)
    assert sp.degree(result.adjugate[0, 0], sm.s) == 2
    assert len(result.cases) == 1


def test_its_variable_is_z_in_discrete_time_and_never_a_parameter():
    assert sm.resolvent("[1]", discrete=True).to_sympy() == sp.Matrix([1 / (sm.z - 1)])
    assert sm.resolvent("y[k+2] = y[k+1] + y[k]").variable == sm.z
    assert sm.resolvent("[s 1; 0 1]").variable.name == "p"


@pytest.mark.parametrize(
    "matrix", ["[3]", "[a 0; 0 b]", "[a b; c d]", "[0.123456789 1; 0.987654321 0.5555555551]", "[1 i; 2 3]"]
)
@pytest.mark.parametrize("part", ["value", "adjugate", "characteristic"])
def test_each_part_is_derived(cli, matrix, part):
    run = cli("resolvent", matrix, "--ask", part)
    assert (run.code, run.err) == (0, "")
    assert ("adj" in run.out.partition("── Answer")[2]) == (part == "adjugate")


def test_a_short_answer_is_printed_at_any_order():
    assert "s − 13" in read(sm.resolvent(sp.diag(*range(1, 14))))


def test_an_answer_is_judged_and_a_slip_is_named():
    result = sm.resolvent("[0 1; -2 -3]")
    assert result.check("[s + 3, 1; -2, s]/(s^2 + 3s + 2)", adjugate="[s + 3, 1; -2, s]")
    assert "adjugate alone" in result.check("[s + 3, 1; -2, s]").message


@pytest.mark.parametrize(
    ("owner", "member", "corrupt"),
    [
        (Spectrum, "resolvent", lambda x: x.map(lambda term: term * 2)),
        (Resolvent, "_reduced", lambda x: x + 1),
    ],
)
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, owner, member, corrupt):
    right = getattr(owner, member)
    monkeypatch.setattr(owner, member, lambda *args, **options: corrupt(right(*args, **options)))
    run = cli("resolvent", "[0 1; -2 -3]", "--steps", "none")
    assert run.code != 0 and run.out == "" and "does not satisfy" in run.err
