from random import Random

import pytest
import sympy as sp

import symmodes as sm
from symmodes.jobs.designing import methods
from symmodes.jobs.observer import solution as observer

s = sp.Symbol("s")
METHODS = ("ackermann", "matching", "canonical")
DOUBLE_INTEGRATOR = sm.System("[0 1; 0 0]", B="[0; 1]", C="[1 0]")
ONE_FIXED = sm.System("[1 1 0; 0 1 0; 0 0 -3]", B="[0; 1; 0]")


def has_poles(matrix, poles):
    return sp.expand(matrix.charpoly(s).as_expr() - sp.prod(s - pole for pole in poles)) == 0


def drawn(seed):
    """Sparse enough that many are not controllable, not observable, or need several inputs."""
    chance = Random(seed)
    order, inputs, outputs = chance.randint(1, 4), chance.randint(1, 2), chance.randint(1, 2)
    A = sp.diag(*(chance.choice([0, 1]) for _ in range(order)))
    A += sp.Matrix(order, order, lambda i, j: chance.choice([0, 0, 0, 1, -2]) if j > i or seed % 2 else 0)
    shapes = (order, inputs), (outputs, order), (outputs, inputs)
    B, C, D = (sp.Matrix(*shape, lambda *_: chance.choice([0, 1, -1])) for shape in shapes)
    return sm.System(A, B, C, D, discrete=seed % 3 == 0)


def poles_around(fixed, count):
    free = count - len(fixed)
    return [*fixed, *([-1 + sp.I, -1 - sp.I] if free > 2 else []), *[-2] * (free - 2 if free > 2 else free)]


@pytest.mark.parametrize("seed", range(30))
def test_feedback_gives_the_poles(seed):
    plant = drawn(seed)
    poles = poles_around(plant.controllability().fixed, plant.A.rows)
    result = plant.place(poles, method=METHODS[seed % 3])
    closed = result.system
    assert has_poles(plant.A - plant.B * result.K, poles) and result.derivation.verify()
    assert (closed.A, closed.C) == (plant.A - plant.B * result.K, plant.C - plant.D * result.K)
    assert closed.discrete == plant.discrete and result.check(result.K)


