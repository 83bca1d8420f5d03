"""How an answer is split into parts, and what is refused."""

import pytest

import symmodes as sm
from tests.marking.judged import status

JORDAN, EXPM = sm.jordan("[3 1; -1 1]"), sm.expm("[0 1; 0 0]")


@pytest.mark.parametrize(
    "form",
    [
        "J = [2 1; 0 2]; V = {}",
        "V = {}\nJ = [2 1\n0 2]\n",
        "J = [2 1; 0 2] and V = {}",
        "J = [2 1; 0 2]   V = {}",
        "a = 2; J = [a 1; 0 a]; V = {}",
        "A = [3 1; -1 1]\nJ = [2 1; 0 2]\nV = {}",
        '{{"J": [[2, 1], [0, 2]], "V": "{}"}}',
    ],
)
def test_every_part_of_a_text_is_judged(form):
    assert status(JORDAN, form.format("[1 1; -1 0]")) == "right"
    assert status(JORDAN, form.format("[1 0; 0 1]")) == "wrong"


@pytest.mark.parametrize(
    ("result", "answer", "said"),
    [
        (JORDAN, "J = [2 1; 0 2]; W = [1 0; 0 1]", "'W' is not a part"),
        (JORDAN, "J = [2 1; 0 2]; J = [1 0; 0 1]", "gives J twice"),
        (JORDAN, "eigenvalus = 2", "did you mean 'eigenvalues'"),
        (JORDAN, {"alpha": [1.5]}, "whole numbers"),
        (JORDAN, {"eigenvalues": {2: 10**9}}, "no multiplicity"),
        (EXPM, {}, "no answer"),
        (EXPM, "[1 s; 0 1]", "s is not a name in the problem. Use only t."),
        (EXPM, "[f(t) t; 0 1]", "the unit step is step(t)"),
        (EXPM, "[1 t; 0]", "row 2 has 1 entry"),
        (sm.System("-1").modes(), {"stability": "good"}, "choose one of asymptotically stable"),
    ],
)
def test_an_answer_that_cannot_be_read_is_refused(result, answer, said):
    with pytest.raises(sm.InputError) as refusal:
        result.check(answer)
    assert said in str(refusal.value)


LAG = sm.System("-1", B=2, C=3)
SAMPLED, STEPPED, POLY = LAG.discretize(1), LAG.response(x0=1, u=1), sm.poly("[2 0; 0 2]")


@pytest.mark.parametrize(
    ("result", "label", "right", "other_part"),
    [
        (SAMPLED, "B_d", "2 - 2e^-1", "e^-1"),
        (SAMPLED, r"\Gamma", "2 - 2e^-1", "e^-1"),
        (STEPPED, "y_ss", "6", "6 - 3e^-t"),
        (STEPPED, r"y_{zi}(t)", "3e^-t", "6 - 3e^-t"),
        (LAG.transform("2"), "B̄", "1", "-1"),
        (LAG.transform("2"), r"\bar{C}", "6", "-1"),
        (POLY, "m(λ)", "λ - 2", "(λ - 2)^2"),
        (POLY, "det(sI - A)", "(s - 2)^2", "s - 2"),
        (JORDAN, r"V = [1 1; -1 0], \quad V^{-1}", "[0 -1; 1 1]", "[1 1; -1 0]"),
        (EXPM, "e^{At}", "[1 t; 0 1]", "[1 0; t 1]"),
        (JORDAN, "ans", "np.array([[2, 1], [0, 2]], dtype=float)", "[2 0; 0 2]"),
    ],
)
def test_a_label_says_which_part_is_judged(result, label, right, other_part):
    assert status(result, f"{label} = {right}") == "right"
    assert status(result, f"{label} = {other_part}") == "wrong"


@pytest.mark.parametrize(
    ("result", "answer"),
    [
        (STEPPED, "z = 6 - 3e^-t"),
        (STEPPED, "y'(t) = 6 - 3e^-t"),
        (STEPPED, "a = 6; y_p = a - 3e^-t"),
        (STEPPED, "y = 6 - 3e^-t; y'(t) = 6 - 3e^-t"),
        (JORDAN, "W = [2 1; 0 2]"),
        (SAMPLED, "G = e^-1"),
        (POLY, "det(A + sI) = (s - 2)^2"),
    ],
)
def test_an_unknown_label_is_not_taken_for_the_main_part(result, answer):
    with pytest.raises(sm.InputError, match="is not a part"):
        result.check(answer)


@pytest.mark.parametrize("ending", [", t ≥ 0", " for t >= 0.", r", \quad t \geq 0", "; t>0"])
def test_an_answer_may_end_with_its_range(ending):
    assert status(STEPPED, f"y(t) = 6 - 3e^-t{ending}") == "right"
    assert status(STEPPED, f"6 - 2e^-t{ending}") == "wrong"


def test_a_pole_that_cancels_is_named_as_such():
    transfer = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 1]").transfer()
    assert "cancels" in transfer.check(poles="-1, -2").message
    assert "cancels" not in transfer.check(poles="-5, -2").message


def test_a_label_with_a_number_is_the_value_at_that_time():
    assert STEPPED.check("y(0.5) = 6 - 3e^(-1/2)", at="1/2")
    for result, answer, at in [
        (STEPPED, "y(2) = 3", 0),
        (STEPPED, "y(0) = 3", None),
        (LAG.transfer(), "G(1) = 3", None),
    ]:
        with pytest.raises(sm.InputError, match="the value at one point"):
            result.check(answer, at=at)


