"""What is drawn against time, compared with formulas worked by hand, with iteration and with SciPy."""

import pytest
import sympy as sp

import symmodes as sm

pytest.importorskip("matplotlib")
np = pytest.importorskip("numpy")
linalg = pytest.importorskip("scipy.linalg")

LAG = sm.System("[-1]", B="[1]")


def near(values):
    return pytest.approx(values, rel=1e-9, abs=1e-12)


def test_free_and_forced_parts_come_by_default(curves):
    (axes,) = sm.System("[-1]", B="[1]", C="[2]").response(x0=[3], u="1").plot().axes
    t, total = (drawn := curves(axes))["total"]
    assert axes.get_ylabel() == "$y(t)$"
    assert total == near(2 + 4 * np.exp(-t))
    assert drawn["free"][1] == near(6 * np.exp(-t))
    assert drawn["forced"][1] == near(2 - 2 * np.exp(-t))


def test_the_input_and_the_transient_and_steady_parts(curves):
    given, state = LAG.response(u="2sin(t)").plot(parts="u, transient, steady").axes
    t, u = curves(given)["total"]
    assert u == near(2 * np.sin(t))
    assert curves(state)["steady"][1] == near(np.sin(t) - np.cos(t))
    assert curves(state)["transient"][1] == near(np.exp(-t))


def test_a_closed_form_draws_itself_alone(curves):
    response = sm.System("[-1]", B="[1]", C="[2]").response(x0=[3], u="1")
    (axes,) = response.x_free.plot().axes
    ((t, x),) = curves(axes).values()
    assert (axes.get_ylabel(), x) == ("free $x(t)$", near(3 * np.exp(-t)))
    assert response.x.plot(parts="forced").axes[0].get_ylabel() == "$x(t)$"


def test_each_entry_of_a_transition_matrix_with_unnamed_roots(curves):
    A = [[0, 1, 0], [0, 0, 1], [-1, -3, -1]]
    for place, axes in enumerate(sm.expm(A).plot().axes):
        times, values = curves(axes)["total"][:, ::40]
        assert values == near([linalg.expm(np.array(A) * t).flat[place] for t in times])


def test_stems_follow_the_iteration(curves):
    figure = sm.System("[0.5 1; 0 -0.8]", B="[0; 1]", discrete=True).response([3, 0], "k", t0=2).plot(until=9)
    states = [np.array([3.0, 0])]
    for k in range(2, 9):
        states.append(np.array([[0.5, 1], [0, -0.8]]) @ states[-1] + [0, k])
    for axes, expected in zip(figure.axes, np.transpose(states), strict=True):
        assert curves(axes)["total"] == near(np.array([range(2, 10), expected]))
        assert [stem[1, 1] for stem in axes.collections[0].get_segments()] == near(expected)


def test_a_complex_response_has_two_panels(curves):
    real, imaginary = sm.System("[-1 + 3i]").response(x0=[1]).plot().axes
    t, values = curves(real)["total"]
    assert values + 1j * curves(imaginary)["total"][1] == near(np.exp((3j - 1) * t))
    assert imaginary.get_ylabel() == "Im $x(t)$"


def test_a_jump_has_both_its_limits():
    (axes,) = LAG.response(x0=[1], u="3delta(t - 2)").x.plot().axes
    before, after = (line.get_xydata() for line in axes.lines if len(line.get_xdata()) > 2)
    assert before[-1] == near([2, np.exp(-2)])
    assert after[:, 1] == near(np.exp(-after[:, 0]) + 3 * np.exp(2 - after[:, 0]))
    assert after[0, 0] == 2


def test_a_direct_term_is_an_arrow():
    (axes,) = sm.System("[-1]", B="[1]", C="[1]", D="[-2]").impulse().plot().axes
    (label,) = (note for note in axes.texts if note.get_text())
    assert (axes.get_ylabel(), label.get_text(), label.xy[0]) == ("$W(t)$", "−2δ", 0)
    assert axes.get_ylim()[0] < label.xy[1] < 0


