"""Differential and difference equations as sources."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.errors import InputError, LimitError
from symmodes.jobs.working.models import verify_model
from symmodes.reading.intake import read_dynamics, read_system
from tests.reading.reads import refusal, rows

t, k = sp.Symbol("t", real=True), sp.Symbol("k", integer=True, nonnegative=True)
SECOND_ORDER = {"A": ((0, 1), (-2, -3)), "B": ((0,), (1,)), "C": ((1, 0),)}


def read(source, **options):
    problem = read_system(source, **options)
    verify_model(problem)
    return problem


@pytest.mark.parametrize(
    "text",
    [
        "y'' + 3y' + 2y = u",
        "2y'' + 6y' + 4 y = 2u",
        "u = y'' + 3y' + 2y",
        "y″ + 3y′ + 2y = u(t), t ≥ 0",
        "y\" + 3y' + 2y = u",
        "ÿ + 3ẏ + 2y = u",
        "yddot + 3 ydot + 2y = u",
        "d^2y/dt^2 + 3dy/dt + 2y = u",
        "d²y/dt² + 3 d/dt y + 2y = u",
        "diff(y,t,2) + 3*diff(y,t) + 2*y == u",
        r"$\ddot{y}(t) + 3\dot y(t) + 2y(t) = u(t)$",
        r"##\frac{\mathrm{d}^2 y}{\mathrm{d}t^2} + 3\frac{dy}{dt} + 2y = u##",
        r"y^{(2)} + 3y^{\prime} + 2y = u",
        "x1' = x2; x2' = -2x1 - 3x2 + u; y = x1",
        "ẋ₁ = x₂\nẋ₂ = −2x₁ − 3x₂ + u  % the spring\ny = x_1",
        r"\begin{cases} \dot x_1 = x_2 \\ \dot x_2 = -2x_1 - 3x_2 + u \\ y = x_1 \end{cases}",
        "x' = [0 1; -2 -3]x + [0; 1]u; y = [1 0]x",
        "x'' + c x' + k x = u, where c = 3 and k = 2",
    ],
)
def test_one_system_in_many_notations(text):
    assert read(text).rows == SECOND_ORDER


@pytest.mark.parametrize(
    "text",
    [
        "y[k+2] + 3y[k+1] + 2y[k] = u[k]",
        "y(t+2) = -3y(t+1) - 2y(t) + u(t)",
        "y_n + 3y_{n-1} + 2y_{n-2} = u_{n-2}",
    ],
)
def test_difference_equations(text):
    problem = read(text)
    assert (problem.rows, problem.discrete) == (SECOND_ORDER, True)


@pytest.mark.parametrize(
    "text", ["mx'' + cx' + kx = F", "x'' = -k/m x - c/m x' + 1/m F", r"m\ddot x + c\dot x + kx = F"]
)
def test_a_coefficient_may_touch_its_signal(text):
    problem = read(text, inputs="F", assume="m > 0")
    assert problem.rows["A"] == rows("[[0, 1], [-k/m, -c/m]]")
    assert (problem.labels.states, problem.labels.inputs) == (("x", "x'"), ("F",))


def test_a_name_that_ends_like_a_signal_stays_whole():
    assert read("x' = vx; vx' = -Kx*x").rows["A"] == rows("[[0, 1], [-Kx, 0]]")


def test_a_leading_coefficient_is_assumed_not_to_vanish():
    plant = sm.System("m y' + y = u")
    assert "m != 0" in refusal(plant.subs, {"m": 0}).replace("≠", "!=")


def test_a_constraint_lowers_the_order():
    assert read("x' + y' = u; x - y = 0").rows == {"A": ((0,),), "B": ((sp.S.Half,),), "C": ((1,), (1,))}


def test_matrices_that_the_text_assigns_are_put_into_its_equations():
    assert read("x' = -A x; A = [0 1; -2 -3]").rows == {"A": ((0, -1), (2, 3))}
    assert read("x[k+1] = A x[k]; A = [0 1; -2 -3]").discrete


def test_roles():
    assert "x3 has no equation" in read("x1' = x2; x2' = -x3").notes[0]
    assert read("u'' + u = 0").labels.inputs == ()
    assert read("y[n] = x[n] + x[n-1]").labels.inputs == ("x",)
    assert read("L i' + R i = v(t)").labels.inputs == ("v",)
    assert read("x'' = u", outputs="x'").rows["C"] == ((0, 1),)


@pytest.mark.parametrize(
    ("text", "u", "y"),
    [
        ("y'' + 4y = 8t, y(0) = 1, y'(0) = 2", None, sp.cos(2 * t) + 2 * t),
        ("y' + y = u' + 2u, y(0) = 3", "1", 2 + 2 * sp.exp(-t)),
        ("y' + y = 1, y'(0) = 1", None, 1 - sp.exp(-t)),
        ("y' + y = 1, y(1) = 2", None, 1 + sp.exp(1 - t)),
        ("y' + y = u + 1", "2", 3 - 3 * sp.exp(-t)),
        ("y' = -y + u, u = 2, y0 = 2", None, 2),
        ("a_n = 2a_{n-1} + 1, a_0 = 0", None, 2**k - 1),
        ("y[n] - 2y[n-1] = u[n] + u[n-1], y[-1] = 1", "1", 5 * 2**k - 2),
        ("y[k+1] = 2y[k] + u[k+1], y[0] = 0", "1", 2**k - 1),
    ],
)
def test_forcing_and_initial_values_are_the_defaults(text, u, y):
    result = sm.System(text).response(u=u)
    assert result.derivation.verify()
    assert sp.simplify(result.y.to_sympy()[0] - y) == 0


def test_values_reach_the_forcing_and_the_start():
    plant = sm.System("m y' + y = F, y(0) = b").subs({"m": 2, "F": 3, "b": 1})
    assert plant.response().y.to_sympy()[0] == 3 - 2 * sp.exp(-t / 2)


def test_what_the_values_leave_open_is_a_constant():
    y = sm.System("y'' + y = 0, y(0) = 1").response().y.to_sympy()[0]
    assert y == sp.cos(t) + sp.Symbol("c_1", real=True) * sp.sin(t)


def test_sympy_equations_keep_their_symbols():
    time, a, y = sp.Symbol("t"), sp.Symbol("a"), sp.Function("y")
    plant = sm.System([sp.Eq(y(time).diff(time), -a * y(time)), sp.Eq(y(0), 2)])
    assert plant.response().y.to_sympy()[0] == 2 * sp.exp(-a * time)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x' = -sin(x)", "linearize"),
        ("x' = x*u", "linearize"),
        ("y' = t y", "varies with time"),
        ("y' = a(t) y", "varies with time"),
        ("x[k+1] = k x[k]", "varies with time"),
        ("y'(t) = -y(t-1)", "delay"),
        ("y' = -y(t - tau)", "delay"),
        ("x' = -x + u; y = x''", "improper"),
        ("x' + y' = 0; 2x' + 2y' = u", "do not determine"),
        ("x' + y' = 0", "one equation for the unknowns x, y"),
        ("y'' + y = 0, y(0) = 1, y(1) = 0", "boundary value"),
        ("y' = -y, y(0) = 1, y'(0) = 1", "contradict"),
        ("y' + y = u', y(0+) = 1", "jump"),
        ("y' = y(0)", "argument is not read"),
        ("Solve y' + y = 0", "no part of an equation"),
        ("x' = y y' = x", "more than one equals sign"),
        ("y' = u(t - pi)", "unit step"),
        ("y' = f(t); f(t) = 1 for 0 <= t < 1, 0 otherwise", "with steps"),
        ("(D^2 + 3D + 2)y = Dx, y(0) = 0, y'(0) = -5", "operators"),
        ("Δy[k] = -0.5y[k] + 1, y[0] = 0", "operators"),
        ("i' + ∫ i dt = u", "q' = i"),
        ("dy/dx = y", "independent variable"),
        ("y = 2u", "no state"),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(read_system, text)


@pytest.mark.parametrize(
    "text",
    ["y" + "'" * 300 + " = y", "y[k+300] = y[k]", "d^999y/dt^999 = y", "y' = " + "(" * 50 + "y" + ")" * 50],
)
def test_limits(text):
    assert "limit" in refusal(read_system, text, error=LimitError)


def test_first_order_form():
    found = read_dynamics("m l^2 theta'' + m g l sin(theta) = u; y = l cos(theta)")
    (theta, speed), (u,) = found.states, found.inputs
    g, length, m = sp.symbols("g l m", real=True)
    assert found.rates[0] == speed == found.variable(r"\dot\theta")
    assert sp.expand(found.rates[1] - (u / (m * length**2) - g * sp.sin(theta) / length)) == 0
    assert (found.outputs, found.readings) == (("y",), (length * sp.cos(theta),))


@pytest.mark.parametrize("text", ["x'^2 = x", "x' = t x^2", "x' = x^2 + u'"])
def test_what_has_no_first_order_form(text):
    with pytest.raises(InputError):
        read_dynamics(text)