@pytest.mark.parametrize(
    ("result", "answer"),
    [
        (sm.poly("[0 1; -5 -2]"), "eigenvalues = -1 +- 2i"),
        (sm.expm("[0 1; -2 -3]"), "[1 1; -1 -2][e^-t 0; 0 e^(-2t)][2 1; -1 -1]"),
        (STEPPED, "y = -3e^-t\n  + 6"),
        (SAMPLED, "A = 1/e; B = 2 - 2/e"),
        (sm.System("[0 1; -2 -3]").modes(), "eigenvalues = -1, -2; time_constant = 1, 0.5"),
    ],
)
def test_an_answer_as_students_type_it(result, answer):
    assert status(result, answer) == "right"


def test_what_may_mean_two_things_is_refused():
    with pytest.raises(sm.InputError, match="multiplicity in brackets"):
        POLY.check(eigenvalues="1 (2)")
    with pytest.raises(sm.InputError, match="between these matrices"):
        EXPM.check("[1 t; 0 1] [1 0; 0 1]")


@pytest.mark.parametrize("third", ["{}*10^2", "{}×10²", r"{} \times 10^{{2}}", "1.0e+02 *\n{}"])
def test_a_power_of_ten_keeps_the_digits_of_its_decimal(third):
    gain = sm.System("-3", B=1000).transfer()
    assert gain.check(dc_gain=third.format("3.333")).digits == 4
    assert gain.check(dc_gain=third.format("3.338")).status == "wrong"


@pytest.mark.parametrize(
    ("system", "answer"),
    [
        (sm.System("[0 1; -k -1]"), "behaviour = convergent"),
        (sm.System("[-1 0; 0 a]"), "behaviour = convergent"),
        (sm.System("[0.5 0; 0 a]", discrete=True), "kind = aperiodic"),
    ],
)
def test_a_trait_that_depends_on_a_parameter_is_not_right(system, answer):
    assert system.modes().check(answer).status == "undecided"


def test_a_realisation_that_is_called_minimal_must_be_so():
    kalman = sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").kalman()
    assert status(kalman, "A_m = [-1 0; 0 -2]; B_m = [1; 0]; C_m = [1 1]") == "wrong"
    assert status(kalman, "A_m = -1; B_m = 2; C_m = 1/2") == "right"


@pytest.mark.parametrize(
    ("result", "form"),
    [
        (JORDAN, "p = {}; J = [p 1; 0 p]"),
        (JORDAN, "lambda = {}; J = [lambda 1; 0 lambda]"),
        (LAG.transfer(), "g = {}; G = 3g/(s + 1)"),
        (POLY, "λ = {}; m(λ) = λ - 2"),
    ],
)
def test_a_course_s_name_for_a_part_may_also_hold_a_value(result, form):
    assert [status(result, form.format(value)) for value in (2, 3)] == ["right", "wrong"]


def test_a_power_of_ten_may_have_any_minus_sign():
    assert sm.System("-300", B=1).transfer().check(dc_gain="3.333×10^–3").digits == 4


def test_a_part_is_not_passed_over_because_another_uses_it():
    assert status(STEPPED, "y_ss = 7; y = y_ss - 1 - 3e^-t") == "wrong"


@pytest.mark.parametrize(
    ("result", "answer"),
    [
        (sm.jordan("[0 1; -2 -3]"), "J = [-2 0; 0 -1], V = [1 1; -1 -2]"),
        (sm.jordan("[0 1; 1 0]"), "J = [-1 0; 0 1], V = [1 1; 1 -1]"),
        (sm.expm("[0 1; -2 -3]"), "[1 1; -1 -2][e^-2t 0; 0 e^-t][2 1; -1 -1]"),
    ],
)
def test_eigenvalues_in_the_wrong_order_for_the_modal_matrix(result, answer):
    message = result.check(answer).message
    assert "wrong order for V" in message and "swapped" not in message


def test_a_verdict_says_what_it_judged_and_what_it_did_not():
    verdict = JORDAN.check("J = [2 1; 0 2] because there is one eigenvector")
    assert (verdict.status, verdict.judged, verdict.not_judged) == (
        "right",
        ("J",),
        ("there is one eigenvector",),
    )
    assert verdict.message == "Right. Judged: J. Not judged: 'there is one eigenvector'."


def test_a_part_that_was_asked_for_must_be_there():
    verdict = JORDAN.check("J = [2 1; 0 2]", ask=["J", "V"])
    assert (verdict.status, verdict.missing, verdict.passes(1)) == ("incomplete", ("V",), False)
    assert JORDAN.check("J = [2 0; 0 2]", ask=["J", "V"]).status == "wrong"
    assert STEPPED.check("6", ask="y_steady")
    modes = sm.System("[-1 0; 0 2]").modes()
    assert modes.check(behaviour={"-1": "convergent"}, ask="behaviour").status == "incomplete"


def test_a_slot_does_not_take_another_part_s_label():
    with pytest.raises(sm.InputError, match="labelled as V"):
        JORDAN.check(J="V = [2 1; 0 2]")
    assert STEPPED.check(y_steady="y(t) = 6")


def test_a_notebook_shows_the_message_as_text():
    shown = JORDAN.check("J = [2 0; 0 2] since <b> is bold")._repr_html_()
    assert "Wrong." in shown and "one block of size 2" in shown and "<b>" not in shown


def test_a_law_after_so_that_is_no_second_value_of_j():
    assert sm.jordan("[5 1; -1 3]").check("J = [4 1; 0 4], T = [1 1; -1 0] so that A = T J T^-1")


def test_a_closing_comment_is_named_as_not_judged():
    response = sm.System("[0.8]", B=1, C=1, discrete=True).response(x0=2, u=1)
    verdict = response.check("y_k = 5 - 3*(4/5)^k, which tends to 5 as k -> infinity")
    assert verdict and "tends to 5" in verdict.message
