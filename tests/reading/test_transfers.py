"""Transfer functions, impulse responses and blocks as sources, and the way there and back."""

from dataclasses import replace

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.physics.control import Feedback, TransferFunction

import symmodes as sm
from symmodes.errors import LimitError, VerificationError
from symmodes.jobs.working.models import verify_model
from symmodes.reading.intake import read_system
from symmodes.reading.models import linear, transfers
from symmodes.reading.problem import completed
from tests.reading.reads import refusal
from tests.reading.test_equations import read

s, POINT = sp.Symbol("s"), sp.Rational(101, 7)


def gain(rows):
    a, b, c, d = map(sp.Matrix, completed(rows).values())
    return c * (POINT * sp.eye(a.rows) - a).inv() * b + d


@pytest.mark.parametrize(
    "source",
    [
        "(s+3)/(s^2+3s+2)",
        "G(s) = Y(s)/U(s) = (2s+6)/(2(s+1)(s+2))",
        "2/(s+1) - 1/(s+2)",
        "num = [1 3]; den = conv([1 1], [1 2]); G = tf(num, den); step(G)",
        "zpk(-3, [-1 -2], 1)",
        "h(t) = (2e^-t - e^(-2t)) u(t)",
        (s + 3) / (s**2 + 3 * s + 2),
        TransferFunction(s + 3, s**2 + 3 * s + 2, s),
    ],
)
def test_the_controllable_form(source):
    assert read(source).rows == {"A": ((0, 1), (-2, -3)), "B": ((0,), (1,)), "C": ((3, 1),)}


@pytest.mark.parametrize(
    ("source", "order", "expected"),
    [
        ("(s+1)/((s+1)(s+2))", 2, "[[1/(s+2)]]"),
        ("minreal((s+1)/((s+1)(s+2)))", 1, "[[1/(s+2)]]"),
        ("minreal(ss([-1 0; 0 -2], [1; 0], [1 1], 0))", 1, "[[1/(s+1)]]"),
        ("s^2 + 3s + 2 = 0", 2, "[[1/(s**2+3*s+2)]]"),
        ("zpk([], [-1+j0.5, -1-j0.5], 1)", 2, "[[4/(4*s**2+8*s+5)]]"),
        ("G(s) = 1/s; Y = G*(R - Y)", 1, "[[1/(s+1)]]"),
        ("z^-1/(1 - 0.5z^-1)", 1, "[[2/(2*s-1)]]"),
        ("h[k] = delta[k-2] + k 2^k", 4, "[[1/s**2 + 2*s/(s-2)**2]]"),
        ("h(t) = delta(t) + t sin(t)", 4, "[[1 + 2*s/(s**2+1)**2]]"),
        ("G = [1/s, 2/s; 2/s, 4/s]", 1, "[[1/s, 2/s], [2/s, 4/s]]"),
        ("G = [1/s, (s+3)/(s+1); 1/(s+3), s/(s+1)]", 3, "[[1/s, (s+3)/(s+1)], [1/(s+3), s/(s+1)]]"),
        ("G1 = (s-1)/(s+1); G2 = 1/(s-1); y = G2*G1*u", 2, "[[1/(s+1)]]"),
        ("G = 1/s; y = G*u + G*u", 2, "[[2/s]]"),
        ("G = 1/s^2; C = 2 + 3s; y = G*C*(u - y)", 2, "[[(3*s+2)/(s**2+3*s+2)]]"),
        ("G = tf(1, [1 1]); C = 1 + 1/s; T = feedback(C*G, 1)", 2, "[[1/(s+1)]]"),
        ("Y(s) = 1/(s+1)*(U(s) - Y(s))", 1, "[[1/(s+2)]]"),
        (Feedback(TransferFunction(1, s, s), TransferFunction(1, s + 1, s)), 2, "[[(s+1)/(s**2+s+1)]]"),
    ],
)
def test_orders_and_gains(source, order, expected):
    rows = read(source).rows
    assert len(rows["A"]) == order
    assert gain(rows) == sp.Matrix(sp.sympify(expected)).subs(s, POINT)


def test_the_transform_of_a_signal_gives_that_signal():
    assert sm.System("Y(s) = 1/s^2").response().y.to_sympy()[0] == sp.Symbol("t", real=True)


def test_what_stays_a_matrix():
    assert read("[1/s, 1; 0, s]").model is None
    with_b = read("1/(s+1)", B="1")
    assert with_b.model is None
    assert "1×1" in with_b.notes[0]


