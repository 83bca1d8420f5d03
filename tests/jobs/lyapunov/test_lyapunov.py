from random import Random

import pytest
import sympy as sp

import symmodes as sm
from symmodes.spectral.lyapunov import Equation, Form

DAMPED = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")


def left_side(A, P, discrete):
    return A.T * P * A - P if discrete else A.T * P + P * A


def similar_to(eigenvalues, chance):
    order = len(eigenvalues)
    triangle = sp.diag(*eigenvalues) + sp.Matrix(
        order, order, lambda i, j: chance.randint(-1, 1) if j > i else 0
    )
    change = sp.eye(order) + sp.Matrix(order, order, lambda i, j: chance.randint(-1, 1) if j < i else 0)
    return change * triangle * change.inv()


@pytest.mark.parametrize("seed", range(20))
def test_the_solution_meets_the_equation_and_proves_the_truth(seed):
    chance, discrete, is_stable = Random(seed), seed % 2 == 1, seed % 4 < 2
    choices = [0, sp.S.Half, -sp.S.One / 4] if discrete else [-1, -2, -sp.S.Half]
    eigenvalues = [chance.choice(choices) for _ in range(chance.randint(0, 4))]
    A = similar_to([*eigenvalues, choices[1] if is_stable else 3], chance)
    root = similar_to([1] * A.rows, chance)
    result = sm.System(A, discrete=discrete).lyapunov(Q=root.T * root)
    assert left_side(A, result.P, discrete) == -root.T * root
    assert result.proves == ("asymptotically stable" if is_stable else "unstable")
    assert result.minors == tuple(result.P[:i, :i].det() for i in range(1, A.rows + 1))
    assert result.derivation.verify()


@pytest.mark.parametrize("seed", range(10))
def test_the_gramians_meet_their_equations(seed):
    chance, discrete = Random(seed), seed % 2 == 1
    A = similar_to([-sp.S.One / chance.randint(2, 3) for _ in range(chance.randint(1, 5))], chance)
    B, C = (sp.Matrix(*shape, lambda *_: chance.randint(-1, 1)) for shape in ((A.rows, 2), (1, A.rows)))
    result = sm.System(A, B, C, discrete=discrete).gramians()
    assert left_side(A.T, result.controllability, discrete) == -B * B.T
    assert left_side(A, result.observability, discrete) == -C.T * C
    assert result.derivation.verify()


@pytest.mark.parametrize(
    ("A", "P", "proves"),
    [
        ("[-1 0; 0 -1]", "I", "asymptotically stable"),
        ("[-1 0; 0 -1]", "-2I", "asymptotically stable"),
        ("[0 1; -1 -1]", "I", "asymptotically stable"),  # by LaSalle's argument
        ("[0 1; -1 0]", "I", "marginally stable"),
        ("[0 0; 0 -1]", "I", "marginally stable"),
        ("[1 0; 0 2]", "I", "unstable"),
        ("[1 0; 0 -1]", "[-1 0; 0 1]", "unstable"),
        ("[0 1; -6 -5]", "I", None),
        ("[1 0; 0 -1]", "[0 0; 0 1]", None),
    ],
)
def test_what_a_candidate_proves(A, P, proves):
    result = sm.System(A).lyapunov(P=P)
    assert result.proves == proves and result.derivation.verify()
    assert ("proves nothing" in repr(result)) == (proves is None)


def test_a_candidate_may_be_a_quadratic_form():
    assert sp.Matrix([[4, 1], [1, 2]]) / 2 == DAMPED.lyapunov(P="V = 2x1^2 + x1*x2 + x2^2").P
    with pytest.raises(sm.InputError, match="quadratic form"):
        DAMPED.lyapunov(P="x1^2 + x2")


def test_with_a_parameter_it_says_where():
    result = sm.System("[0 1; -K -3]").lyapunov()
    K = result.parameters["K"]
    assert result.proves is None and "asymptotically stable when K > 0" in repr(result)
    assert result.not_covered == ((sp.Eq(K, 0),),)
    assert sm.System("[0 1; -K -3]", assume="K > 0").lyapunov().proves == "asymptotically stable"
    assert sm.System("[0 1; -K -3]", B="[0; 1]").gramians().conditions == (K > 0,)


@pytest.mark.parametrize("discrete", [False, True])
def test_order_thirty(discrete):
    chance = Random(0)
    A = sp.Matrix(30, 30, lambda i, j: chance.randint(-2, 2) - 20 * (i == j)) / 40
    result = sm.System(A, discrete=discrete).lyapunov()
    assert result.proves == "asymptotically stable"
    first = sp.eye(30)[:, 0]
    left = (
        A.T * (result.P * A[:, 0]) - result.P[:, 0] if discrete else A.T * result.P[:, 0] + result.P * A[:, 0]
    )
    assert left == -first


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("lyapunov", "[0 1; -4 0]"), "no unique solution"),
        (("lyapunov", "[2 0; 0 1/2]", "--discrete"), "product 1"),
        (("lyapunov", "[-1 0; 0 -1]", "-Q", "[1 2; 0 1]"), "symmetric"),
        (("lyapunov", "[-1 0; 0 -1]", "-Q", "[1]"), "2×2"),
        (("lyapunov", "[-1]", "-Q", "1", "-P", "1"), "both given"),
        (("lyapunov", "[j - 1]"), "complex"),
        (("gramians", "[1 0; 0 -2]", "-B", "[1; 1]"), "eigenvalue 1"),
    ],
)
def test_refusals(cli, arguments, said):
    assert cli(*arguments).refused(said)


def test_answers_are_judged():
    result = DAMPED.lyapunov()
    assert result.check(P="[5/4 1/4; 1/4 1/4]", minors="5/4, 1/4", proves="asymptotically stable")
    assert "other way round" in result.check("[1 -1/2; -1/2 1/2]").message
    assert not result.check(proves="nothing")
    assert DAMPED.gramians().check(Wc="[1/12 0; 0 1/6]") and not DAMPED.gramians().check(Wo="[1/12 0; 0 1/6]")


@pytest.mark.parametrize("result", [DAMPED.lyapunov, DAMPED.gramians, lambda: DAMPED.lyapunov(P="I")])
def test_the_answer_is_accepted_back(result):
    assert result().check(repr(result()))


@pytest.mark.parametrize("job", ["lyapunov", "gramians"])
def test_a_wrong_solution_is_refused(cli, monkeypatch, job):
    monkeypatch.setattr(Equation, "solution", lambda self, Q: Q)
    assert cli(job, "[0 1; -2 -3]", "--steps", "none").refused("does not satisfy", code=70)


def test_a_wrong_conclusion_is_refused(cli, monkeypatch):
    monkeypatch.setattr(Form, "definite", property(lambda self: self._whole))
    assert cli("lyapunov", "[0 1; 2 -1]", "--steps", "none").refused("asymptotically stable", code=70)