@pytest.mark.parametrize("seed", range(30))
def test_an_observer_has_the_poles_and_gives_the_state(seed):
    plant = drawn(seed)
    order, is_reduced = plant.A.rows, seed % 2 and 0 < plant.C.rank() < plant.A.rows
    poles = poles_around(plant.observability().fixed, order - plant.C.rank() if is_reduced else order)
    result = plant.observer(poles, method=METHODS[seed // 2 % 3])
    found = result.system
    assert has_poles(found.A, poles) and result.derivation.verify() and result.check(result.L)
    assert is_reduced or plant.A - result.L * plant.C == found.A
    state = (7 * sp.eye(order) - plant.A).inv() * plant.B
    fed = sp.eye(plant.B.cols).col_join(plant.C * state + plant.D)
    assert (found.C * (7 * sp.eye(len(poles)) - found.A).inv() * found.B + found.D) * fed == state


@pytest.mark.parametrize("method", METHODS)
def test_each_method_computes_by_itself(method, monkeypatch):
    for other in set(METHODS) - {method}:
        monkeypatch.setattr(methods._METHODS[other], "gain", None)
    result = sm.System("[0 1; 2 -1]", B="[1; 2]").place("-2 ± j", method=method)
    said = {"ackermann": "Ackermann", "matching": "Match the coefficients", "canonical": "canonical form"}
    assert sp.Matrix([[2, sp.S.Half]]) == result.K and said[method] in result.derivation.to_text()


def test_two_inputs_that_are_both_needed():
    plant = sm.System(sp.eye(2), B=sp.eye(2))
    assert has_poles(sp.eye(2) - plant.place([-1, -1]).K, [-1, -1])
    assert plant.place([-1, -1]).check(2 * sp.eye(2))


@pytest.mark.parametrize(
    ("poles", "gain"),
    [
        ("-1, -2", [2, 3]),
        ("-1 and -2", [2, 3]),
        ("s1 = -1, s2 = 0", [0, 1]),
        ("{-1, -2}", [2, 3]),
        ("-1 (twice)", [1, 2]),
        ("-1 +/- 2j", [5, 2]),
        ("-1+j2.0, -1-j2", [5, 2]),
        (["-1 ± 2j"], [5, 2]),
        ([-1 + 2j, -1 - 2j], [5, 2]),
        ("p(s) = 2s^2 + 4s + 10 = 0", [5, 2]),
        ("(λ + 1)(λ + 2)", [2, 3]),
        (sp.Poly(s**2 + 3 * s + 2), [2, 3]),
    ],
)
def test_the_ways_to_give_poles(poles, gain):
    assert list(DOUBLE_INTEGRATOR.place(poles).K) == gain


@pytest.mark.parametrize("poles", ["s^2 + 2*zeta*w*s + w^2", "-zeta*w ± j*w*sqrt(1 - zeta^2)"])
def test_poles_in_letters(poles):
    result = DOUBLE_INTEGRATOR.place(poles)
    w, zeta = (result.parameters[name] for name in ("w", "zeta"))
    assert list(result.K) == [w**2, 2 * zeta * w] and result.derivation.verify()
    assert list(result.subs({"w": 2, "zeta": "1/2"}).K) == [4, 2]


def test_deadbeat_control_stops_in_n_steps():
    closed = sm.System("[1 1; 0 1]", B="[1/2; 1]", discrete=True).place("deadbeat").system
    assert sp.zeros(2) == closed.A**2


@pytest.mark.parametrize(
    ("poles", "said"),
    [
        ("-1, -2", "needs three poles"),
        ("-1, -1, -1", "fixed eigenvalue is -3"),
        ("-1 + j, -1 + j, -3", "conjugate"),
        ("deadbeat", "discrete"),
        ("1/s", "one polynomial"),
        ("[1 2; 3 4]", "one list"),
        (None, "needs the poles"),
    ],
)
def test_poles_that_cannot_be_had(poles, said):
    with pytest.raises(sm.InputError, match=said):
        ONE_FIXED.place(poles)


def test_a_value_at_which_control_is_lost_is_set_apart():
    result = sm.System("[0 1; 0 0]", B="[0; b]").place("-1, -1")
    b = result.parameters["b"]
    assert result.conditions == (sp.Ne(b, 0),) and result.not_covered == ((sp.Eq(b, 0),),)


def test_any_gain_that_gives_the_poles_is_right():
    result = ONE_FIXED.place("-1, -1, -3")
    assert result.check("[4 4 0]") and result.check("K = [4, 4, 17]")
    assert "u = +Kx" in result.check("[-4 -4 5]").message
    assert "characteristic polynomial" in result.check("[4 5 0]").message


def test_the_slips_of_a_single_gain_are_named():
    result = DOUBLE_INTEGRATOR.place("-1/3, -1")
    assert "u = +Kx" in result.check("[-1/3 -4/3]").message
    assert "reverse order" in result.check("[4/3 1/3]").message
    assert result.check("[0.333 1.333]").status == "rounded"
    assert "A + LC" in DOUBLE_INTEGRATOR.observer("-1, -2").check("[-3; -2]").message


def test_a_reduced_gain_may_be_for_other_states():
    result = sm.System("[0 1; 0 0]", C="[1 1]").observer("-4")
    assert list(result.L) == [4] and sp.Matrix([[1, 1], [0, 1]]) == result.T
    assert result.check("-3")  # x₁ is estimated in place of x₂
    assert not result.check("5")


@pytest.mark.parametrize(
    ("job", "poles"), [("place", "-1, -3/2"), ("observer", "-1, -3/2"), ("observer", "-5")]
)
def test_the_answer_is_accepted_back(job, poles):
    result = getattr(DOUBLE_INTEGRATOR, job)(poles)
    assert result.check(repr(result))


@pytest.mark.parametrize("job", ["place", "observer"])
def test_a_wrong_gain_is_refused(cli, monkeypatch, job):
    monkeypatch.setattr(methods.Method, "shortfall", property(lambda self: self.field.matrix([[1, 1]])))
    run = cli(job, "[0 1; 0 0]", "-B", "[0; 1]", "-C", "[1 0]", "--poles", "-1, -2", "--steps", "none")
    assert run.refused("does not satisfy", code=70)


def test_a_wrong_reduced_observer_is_refused(cli, monkeypatch):
    right = observer.observer_parts
    monkeypatch.setattr(observer, "observer_parts", lambda *x: {**right(*x), "G": right(*x)["G"] * 2})
    run = cli("observer", "[0 1; 0 0]", "-C", "[1 0]", "--poles", "-3", "--steps", "none")
    assert run.refused("observer's equation", code=70)
