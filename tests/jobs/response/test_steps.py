"""What the derivations of a response say, and that their checks can fail."""

from dataclasses import replace

import pytest
import sympy as sp

import symmodes as sm
from symmodes.solving.document import section_of
from symmodes.trace.check.checker import claims_in, verify
from symmodes.trace.recorder import claim
from tests.trace.test_checker import alone, corrupted

METHODS = ["lagrange", "modal", "steady", "laplace"]
CUBIC = {"A": "[0 1 0; 0 0 1; -1 -3 -2]", "B": "[0; 0; 1]", "C": "[1 0 0]"}


def plant(A="[-2 1; 0 -2]", **more):
    return sm.System(A, **{"B": "[0; 4]", "C": "[-1 1]", **more})


def words(result):
    return " ".join(result.derivation.to_text().split())


def answer(result):
    return " ".join(repr(result).split())


@pytest.mark.parametrize(
    "result",
    [
        *(lambda m=m: plant().response(x0="[1; 2]", u="t + cos(t)", method=m) for m in METHODS),
        lambda: plant(discrete=True).response(x0="[1; 2]", u="step(k - 1)", method="z"),
        lambda: plant("[0 1; -2 -2]", discrete=True).response(x0="[1; 2]", u="u[k]"),
        lambda: plant(D="[1]").impulse(),
        lambda: plant().initial_state("[1; 2]", 1, u="1"),
    ],
)
def test_a_changed_equation_is_caught(result):
    section = section_of(result()._outcome)
    equations = [c for c in claims_in((section.steps[2:], section.answer)) if not c.given]
    assert verify(section) and len(equations) > 3
    for equation in equations:
        wrong = replace(equation, sides=(*equation.sides[:-1], corrupted(equation.sides[-1])))
        with pytest.raises(sm.VerificationError):
            verify(alone(wrong))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("system", "given"),
    [
        (CUBIC, {"x0": "[1; 0; 0]", "u": "1"}),
        ({"A": "[0 1; -2 0]", "B": "[0; 1]"}, {"u": "cos(sqrt(2)*t)"}),
        ({"A": "[-1/(R*C)]", "B": "[1/(R*C)]", "assume": ["R > 0", "C > 0", "w > 0"]}, {"u": "U*cos(w*t)"}),
        (
            {"A": "[0 1; 0 0]", "B": "[0; 1]", "D": "[1; 0]", "discrete": True},
            {"x0": "[1; 2]", "t0": 2, "u": "k + step(k - 1) + step(k - 4) + delta(k - 3)"},
        ),
        ({"A": "[-1/2]", "B": "[1]", "discrete": True}, {"x0": "[a]", "t0": "k_0", "u": "k"}),
    ],
)
def test_harder_problems_by_every_method(system, given, method):
    assert sm.System(**system).response(**given, method=method).derivation.verify()


@pytest.mark.parametrize("method", ["lagrange", "modal"])
@pytest.mark.parametrize(
    ("system", "u", "reason"),
    [
        (CUBIC, "u(t)", "is not specified"),
        ({"A": "[1 1; 0 0]", "B": "[0; 1]", "discrete": True}, "1 + 1/(k + 1)", "has no rational transform"),
        ({"A": "[0 1; -a -1]", "B": "[0; 1]", "assume": ["a > 1"]}, "u(t)", "is not specified"),
    ],
)
def test_a_convolution_is_said_to_be_unevaluated(system, u, reason, method):
    result = sm.System(**system).response(u=u, method=method)
    assert reason in answer(result) and "left unevaluated" in answer(result)
    assert result.derivation.verify()


@pytest.mark.parametrize(
    ("given", "sign"),
    [
        ({"x0": "[1; 0]"}, "Modal coordinates"),
        ({"x0": "[1; 0]", "u": "1"}, "The Lagrange formula"),
        ({"u": "sin(t)"}, "Quasi initial condition"),
        ({"u": "step(t - 1)"}, "Transform of the state equation"),
        ({"u": "u(t)"}, "Modal coordinates"),
    ],
)
def test_auto_takes_the_method_that_suits(given, sign):
    assert sign in words(plant("[0 1; -2 -3]").response(**given))


@pytest.mark.parametrize(("u", "method"), [("u(t)", "laplace"), ("tan(t)", "steady"), ("delta(t)", "steady")])
def test_a_method_that_cannot_apply_names_others(u, method):
    with pytest.raises(sm.InputError, match=r"Use the method lagrange.*modal"):
        plant().response(u=u, method=method)


def test_gain_phase_and_derivative_are_shown():
    assert "|G(j)| = 4√2/5" in words(plant().response(u="cos(t)", method="steady"))
    assert "G′(0) = 0" in words(plant().response(u="t", method="steady"))


def test_the_answer_notes_what_is_special_and_nothing_else():
    notes = ("blocks", "resonates", "does not decay")
    results = [
        plant().response(u="exp(-t)"),
        plant().response(u="exp(-2t)"),
        plant("[0 1; -1 0]").response(u="1"),
        plant().response(u="1"),
    ]
    assert [[note for note in notes if note in answer(x)] for x in results] == [*([x] for x in notes), []]


def test_the_answer_repeats_nothing():
    free = answer(sm.System("[0 1; -2 -3]").response(x0="[1; 0]"))
    assert "x(t) =" in free and not any(part in free for part in ("y(t)", "free(t)", "forced", "steady"))
    assert "forced" not in answer(plant().response(u="1"))


