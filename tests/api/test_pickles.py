import pickle
import pickletools
from pathlib import Path

import pytest
import sympy as sp

import symmodes as sm

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 1]"}
STORED = {
    "closed form": lambda: sm.expm("[0 1; -2 -3]"),
    "one case": lambda: sm.expm("[0 1; -1 -c]").cases[2],
    "part": lambda: sm.System(**PLANT).response(u="t").y_steady,
    "derivation": lambda: sm.jordan("[1 1; 0 1]").derivation,
    "sampled system": lambda: sm.System(**PLANT).discretize("0.1").system,
    "equations": lambda: sm.System("y'' + 3y' + 2y = sin(t), y(0) = 1, y'(0) = 0").response().derivation,
    "blocks": lambda: sm.System("G = K/(s(s + 2)); y = G*(u - y)"),
    "transfer function": lambda: sm.System("(s + 3)/(s^2 + 3s + 2)").realize("observable"),
    "linearisation": lambda: sm.linearize("x1' = x2; x2' = -sin(x1)", at={"x1": 0}),
    "equilibria": lambda: sm.equilibria("x' = x - x^3"),
    "function": lambda: sm.funm("[4 1; 0 4]", "sqrt(x)"),
    "gain": lambda: sm.System(**PLANT).place("s^2 + 2*zeta*w*s + w^2"),
    "modes": lambda: sm.System(**PLANT).modes().modes,
    "named roots": lambda: sm.jordan("[0 1 0; 0 0 1; -a -1 -1]").J,
    "verdict": lambda: sm.expm("[1]").check("e^(2t)"),
    "exercise": lambda: sm.generate(order=2, seed=1),
}


@pytest.mark.parametrize("name", STORED)
def test_a_pickle_names_public_classes_alone_and_opens_the_same(name):
    thing = STORED[name]()
    shown = repr(thing)
    stored = pickle.dumps(thing)
    words = [argument for _, argument, _ in pickletools.genops(stored) if isinstance(argument, str)]
    assert [word for word in words if word.startswith("symmodes.")] == []
    assert repr(pickle.loads(stored)) == shown


def test_a_pickle_of_a_later_version_is_refused():
    result = sm.expm("[1]")
    with pytest.raises(sm.InputError, match="Upgrade"):
        sm.ClosedForm.__new__(sm.ClosedForm).__setstate__(result.__getstate__() | {"version": 99})


def test_the_first_pickles_open():
    """The file was written by symmodes 0.1.0."""
    old = pickle.loads(Path(__file__).with_name("pickles").joinpath("version-1.pickle").read_bytes())
    plant = sm.System(**PLANT)
    assert old["case"].to_sympy()[0, 1] == sm.t * sp.exp(-sm.t)
    assert old["derivation"].verify()
    assert (old["sampled"].period, old["foreign"].period) == (sp.Rational(1, 2), sp.Rational(1, 10))
    assert old["sampled"].modes().stability == "asymptotically stable"
    assert sp.Matrix([3]) == old["gain"].D
    assert old["part"].to_sympy() == plant.response(u="t").y_steady.to_sympy()
    assert old["cancelled"] == plant.transfer().cancelled[0]
    assert old["sizes"] == plant.kalman().sizes
    assert old["mode"].eigenvalue == old["share"].mode.eigenvalue == -1
    assert old["eigenvalue"].gamma == (0, 1)
    assert old["named_root"].has(sm.Root)
    assert old["verdict"].status == "wrong"
    assert old["exercise"].A == old["exercise"].system.A
    assert "state" in repr(old["exercise"]) or "A =" in repr(old["exercise"])


def test_a_system_sampled_at_named_roots_opens_with_the_same_modes():
    sampled = sm.System("[0 1 0; 0 0 1; -1 -3 -1]").discretize("1/2").system
    opened = pickle.loads(pickle.dumps(sampled))
    assert (opened.A[0, 0], opened.period) == (sampled.A[0, 0], sampled.period)
    assert repr(opened.modes()) == repr(sampled.modes())
