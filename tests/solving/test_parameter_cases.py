"""Every case is right at the points that it claims, boundary points among them, and each point has one."""

import random

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.cases.splitting import condition_text
from tests.jobs.case_oracles import Posed

ENDS = {"B": "[0; 1]", "C": "[1 0]"}
COURSEWORK = {
    "pendulum": {"A": "[0 1; -g/l -k/m]", "assume": "g > 0, l > 0, k >= 0, m > 0", "u": "1", **ENDS},
    "second order": {"A": "[0 1; -w^2 -2*zeta*w]", "x0": "[1; a]", **ENDS},
    "rotation block": {"A": "[alpha omega; -omega alpha]", "x0": "[1; 0]", "u": "cos(t)", **ENDS},
    "triangular": {"A": "[a b; 0 d]", "u": "exp(-t)", **ENDS},
    "markov": {
        "A": "[1-p q; p 1-q]",
        "assume": "0 <= p <= 1, 0 <= q <= 1",
        "discrete": True,
        "u": "1",
        **ENDS,
    },
    "tanks": {"A": "[-a a; a -a-b]", "assume": "a > 0, b >= 0", "x0": "[1; 0]", **ENDS},
    "turn": {"A": "[2*cos(theta) -1; 1 0]", "discrete": True, "x0": "[1; 0]", **ENDS},
    "functions": {"A": "[sqrt(m+1) 1; 0 exp(q)]", "assume": "q = 0", "u": "1", **ENDS},
    "complex": {"A": "[i*w 1; 0 -a]", "x0": "[0; 1]", **ENDS},
    "cubic": {"A": "[0 1 0; 0 0 1; -K -2 -3]", "B": "[0; 0; 1]", "C": "[1 0 0]", "u": "1"},
}
JOBS = ["expm", "power", "jordan", "modes", "response"]


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("name", COURSEWORK)
def test_every_case_is_right_where_it_claims_to_be(name, job):
    posed = Posed(job, **COURSEWORK[name])
    reached = {case for point in posed.points(random.Random(1), 1) for case in posed.judge(point)}
    assert reached == set(posed.result.cases), "a case may be impossible"
    assert not posed.result.not_covered


@pytest.mark.parametrize("seed", range(8))
def test_random_matrices_of_letters(seed):
    rng = random.Random(seed)
    entries = ["a", "b", *rng.choices(["0", "1", "-1", "-a", "1 - b", "a*b", "1/a"], k=2)]
    rng.shuffle(entries)
    discrete = rng.random() < 0.5
    posed = Posed(
        JOBS[seed % len(JOBS)], "[{}, {}; {}, {}]".format(*entries), rng.choice([(), "a > 0", "a >= b"]),
        discrete, x0="[1; 1]", u="1", **ENDS,
    )  # fmt: skip
    assert sum(len(posed.judge(point)) for point in posed.points(rng, 1)) >= 2


def test_the_oracle_catches_a_case_that_claims_too_much():
    posed = Posed("power", "[a 1; 0 1]")
    posed.result = sm.power("[a 2; 0 1]")
    with pytest.raises(AssertionError):
        posed.judge({sp.Symbol("a", real=True): sp.Integer(3)})


def regions(result):
    return [" and ".join(map(condition_text, case.conditions)) for case in result.cases]


@pytest.mark.parametrize(
    ("job", "A", "assume", "expected"),
    [
        (sm.expm, "[alpha omega; -omega alpha]", (), [""]),
        (sm.expm, "[0 1; -w^2 -2*zeta*w]", "w > 0, zeta >= 0", ["zeta < 1", "zeta > 1", "zeta = 1"]),
        (
            sm.expm, "[0 1; -w^2 -2*zeta*w]", (),
            ["zeta^2 < 1 and w != 0", "zeta^2 > 1 and w != 0",
             "w != 0 and zeta = 1", "w != 0 and zeta = -1", "w = 0"],
        ),
        (
            sm.power, "[0 1; -b -a]", (),
            ["a^2 < 4*b", "a^2 > 4*b and b != 0", "a != 0 and b = a^2/4",
             "a != 0 and b = 0", "a = 0 and b = 0"],
        ),
        (sm.jordan, "[1-p q; p 1-q]", "p >= 0, q >= 0", ["p + q != 0", "p = 0 and q = 0"]),
        (sm.power, "[-a a; a -a-b]", "a > 0, b >= 0", ["b != 0", "b = 0"]),
        (sm.expm, "[exp(q) 1; 0 1]", (), ["q != 0", "q = 0"]),
        (sm.power, "[sqrt(m+1) 1; 0 2]", (), ["m > -1 and m != 3", "m = 3", "m = -1"]),
        (sm.power, "[2*cos(x) -1; 1 0]", (), ["sin(x) != 0", "cos(x) = 1", "cos(x) = -1"]),
        (sm.power, "[2*cos(x) -1; 1 0]", "0 < x < pi", [""]),
        (sm.power, "[2*cos(x) -1; 1 0]", "0 <= x < pi", ["sin(x) != 0", "cos(x) = 1"]),
        (sm.power, "[a 1; 0 b]", "a^3 = 2", ["b != 0 and a != b", "b = 0", "b = a"]),
        (sm.expm, "[0 1; -k/m -c/m]", "m > 0, c^2 = 4*k*m", [""]),
    ],
)  # fmt: skip
def test_conditions_are_few_and_plain(job, A, assume, expected):
    assert regions(job(A, assume=assume)) == expected


def test_a_discriminant_keeps_its_square():
    assert regions(sm.expm("[a b; c d]"))[0] == "4*b*c + (a - d)^2 < 0"


@pytest.mark.parametrize(
    ("A", "point"),
    [("[cos(x) 1; 0 x]", None), ("[cos(x) 1; 0 1/2]", {"x": "pi/3"}), ("[cos(x) sin(x/3); 0 1]", {"x": 0})],
)
def test_a_boundary_that_cannot_be_solved_is_listed_and_subs_solves_it(A, point):
    result = sm.expm(A)
    assert result.not_covered and "Not covered" in result.derivation.to_text()
    if point:
        solved = result.subs(point)
        assert solved.verify() and not solved.to_sympy().has(sp.nan, sp.zoo)


def test_a_users_symbols_come_back_with_their_assumptions_used():
    c, plain = sp.Symbol("c", positive=True), sp.Symbol("k")
    result = sm.expm(sp.Matrix([[-c, plain], [0, c]]))
    assert regions(result) == [""]
    assert result.to_sympy().free_symbols == {c, plain, sm.t}
