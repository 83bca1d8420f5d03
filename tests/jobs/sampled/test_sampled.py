"""Jobs on a sampled system, against mpmath's exponential and plain iteration."""

import json
import random
from functools import cache

import mpmath as mp
import pytest
import sympy as sp

import symmodes as sm
from symmodes.errors import VerificationError
from symmodes.jobs.sampled.plant import Plant
from symmodes.jobs.sampled.points import Plane
from symmodes.jobs.sampled.sequences import Sequence
from tests.jobs.state_space import at

_draw = random.Random(3)
PLANTS = {
    "cubic": ("[0 1 0; 0 0 1; -1 -3 -2]", "[0; 0; 1]", "[1 0 0]", "1/10"),
    "order 8": ([[_draw.randint(-3, 3) for _ in range(8)] for _ in range(8)], [1] * 8, [1] * 8, "1/10"),
    # ±j and ±3j all go to −1, and 0 has a chain.
    "merging": (
        "[0 1 0 0 0 0; -1 0 0 0 0 0; 0 0 0 1 0 0; 0 0 -9 0 0 0; 0 0 0 0 0 1; 0 0 0 0 0 0]",
        "[0; 1; 0; 1; 0; 1]", "[1 0 1 0 1 0]", "pi",
    ),
    "complex": ("[j 1 1+j; -2 -1 j; -2 j -2]", "[-1; 1; 2]", "[2 2 -1]", "1/10"),
    "complex, with a real trace": ("[0 j 1+j; -1 0 1+j; -2 1+j 0]", "[1; -1; 0]", "[0 1 1]", "1/2"),
    "nested surds": ("[sqrt(2) 2; sqrt(3) 1]", "[1; -1]", "[1 0]", "1/10"),
    "hidden": (
        "[0 1 0 0 0; 0 0 1 0 0; -1 -3 -2 1 0; 0 0 0 -1 0; 1 0 0 0 2]",
        "[0; 0; 1; 0; 0]", "[1 0 0 0 0]", "1/2",
    ),
}  # fmt: skip


@cache
def sampled(name, period=None):
    A, B, C, usual = PLANTS[name]
    return sm.System(A, B=B, C=C).discretize(period or usual).system


def floats(matrix):
    return mp.matrix(sp.Matrix(matrix).evalf(30).tolist())


@cache
def reference(name):
    A, B, C, period = PLANTS[name]
    plant = sm.System(A, B=B, C=C)
    order = plant.A.rows
    held = plant.A.row_join(plant.B).col_join(sp.zeros(1, order + 1))
    whole = mp.expm(floats(held * sp.S(period)))
    return whole[:order, :order], whole[:order, order], floats(plant.C)


def is_near(a, b):
    return mp.norm(mp.matrix(a) - mp.matrix(b)) <= 1e-9 * (1 + mp.norm(mp.matrix(b)))


@pytest.mark.parametrize(
    ("name", "u", "samples"),
    [
        ("cubic", "k cos(k/2) + step(k - 2)", lambda k: k * mp.cos(k / 2) + (k >= 2)),
        ("order 8", "1", lambda k: 1),
        ("complex", "k + sin(k/2)", lambda k: k + mp.sin(k / 2)),
        ("nested surds", "cos(pi*k/3)", lambda k: mp.cos(mp.pi * k / 3)),
        ("merging", "(-1)^k + k", lambda k: (-1) ** k + k),
        ("hidden", "exp(-k/2) + delta(k - 1)", lambda k: mp.exp(-k / 2) + (k == 1)),
    ],
)
def test_a_response_is_what_iteration_gives(name, u, samples):
    A, B, C = reference(name)
    state = mp.matrix([1] * A.rows)
    result = sampled(name).response(u=u, x0=[1] * A.rows)
    for k in range(6):
        assert is_near(floats(result.x.at(k)), state) and is_near(floats(result.y.at(k)), C * state)
        state = A * state + B * samples(k)
    assert result.derivation.verify()


@pytest.mark.parametrize("name", ["order 8", "complex"])
def test_the_value_where_a_motion_starts_has_exact_zeros(name):
    order = sampled(name).A.rows
    start = sp.eye(order)[:, 0]
    assert sampled(name).response(u="step(k - 2)").x.at(2) == sp.zeros(order, 1)
    for result in (sampled(name).response(u="sin(k/2)", x0=start), sampled(name).modes(x0=start)):
        assert result.x.at(0)[1:] == [0] * (order - 1) and float(result.x.at(0)[0]) == 1


def test_the_first_output_has_the_direct_part():
    plant = sm.System(PLANTS["cubic"][0], B="[0; 0; 1]", C="[1 0 0]", D="3").discretize(1).system
    result = plant.response(u="cos(k) + 2 delta(k)", x0="[1 0 0]")
    assert [float(part.at(0)[0]) for part in (result.y, result.y_free, result.y_forced)] == [10, 1, 9]


def test_a_step_settles_at_the_continuous_gain_exactly():
    assert sampled("cubic").response(u=2).y_steady.to_sympy() == sp.Matrix([2])
    assert sampled("cubic").transfer().dc_gain == sp.Matrix([1])


def test_a_start_at_the_equilibrium_has_no_transient():
    assert sampled("cubic").response(u=1, x0="[1 0 0]").x.to_sympy() == sp.Matrix([1, 0, 0])


