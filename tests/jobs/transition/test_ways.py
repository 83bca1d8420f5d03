"""The short ways to a transition matrix, its first terms, and its checks."""

import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.algebra.modal import expressions
from symmodes.spectral.spectrum import Spectrum
from tests.jobs.working.test_steps import read
from tests.structured import block, s, structured

THIRTEEN = sp.diag(block(s + 1, 7), block(s**2 + 1, 3))


@pytest.mark.parametrize("job", [sm.expm, sm.power])
@settings(max_examples=8)
@given(problem=structured(5))
def test_the_complex_method_and_the_properties_hold(problem, job):
    assert job(problem[0], method="complex", properties=True).derivation.verify()


@pytest.mark.parametrize("job", [sm.expm, sm.power])
@settings(max_examples=6)
@given(first=structured(3), second=structured(2))
def test_the_derivation_of_a_block_diagonal_matrix_holds(first, second, job):
    assert job(sp.diag(first[0], second[0])).derivation.verify()


@pytest.mark.parametrize(
    ("result", "phrase"),
    [
        (lambda: sm.expm("[0 1 0; -2 -3 0; 0 0 a]"), "e^(At) = diag(e^(A₁t), e^(A₂t))"),
        (lambda: sm.expm("[a -b; b a]"), "The two parts commute"),
        (lambda: sm.expm("[1 1; -1 1]", "complex"), "e^((1+j)t) = e^t cos(t) + j e^t sin(t)"),
        (lambda: sm.power("[1 1; -1 1]"), "Euler"),
        (lambda: sm.expm("[0 1; -2 -3]", "cayley-hamilton"), "β₀(t) − 2β₁(t) = e^(−2t)"),
        (lambda: sm.expm("[-beta_v 1; 0 -2]", "sylvester"), "c₀(t)"),
        (lambda: sm.power("[0 1; 0 0]"), "zero for every k ≥ 2"),
        (lambda: sm.expm(sp.diag(*range(1, 14))), "e^(13t)"),
        (lambda: sm.expm(sp.ones(13)), "β₀(t) I + β₁(t) A"),
    ],
)
def test_what_the_derivation_shows(result, phrase):
    assert phrase in read(result())


@given(structured(4))
def test_the_series_is_the_sum_of_its_terms(problem):
    matrix = problem[0]
    wanted = sum((matrix**i * sm.t**i / sp.factorial(i) for i in range(1, 4)), sp.eye(matrix.rows))
    assert sm.expm(matrix).series(4) == wanted
    assert sm.power(matrix).series(4).subs(sm.k, 3) == matrix**3


def test_the_first_terms_need_no_eigenvalues_and_no_cases(cli):
    out = cli("expm", "[a b; c d]", "--terms", "3").out
    assert "Case" not in out and "det" not in out and "A²" in out
    assert cli("expm", "[1 2; 3 4]", "--terms", "2", "--format", "json").json["result"]["terms"] == 2
    assert cli("expm", "[1 2; 3 4]", "--terms", "0").refused("from 1 up")


def doubled(monkeypatch):
    right = Spectrum.transition
    monkeypatch.setattr(Spectrum, "transition", lambda self, time: right(self, time) + right(self, time))


def misprinted(monkeypatch):
    right = expressions.to_rows

    def wrong(*arguments):
        first, *rest = right(*arguments)
        return (first[0] + 2, *first[1:]), *rest

    monkeypatch.setattr(expressions, "to_rows", wrong)


@pytest.mark.parametrize("job", ["expm", "power"])
@pytest.mark.parametrize("matrix", ["[0 1; -2 -3]", "[0 1 0; 0 0 1; -a -2 -3]", str(THIRTEEN.tolist())])
@pytest.mark.parametrize("fault", [doubled, misprinted])
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, job, matrix, fault):
    fault(monkeypatch)
    run = cli(job, matrix, "--steps", "none")
    assert run.code != 0 and run.out == "" and "does not satisfy" in run.err


def test_a_result_verifies_its_entries_at_any_order(monkeypatch):
    misprinted(monkeypatch)
    with pytest.raises(sm.VerificationError):
        sm.expm(sp.diag(THIRTEEN, THIRTEEN)).verify()
