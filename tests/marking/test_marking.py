"""Verdicts over parameter cases, on rounded decimals, and their hints."""

import pytest

import symmodes as sm
from symmodes.testing import assert_correct
from tests.marking.judged import fault, status

TRIANGLE, SPRING = sm.expm("[a 1; 0 b]"), sm.expm("[0 1; -q 0]")
SURDS, SPIRAL = sm.jordan("[1 2; 3 4]"), sm.expm("[0 1; -5 -2]")
PHASES = "e^-t*[1.118cos(2t - 0.4636), 0.5sin(2t); -2.5sin(2t), 1.118cos(2t + 0.4636)]"
RESONANT = sm.System("[0 1; -1e6 -2]", B="[0; 1]", C="[1 0]").transfer()
LAG = sm.System("-1/3", B=1).response(u=1)


def corner(entry):
    return f"[e^(a*t), {entry}; 0, e^(b*t)]"


def test_a_generic_answer_is_right_and_told_where():
    verdict = TRIANGLE.check(corner("2e^((a+b)t/2)*sinh((a-b)t/2)/(a-b)"))
    assert verdict and "but not where" in verdict.message
    assert "provided that a + b ≠ 0" in TRIANGLE.check(corner("(a+b)(e^(a*t) - e^(b*t))/(a^2 - b^2)")).message


def test_a_special_answer_is_right_only_for_its_case():
    assert "It is right where" in fault(TRIANGLE, corner("t*e^(a*t)"))
    assert TRIANGLE.cases[1].check(corner("t*e^(a*t)"))


@pytest.mark.parametrize(
    "entry", ["(e^(a*t) - e^(b*t))/abs(a-b)", "(e^(a*t) - e^(b*t))/(a-b) + abs(a-50)+a-50"]
)
def test_an_answer_that_fails_for_some_values_is_wrong(entry):
    assert status(TRIANGLE, corner(entry)) == "wrong"


def test_an_absolute_value_is_a_claim_about_both_signs():
    form = "[cos(W*t), sin(W*t)/W; -W*sin(W*t), cos(W*t)]"
    assert SPRING.check(form.replace("W", "sqrt(q)"))
    assert fault(SPRING, form.replace("W", "sqrt(abs(q))")).startswith("Where q < 0")


def test_a_word_must_hold_in_every_regime():
    answer = {"stability": "asymptotically stable"}
    assert status(sm.System("[0 1; -q -1]").modes(), answer) == "wrong"
    assert status(sm.System("[0 1; -q -1]", assume="q > 0").modes(), answer) == "right"


def test_a_phase_must_be_in_the_right_quadrant_at_every_frequency():
    response = sm.System("[0 1; -1 -1]", B="[0; 1]", C="[1 0]").response(u="cos(w*t)")
    form = "cos(w*t - {})/sqrt((1 - w^2)^2 + w^2)"
    assert response.check(y_steady=form.format("atan2(w, 1 - w^2)"))
    assert status(response, {"y_steady": form.format("atan(w/(1 - w^2))")}) == "wrong"


def test_a_power_in_polar_form_is_right_in_its_own_regime():
    result = sm.power("[0 1; -b -a]")
    assert result.check(result)


@pytest.mark.parametrize(
    ("result", "answer", "digits"),
    [
        (SPIRAL, PHASES, 4),
        (LAG, "3 - 3e^(-0.333t)", 3),
        (SURDS, {"eigenvalues": "5.372, -0.372"}, 3),
        (SURDS, {"V": "[-0.8246 -0.4160; 0.5658 -0.9094]", "J": "diag(-0.3723, 5.3723)"}, 4),
        (sm.jordan("[1 1; 0 1+sqrt(2)/1000]"), {"V": "[1.0 1.0; 0.0 0.0014]"}, 2),
    ],
)
def test_rounded_decimals_are_right_to_so_many_digits(result, answer, digits):
    verdict = result.check(answer)
    assert (verdict.status, verdict.digits, bool(verdict)) == ("rounded", digits, False)
    assert verdict.passes(digits) and not verdict.passes(digits + 1)


@pytest.mark.parametrize(
    ("result", "answer"),
    [
        (SPIRAL, PHASES.replace("1.118", "1.128", 1)),
        (SPIRAL, PHASES.replace("- 0.4636", "+ 0.4636")),
        (LAG, "3 - 3e^(-0.333t) + 0.001e^(-50t)"),
        (SURDS, {"eigenvalues": [5.5, -0.5]}),
        (RESONANT, "1.0/(s^2 + 3.0s + 1.0e6)"),
        (sm.jordan("[2 1; 0 2]"), {"V": "[1.0 1.0; 0.0 0.001]"}),
    ],
)
def test_rounding_does_not_excuse_an_error(result, answer):
    assert status(result, answer) == "wrong"


@pytest.mark.parametrize(
    ("result", "answer", "secret"),
    [
        (sm.expm("[7 0; 0 9]"), "diag(e^(7t), 0)", "9"),
        (sm.expm("[0 47; 0 0]"), "[1 t; 0 1]", "47"),
        (sm.poly("[7 0; 0 9]"), {"eigenvalues": [7]}, "9"),
        (sm.poly("[7 0; 0 9]"), "s^2 - 16s + 1", "63"),
        (sm.jordan("[7 1; 0 7]"), "diag(7, 7)", "2"),
        (sm.System("-9").modes(), {"behaviour": "divergent"}, "9"),
        (sm.System("-9").modes(), {"stability": "unstable"}, "asymptotically"),
    ],
)
def test_a_hint_keeps_back_what_the_message_tells(result, answer, secret):
    verdict = result.check(answer)
    assert secret in verdict.message
    assert verdict.hint and secret not in verdict.hint


def test_assert_correct():
    assert_correct(SURDS, eigenvalues="(5±sqrt(33))/2")
    assert_correct(SPIRAL, PHASES, digits=4)
    with pytest.raises(AssertionError, match="Right to 4 significant digits, but not exact"):
        assert_correct(SPIRAL, PHASES)
    with pytest.raises(AssertionError, match=r"^Count the eigenvalues\.$"):
        assert_correct(SURDS, eigenvalues="(5+sqrt(33))/2", hint=True)
