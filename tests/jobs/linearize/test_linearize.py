import pytest
import sympy as sp

import symmodes as sm
from symmodes.jobs.linearize import classifying, solution

COMPETITION = "x' = x(3 - x - 2y); y' = y(2 - x - y)"


def test_the_equilibrium_supplies_what_the_point_leaves_out():
    result = sm.linearize("h' = u - 2sqrt(h); y = h^2 + u", at={"h": 4})
    system = result.system
    assert result.point == {"h": 4, "u": 4}
    assert [x[0] for x in (system.A, system.B, system.C, system.D)] == [sp.Rational(-1, 2), 1, 8, 1]
    assert (system.states, system.inputs, system.outputs) == (("h",), ("u",), ("y",))
    assert result.derivation.verify() and result.check(system)


def test_each_equilibrium_is_classified(cli):
    points = cli("linearize", COMPETITION, "--format", "json").json["result"]["points"]
    found = {tuple(p["values"].values()): (p["stability"], p["kind"]) for p in points}
    assert found == {
        ("0", "0"): ("unstable", "node"), ("1", "1"): ("unstable", "saddle"),
        ("0", "2"): ("asymptotically stable", "node"), ("3", "0"): ("asymptotically stable", "node"),
    }  # fmt: skip


@pytest.mark.parametrize(
    ("equations", "at", "stability", "kind"),
    [
        ("x'' = -sin(x)", "x = 0", "inconclusive", "centre"),
        ("x'' = -sin(x) - x'", [0, 0], "asymptotically stable", "focus"),
        ("x' = -x^3", None, "inconclusive", None),
        ("x' = -x abs(x) - x", None, "asymptotically stable", None),
        ("x[k+1] = 3x[k](1 - x[k])", "x = 2/3", "inconclusive", None),
        ("x[k+1] = 2x[k] + y[k]^2; y[k+1] = y[k]/2", None, "unstable", "saddle"),
        ("y[k+2] = y[k+1] - y[k]/2 + y[k]^2", "y = 0", "asymptotically stable", "focus"),
        ("x' = y - x^3 - x - 1; y' = -y", None, "asymptotically stable", "node"),
    ],
)
def test_what_the_eigenvalues_prove(equations, at, stability, kind):
    result = sm.linearize(equations, at)
    assert (result.stability, result.kind) == (stability, kind)
    assert result.derivation.verify() and result.check(stability=stability, eigenvalues=result.eigenvalues)


def test_a_family_is_split_where_its_members_differ():
    result = sm.linearize("x' = sin(x) - 2cos(x)")
    assert [sm.linearize("x' = sin(x) - 2cos(x)", {"x": p["x"].subs(*p["x"].free_symbols, 0)}).stability
            for p in result.points] == ["unstable", "asymptotically stable"]  # fmt: skip
    assert result.check(stability="unstable, stable") and not result.check(stability="stable, unstable")


def test_parameters_give_a_range_and_can_be_put_in():
    result = sm.linearize("x[k+1] = r x[k](1 - x[k])", at={"x": "1 - 1/r"}, assume="r > 1")
    assert result.stability is None and "stable if r < 3" in " ".join(repr(result).split())
    assert result.subs({"r": 2}).stability == "asymptotically stable"
    assert result.system.discrete and list(result.system.parameters) == ["r"]


@pytest.mark.parametrize(
    ("equations", "at", "cause"),
    [
        ("x' = 1 - x^2", {"x": 3}, "No equilibrium has x = 3: x' is -8"),
        ("x' = 1 + x^2", None, "no real equilibrium"),
        ("x' = -abs(x)", None, "not differentiable"),
        ("x' = -sign(x)", None, "not differentiable"),
        ("x' = -sqrt(x)", None, "not differentiable"),
        (COMPETITION, {"x": 0}, "several equilibria: x = 0, y = 0; x = 0, y = 2"),
        ("x' = u x - x^3", {"x": 0}, "depends on u"),
    ],
)
def test_refusals(equations, at, cause):
    with pytest.raises(sm.InputError, match=cause):
        _ = sm.linearize(equations, at).system


def test_an_input_with_no_value_is_zero_and_that_is_said():
    result = sm.linearize("x' = u - x - x^3")
    assert result.point == {"x": 0, "u": 0} and "taken as 0" in result.derivation.to_text()


def test_the_linear_system_can_be_worked_on(cli):
    linear = cli("linearize", "x'' = -sin(x) + u", "--at", "x=pi", "--format", "json").out
    result = cli("transfer", "-", "--result", "--format", "json", stdin=linear.encode()).json["result"]
    assert sorted(result["poles"]) == ["-1", "1"]


def test_only_what_is_asked_is_derived(cli):
    out = cli("linearize", "x'' = -sin(x) + u", "--at", "x=pi", "--ask", "B").out
    assert "B = " in out and "eigenvalue" not in out and "A = " not in out


def test_a_wrong_derivative_is_refused(cli, monkeypatch):
    jacobian = solution._jacobian
    monkeypatch.setattr(solution, "_jacobian", lambda f, x: jacobian([2 * each for each in f], x))
    assert cli("linearize", "x' = a - x^2", "--assume", "a > 0", "--steps", "none").refused(
        "derivatives", code=70
    )


def test_a_wrong_verdict_on_numbers_is_refused(cli, monkeypatch):
    monkeypatch.setattr(classifying, "root_sides", lambda *_: [-1])
    assert cli("linearize", "x' = x - x^2", "--steps", "none").refused("stability", code=70)


def test_a_wrong_verdict_in_letters_is_refused(cli, monkeypatch):
    monkeypatch.setattr(classifying.Criterion, "passes", lambda *_: True)
    assert cli("linearize", "x' = (a^2 + 1)(x - x^2)", "--steps", "none").refused("stability", code=70)