def test_sampled_objects_keep_their_period():
    control, signal = pytest.importorskip("control"), pytest.importorskip("scipy.signal")
    held = signal.cont2discrete(signal.tf2ss([1], [1, 0]), 0.1)
    for source in (
        control.tf([0.1], [1, -1], 0.1),
        signal.dlti([0.1], [1, -1], dt=0.1),
        "tf(0.1, [1 -1], 0.1)",
        held,
    ):
        problem = read(read(source))
        assert (problem.discrete, problem.period) == (True, sp.Rational(1, 10))
        assert gain(problem.rows)[0] == 1 / (10 * (POINT - 1))
        assert "discrete time" in refusal(read_system, source, discrete=False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("G(s) = s^2/(s+1)", "improper"),
        ("G(s) = exp(-s)/(s+1)", "delay"),
        ("h(t) = step(t - 1)", "delay"),
        ("h(t) = 1/(t + 1)", "finite state"),
        ("1/sqrt(s)", "ratio of polynomials"),
        ("1/(s - s)", "division by zero"),
        ("G = (s+1)/(s+2); y = G*(u + y)", "algebraic loop"),
        ("G = 1/s; H = 1/(s+1)", "how they are joined"),
        ("G = 1/s; y = G*u*y", "linearize"),
        ("G(s) = 5", "no state"),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(read_system, text)


@pytest.mark.parametrize(
    "text", ["1/s^300", "1/(s+1)^200/(s+2)^200", "h(t) = t^199 sin(t)", "1/(s+a+b+c+d)^99"]
)
def test_limits(text):
    assert "limit" in refusal(read_system, text, error=LimitError)


@pytest.mark.parametrize(
    "text", ["1/(s^2+3s+2)", "y'' + 2y = u', y(0) = 1", "G = 1/(s+2); y = G*(u - y)", "h(t) = sin(t)"]
)
@pytest.mark.parametrize("name", "AB")
def test_wrong_matrices_fail_the_check(text, name):
    problem = read(text)
    doubled = tuple(tuple(2 * entry for entry in row) for row in problem.rows[name])
    model = replace(problem.model, rows={**problem.model.rows, name: doubled})
    with pytest.raises(VerificationError):
        verify_model(replace(problem, model=model))


@pytest.mark.parametrize("source", ["(s+3)/(s^2+3s+2)", "y'' + 3y' + 2y = u"])
def test_a_command_refuses_a_faulty_realisation(cli, monkeypatch, source):
    rows, padded = linear._rows, transfers.padded
    monkeypatch.setattr(linear, "_rows", lambda forms, signals, field: rows(forms, signals[::-1], field))
    monkeypatch.setattr(transfers, "padded", lambda poly, length: padded(poly, length)[::-1])
    assert cli("modes", source, "--steps", "none").code not in (0, 2)


def matrices(height, width):
    return st.lists(st.integers(-3, 3), min_size=height * width, max_size=height * width).map(
        lambda entries: sp.Matrix(height, width, entries)
    )


@st.composite
def systems(draw):
    n, m, p = draw(st.integers(1, 3)), draw(st.integers(1, 2)), draw(st.integers(1, 2))
    return tuple(draw(matrices(*shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))


def combination(coefficients, names):
    return " + ".join(f"({c})*{name}" for c, name in zip(coefficients, names, strict=True))


@settings(max_examples=25, deadline=None)
@given(systems(), st.booleans())
def test_to_equations_and_transfer_functions_and_back(system, discrete):
    a, b, c, d = system
    letter, expected = "z" if discrete else "s", c * (POINT * sp.eye(a.rows) - a).inv() * b + d

    def moved(name, order):
        return f"{name}[k+{order}]" if discrete else name + "'" * order

    inputs = [f"u{j + 1}" for j in range(b.cols)]
    names = [moved(name, 0) for name in (*(f"x{i + 1}" for i in range(a.rows)), *inputs)]
    lines = [f"{moved(f'x{i + 1}', 1)} = {combination(a.row_join(b).row(i), names)}" for i in range(a.rows)]
    lines += [f"y{i + 1} = {combination(c.row_join(d).row(i), names)}" for i in range(c.rows)]
    assert tuple(map(sp.Matrix, completed(read("; ".join(lines)).rows).values())) == system

    bottom = a.charpoly(s)
    tops = (c * (s * sp.eye(a.rows) - a).adjugate() * b + d * bottom.as_expr()).expand()
    if expected != d:
        entries = "; ".join(
            ", ".join(f"({top})/({bottom.as_expr()})" for top in row) for row in tops.tolist()
        )
        assert gain(read(f"G = [{entries}]".replace("s", letter)).rows) == expected

    def applied(polynomial, name):
        coefficients = sp.Poly(polynomial, s).all_coeffs()[::-1]
        return combination(coefficients, [moved(name, order) for order in range(len(coefficients))])

    equation = f"{applied(bottom, 'y')} = {' + '.join(map(applied, tops.row(0), inputs))}"
    assert gain(read(equation).rows) == expected.row(0)


@settings(max_examples=10, deadline=None)
@given(matrices(1, 2), matrices(1, 3), matrices(1, 2))
def test_a_recurrence_agrees_with_its_iteration(lags, weights, past):
    right = combination([*lags, *weights], ["y[n-1]", "y[n-2]", "u[n]", "u[n-1]", "u[n-2]"])
    if not any(lags) and not any(weights[1:]):
        return
    result = sm.System(f"y[n] = {right} + 1, y[-1] = {past[0]}, y[-2] = {past[1]}").response(u="k + 1")
    y = {-1: past[0], -2: past[1]}
    for n in range(5):
        inputs = sum(weight * max(n + 1 - lag, 0) for lag, weight in enumerate(weights))
        y[n] = lags[0] * y[n - 1] + lags[1] * y[n - 2] + inputs + 1
        assert abs(result.y.at(n)[0] - y[n]) < 1e-9
