"""The notations of signals and control courses that are easily taken for something else."""

import pytest
import sympy as sp

import symmodes as sm


def gain(source):
    (value,) = sm.System(source).transfer().to_sympy()
    return value.xreplace({symbol: sp.Symbol(symbol.name) for symbol in value.free_symbols})


def shown(result):
    return " ".join(result.derivation.to_text().split())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("h[n] = u[n-1]", "1/(z - 1)"),
        ("h[n] = u[n] - u[n-3]", "(z**2 + z + 1)/z**2"),
        ("h[n] = u[n] u[2-n]", "(z**2 + z + 1)/z**2"),
        ("h[n] = delta[n] + u[n-1]", "z/(z - 1)"),
        ("h[n] = (1/2)^n u[n-1]", "1/(2*z - 1)"),
        ("h[n] = {1, 2, 1}", "(z + 1)**2/z**2"),
        ("h(t) = e^(-t), t >= 0", "1/(s + 1)"),
        (r"h(t) = e^{-t} \quad t \geq 0", "1/(s + 1)"),
        ("h[k] = 0.5h[k-1] + u[k]", "2*z/(2*z - 1)"),
        ("w[k] = u[k] - u[k-1]", "(z - 1)/z"),
        ("1/(1 + sT)", "1/(1 + s*T)"),
        ("G(s) = K(1+sT1)/(s(1+sT_2))", "K*(1 + s*T1)/(s*(1 + s*T_2))"),
        ("H(s) = R/(R + sL)", "R/(R + s*L)"),
        ("H(z) = 1/(1 - 2z^-1), ROC: |z| > 2", "z/(z - 2)"),
        ("H(s) = 1/(s + 2), -2 < Re(s)", "1/(s + 2)"),
        ("y'(t) + ay(t) = bu(t)", "b/(s + a)"),
        ("mx''(t) + cx'(t) + kx(t) = f(t)", "1/(m*s**2 + c*s + k)"),
        ("Li'(t) + Ri(t) = Vi(t)", "1/(L*s + R)"),
        ("x(k+1) = ax(k) + bu(k)", "b/(z - a)"),
        ("y[n] = ay[n-1] + bx[n]", "b*z/(z - a)"),
        ("Ah' = -kh + u", "1/(A*s + k)"),
        ("τy' + y = u", "1/(tau*s + 1)"),
        ("Ke^2 w' = -w + u", "1/(Ke**2*s + 1)"),
        ("G(s) = 1/(s+1); T = KG/(1+KG)", "K/(s + 1 + K)"),
        ("G = 1/(s+1); H = 2; T = G/(1+GH)", "1/(s + 3)"),
        ("wn^2/(s^2+2*a*wns+wn^2)", "wn**2/(s**2 + 2*a*wn*s + wn**2)"),
        ("h[n] = n(0.5)^n u[n-1]", "2*z/(2*z - 1)**2"),
        ("Y(s)(s^2+3s+2) = (s+3)U(s)", "(s + 3)/(s**2 + 3*s + 2)"),
        ("s X(s) = -X(s) + U(s); Y(s) = 2X(s)", "2/(s + 1)"),
    ],
)
def test_the_transfer_function_that_is_meant(source, expected):
    assert sp.cancel(gain(source) - sp.S(expected)) == 0


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("h(t) = u(t) - u(t-1)", "a delay"),
        ("h[n] = 2^n u[-n]", "not causal"),
        ("h[n] = 1, 0 <= n <= 3", "write it with steps"),
        ("H(z) = 1/(1 - 2z^-1), |z| < 2", "not that of a causal system"),
        ("H(s) = 1/((s-1)(s+2)), -2 < Re(s) < 1", "not that of a causal system"),
        (r"H(j\omega) = 1/(2 + j\omega)", "write s for"),
        (r"G(s) = \begin{bmatrix} \frac{1}{s+1} \ \frac{1}{s+3} \end{bmatrix}", "single quotes"),
        (r"\begin{bmatrix} \frac{1}{2} \ \frac{1}{3} \end{bmatrix}", "single quotes"),
        ("y'' + 3y' + 2y = delta'(t)", "derivative of an impulse"),
        ("y' + y = sinwt", "with brackets"),
        ("y' + y = e^{-t}u(t)", "write step for the letter u"),
        ("y'' - y = e^x", "independent variable"),
        ("Δx' = -Δx + u", "write Δ_x for one name"),
    ],
)
def test_what_is_refused(source, message):
    with pytest.raises(sm.InputError, match=message):
        sm.System(source)


