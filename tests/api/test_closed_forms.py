import numpy as np
import pytest
import sympy as sp

import symmodes as sm

A = sp.Matrix([[0, 1], [-2, -3]])
LAG = sm.System(A, B="[0; 1]", C="[1 0]")
TIMES = np.linspace(0, 10, 2001)


def test_it_acts_as_its_matrix():
    E = sm.expm(A)
    assert (E.shape, E[0, 1]) == ((2, 2), sp.exp(-sm.t) - sp.exp(-2 * sm.t))
    assert sp.simplify(sp.diff(E, sm.t) - A * E).is_zero_matrix
    assert sp.det(E) == sp.exp(-3 * sm.t)
    assert E @ A[:, 0] == E.to_sympy() @ A[:, 0]
    assert sp.lambdify(sm.t, E)(0).tolist() == [[1, 0], [0, 1]]


def test_numpy_gets_its_entries_or_a_refusal():
    assert np.array(sm.expm(A)).shape == (2, 2)
    for attempt in (
        lambda: np.array(sm.expm(A), float),
        lambda: np.array(sm.jordan(A)),
        lambda: np.array(LAG),
    ):
        with pytest.raises(TypeError, match="to_numpy"):
            attempt()


@pytest.mark.parametrize(
    ("form", "times"),
    [
        (lambda: sm.expm("[1 3 4; 2 4 5; 0 3 2]"), TIMES),
        (lambda: sm.expm("[-1 1; 0 -1.0000000001]"), TIMES),
        (lambda: sm.expm("[-1000 1 0; 0 -1 1; 0 0 -1.00001]"), TIMES),
        (lambda: sm.expm("[i 1; 0 2]"), TIMES),
        (lambda: LAG.response(u="sin(3t) + step(t - 2)").y, TIMES),
        (lambda: sm.power("[0.5 1 0; -0.5 0.5 0; 0 0 0]"), np.arange(60)),
        (lambda: sm.power("[0.5 1; 0 0.5000001]"), np.arange(60)),
    ],
)
def test_to_numpy_keeps_its_digits_where_modes_cancel(form, times):
    form = form()
    picked = np.r_[0:4, 7 : len(times) : len(times) // 20]
    exact = np.array(form.sample([sp.Rational(float(time)) for time in times[picked]]))
    np.testing.assert_allclose(form.to_numpy()(times)[picked], exact, rtol=2e-12, atol=1e-25)


def test_to_numpy_takes_one_time_and_refuses_what_is_none():
    assert sm.expm(A).to_numpy()(0).tolist() == [[1, 0], [0, 1]]
    for attempt, word in [
        (lambda: sm.power(A).to_numpy()([0.5]), "whole"),
        (lambda: sm.expm(A).to_numpy()([1j]), "real"),
        (lambda: sm.expm("[a]").to_numpy(), "subs"),
    ]:
        with pytest.raises(sm.InputError, match=word):
            attempt()


def test_a_part_derives_itself_alone():
    response = LAG.response(x0="[1; 0]", u="sin(2t)")
    answer = response.y_free.derivation.to_text().partition("── Answer")[2]
    assert "y_free" in answer and "steady" not in answer


def test_parameters_are_found_by_name():
    E = sm.expm("[0 1; -k 0]", assume="k > 0")
    assert E.to_sympy().subs(E.parameters["k"], 4)[0, 0] == sp.cos(2 * sm.t)
    own = sp.Symbol("a")
    assert sm.System(sp.Matrix([[own]])).parameters == {"a": own}