def test_a_steady_sinusoid_has_its_amplitude_and_phase():
    A, B, C = reference("cubic")
    gain = (C * (mp.expj(0.5) * mp.eye(3) - A) ** -1 * B)[0]
    text = repr(sampled("cubic").response(u="cos(k/2)"))
    assert f"Y ≈ {mp.nstr(abs(gain), 4)}" in text and f"{mp.nstr(abs(mp.degrees(mp.arg(gain))), 4)}°" in text


@pytest.mark.parametrize("name", PLANTS)
def test_the_pulse_response_and_the_transfer_function(name):
    A, B, C = reference(name)
    impulse, transfer = sampled(name).impulse(), sampled(name).transfer()
    assert is_near(floats(impulse.y.at(3)), C * A**2 * B) and impulse.y.at(0) == sp.zeros(1)
    assert impulse.derivation.verify() and transfer.derivation.verify()
    if A.rows < 8:
        assert is_near(at(transfer.to_sympy(), z=3).tolist(), C * (3 * mp.eye(A.rows) - A) ** -1 * B)


@pytest.mark.parametrize("G", ["s(s - 1)/(s^3 + 2s^2 + 3s + 1)", "s(s - 1)/(s^3 + 2s^2 + 3j s + 1)"])
def test_a_zero_at_the_origin_gives_a_zero_at_one_exactly(G):
    result = sm.System(G).discretize("0.1").system.transfer()
    assert result.zeros[0][0][0] == 1 and len(result.zeros[0][0]) == 2 and result.derivation.verify()


def test_the_modes_of_order_8():
    result = sampled("order 8").modes()
    assert sum(2 if mode.kind == "pseudoperiodic" else 1 for mode in result.modes) == 8
    assert result.stability == "unstable" and result.derivation.verify()
    assert json.loads(result.derivation.to_json())["result"]["stability"] == "unstable"


def test_each_eigenvalue_of_a_complex_system_is_a_mode():
    result = sampled("complex").modes(x0=[1, 0, 0])
    values = sorted((complex(mode.eigenvalue.evalf()) for mode in result.modes), key=abs)
    assert is_near(values, sorted(mp.eig(reference("complex")[0])[0], key=abs))
    assert all(mode.period.evalf() > 0 for mode in result.modes) and "±" not in result.derivation.to_text()
    for job in ("stability", "controllability", "observability", "kalman"):
        assert getattr(sampled("complex"), job)().derivation.verify()


def test_eigenvalues_that_merge_lose_their_rank_tests():
    modes = {mode.eigenvalue: mode for mode in sampled("merging").modes().modes}
    assert {value: (x.excitable, x.observable) for value, x in modes.items()} == {
        1: (True, True), -1: (False, False),
    }  # fmt: skip
    assert sampled("merging").transfer().poles == (1, 1, -1)
    assert all(mode.excitable and mode.observable for mode in sampled("merging", "1").modes().modes)


def test_a_whole_turn_hides_an_oscillation_from_the_input():
    A = "[0 1 0 0 0; -1 0 0 0 0; 0 0 0 1 0; 0 0 0 0 1; 0 0 -1 -3 -2]"
    plant = sm.System(A, B="[0; 1; 0; 0; 1]", C="[1 0 1 0 0]")
    for period, is_bibo in (("2pi", True), ("1", False)):
        result = plant.discretize(period).system.stability()
        assert (result.asymptotic, result.bounded, result.bibo) == (False, True, is_bibo)
        assert result.derivation.verify()


def test_the_structure_is_that_of_the_continuous_system():
    system = sampled("hidden")
    kalman, reach = system.kalman(), system.controllability()
    assert tuple(kalman.sizes) == (1, 3, 0, 1) and kalman.minimal.transfer().dc_gain == sp.Matrix([1])
    assert (reach.controllable, reach.stabilizable, reach.fixed) == (False, True, (sp.exp(-sp.S.Half),))
    assert system.observability().fixed == (sp.E,)
    assert all(result.derivation.verify() for result in (kalman, reach, system.observability()))


def test_a_method_that_is_not_followed_is_noted():
    assert "not by lagrange" in sampled("cubic").response(u=1, method="lagrange").derivation.to_text()


@pytest.mark.parametrize("job", ["impulse", "transfer", "response"])
def test_a_fault_in_sampling_is_refused(monkeypatch, job):
    add_power = Sequence.add_power
    monkeypatch.setattr(Sequence, "add_power", lambda self, *terms: add_power(self, *terms[:3], 2 * sp.S.One))
    options = {"u": 1} if job == "response" else {}
    with pytest.raises(VerificationError):
        getattr(sampled("cubic"), job)(**options).derivation.to_text(steps="none")


def test_a_wrong_rank_test_is_refused(monkeypatch):
    monkeypatch.setattr(Plant, "is_observable", lambda self, image: True)
    with pytest.raises(VerificationError, match="rank test"):
        repr(sampled("merging").modes())


@pytest.mark.parametrize("job", ["modes", "stability"])
def test_a_wrong_eigenvalue_is_refused(monkeypatch, job):
    place = Plane.at
    monkeypatch.setattr(Plane, "at", lambda self, rate, angle: place(self, 2 * rate, angle))
    with pytest.raises(VerificationError):
        repr(getattr(sampled("cubic"), job)())