@pytest.mark.parametrize(
    ("A", "given", "start", "end"),
    [
        ("[-2]", {}, 0, 2.5),
        ("[-2]", {"t0": -3}, -3, -0.5),
        ("[-1 0; 0 -1000]", {}, 0, 5),
        ("[0 2; -2 0]", {}, 0, 4 * np.pi),
        ("[2 0; 0 -0.01]", {}, 0, 1.5),
        ("[0 1; 0 0]", {}, 0, 5),
        ("[-1]", {"u": "step(t - 10)"}, 0, 15),
        ("[-1]", {"u": "delta(t - 100)"}, 0, 125),
        ("[-1]", {"u": "sin(t/10)"}, 0, 80 * np.pi),
    ],
)
def test_the_span_comes_from_the_modes(A, given, start, end):
    ones = [1] * (A.count(";") + 1)
    times = sm.System(A, B=ones).response(x0=ones, **given).plot().axes[0].dataLim.intervalx
    assert times == near([start, end])


@pytest.mark.parametrize(("A", "steps"), [("[0]", 8), ("[0.99]", 498), ("[2]", 8), ("[0.99999]", 1000)])
def test_the_number_of_steps(A, steps):
    assert sm.power(A).plot().axes[0].dataLim.x1 == steps


def test_a_fast_mode_gets_a_closeup(curves):
    whole, early = sm.System("[-1 0; 0 -1000]", C="[1 1]").response(x0=[1, 1]).plot().axes
    t, y = curves(early)["total"]
    assert (t[-1], y) == (near(0.005), near(np.exp(-t) + np.exp(-1000 * t)))
    assert np.abs(np.diff(curves(whole)["total"][1])).max() < 0.15


def test_a_quick_oscillation_is_not_aliased(curves):
    t, _ = curves(LAG.response(u="sin(50t)").plot().axes[0])["total"]
    assert np.diff(t).max() < 2 * np.pi / 50 / 20


def test_many_states_share_a_panel(curves):
    (axes,) = sm.System(-sp.diag(*range(1, 9))).response(x0=[1] * 8).plot().axes
    t, x = curves(axes)["$i = 7$"]
    assert x == near(np.exp(-7 * t))


def test_a_response_that_is_zero(curves):
    (axes,) = LAG.response(x0=[0]).plot().axes
    assert set(curves(axes)["total"][1]) == {0}


def test_parameters_get_their_values(curves):
    for result in (sm.expm("[-a]").subs({"a": 2}), sm.expm("[-a]", assume="a = 2")):
        t, x = curves(result.plot().axes[0])["total"]
        assert x == near(np.exp(-2 * t))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: sm.expm("[-a b; 0 -1]").plot(), "a, b have no values.*subs"),
        (lambda: LAG.response(u="step(t - T)").plot(), "T has no value"),
        (lambda: LAG.response(u="u(t)").plot(parts="steady"), "unevaluated"),
        (lambda: LAG.response(u="1").plot(parts="fre"), "did you mean 'free'"),
        (lambda: LAG.response(u="1").plot(parts=3), "parts takes names"),
        (lambda: LAG.response(u="1").plot("mode"), "did you mean 'modes'"),
        (lambda: LAG.response(u="1", t0=2).plot(until=1), "later than the start, 2"),
        (lambda: LAG.response(u="1").plot(until="T"), "must be a number"),
        (lambda: LAG.response(u="1").plot("eigenvalues", until=3), "until has no meaning"),
        (lambda: sm.power("[2]").plot(until=2.5), "whole number"),
        (lambda: sm.expm("[2]").plot(parts="free"), "no parts"),
        (lambda: sm.jordan("[2]").plot("response"), "no response"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(sm.InputError, match=message):
        attempt()


@pytest.mark.parametrize("kind", ["response", "modes"])
@pytest.mark.parametrize(("job", "A"), [(sm.expm, "[1]"), (sm.expm, "[0 1; -1 0]"), (sm.power, "[1]")])
def test_too_long_a_span(job, A, kind):
    with pytest.raises(sm.LimitError, match="smaller until"):
        job(A).plot(kind, until=10**5)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: sm.expm("[1e400]").plot(),
        lambda: sm.expm("[-1 1e400; 0 -2]").plot("phase"),
        lambda: LAG.response(x0=[1], t0="1e20").plot(),
        lambda: LAG.response(u="step(t - 1e400)").plot(),
        lambda: LAG.response(u="1e400*delta(t)").plot(parts="u"),
    ],
)
def test_numbers_that_floats_cannot_hold(attempt):
    with pytest.raises(sm.LimitError, match="to plot"):
        attempt()
