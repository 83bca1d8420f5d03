import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from symmodes.jobs.equilibria import moves, solution
from symmodes.jobs.equilibria.counting import count_real_solutions
from tests.jobs.precise import number
from tests.jobs.state_space import cases_at

x, y = sp.symbols("x y", real=True)


def written(result):
    return {tuple(map(str, point.values())) for point in result.points}


@settings(max_examples=6)
@given(
    st.sets(st.integers(-3, 3), max_size=2), st.sets(st.integers(-2, 2), min_size=1, max_size=2), st.data()
)
def test_hidden_roots_are_all_found(firsts, seconds, data):
    """The roots are known in other coordinates, and the equations are mixed to hide them."""
    a, b, c = (data.draw(st.integers(1, 2)) for _ in range(3))
    v, w = x + a * y, y - b * x
    f, g = sp.prod([v - root for root in firsts]) * (v**2 + 1), sp.prod([w - root for root in seconds])
    result = sm.equilibria(f"x' = {sp.expand(f + c * y * g)}; y' = {sp.expand(g)}")
    found = {(p["x"] + a * p["y"], p["y"] - b * p["x"]) for p in result.points}
    assert found == {(first, second) for first in firsts for second in seconds}
    assert result.is_complete and result.derivation.verify()


@pytest.mark.parametrize(
    ("equations", "points"),
    [
        ("x' = 1 + x^2", set()),
        ("x' = (x^2 - 1)/(x - 1)", {("-1",)}),
        ("x' = x^2 + y^2; y' = 0", {("0", "0")}),
        ("x' = x - y - x(x^2 + y^2); y' = x + y - y(x^2 + y^2)", {("0", "0")}),
        ("x' = sqrt(x) + x - 2", {("1",)}),
        ("x' = exp(2x) - 3exp(x) + 2; y' = log(y) - x", {("0", "1"), ("log(2)", "2")}),
        ("x' = 2sqrt(x) + 3x + 3y; y' = 2x y + x + sqrt(y)", {("0", "0")}),
        ("x' = sqrt(x) + sqrt(-x); y' = -y", {("0", "0")}),
        ("x' = sin(2x); y' = y cos(x) - 1", {("2*pi*n", "1"), ("2*pi*n + pi", "-1")}),
        ("x' = 4 - x abs(x)", {("2",)}),
        ("x' = sign(x) - x", {("-1",), ("0",), ("1",)}),
        ("x' = x + sin(x)", {("0",)}),
        ("x[k+1] = x[k]^3", {("-1",), ("0",), ("1",)}),
        ("x' = x y; y' = -x y", {("0", "y"), ("x", "0")}),
        ("x' = sin(2x) - sin(x)", {("pi*n",), ("2*pi*n + pi/3",), ("2*pi*n - pi/3",)}),
        ("x' = sin(x) + cos(x) - 1", {("2*pi*n",), ("2*pi*n + pi/2",)}),
        ("x' = sin(x) - 2cos(x)", {("pi*n + atan(2)",)}),
        ("x' = cos(x) - 2", set()),
        ("x' = x^3 - x - u", {("x", "x**3 - x")}),
    ],
)
def test_complete_lists(equations, points):
    result = sm.equilibria(equations)
    assert written(result) == points
    assert result.is_complete and result.derivation.verify()
    assert result.check(repr(result))


@pytest.mark.parametrize(
    ("equations", "count"),
    [("x' = x^2 + y^2 - 4; y' = x^2 - y^3 + x y - 1", 2), ("x' = x^3 + x + 1; y' = y^3 + x y + 3", 1)],
)
def test_roots_with_no_formula(equations, count):
    result = sm.equilibria(equations)
    first = sp.sympify(equations.split(";")[0][5:].replace("^", "**"))
    assert len(result.points) == count and result.derivation.verify()
    assert all(abs(number(first, {n: number(v) for n, v in p.items()})) < 1e-30 for p in result.points)


def test_an_input_with_no_value_stays_a_letter_within_its_range():
    result = sm.equilibria("h1' = u - sqrt(h1 - h2); h2' = sqrt(h1 - h2) - 2sqrt(h2)")
    assert written(result) == {("5*u**2/4", "u**2/4")}
    assert str(result.restrictions) == "[(u >= 0,)]"


def test_assumptions_on_a_state_choose_among_a_family():
    assert written(sm.equilibria("x' = sin(x)", assume=["x >= 0", "x < 2pi"])) == {("0",), ("pi",)}


