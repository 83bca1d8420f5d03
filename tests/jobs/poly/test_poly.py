import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.jobs.registry import JOBS
from symmodes.jobs.working.spectral_parts import SpectralSolution
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from tests.jobs.working.test_steps import read
from tests.structured import s, structured

DEFECTIVE = "[3 1 2; -1 1 -2; -2 -2 0]"


@settings(max_examples=12)
@given(structured(5))
def test_the_resolvent_gives_the_minimal_polynomial(problem):
    matrix, chains = problem
    result = sm.poly(matrix, method="resolvent")
    wanted = sp.Mul(*(sp.monic(factor, s) ** max(lengths) for factor, lengths in chains.items()))
    assert sp.expand(result.minimal - wanted) == 0
    assert "least common denominator" in read(result)


@pytest.mark.parametrize("job", ["poly", "jordan"])
@pytest.mark.parametrize(
    "matrix", [DEFECTIVE, "[2 1 0; 0 2 0; 0 0 2]", "[0 1 0; 0 0 1; 1 1 0]", "[a 1; 0 2]"]
)
def test_every_part_can_be_asked_for_alone(cli, job, matrix):
    for part in JOBS[job].part_names:
        run = cli(job, matrix, "--ask", part)
        assert (run.code, run.err) == (0, ""), part
        assert run.out.partition("── Answer")[2].strip("─\n "), part


def test_the_characteristic_polynomial_alone_has_no_cases_and_no_ranks(cli):
    out = cli("poly", "[a b; c d]", "--ask", "characteristic").out
    assert "Case" not in out and "eigenvalue" not in out and "m(s)" not in out


@pytest.mark.parametrize(
    ("matrix", "phrases"),
    [
        ("[0 1 0; 0 0 1; -10 -9 -4]", ["K = 10", "τ₂ = 1/2", "ζ₁ = √5/5"]),
        ("[0 1; 0 -4]", ["Ks(1 + τ₂s)", "τ₂ = 1/4"]),
        ("[0 1 0; 0 0 1; -1 -3 -2]", ["K = 1", "ζ₂ ≈ 0.5148"]),
        ("[-a 1; 0 -2]", ["τ₁ = 1/a"]),
    ],
)
def test_the_time_constant_form(matrix, phrases):
    text = read(sm.poly(matrix, time_constants=True))
    assert all(phrase in text for phrase in phrases)


def test_the_answer_lists_named_roots_and_gives_a_pair_one_row():
    answer = repr(sm.poly("[0 1 0; 0 0 1; 1 -1 2]"))
    assert "1.75488" in answer and "0.122561 ± 0.744862j" in answer


@pytest.mark.parametrize(
    ("owner", "member", "wrong"),
    [
        (Spectrum, "minimal", property(lambda self: self.factors)),
        (Spectrum, "factors", property(lambda self: [(x.factor + 1, x.algebraic) for x in self.spaces])),
        (Eigenspace, "geometric", property(lambda self: 1)),
        (Eigenspace, "alpha", property(lambda self: tuple(range(1, self.algebraic + 1)))),
        (SpectralSolution, "expression", lambda self, factors: (s - 2) ** 2),
    ],
)
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, owner, member, wrong):
    monkeypatch.setattr(owner, member, wrong)
    run = cli("poly", "[2 0 0; 0 2 0; 0 3 1]", "--steps", "none")
    assert run.code != 0 and run.out == "" and "does not satisfy" in run.err
