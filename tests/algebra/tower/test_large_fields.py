"""Fields of a high degree, and angles that are far apart."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import symmodes as sm
from symmodes.algebra.expr import build
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.zero.identities import is_zero

a, b = sp.symbols("a b", real=True)
surds = st.builds(sp.root, st.sampled_from([2, 3, 6, 12, sp.Rational(3, 2)]), st.sampled_from([2, 3, 4, 6]))


@given(surds, surds, surds)
def test_products_of_surds_have_their_values(x, y, z):
    field = field_of([x, y, z, x * y * z])
    product = field.convert(x) * field.convert(y) * field.convert(z)
    assert product == field.convert(x * y * z)
    assert abs((field.to_sympy(1 / (product + 1)) * (x * y * z + 1)).evalf(30) - 1) < 1e-25


def test_a_field_holds_no_surd_twice():
    field = field_of([sp.sqrt(6), sp.sqrt(10), sp.sqrt(15), sp.root(2, 64), sp.root(2, 32), sp.sqrt(5)])
    assert sp.prod(generator.degree for generator in field.generators) == 4 * 64


def test_far_apart_angles_are_not_expanded_and_yet_related():
    field = field_of([sp.cos(a), sp.cos(100 * a)])
    assert field.to_sympy(field.convert(sp.cos(100 * a))) == sp.cos(100 * a)
    assert is_zero(sp.cos(a) * sp.cos(99 * a) - sp.sin(a) * sp.sin(99 * a) - sp.cos(100 * a))
    assert is_zero(sp.chebyshevt(20, sp.cos(a)) - sp.cos(20 * a))
    assert is_zero(sp.chebyshevu(19, sp.cos(a)) * sp.sin(a) - sp.sin(20 * a))
    assert not is_zero(sp.chebyshevt(20, sp.cos(a)) - sp.cos(21 * a))


entries = st.sampled_from([0, 0, 1, -2, a, 1 / b, a / (b + 1), sp.sqrt(2), sp.I]).map(sp.S)


@given(st.lists(entries, min_size=9, max_size=9))
def test_a_determinant_and_an_adjugate_agree_with_elimination(values):
    field = field_of([a, *values])
    matrix = field.convert_rows(build.reshaped(values, 3))
    if matrix.rank() < 3:
        assert not matrix.det()
        with pytest.raises(ZeroDivisionError):
            field.adjugate(matrix)
    else:
        adjugate, determinant = field.adjugate(matrix)
        assert determinant == matrix.det() == matrix.echelon.minor
        assert adjugate == matrix.inverse() * determinant


def test_blocks_of_any_shape_go_along_a_diagonal():
    row, column = QQ.matrix([[1, 2]]), QQ.matrix([[3], [4]])
    expected = ((1, 2, 0), (0, 0, 3), (0, 0, 4))
    assert row.with_blocks(column).to_rows() == expected
    assert build.block_diagonal([row.to_rows(), (), column.to_rows()]) == expected


@pytest.mark.parametrize(
    "matrix",
    [
        "[2^(1/64) 1; 0 1]",
        "[3^(1/63) 1; 1 1]",
        "[cos(a) 1; 0 cos(100a)]",
        "[sqrt(2) sqrt(3) sqrt(5); 1 sqrt(7) sqrt(11); 1 0 2]",
        "[-a-b c d; a -c-f g; b f -d-h]",
    ],
)
def test_the_derivation_is_checked_and_short(matrix):
    assert sm.expm(matrix).derivation.to_text().count("\n") < 400


def test_a_divisor_of_too_high_a_degree_is_refused_by_name():
    with pytest.raises(sm.LimitError, match="degree up to 4,032, and the limit is 512"):
        sm.expm("[2^(1/64) 1; 1 3^(1/63)]").to_sympy()


def test_a_condition_may_have_more_digits_than_python_writes():
    result = sm.expm([[a, 1], [0, 10**5000]])
    assert [case.conditions for case in result.cases] == [(sp.Ne(a, 10**5000),), (sp.Eq(a, 10**5000),)]
