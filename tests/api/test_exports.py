import pytest
import sympy as sp
from sympy.physics import control as physics

import symmodes as sm

MATRICES = [[0, 1], [-0.1, -3]], [[0, 1], [1, 0.5]], [[1, 0]], [[2, 0]]


def parts(system):
    return system.A, system.B, system.C, system.D, system.discrete


def test_sympy_round_trip_keeps_the_symbols():
    m, b = sp.Symbol("m", positive=True), sp.Symbol("b")
    system = sm.System([[0, 1], [-1 / m, -b]], B=[0, 1 / m], C=[1, 0])
    exported = system.to_sympy()
    assert exported.state_matrix.free_symbols == {m, b}
    assert parts(sm.System(exported)) == parts(system)


def test_a_discrete_system_never_becomes_a_continuous_one_in_sympy():
    system = sm.System("[0 1; 0 0]", B="[0; 1]", discrete=True)
    if hasattr(physics, "DiscreteStateSpace"):
        assert sm.System(system.to_sympy()).discrete
    else:
        with pytest.raises(sm.InputError, match="no discrete state-space class"):
            system.to_sympy()


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("library", ["control", "scipy.signal"])
def test_round_trip_through_floats(library, discrete):
    pytest.importorskip("control")
    system = sm.System(
        pytest.importorskip(library).StateSpace(*MATRICES, **({"dt": 0.5} if discrete else {}))
    )
    assert (system.A[1, 0], system.discrete) == (sp.Rational(-1, 10), discrete)
    assert parts(sm.System(system.to_control())) == parts(system)


@pytest.mark.parametrize("A", ["[0 1 0; 0 0 1; -1 -3 -2]", "[0 1 0; 0 0 1; 0 -2 -2]"])
def test_a_sampled_system_is_python_controls_own_with_its_period(A):
    control = pytest.importorskip("control")
    system = sm.System(A, B="[0; 0; 1]", C="[1 0 0]")
    ours, theirs = system.discretize("0.1").system.to_control(), control.c2d(system.to_control(), 0.1)
    assert ours.dt == theirs.dt
    assert abs(ours.A - theirs.A).max() < 1e-13 and abs(ours.B - theirs.B).max() < 1e-13


@pytest.mark.parametrize(("dt", "expected"), [(True, True), (0.5, 0.5), ("1/4", 0.25)])
def test_the_period_can_be_given(dt, expected):
    pytest.importorskip("control")
    assert sm.System("[1]", B="1", discrete=True).to_control(dt).dt == expected


@pytest.mark.parametrize(
    ("A", "discrete", "dt", "cause"),
    [
        ("[a]", False, True, "Give a with subs"),
        ("[i]", False, True, "complex"),
        ("[10^400]", False, True, "too large"),
        ("[1]", False, 0.1, "use discretize"),
        ("[1]", True, 0, "positive"),
        ("[1]", True, "h", "positive"),
    ],
)
def test_what_python_control_cannot_hold_is_refused(A, discrete, dt, cause):
    pytest.importorskip("control")
    with pytest.raises(sm.InputError, match=cause):
        sm.System(A, B="1", discrete=discrete).to_control(dt)


def test_a_period_survives_the_way_in_and_back():
    plant = pytest.importorskip("control").ss([[0.5]], [[1]], [[1]], 0, 0.1)
    assert sm.System(plant).to_control().dt == 0.1
