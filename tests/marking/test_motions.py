"""Answers that are functions of time."""

from functools import cache

import pytest
import sympy as sp

import symmodes as sm
from tests.marking.judged import fault, status

NODE, SPIRAL, SINGULAR, BLOCK = "[0 1; -2 -3]", "[0 1; -5 -2]", "[1 1; 1 1]", "[2 1; 0 2]"
CUBIC = "[0 1 0; 0 0 1; -1 -1 0]"
RIGHT = "e^-t*[2 1; -2 -1] + e^(-2t)*[-1 -1; 2 2]"
SINGULAR_POWER = "2^k/2*[1 1; 1 1] + delta(k)/2*[1 -1; -1 1]"
expm, power = cache(sm.expm), cache(sm.power)
PLANT = sm.System("[-2 1; 0 -2]", B="[0; 4]", C="[-1 1]", D="1")
LAG, DISCRETE_LAG = sm.System("-1", B="1"), sm.System("1/2", B="1", discrete=True)


@pytest.mark.parametrize(
    ("job", "matrix", "answer"),
    [
        (expm, NODE, "e^(-3t/2)*[cosh(t/2) + 3sinh(t/2), 2sinh(t/2); -4sinh(t/2), cosh(t/2) - 3sinh(t/2)]"),
        (expm, NODE, "[1 1; -1 -2]*diag(e^-t, e^(-2t))*inv([1 1; -1 -2])"),
        (expm, NODE, f"Phi(t) = ({RIGHT})*step(t)"),
        (expm, NODE, "e^(-1.0t)*[2.0 1; -2 -1] + e^(-2t)*[-1 -1; 4/2 6/3]"),
        (
            expm,
            SPIRAL,
            "e^-t/2*[sqrt(5)*cos(2t - atan(1/2)), sin(2t); 5cos(2t + 90°), sqrt(5)*sin(2t + atan2(2, -1))]",
        ),
        (expm, "[0 1; -1 0]", "e^(j*t)/2*[1 -j; j 1] + e^(-j*t)/2*[1 j; -j 1]"),
        (power, "[0 1; -1 0]", "[cos(3pi*k/2), sin(5pi*k/2); sin(7pi*k/2), (j^k + (-j)^k)/2]"),
        (power, SPIRAL, "(-sqrt(5))^k*(cos(k*atan(2))*eye(2) - sin(k*atan(2))/2*[1 1; -5 -1])"),
        (power, SINGULAR, "2^(k-1)*step(k-1)*[1 1; 1 1] + δ[k]*eye(2)"),
        (power, SINGULAR, "2^k/2*[1 1; 1 1] + 0^k/2*[1 -1; -1 1]"),
        (power, "0", sp.Piecewise((1, sp.Eq(sm.k, 0)), (0, True))),
        (power, BLOCK, "[e^(k*ln(2)), binomial(k, 1)*2^(k-1)*step(k-1); sin(pi*k), (-2)^k*(-1)^k]"),
    ],
)
def test_an_equivalent_form_is_right(job, matrix, answer):
    assert status(job(matrix), answer) == "right"


@pytest.mark.parametrize(
    ("job", "matrix", "answer", "said"),
    [
        (expm, NODE, "e^t*[2 1; -2 -1] + e^(2t)*[-1 -1; 2 2]", "The answer is e^(−At)."),
        (expm, NODE, "e^-t*[2 -2; 1 -1] + e^(-2t)*[-1 2; -1 2]", "the transpose"),
        (expm, NODE, "[1, e^t; e^(-2t), e^(-3t)]", "exponential of each entry"),
        (expm, NODE, "[2 1; -1 -1]*diag(e^-t, e^(-2t))*[1 1; -1 -2]", "V is swapped with V⁻¹"),
        (expm, NODE, "diag(e^-t, e^(-2t))", "The answer is e^(Jt)"),
        (expm, NODE, "[1 1; -1 -2]*diag(e^-t, e^(-2t))", "not I at t = 0, though it satisfies X′ = AX"),
        (expm, NODE, "e^-t*[2 1; -2 -1] + e^(-3t)*[-1 -1; 2 2]", "e^(−3t) is not a mode of A"),
        (
            expm,
            NODE,
            f"{RIGHT} + [0 0; e^-t 0]",
            "Row 2, column 1 of e^(At) is wrong: the coefficient of e^(−t) is −1",
        ),
        (expm, NODE, f"{RIGHT} + [10^(-30)*e^-t, 0; 0 0]", "is off by about 1.00000×10⁻³⁰"),
        (expm, NODE, f"{RIGHT} + [step(t - 5000) 0; 0 0]", "step(t − 5000)"),
        (expm, NODE, f"{RIGHT} + [delta(t - 3) 0; 0 0]", "δ(t − 3)"),
        (expm, NODE, f"{RIGHT} + [abs(t - 100)+t-100, 0; 0 0]", "Row 1, column 1"),
        (expm, NODE, "[1 2 3]", "must be 2×2, and is 1×3"),
        (
            expm,
            SPIRAL,
            "e^-t/2*[2cos(2t) + 2sin(2t), sin(2t); -5sin(2t), 2cos(2t) - sin(2t)]",
            "sin(2t) is 1 and should be 1/2",
        ),
        (power, SINGULAR, "2^(k-1)*[1 1; 1 1]", "wrong only at k = 0."),
        (power, SINGULAR, f"{SINGULAR_POWER} + [delta(k - 900) 0; 0 0]", "wrong only at k = 900."),
        (power, SINGULAR, f"{SINGULAR_POWER} + [binomial(k, 50) 0; 0 0]", "Row 1, column 1"),
        (power, BLOCK, "[2^k 1; 0 2^k]", "power of each entry"),
        (power, BLOCK, "2^k*[2, k + 1; 0 2]", "The answer is A^(k + 1)."),
        (power, SPIRAL, "5^(k/2)*(cos(k*atan(-2))*eye(2) + sin(k*atan(-2))/2*[1 1; -5 -1])", "not a mode"),
    ],
)
def test_a_wrong_answer_is_diagnosed(job, matrix, answer, said):
    assert said in fault(job(matrix), answer)


