import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.jobs.discretize import solution
from tests.jobs.precise import close, mp, number
from tests.jobs.state_space import at, cases_at, gain, matrices, point
from tests.structured import structured

CUBIC = "[0 1 0; 0 0 1; -1 -3 -2]"


def plant(A):
    order = sm.System(A).A.rows
    return sm.System(A, B=[0] * (order - 1) + [1], C=[1] + [0] * (order - 1))


def held(system, period, **values):
    """The sampled matrices, from the exponential of [A B; 0 0]."""
    A, B, C, D = matrices(system, **values)
    n, block = A.rows, mp.zeros(A.rows + B.cols)
    block[:n, :n], block[:n, n:] = A, B
    whole = mp.expm(block * number(sp.S(period), point(**values)))
    return whole[:n, :n], whole[:n, n:], C, D


@settings(max_examples=10)
@given(structured(max_order=4))
def test_any_structure(built):
    system = plant(built[0])
    result = system.discretize("1/4")
    assert result.system.discrete
    assert all(map(close, matrices(result.system), held(system, "1/4")))
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize(
    ("A", "period"),
    [
        (CUBIC, "T"),
        (CUBIC, "x"),
        (CUBIC, "2*T"),
        ("[0 1; -2 -2]", "T/2"),
        ("[sqrt(2) 1; 0 i]", "pi"),
        ("[0 1 0; 0 0 1; 2 0 0]", "1"),
    ],
)
def test_symbolic_periods_and_irrational_entries(A, period):
    system, values = plant(A), {"T": "1/3", "x": "1/3"}
    result = system.discretize(period)
    assert all(map(close, matrices(result.system, **values), held(system, period, **values)))
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize("a", [2, 0, -1])
def test_an_eigenvalue_that_reaches_zero_has_its_case(a):
    system = plant("[0 1; 0 -a]")
    (case,) = cases_at(system.discretize("T"), a=a, T="1/4")
    assert all(map(close, matrices(case.system, a=a, T="1/4"), held(system, "1/4", a=a)))


@pytest.mark.parametrize(
    ("A", "period"),
    [
        ("[0 1; -2 -2]", "1/2"),
        ("[0 1; -2 -2]", "T"),
        ("[0 1; 1 1]", "1"),
        ("[0 1; -1 0]", "pi"),
        ("[-1.234 1 0; 0 -0.567 1; 0 0 -10.1]", "13/1000"),
        (CUBIC, "1/10"),
    ],
)
def test_a_sampled_system_can_be_solved_in_turn(A, period):
    system, values = plant(A), {"T": "1/3"}
    sampled, (F, G, C, D) = system.discretize(period).system, held(system, period, **values)
    start = [1] + [0] * (F.rows - 1)
    state = mp.matrix(start)
    for _ in range(3):
        state = F * state + G
    response, transfer, modes = sampled.response(x0=start, u=1), sampled.transfer(), sampled.modes()
    assert close(at(response.x.to_sympy(), k=3, **values), state)
    assert close(at(transfer.to_sympy(), z=mp.j * 2, **values), gain(F, G, C, D, mp.j * 2))
    eigenvalues = mp.eig(F, right=False)
    for mode in modes.modes:
        assert min(abs(x - number(mode.eigenvalue, point(**values))) for x in eigenvalues) < 1e-40
    earlier = sampled.initial_state(start, 2).to_sympy()
    assert close(F**2 * at(earlier, **values), mp.matrix(start))
    for result in (transfer, modes, sampled.kalman()):
        assert result.verify() and result.derivation.verify()


def test_long_numbers_print_as_digits_and_come_out_exact():
    sampled = plant(CUBIC).discretize("0.1").system
    assert "z³ − 2.79114…" in sampled.transfer().derivation.to_text()
    real = sampled.modes().modes[0].eigenvalue
    assert real == sp.exp(sp.CRootOf(sp.Poly([1, 2, 3, 1], sp.Symbol("x")), 0) / 10, evaluate=False)
    assert close(at(sm.power(sampled.A).to_sympy(), k=2), at(sampled.A) ** 2)


def test_a_sampled_quartic_has_its_values():
    system = plant("[0 1 0 0; 0 -1.89 0.39 -5.53; 0 -0.034 -2.98 2.43; 0.034 -0.0011 -0.99 -0.21]")
    sampled, (F, G, C, _) = system.discretize("0.1").system, held(system, "1/10")
    value = sampled.response(u=1).y.at(3, digits=30)[0]
    assert close(mp.matrix([str(value)]), C * (F**2 + F + mp.eye(4)) * G)
    assert sampled.modes().stability == "asymptotically stable"


@pytest.mark.parametrize(("period", "order"), [("1", 2), ("pi", 1), ("2*pi", 0)])
def test_pathological_sampling_hides_modes(period, order):
    assert plant("[0 1; -1 0]").discretize(period).system.kalman().sizes.reachable_observable == order


@pytest.mark.parametrize(
    ("A", "period", "cause"),
    [
        (CUBIC, "T", "Give the period"),
        (sp.Matrix.companion(sp.Poly([1, 0, 0, 0, 0, 0, 1, 3], sm.s)), "1", "more than 6 roots"),
    ],
)
def test_what_is_too_heavy_to_solve_in_turn_is_refused(A, period, cause):
    sampled = plant(A).discretize(period).system
    with pytest.raises(sm.LimitError, match=cause):
        sm.System(sampled.A, discrete=True).modes()


@pytest.mark.parametrize(("period", "cause"), [(0, "positive"), (-1, "positive"), ("i", "real")])
def test_a_bad_period_is_refused(period, cause):
    with pytest.raises(sm.InputError, match=cause):
        plant("[0 1; 0 0]").discretize(period)


def test_the_formulas_are_derived_and_reversibility_is_concluded(cli):
    working, _, answer = cli("discretize", "[0 1; -2 -2]", "-B", "[0; 1]", "-T", "1/2").out.partition(
        "Answer"
    )
    assert "e^(A(T−τ))" in working and "⎦⎦0" in working
    assert "reversible" in answer and "1 − e^(−1/2) (cos(1/2) + sin(1/2))" in answer


@pytest.mark.parametrize("part", "ABCD")
def test_a_part_can_be_asked_for_alone(cli, part):
    run = cli("discretize", "[0 1; 0 -1]", "-B", "[0; 1]", "-C", "[1 0]", "-T", "1", "--ask", part)
    answer = run.out.partition("Answer")[2]
    assert [name for name in "ABCD" if f"{name}_d" in answer] == [part]
    assert ("The state matrix" in run.out, "The input matrix" in run.out) == (part == "A", part == "B")


def test_a_fault_in_the_value_at_the_period_is_refused(cli, monkeypatch):
    exact_at = solution.exact_at
    monkeypatch.setattr(solution, "exact_at", lambda form, period, naming: exact_at(form, 2 * period, naming))
    run = cli("discretize", "[0 1; -2 -2]", "-B", "[0; 1]", "-T", "1/2", "--steps", "none")
    assert run.code and not run.out and "A_d = e^(AT)" in run.err


@pytest.mark.parametrize(("period", "merges"), [("pi", True), ("pi/2", False), ("1", False)])
def test_a_period_that_merges_eigenvalues_is_pointed_out(period, merges):
    assert ("merges" in repr(plant("[0 1; -1 0]").discretize(period))) == merges
