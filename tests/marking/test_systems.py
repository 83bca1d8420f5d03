"""Transfer matrices, modes, and systems that are sampled or in other coordinates."""

import pytest

import symmodes as sm
from tests.marking.judged import fault, status

TRANSFER = sm.System("[-2 1; 0 -2]", B="[0; 4]", C="[-1 1]", D="1").transfer()
SAMPLED = sm.System("[0 1; 0 -1]", B="[0; 1]").discretize("0.1")
NODE = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
DIAGONAL, SHEARED = NODE.transform(to="diagonal"), NODE.transform("[1 1; 0 1]")
KALMAN = sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").kalman()
MODES = sm.System("[0 1 0; -4 -2 0; 0 0 -5]", B="[0; 1; 0]").modes()
START = sm.System("[0 1; 0 0]", B="[0; 1]").initial_state("[7; 4]", 2, u=1)


@pytest.mark.parametrize(
    ("result", "answer"),
    [
        (TRANSFER, "G(s) = 1 + 4/(s+2) - 4/(s+2)^2"),
        (TRANSFER, "(s^2 + 8s + 8)(s+1)/((s+2)^2*(s+1))"),
        (TRANSFER, {"poles": "-2, -2", "zeros": "-4±2sqrt(2)", "dc_gain": 2}),
        (NODE.transfer(), {"zeros": "none"}),
        (SAMPLED, {"A": "[1, 1 - e^-0.1; 0, e^-0.1]", "B": ["e^-0.1 - 0.9", "1 - e^-0.1"], "D": 0}),
        (SAMPLED, SAMPLED.system),
        (DIAGONAL, {"A": "diag(-2, -1)", "B": "[1; 1]", "C": "[-1 1]"}),
        (DIAGONAL, {"P": "[1 1; -1 -2]", "B": "[1; -1]"}),
        (KALMAN, {"sizes": [0, 1, 0, 1], "reachable": "[3; 0]", "unobservable": 0, "minimal_order": 1}),
        (KALMAN, {"A": -1, "B": 2, "C": "1/2"}),
        (KALMAN, KALMAN.system),
        (MODES, {"damping": 0.5, "time_constant": "1/5", "excitable": {"-1-sqrt(3)j": "yes", -5: False}}),
        (MODES, "stability = Asymptotically Stable; eigenvalues = -1±sqrt(3)j, -5"),
        (START, [1, 2]),
    ],
)
def test_right(result, answer):
    assert status(result, answer) == "right"


@pytest.mark.parametrize(
    ("result", "answer", "said"),
    [
        (TRANSFER, "4(s+1)/(s+2)^2", "leaves out the direct term"),
        (TRANSFER, "1 + 4(s-1)/(s-2)^2", "sI + A in place of sI − A"),
        (TRANSFER, "1 + 4(s+1)/(s+2)^2 + 1/10^30", "off by"),
        (TRANSFER, "(abs(s)^2 + 8s + 8)/(s+2)^2", "G is wrong"),
        (TRANSFER, "[1 2]", "must be 1×1, and is 1×2"),
        (TRANSFER, {"zeros": [-1]}, "−1 is not one of the zeros"),
        (SAMPLED, {"B": "[0; 0.1]"}, "Euler's approximation"),
        (SAMPLED, "[1, e^0.1; 1, e^-0.1]", "exponential of each entry"),
        (SAMPLED, "[1, 1 - e^-0.2; 0, e^-0.2]", "it is 1 − e^(−1/5)"),
        (SAMPLED, sm.System(SAMPLED.system.A, B="[1; 1]"), "Entry 1 of B"),
        (DIAGONAL, {"A": "diag(-2, -1)", "B": "[1; 1]", "C": "[1 1]"}, "another transfer matrix"),
        (DIAGONAL, {"A": "diag(-2, -1)", "B": "[1; 0]"}, "No change of coordinates"),
        (sm.System("[0 1; -5 -2]").transform(to="diagonal"), {"P": "[1 0; -1 2]"}, "the real form"),
        (SHEARED, {"B": "[1; 1]"}, "P is swapped with P⁻¹"),
        (KALMAN, [1, 0, 1, 0], "reachable, unobservable part"),
        (KALMAN, {"reachable": "[0; 1]"}, "not in the reachable subspace"),
        (KALMAN, {"unobservable": "[1; 0]"}, "has dimension 0, not 1"),
        (KALMAN, {"A": "diag(-2, -1)", "B": "[0; 1]", "C": "[1 1]"}, "four-block form"),
        (MODES, {"stability": "unstable"}, "asymptotically stable, not unstable"),
        (MODES, {"kind": "aperiodic"}, "pseudoperiodic, not aperiodic"),
        (MODES, {"natural_frequency": "sqrt(3)"}, "it is √3 and should be 2"),
        (START, [1, 3], "Entry 2 of x₀"),
    ],
)
def test_wrong(result, answer, said):
    assert said in fault(result, answer)


def test_a_quantity_that_we_do_not_define_is_not_called_wrong():
    assert status(MODES, {"damping": {-5: 1}}) == "undecided"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("1.0/(s+1.0) + 1.0/(s+900)", "wrong"),
        ("1.0/(s+1.0) + 1.0/(s+990.0)", "wrong"),
        ("1.0/(s+1.0) + 1.12/(s+1000)", "wrong"),
        ("1.0/(s+1.0) + 1.0/(s+1000.01)", "wrong"),
        ("1.0/(s+1.0) + 1.0/(s+999.9)", "wrong"),
        ("1.0/(s+1.0) + 1.0/(s+1000.3)", "rounded"),
        ("1.0/(s+1.0) + 1.0/(1.0s+990)", "rounded"),
        ("2.0(s+500.7)/((s+1.0)(s+1000.3))", "rounded"),
        ("(2.0s+1001.3)/(s^2+1001.3s+1000.3)", "rounded"),
    ],
)
def test_the_slack_of_one_term_hides_no_error_at_another_pole(answer, expected):
    assert status(sm.System("[-1 0; 0 -3001/3]", B=[1, 1], C=[1, 1]).transfer(), answer) == expected


def test_rounded_partial_fractions_with_a_pair_and_a_double_pole():
    plant = sm.System("[0 1 0 0; -1/3 -1 0 0; 0 0 -2/3 1; 0 0 0 -2/3]", B=[0, 1, 0, 1], C=[1, 0, 1, 1], D=1)
    assert status(plant.transfer(), "1 + 1/(s^2+s+0.333) + 1/(s+0.667) + 1/(s+0.667)^2") == "rounded"
    assert status(plant.transfer(), "1 + 1/(s^2+s+0.333) + 1/(s+0.667)") == "wrong"
