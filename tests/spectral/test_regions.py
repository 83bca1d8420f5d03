"""Regions of the parameters, against plain evaluation on a grid."""

from itertools import product
from random import Random

import pytest
import sympy as sp
from flint import fmpq_poly

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.one_parameter import charpoly_of, determinant_of, quick_resultant
from symmodes.spectral.regions.line import pieces_of
from symmodes.spectral.regions.plain import plainest
from symmodes.spectral.regions.region import region_of
from symmodes.spectral.regions.space import Space

a, b, c = sp.symbols("a b c", real=True)
GRID = [sp.Rational(k, 2) for k in range(-4, 5)]


def plain(condition, *assumed):
    return plainest(region_of(Space(Facts(assumed)), condition))


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        (a * (6 - a) > 0, (a > 0) & (a < 6)),
        (a * (a - 2) ** 2 > 0, (a > 0) & sp.Ne(a, 2)),
        (abs(a - 1) >= 2, (a <= -1) | (a >= 3)),
        (a**2 < 2, (a > -sp.sqrt(2)) & (a < sp.sqrt(2))),
        (sp.Ne(a**2, 2), sp.Ne(a**2, 2)),
        ((a > 0) | (sp.Eq(a, 0) & (b > 0)) | (sp.Eq(a, 0) & (b <= 0)), a >= 0),
        ((a > 0) & (b > 0) & (c > 0) & (a * b > c), (a > 0) & (c > 0) & (a * b > c)),
        ((a**2 + b**2 < 1) & (a * b > 1), sp.false),
        (sp.Eq(a**2 + b**2, 1) & (a + b > 2), sp.false),
        ((a > 0) & (a < 1) & (a * sp.exp(-1) < 1), (a > 0) & (a < 1)),
    ],
)
def test_the_plainest_form(condition, expected):
    assert plain(condition) == expected


def test_what_is_assumed_is_not_said_again():
    assert plain(a * (6 - a) > 0, a > 0) == (a < 6)
    assert plain(a * b > 0, a > 0, b > 0) is sp.true


def test_a_curve_that_is_one_point_is_not_empty():
    condition = sp.Eq((a**2 - 2) ** 2 + b**2, 0) & (a > 0)
    assert plain(condition).subs({a: sp.sqrt(2), b: 0})


@pytest.mark.parametrize("seed", range(12))
def test_the_plainest_form_holds_at_the_same_points(seed):
    chance = Random(seed)

    def relation():
        quantity = sum(chance.randint(-1, 1) * term for term in (1, a, b, a * b, a**2)) or a
        return sp.Rel(quantity * chance.choice([1, a, b - 1]), 0, chance.choice(["<", ">=", "==", "!="]))

    condition = (relation() & relation()) | (relation() & relation())
    found = sp.lambdify((a, b), plain(condition), "math")
    wanted = sp.lambdify((a, b), condition, "math")
    # Halves and their products are exact in binary.
    assert all(found(float(x), float(y)) == wanted(float(x), float(y)) for x, y in product(GRID, GRID))


def test_close_roots_are_told_apart():
    near = fmpq_poly([-2 * 10**40 - 1, 0, 10**40])
    pieces = pieces_of([fmpq_poly([-2, 0, 1]), near])
    assert [piece.signs for piece in pieces[4:]] == [(-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)]


def test_interpolation_agrees_with_elimination():
    chance, field = Random(1), field_of([a])
    rows = [[sp.S(chance.randint(-2, 2)) for _ in range(7)] for _ in range(7)]
    rows[0][6], rows[3][2], rows[5][5] = a, a**2 - 1, 1 / (a + 3)
    matrix = field.convert_rows(rows)
    assert determinant_of(matrix) == matrix.det()
    assert charpoly_of(matrix) == matrix.charpoly()
    left = field.poly([field.convert(a), 1, 0, 2, 0, 0, -1, 1])
    right = field.poly([1, 0, 3, field.convert(a - 1)])
    assert quick_resultant(field, left, right) == left.resultant(right)