def test_a_large_system_gets_a_summary():
    order = 14
    system = sm.System(sp.diag(*range(-order, 0)), sp.ones(order, 1), sp.ones(1, order))
    result = system.response(u="1")
    assert "summary" in words(result) and "y_steady(t)" in answer(result)
    assert result.derivation.verify() and system.impulse().derivation.verify()


def test_a_jordan_matrix_keeps_its_coordinates():
    result = plant(discrete=True).response(x0="[1; 2]", u="u[k]")
    assert "in Jordan form already" in words(result) and "V" not in words(result)
    assert "S₂[k] =" in words(result) and result.derivation.verify()


def test_the_output_names_the_modes_that_it_cannot_show():
    system = sm.System("[0 1; -2 -3]", C="[1 1]")
    assert "The mode of λ₁ has no weight there" in words(system.response(x0="[1; 0]", method="modal"))
    assert "no weight" not in words(plant("[0 1; -2 -3]").response(x0="[1; 0]", method="modal"))


def test_a_transform_points_out_the_gain_at_an_exponential():
    result = plant(D="[1]").response(u="3exp(t)", method="laplace")
    assert "y_steady(t) = G(1)u(t) = (17/3)e^t" in words(result).replace(") u", ")u")
    assert result.derivation.verify()


def test_a_delay_shifts_any_frequency():
    result = sm.System("[0 1; 0 0]", B="[0; 1]", C="[1 0]", discrete=True).response(u="cos(w*k)")
    assert "y_steady[k] = cos(w(k − 2))" in answer(result) and result.derivation.verify()


def test_the_answer_says_when_the_transient_decays():
    assert "decays if a < 0" in answer(sm.System("[a]", B="[1]").response(u="1"))
    assert "decays if −1 < a < 1" in answer(sm.System("[a]", B="[1]", discrete=True).response(u="1"))


def test_a_case_cites_what_an_earlier_case_has_shown():
    assert words(plant().response(u="exp(a*t)", method="laplace")).count("det(") == 1
    regimes = sm.System("[0 1; -a -1]", assume="a != 1/4").response(x0="[1; 0]")
    assert words(regimes).count("det(") == 1 and regimes.derivation.verify()


LATE_MODE = {"A": "[0 1; 0 -1/2]", "B": "[0; 1]", "discrete": True}


@pytest.mark.parametrize("method", ["lagrange", "modal", "steady", "z"])
def test_discrete_time_may_start_before_step_zero(method):
    system = sm.System(**LATE_MODE)
    result = system.response(x0="[1; 2]", u="k + step(k + 1) + delta(k + 2)", t0=-3, method=method)
    state, formula = sp.Matrix([1, 2]), result.x.to_sympy()
    for step in range(-3, 4):
        assert formula.subs(result.x.variable, step) == state
        assert [x for (x,) in result.x.sample([step])[0]] == pytest.approx([float(x) for x in state])
        state = system.A * state + system.B * (step + (step >= -1) + (step == -2))
    assert result.verify() and result.derivation.verify() and "δ[k + 3]" in answer(result)
    assert result.check(x=formula) and not result.check(
        x=formula.subs(sp.KroneckerDelta(result.x.variable, -3), 0)
    )


def test_a_claim_is_checked_before_step_zero_too():
    result = sm.System(**LATE_MODE).response(x0="[1; 2]", t0=-3)
    slip = claim(sp.KroneckerDelta(result.x.variable, -2), 0)
    with pytest.raises(sm.VerificationError):
        verify(replace(section_of(result._outcome), answer=(slip,)))


def test_a_symbolic_start_is_whole_and_may_turn_out_negative():
    start = sp.Symbol("k_0")
    result = sm.System(**LATE_MODE).response(x0="[1; 2]", u=sm.k, t0=start)
    assert result.x.to_sympy().free_symbols == {start, sm.k}
    assert result.subs({"k_0": -2}).x.sample([-1]) == [[[2], [-3]]]
    assert result.subs({"k_0": 2}).x.variable == sm.k
    with pytest.raises(sm.InputError, match="integer"):
        result.subs({"k_0": "1/2"})


@pytest.mark.parametrize("u", ["(-1)^k", "delta(k - k_0 - 2)"])
def test_powers_of_a_negative_base_are_checked_at_a_symbolic_start(u):
    result = sm.System(**LATE_MODE).response(x0="[1; 2]", u=u, t0="k_0", method="lagrange")
    section = section_of(result._outcome)
    (start,) = section.parameters
    assert verify(section)
    with pytest.raises(sm.VerificationError):
        verify(replace(section, answer=(claim((-1) ** start, 1),)))


def test_an_early_impulse_is_kept_until_the_start_is_known():
    result = sm.System("[1]", B="[1]", discrete=True).response(u="delta(k + 2)", t0="k_0")
    assert [float(result.subs({"k_0": start}).x.at(1)[0]) for start in (-3, 0)] == [1, 0]


def test_a_surd_that_the_letters_give_too():
    system = sm.System(
        "[0 1 0 0; -2k -c k 0; 0 0 0 1; k 0 -k 0]", "[0; 0; 0; 1]", "[1 0 0 0]", assume="c, k positive"
    )
    assert system.response(u="exp(-t/2) sin(3t)").derivation.to_text(steps="none")
