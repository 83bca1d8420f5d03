import itertools
import random
from dataclasses import dataclass

import pytest
import sympy as sp
from sympy import Abs, Rational, cos, exp, sqrt

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.splitting import CaseSplit, condition_text, holds_at
from symmodes.algebra.linear.fields import Undecided
from symmodes.errors import InputError, VerificationError

a, b, zeta = sp.symbols("a b zeta", real=True)
k, g, m, w, length = sp.symbols("k g m w l", positive=True)


@pytest.mark.parametrize(
    ("facts", "expr", "signs"),
    [
        ([], k / m + g, {1}),
        ([], a**2 - a * b + b**2 + 1, {1}),
        ([k**2 < 4 * g * m**2 / length], k**2 / m**2 - 4 * g / length, {-1}),
        ([zeta >= 0, zeta < 1], w**2 * (zeta**2 - 1), {-1}),
        ([zeta >= 0, zeta < 1], zeta * w, {0, 1}),
        ([zeta > 1], -zeta + sqrt(zeta**2 - 1), {-1}),
        ([a < b, b < zeta], zeta - a, {1}),
        ([], exp(-k * m) - 1, {-1}),
        ([], cos(a) - 1, {-1, 0}),
        ([], sqrt(m + 1) - 1, {1}),
        ([a * b > 0], -sqrt(a / b), {-1}),
        ([a > 0, a < sp.pi], sp.sin(a), {1}),
        ([a >= 0, a < sp.pi], cos(a) + 1, {1}),
        ([], 1 / (sqrt(m) + 1), {1}),
        ([1 / (sqrt(m) + 1) > Rational(1, 5)], m - 1, {-1, 0, 1}),
        ([sp.Eq(a, 0)], a * b**2 + 1, {1}),
    ],
)
def test_everyday_signs(facts, expr, signs):
    assert Facts(facts).signs(expr) == signs


@pytest.mark.parametrize("seed", range(60))
def test_no_sign_that_occurs_is_ruled_out(seed):
    rng = random.Random(seed)
    atoms = [1, 1, a, b, m, a * b, a**2, b**2, a * m, sqrt(m), Abs(a), 1 / m, 1 / (sqrt(m) + 1)]

    def quantity():
        return sum(
            rng.choice([-2, -1, 1, 1]) * atom for atom in [*rng.sample(atoms, 2), rng.choice(atoms[2:])]
        )

    operators = rng.choices(["<", "<=", ">", ">=", "!=", "=="], k=rng.randint(0, 2))
    facts = Facts(sp.Rel(quantity(), 0, op, evaluate=False) for op in operators)
    grid = itertools.product(range(-2, 3), range(-2, 3), [Rational(1, 4), 1, 4])
    points = [dict(zip((a, b, m), map(sp.S, values))) for values in grid]
    points = [p for p in points if all(r.func(r.lhs.xreplace(p), 0) for r in facts.relations)]
    assert not (points and facts.are_contradictory())
    for expr in [quantity(), a, m - 1, *(r.lhs + a for r in facts.relations)] if points else []:
        signs, core, factors = facts.signs(expr), facts.core(expr), facts.vanishing_factors([expr])
        for point in points:
            sign = sp.sign(expr.xreplace(point))
            assert sign in signs
            if sign:
                assert sp.sign(core.xreplace(point)) == sign
            else:
                assert expr == 0 or any(factor.xreplace(point) == 0 for factor in factors)


def test_a_check_that_needs_an_open_sign_must_hold_on_both_sides():
    def check_up_to_sign(facts):
        if facts.signs(a) >= {-1, 1}:
            raise VerificationError("open")

    def check_positive(facts):
        if -1 in facts.signs(a):
            raise VerificationError("negative")

    Facts().check_by_sides(check_up_to_sign)
    with pytest.raises(VerificationError, match="negative"):
        Facts().check_by_sides(check_positive)


@dataclass
class Discriminant:
    value: sp.Expr
    signs: frozenset

    def divisors(self):
        return [self.value]


def split(expr, assumptions=()):
    def solve(setting):
        here = setting.scalar(expr)
        field = setting.field([here])
        value = field.convert(here)
        if (signs := field.signs(value)) >= {-1, 1}:
            raise Undecided(field.to_sympy(value))
        return Discriminant(field.to_sympy(value), signs - {0} or {0})

    return CaseSplit(solve, [expr], assumptions)


@pytest.mark.parametrize(
    "expr",
    [
        a**2 - 4 * b,
        a * b,
        a**2 - 4 * m,
        (a - b) ** 2,
        a**2 + b**2,
        a * b - 1,
        a**2 - b**2,
        m**2 * (a**2 - 1),
        a / b - 1,
        a * sqrt(m) + a - 1,
        sqrt(m) - a,
        Abs(a) - b,
        exp(a) - 1,
        a**2 + b**2 - 1,
        a**2 * b,
    ],
    ids=str,
)
def test_each_point_is_in_one_case_which_is_right_there(expr):
    result = split(expr)
    cases = result.cases
    assert not result.gaps
    for values in itertools.product(range(-2, 3), range(-1, 3), [1, 4]):
        point = dict(zip((a, b, m), map(sp.S, values)))
        if (value := expr.xreplace(point)).is_finite:
            (case,) = (c for c in cases if all(holds_at(condition, point) for condition in c.conditions))
            assert case.solution.signs == {sp.sign(value)}


def test_an_assumed_equation_is_solved_for_a_parameter():
    (case,) = split(k**2 / m**2 - 4 * g / length, [sp.Eq(k**2 / m**2, 4 * g / length)]).cases
    assert (case.solution.value, case.conditions) == (0, ())


@pytest.mark.parametrize(
    "assumptions",
    [
        [a > 1, a < 0],
        [a > b, b > m, a < 0],
        [sp.Eq(a, 1), sp.Eq(a, 2)],
        [sp.Eq(a, b), a > b],
        [sp.Eq(a, -m), a > 0],
    ],
)
def test_contradictory_assumptions_are_refused(assumptions):
    with pytest.raises(InputError, match="contradict"):
        split(a - b, assumptions)


class Dividing:
    """A solution that only divides by some quantities, and looks at the sign of one."""

    def __init__(self, setting, quantities, signed):
        self.quantities = list(map(setting.scalar, quantities))
        if setting.facts.signs(setting.scalar(signed)) >= {-1, 1}:
            raise Undecided(setting.scalar(signed))

    def divisors(self):
        return [quantity for quantity in self.quantities if quantity != 0]


def test_special_cases_are_listed_without_being_solved():
    a, b, c = sp.symbols("a b c", real=True)
    settings = []

    def solve(setting):
        settings.append(setting)
        return Dividing(setting, [a - b, b], c)

    split = CaseSplit(solve, [a, b, c])
    solved, waiting = len(settings), split.waiting(1)
    assert len(settings) == solved
    listed = [(list(map(condition_text, region.conditions)), region.is_side) for region in waiting]
    assert [conditions[0] for conditions, is_side in listed if is_side] == ["c > 0", "c = 0"]
    assert [conditions for conditions, is_side in listed if not is_side] == [["b = 0"], ["a = b"]]
    assert len(split.cases) == 12
    assert split.waiting(1) == waiting and split.waiting(13) == [] and split.found(1) == [split.first]