@pytest.mark.parametrize(
    "source",
    [
        r"\lambda^3 + 3\lambda^2 + 2\lambda + K = 0",
        "G(s) = K/(s(s+1)); H(s) = 1/(s+2); 1 + G(s)H(s) = 0",
        "G = 1/(s(s+1)(s+2)); 1+KG=0",
    ],
)
def test_a_characteristic_equation(source):
    result = sm.System(source).stability()
    truths = [bool(result.asymptotic.subs(result.parameters["K"], value)) for value in (0, 1, 5, 6)]
    assert truths == [False, True, True, False]


def test_the_remedy_for_the_derivative_of_an_impulse_works():
    assert sm.System("y'' + 3y' + 2y = u' + 3u; u = delta(t)").response().y.check("2e^(-t) - e^(-2t)")


def test_an_input_that_is_left_at_zero_beside_forcing_gets_a_note():
    assert "No input is given for u" in shown(sm.System("y' + 2y = 3u(t) + e^(-t), y(0)=1").response())


def test_an_entry_that_is_only_u_stays_unspecified():
    assert sm.System("y' + y = u").response(u="[u(t)]").y.to_sympy().has(sp.Integral)


@pytest.mark.parametrize("command", ["expm(-A*t)", "e^(2At)", "2*A*t"])
def test_a_command_in_a_script_gets_a_note(command):
    assert f"'{command}' is passed over" in shown(sm.expm(f"A = [0 1; 0 0]; {command}"))


@pytest.mark.parametrize(
    ("forcing", "expected"),
    [("Ae^-t", "A*t*e^(-t)"), ("Ate^(-t)", "A*t^2/2*e^(-t)"), ("Acost", "A*(cos(t) + sin(t) - e^(-t))/2")],
)
def test_a_coefficient_that_runs_into_a_function_of_time(forcing, expected):
    assert sm.System(f"y' + y = {forcing}").response().y.check(expected)


@pytest.mark.parametrize(("equation", "points"), [("x' = 1 - lnx", {sp.E}), ("x' = rx(1 - x/2)", {0, 2})])
def test_a_name_that_runs_into_an_unknown(equation, points):
    assert {point["x"] for point in sm.equilibria(equation, assume="r > 0").points} == points


@pytest.mark.parametrize(
    ("source", "note"),
    [
        ("y' + y = At", "At is read as one name"),
        ("1/(s2 + 3s + 2)", "for a power, write s^2"),
        ("1/(s^2 + 2zwns + 1)", "zwns is read as one name"),
        ("1/(p^2 + 2p + 1)", "a 1×1 matrix A with a parameter p"),
    ],
)
def test_a_doubtful_reading_gets_a_note(source, note):
    assert note in shown(sm.System(source).stability())


@pytest.mark.parametrize("poles", ["p^2 + 4p + 4", "-2 double", "-2 (x2)", "-2 (twice)"])
def test_two_poles_in_one_entry(poles):
    assert sp.Matrix([4, 4]) == sm.System("[0 1; 0 0]", C="[1 0]").observer(poles).L


@pytest.mark.parametrize("poles", ["-1 ± jw", "-a ± bj", "s^2 + 2zwns + 1"])
def test_poles_with_a_glued_name_are_refused(poles):
    with pytest.raises(sm.InputError, match="between its factors"):
        sm.System("[0 1; 0 0]", B="[0; 1]").place(poles)


def test_at_is_one_exponent():
    assert sm.funm("[2]", "e^At").check("e^(2t)")
