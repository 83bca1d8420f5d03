from random import Random

import pytest
import sympy as sp

import symmodes as sm
from symmodes.spectral import reach
from symmodes.spectral.regions import strata
from symmodes.spectral.stability import margins, ranges
from tests.jobs.deciding.definitions import verdicts

a, b, K = sp.symbols("a b K", real=True)
HALF = sp.S.Half
PARTS = {
    "stability": ("asymptotic", "bounded", "bibo"),
    "controllability": ("controllable", "stabilizable", "null_controllable"),
    "observability": ("observable", "detectable"),
}
THIRD_ORDER = "[0 1 0; 0 0 1; -K -2 -3]"


def text(result):
    return " ".join(result.derivation.to_text().split())


def companion(*lower):
    order = len(lower)
    return sp.eye(order)[1:, :].col_join(-sp.Matrix([lower]))


@pytest.mark.parametrize("seed", range(24))
def test_each_verdict_meets_its_definition_at_degenerate_values_too(seed):
    chance = Random(seed)
    order, discrete = chance.choice([1, 2, 2, 3]), seed % 3 == 0
    letters = [[], [a], [a], [a, b]][seed % 4]

    def matrix(height, width):
        drawn = sp.Matrix(height, width, lambda *_: chance.choice([0, 0, 1, -1, -HALF]))
        if letters:
            drawn[chance.randrange(height), chance.randrange(width)] += chance.choice(letters)
        return drawn

    A, B, C = matrix(order, order), matrix(order, chance.choice([1, 2])), matrix(chance.choice([1, 2]), order)
    found = {}
    for job, parts in PARTS.items():
        result = getattr(sm.System(A, B, C, discrete=discrete), job)()
        assert result.verify() and result.derivation.verify()
        assert len(result.cases) == 1 and not result.not_covered
        found |= {part: sp.S(getattr(result, part)) for part in parts}
    for value in (0, 1, -1, HALF) if letters else (0,):
        point = {a: value, b: chance.choice([0, 1, -1])}
        truths = verdicts(*(m.subs(point) for m in (A, B, C)), discrete)
        assert {part: bool(verdict.subs(point)) for part, verdict in found.items()} == truths, point


def test_a_range_of_gain_comes_from_rouths_table():
    result = sm.System(THIRD_ORDER).stability()
    assert result.asymptotic == (K > 0) & (K < 6)
    assert result.marginal == sp.Eq(K, 0) | sp.Eq(K, 6)
    assert "Routh table" in text(result) and "exactly when 0 < K < 6" in text(result)


def test_a_double_root_on_the_boundary_is_not_bounded():
    result = sm.System("[0 1; -b -a]", discrete=True).stability()
    assert "Jury" in text(result)
    assert [bool(result.bounded.subs({a: x, b: 1})) for x in (-2, 0, 1, 2)] == [False, True, True, False]


def test_a_table_in_letters_divides_by_nothing_that_may_vanish():
    written = text(sm.System(companion(1, b, 2, a)).stability())
    assert "is multiplied by a" in written and "The working takes" not in written


@pytest.mark.parametrize(
    ("lower", "said"),
    [
        ((6, 2, 3), "all zeros"),
        ((8, 2, 1), "changes sign twice, so two roots"),
        ((10, 11, 4, 2, 2), "small ε > 0. The first column changes sign twice"),
    ],
)
def test_rouths_table_in_numbers(lower, said):
    assert said in text(sm.System(companion(*lower)).stability())


def test_an_unstable_mode_that_cancels_leaves_bibo_stability():
    result = sm.System("[-1 0; 0 a]", B="[1; b]", C="[1 1]").stability()
    assert result.bibo == (a < 0) | sp.Eq(b, 0)
    assert sm.System("[0 1; 0 0]", B="[1; 0]", C="[1 0]").stability().bibo is False


def test_an_equation_that_cannot_be_solved_is_still_decided():
    result = sm.System("[a 0; 0 -1]", B="[a^3 - 3a + 1; 1]").controllability()
    roots = sp.Poly(a**3 - 3 * a + 1).real_roots()
    assert not result.not_covered
    assert [bool(result.stabilizable.subs(a, root).simplify()) for root in roots] == [True, False, False]


def test_each_eigenvalue_is_listed_as_often_as_it_is_fixed():
    result = sm.System(sp.diag(3, 3, 3, -1), B="[1; 1; 1; 0]").controllability()
    assert (sorted(result.fixed), result.rank, result.stabilizable) == ([-1, 3, 3], 1, False)
    assert "3 (twice)" in text(result)


def test_a_complex_system_is_judged_by_its_own_rank():
    assert sm.System("[j 0; 0 -j]", B="[1; 1]").controllability().controllable is True
    assert sm.System("[j 0; 0 j]", B="[1; j]").controllability().fixed == (sp.I,)
    assert sm.System("[j - a, 1; 0, -1]").stability().bounded == (a >= 0)


def test_an_absolute_value_still_gives_one_verdict():
    verdict = sm.System("[-abs(a)]").stability().asymptotic
    assert [bool(verdict.subs(a, value)) for value in (-1, 0, 1)] == [True, False, True]


@pytest.mark.parametrize("discrete", [False, True])
def test_a_high_order_in_one_parameter_agrees_with_the_table(discrete, monkeypatch):
    system = sm.System(
        companion(K / 8, 0, HALF, 1, 1) if discrete else companion(K, 4, 9, 8, 4), discrete=discrete
    )
    by_table = system.stability()
    expected = by_table.asymptotic, by_table.bounded
    monkeypatch.setattr(margins, "MAX_DIRECT_ORDER", 2)
    swept = system.stability()
    assert swept.verify()
    for value in [sp.Rational(k, 4) for k in range(-8, 24)]:
        assert [x and x.subs(K, value) for x in (swept.asymptotic, swept.bounded)] == [
            x and x.subs(K, value) for x in expected
        ]