def test_an_odd_root_says_which_convention_it_follows():
    assert "only where x ≥ 0" in repr(sm.equilibria("x' = x^(1/3) + 1"))
    assert sm.equilibria("x' = sign(x)*abs(x)^(1/3) + 1").points == [{"x": -1}]


def test_what_has_no_formula_is_said_to_be_open():
    result = sm.equilibria("x' = x - 2sin(x)")
    assert result.points == [{"x": 0}] and not result.is_complete
    assert "cannot be shown to be complete" in repr(result) and "1.89549" in repr(result)
    assert result.check("0").status != "right"


@pytest.mark.parametrize(
    ("equations", "counts"),
    [("x' = a x - x^3", {-1: 1, 0: 1, 2: 3}), ("x[k+1] = a x[k](1 - x[k])", {0: 1, 1: 1, 3: 2}),
     ("x' = x^3 - 3x - a", {-3: 1, 2: 2, 1: 3}), ("x' = a - sqrt(x)", {-1: 0, 0: 1, 1: 1})],
)  # fmt: skip
def test_each_parameter_case_has_its_own_count(equations, counts):
    result = sm.equilibria(equations)
    for a, count in counts.items():
        assert [len(case.points) for case in cases_at(result, a=a)] == [count]
        assert len(result.subs({"a": a}).points) == count
    assert result.verify() and pickle.loads(pickle.dumps(result)).points == result.points


def test_hermites_count_leaves_out_complex_roots_and_poles():
    assert count_real_solutions([(x**2 - 1) ** 2 * (x**2 + 1), y**2 - 2], [x - 1], [x, y]) == 2
    assert count_real_solutions([x * y], [], [x, y]) is None


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        ("(0, 0), (c/d, a/b)", None),
        ("x = c/d, y = a/b; x = 0, y = 0", None),
        ("[0 0; c/d a/b]", None),
        ([{"x": 0, "y": 0}, {"y": "a/b", "x": "c/d"}], None),
        ("(0, 0)", "missing"),
        ("(0, 0) and (a/b, c/d)", "not an equilibrium"),
    ],
)
def test_lists_are_judged(answer, fault):
    verdict = sm.equilibria("x' = x(a - b y); y' = y(d x - c)", assume="a, b, c, d positive").check(answer)
    assert verdict if fault is None else fault in verdict.message


def test_families_and_decimals_are_judged():
    pendulum = sm.equilibria("theta'' = -sin(theta)")
    assert pendulum.check("(k pi, 0)") and pendulum.check("(2n pi, 0), ((2n + 1)pi, 0)")
    assert not pendulum.check("(2n pi, 0)") and not pendulum.check("(n pi/2, 0)")
    assert sm.equilibria("x' = x^2 - 2").check("x ≈ ±1.414").status == "rounded"
    with pytest.raises(sm.InputError):
        pendulum.check("theta = n pi, theta' = 0, where n is even")
    tank = sm.equilibria("h' = u - sqrt(h)")
    assert tank.check(repr(tank)) and tank.check("h = u^2")
    assert not tank.check("h = u^2, for any u with u > 10") and not tank.check("h = u")
    assert not sm.equilibria("h' = u - 50 - sqrt(h)").check("none")
    angles = sm.equilibria("x' = sin(x - y); y' = sin(x + y)")
    assert angles.check("((n + m)pi/2, (n - m)pi/2)") and not angles.check("(n pi, m pi)")


@pytest.mark.parametrize(
    ("given", "cause"),
    [({"v": 1}, "not a state or an input"), ({"u": "x"}, "must be a constant"), ("u=1, u=2", "two values")],
)
def test_refusals(given, cause):
    with pytest.raises(sm.InputError, match=cause):
        sm.equilibria("x' = u - x^2", given)


def test_a_wrong_root_is_refused(cli, monkeypatch):
    roots = moves.real_roots
    monkeypatch.setattr(moves, "real_roots", lambda calculator, c: roots(calculator, [c[0] - 1, *c[1:]]))
    assert cli("equilibria", "x' = 2sin(x) - 1", "--steps", "none").refused("check", code=70)


def test_a_lost_point_is_refused(cli, monkeypatch):
    distinct = solution.distinct
    monkeypatch.setattr(solution, "distinct", lambda *arguments: distinct(*arguments)[1:])
    run = cli("equilibria", "x' = a x - x^3", "--assume", "a > 0", "--steps", "none")
    assert run.refused("number of real solutions", code=70)