@pytest.mark.parametrize("answer", ["[2^k, k*2^k; 0 2^k]", "diag(2^k, 2^k)"])
def test_one_wrong_entry_is_not_blamed_on_the_basis(answer):
    assert "swapped" not in fault(power(BLOCK), answer)


def test_sums_over_the_roots_of_a_cubic():
    result = expm(CUBIC)
    assert result.check(result) and result.check(str(result.to_sympy().tolist()))
    assert "transpose" in fault(result, result.to_sympy().T)


def test_what_cannot_be_proved_or_refuted_is_undecided_and_falsy():
    verdict = sm.expm("0").check("(atan(t + 1) + atan(1/(t + 1)))*2/pi")
    assert (verdict.status, bool(verdict)) == ("undecided", False)


def test_the_value_at_a_time():
    fibonacci = power("[1 1; 1 0]")
    assert fibonacci.check("[89 55; 55 34]", at=10) and fibonacci.check(fibonacci, at=10)
    assert "at k = 9 is wrong: it is 89 and should be 55" in fibonacci.check("[89 55; 55 34]", at=9).message
    assert expm(CUBIC).check(expm(CUBIC).at(1, 8), at=1).digits == 8


def test_each_part_of_a_response():
    response = PLANT.response(x0="[1; 0]", u="sin(t)")
    assert response.check(y_steady="sqrt(53^2 + 4^2)/25*sin(t - atan(4/53))", x_free="[e^(-2t), 0]")
    assert response.y_free.check("-e^(-2t)") and response.check("y_free(t) = -e^(-2t)")
    assert "The answer is y_forced, not y." in fault(response, response.y_forced)
    assert "direct term" in fault(response, response.y.to_sympy()[0] - sp.sin(sm.t))
    assert "not x₀" in fault(response, {"x_free": "[e^(-2t); e^(-2t)]"})
    assert "e^(−t) is not a mode of A" in fault(response, {"y_free": "e^-t"})
    assert len(fault(response, {"y_free": 1, "y_steady": 1}).splitlines()) == 2


def test_a_plain_zero_stands_for_a_zero_vector():
    assert PLANT.response(u="1").check(x_free=0)
    assert status(PLANT.response(u="1"), {"x_forced": 0}) == "wrong"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("(1 - e^(1-t))*step(t-1) - (1 - e^(2-t))*step(t-2)", "right"),
        ("(1 - e^(1-t))*step(t-1)*step(2-t) + (e^(2-t) - e^(1-t))*step(t-2)", "right"),
        (
            sp.Piecewise(
                (0, sm.t < 1), (1 - sp.exp(1 - sm.t), sm.t < 2), ((sp.E - 1) * sp.exp(1 - sm.t), True)
            ),
            "right",
        ),
        (
            sp.Piecewise(
                (0, sm.t < 1), (1 - sp.exp(1 - sm.t), sm.t < 3), ((sp.E - 1) * sp.exp(1 - sm.t), True)
            ),
            "wrong",
        ),
        ("(1 - e^-t)*(step(t-1) - step(t-2))", "wrong"),
        ("(1 - e^(1-t))*step(t-1) - (1 - e^(2-t))*step(t - 2 - 1/10^30)", "wrong"),
    ],
)
def test_the_response_to_a_pulse(answer, expected):
    assert status(LAG.response(u="step(t-1) - step(t-2)"), answer) == expected


def test_a_response_is_compared_from_its_start_on():
    response = LAG.response(x0=2, u="1", t0=3)
    assert response.check("(1 + e^(3-t))*step(t-3)")
    assert "At t = 3" in fault(response, "1 + e^-t")


def test_impulse_responses():
    assert PLANT.impulse().check(W="delta(t) + (4 - 4t)*e^(-2t)", H="[4t; 4]*e^(-2t)")
    assert "direct term" in fault(PLANT.impulse(), "(4 - 4t)*e^(-2t)")
    assert DISCRETE_LAG.impulse().check("2*0.5^k - 2delta(k)")
    assert "wrong only at k = 0" in fault(DISCRETE_LAG.impulse(), "0.5^(k-1)")


@pytest.mark.parametrize(("system", "u"), [(LAG, "u(t)"), (DISCRETE_LAG, "u[k]")])
def test_a_wrong_convolution_is_refuted(system, u):
    response = system.response(x0=1, u=u)
    free, forced = response.y_free.to_sympy(), response.y_forced.to_sympy()
    assert response.check(free + forced)
    assert {status(response, answer) for answer in (free, forced, free + 2 * forced)} == {"wrong"}


def test_a_convolution_in_another_form_is_not_refuted():
    tau, u = sp.Symbol("tau", real=True), sp.Function("u")
    answer = sp.Integral(sp.exp(-tau) * u(sm.t - tau), (tau, 0, sm.t))
    assert status(LAG.response(u="u(t)"), answer) in ("right", "undecided")