def test_a_chain_of_order_twelve_with_a_gain():
    A = sp.Matrix(12, 12, lambda i, j: {0: -1, 1: 1}.get(j - i, 0))
    A[11, 0] = -K
    result = sm.System(A).stability()
    limit = 1 / sp.cos(sp.pi / 12).evalf() ** 12
    inside = [
        bool(result.asymptotic.subs(K, sp.Rational(x))) for x in (-1.01, -0.99, limit - 0.01, limit + 0.01)
    ]
    assert inside == [False, True, True, False] and result.derivation.verify()


def test_a_sampled_system_is_as_stable_as_its_origin():
    result = sm.System("[-a 1; -1 -a]").discretize("T").system.stability()
    assert (result.asymptotic, result.bounded) == (a > 0, a >= 0) and result.verify()
    sampled = sm.System("[0 1; -2 -2]", B="[0; 1]").discretize("T").system.stability()
    assert sampled.asymptotic is True and "from which it was sampled" in text(sampled)


def test_order_one_hundred():
    A = [[{0: -2, 1: 1}.get(abs(i - j), 0) for j in range(100)] for i in range(100)]
    system = sm.System(A, B=[[int(i in (0, 99))] for i in range(100)])
    result = system.controllability()
    assert (result.rank, result.stabilizable, system.stability().asymptotic) == (50, True, True)
    assert len(result.derivation.to_text().splitlines()) < 60


def test_what_is_not_decided_is_listed(monkeypatch):
    monkeypatch.setattr(strata, "MAX_RUNS", 2)
    result = sm.System("[1 0; 0 -1]", B="[1; b]").controllability()
    assert result.not_covered == ((sp.Eq(b, 0),),)
    assert "Not covered: b = 0" in text(result)


def test_any_equivalent_condition_is_right():
    result = sm.System(THIRD_ORDER).stability()
    assert result.check("|K - 3| < 3") and result.check(bounded="K(6 - K) >= 0")
    assert "K = 6" in result.check("0 < K <= 6").message
    assert not result.check("unstable")
    assert sm.System("[0 1; -b -a]", discrete=True).stability().check("|b| < 1 and |a| < 1 + b")


def test_the_parts_of_a_rank_test_are_judged():
    result = sm.System("[2 0 0; 0 2 0; 0 0 -1]", C="[1 1 1]").observability()
    assert result.check(
        observable=False, detectable=False, rank=2, determinant=0, fixed=[2], matrix=result.matrix
    )
    assert not result.check(fixed=[2, 2]) and not result.check(fixed="none") and not result.check(rank=3)


@pytest.mark.parametrize(
    "command",
    [
        ("stability", THIRD_ORDER, "-B", "[0; 0; 1]"),
        ("stability", "[0 1; -4 0]", "-B", "[0; 1]"),
        ("controllability", "[a 0; 0 -1]", "-B", "[b; 1]"),
        ("controllability", "[1 1; 0 0]", "-B", "[1; 0]", "--discrete"),
        ("observability", "[0 1; -2 -3]", "-C", "[1 1]"),
    ],
)
def test_the_answer_is_accepted_back(command):
    options = dict(
        zip(("B", "C"), (command[command.index(x) + 1] if x in command else None for x in ("-B", "-C")))
    )
    result = getattr(sm.System(command[1], discrete="--discrete" in command, **options), command[0])()
    assert result.check(repr(result))


def test_an_ask_derives_only_its_part(cli):
    out = cli("stability", THIRD_ORDER, "-B", "[0; 0; 1]", "--ask", "asymptotic").out
    assert "0 < K < 6" in out and "BIBO" not in out and "marginally" not in out
    assert cli("stability", THIRD_ORDER, "--ask", "bibo").refused("Give B")
    assert cli("controllability", "[1 0; 0 2]", "-B", "[1 0; 0 1]", "--ask", "det").refused("not square")


def test_json_has_the_verdicts(cli):
    result = cli("controllability", "[1 0; 0 -1]", "-B", "[1; 0]", "--format", "json").json["result"]
    assert (result["controllable"], result["stabilizable"], result["fixed"]) == (False, True, ["-1"])


def test_a_wrong_range_is_refused(cli, monkeypatch):
    right = margins._margins
    monkeypatch.setattr(margins, "_margins", lambda *arguments: right(*arguments)[:-1])
    assert cli("stability", THIRD_ORDER, "--steps", "none").refused("does not satisfy", code=70)


def test_an_overlooked_cancellation_is_refused(cli, monkeypatch):
    monkeypatch.setattr(ranges, "numerators_of", lambda spectrum, *_: [spectrum.field.poly([1])])
    run = cli("stability", "[1 0; 0 -1]", "-B", "[0; 1]", "--steps", "none")
    assert run.refused("verdict bibo", code=70)


@pytest.mark.parametrize(
    ("job", "port"), [("controllability", ("-B", "[1; 0]")), ("observability", ("-C", "[1 0]"))]
)
def test_a_wrong_fixed_eigenvalue_is_refused(cli, monkeypatch, job, port):
    monkeypatch.setattr(reach.Reach, "unreached", property(lambda self: self.field.matrix([[-5]])))
    assert cli(job, "[1 0; 0 2]", *port, "--steps", "none").refused("does not satisfy", code=70)
