import pytest
import sympy as sp

import symmodes as sm
from symmodes.jobs.impulse.solution import Impulse
from tests.jobs.response.test_response import is_near_zero, random_problem


@pytest.mark.parametrize("seed", range(4))
def test_a_discrete_impulse_response_lists_the_markov_parameters(seed):
    system, _ = random_problem(seed, discrete=True)
    result = system.impulse()
    wanted = [system.D, *(system.C * system.A**i * system.B for i in range(5))]
    assert all(is_near_zero(result.y.to_sympy().subs(sm.k, i) - x) for i, x in enumerate(wanted))
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize("seed", range(4))
def test_a_continuous_impulse_response_moves_freely_from_b(seed):
    system, _ = random_problem(seed, discrete=False)
    result = system.impulse()
    H, W = result.x.to_sympy(), result.y.to_sympy()
    assert is_near_zero(H.subs(sm.t, 0) - system.B)
    assert is_near_zero((H.diff(sm.t) - system.A * H).subs(sm.t, 1))
    assert (W - system.C * H - system.D * sp.DiracDelta(sm.t)).expand().is_zero_matrix
    assert result.verify() and result.derivation.verify()


def test_it_says_which_modes_are_left_and_why():
    answer = " ".join(repr(sm.System("[-1 1 0; 0 -1 0; 0 0 -2]", "[0; 1; 0]", "[0 1 1]").impulse()).split())
    assert "the mode of λ = −2 is not excitable, and the mode of λ = −1 is not observable" in answer
    assert "W holds only terms of the mode of λ = −1" in answer


@pytest.mark.parametrize("discrete", [[], ["--discrete"]])
def test_the_output_alone_comes_from_its_transform(cli, discrete):
    run = cli("response", "[0 1; -2 -3]", "-B", "[0; 1]", "-C", "[1 0]", "--impulse", "--ask", "W", *discrete)
    assert run.code == 0 and "H" not in run.out.replace("Here", "") and "eigenvector" not in run.out.lower()


@pytest.mark.parametrize("discrete", [[], ["--discrete"]])
def test_a_lost_direct_term_is_refused(cli, monkeypatch, discrete):
    monkeypatch.setattr(Impulse, "y", property(lambda self: self.x.after(self.C)))
    run = cli("response", "[-1]", "-B", 1, "-D", 1, "--impulse", "--steps", "none", *discrete)
    assert run.refused("W = CH", code=70)


def test_modes_that_give_the_direct_term_too_need_no_impulse():
    result = sm.System("y[k] - 3/4 y[k-1] + 1/8 y[k-2] = 2u[k]").impulse()
    assert "δ" not in repr(result) and "step" not in repr(result) and result.derivation.verify()


def test_a_discrete_system_that_no_input_enters():
    system = sm.System("[0 1 0; 0 0 1; -1 -3 -1]", B="[0; 0; 0]", C="[0 0 2]", D=1, discrete=True)
    assert system.impulse().derivation.verify()
