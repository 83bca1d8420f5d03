"""What a response boxes and derives when a part is asked for, and the starts that it finds itself."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes import k, t
from symmodes.jobs.response import starts
from symmodes.jobs.response.solution import Response
from tests.jobs.response.test_steps import answer, plant, words

PLANT = ("[0 1; -2 -3]", "-B", "[0; 1]", "-C", "[1 0]")
PARTS = [stem + kind for stem in "xy" for kind in ("", "_free", "_forced", "_steady", "_transient")]


def boxed(run):
    assert run.code == 0, run.err
    return " ".join(run.out.partition("Answer")[2].split())


@pytest.mark.parametrize("method", ["auto", "lagrange", "modal", "steady", "laplace"])
@pytest.mark.parametrize("part", ["y", "x_free", "y_forced", "y_steady", "x_transient"])
def test_only_the_part_that_is_asked_is_boxed(cli, part, method):
    run = cli("response", *PLANT, "-D", 1, "--x0", "[1; 0]", "-u", "t", "--method", method, "--ask", part)
    assert [name for name in PARTS if f" {name}(t) =" in boxed(run)] == [part]


def test_a_part_derives_only_what_it_needs():
    result = plant("[0 1; -2 -3]").response(x0="[1; 0]", u="sin(2t)")
    assert "transient" not in words(result.y_steady) and "x_steady" not in words(result.y_steady)
    assert "forced" not in words(result.y_free).lower() and "y_" not in words(result.x_forced)


@pytest.mark.parametrize(
    ("u", "is_boxed"),
    [("1", True), ("cos(t)", True), ("exp(-3t)", False), ("1 - step(t - 1)", False), ("exp(-2t)", False)],
)
def test_a_steady_output_is_boxed_where_it_lasts(u, is_boxed):
    assert ("y_steady" in answer(plant().response(u=u))) == is_boxed


def test_resonance_is_not_called_steady():
    result = sm.System("[0 1; -1 0]", B="[0; 1]").response(x0="[1; 0]", u="sin(t)")
    assert "resonates" in answer(result) and "steady" not in words(result).lower()


def test_a_sinusoid_has_an_amplitude_and_a_phase_in_degrees_too():
    shown = answer(plant().response(u="cos(t)"))
    assert "y_steady(t) = (4√2/5) cos(t − arctan(1/7))" in shown and "−8.130°" in shown
    sampled = sm.System("[0 1; -0.5 0.6]", B="[0; 1]", C="[1 0]", discrete=True).response(u="cos(0.5k)")
    assert "y_steady[k] ≈ 1.324 cos(0.5k − 0.8229)" in answer(sampled) and "cos(0.5)" not in answer(sampled)
    circuit = sm.System("[-1/T]", B="[1/T]", assume="T, w positive").response(u="sin(w*t)")
    assert "sin(wt − arctan(Tw))" in answer(circuit)


def test_a_late_sinusoid_keeps_its_shift_apart_from_its_phase():
    assert plant().response(u="sin(t)*step(t - 1)", method="steady").derivation.verify()


def test_an_integral_shows_its_antiderivative():
    assert "[2e^(−(t−τ))]" in words(sm.System("[-1]", B="[1]").response(u=2, method="lagrange"))


def test_the_output_at_a_time_is_that_of_the_whole_response():
    result = plant().response(u="t")
    assert result.at(1) == result.y.at(1) and result.sample([0, 2]) == result.y.sample([0, 2])


@pytest.mark.parametrize(("discrete", "u"), [(False, "t + sin(2t)"), (True, "k + cos(pi*k/2)")])
def test_the_steady_start_leaves_no_transient(discrete, u):
    system = plant(discrete=discrete)
    result = system.response(x0="steady", u=u)
    assert system.response(x0=result.x0, u=u).x_transient.to_sympy().is_zero_matrix
    assert result.derivation.verify()


def test_resonance_has_no_steady_start():
    with pytest.raises(sm.InputError, match="resonates"):
        sm.System("[0]", B="[1]").response(x0="steady", u=1)


def test_an_endless_past_holds_before_the_switch_too():
    result = sm.System("[-1]", B="[1]").response(u="step(-t - 1) + sin(t)", t0="-oo")
    for time in (-3, 2):
        wanted = sp.exp(min(-1 - time, 0)) + (sp.sin(time) - sp.cos(time)) / 2
        assert abs(result.at(time)[0] - wanted.evalf(20)) < 1e-14
    assert result.derivation.verify()


def test_an_endless_past_in_discrete_time():
    result = sm.System("[1/2]", B="[1]", discrete=True).response(u="step(-k)", t0=-sp.oo)
    assert [value for ((value,),) in result.sample([0, 1, 2, 3])] == [2, 2, 1, 0.5]


def test_an_endless_past_needs_modes_that_die_out_against_the_input():
    with pytest.raises(sm.InputError, match="no finite state"):
        sm.System("[-1]", B="[1]").response(u="exp(-2t)", t0="-oo")
    assert sm.System("[1]", B="[1]").response(u="exp(2t)", t0="-oo").x0[0] == 1
    (case,) = sm.System("[a]", B="[1]").response(u=1, t0="-oo").cases
    assert [str(condition) for condition in case.conditions] == ["a < 0"]


def test_a_step_that_has_fallen_by_the_start_gets_a_note():
    assert "t0 = -oo" in words(plant().response(u="step(-t)"))
    assert "t0 = -oo" not in words(plant().response(u="step(1 - t)"))


@pytest.mark.parametrize(
    ("equation", "wanted"),
    [
        ("y'' + 3y' + 2y = 0", "c1*exp(-t) + c2*exp(-2*t)"),
        ("y'' + 2y' + y = 1", "(c1 + c2*t)*exp(-t) + 1"),
        ("y'' + y = sin(t)", "c1*cos(t) + c2*sin(t) - t*cos(t)/2"),
        ("y[k+2] = 5y[k+1] - 6y[k]", "c1*3**k + c2*2**k"),
    ],
)
def test_the_general_solution_has_one_constant_for_each_function(equation, wanted):
    result = sm.System(equation).response(x0="general")
    assert sp.expand(result.y[0] - sp.sympify(wanted, {**result.parameters, "t": t, "k": k})) == 0
    assert result.derivation.verify()


def test_a_general_solution_may_be_given_in_another_basis():
    result = sm.System("y'' = y").response()
    assert result.check("c1*cosh(t) + c2*sinh(t)") and not result.check("(c1 + c2)*exp(t)")


def test_results_speak_of_the_users_variables():
    shown = answer(sm.System("a' = -a + b; b' = -2b + 1; a(0) = 1; b(0) = 0").response())
    assert "a(t) =" in shown and "b_steady(t) = 1/2" in shown and "x(t)" not in shown


@pytest.mark.parametrize(
    ("owner", "name", "fault", "more"),
    [
        (Response, "x_steady", property(lambda self: self.zero), []),
        (Response, "y_steady", property(lambda self: self.y), []),
        (Response, "y_free", property(lambda self: self.y), []),
        (Response, "x_free", property(lambda self: self.released(self.x0 * 2, self.start)), []),
        (starts, "steady_start", lambda motion: motion.B, ["--x0", "steady"]),
    ],
)
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, owner, name, fault, more):
    arguments = ["response", *PLANT, "-u", "1", *(more or ["--x0", "[1; 0]"]), "--steps", "none"]
    assert cli(*arguments).code == 0
    monkeypatch.setattr(owner, name, fault)
    assert cli(*arguments).refused("check", code=70)


def test_a_split_that_adds_up_but_is_the_wrong_way_round_is_refused(cli, monkeypatch):
    right = Response._by_exponent.func
    monkeypatch.setattr(Response, "_by_exponent", property(lambda self: right(self)[::-1]))
    assert cli("response", *PLANT, "-u", "1", "--steps", "none").refused("steady", code=70)
