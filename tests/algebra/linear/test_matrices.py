import pytest
import sympy as sp
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import k, t
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.poles import split_square_root

ROWS = st.integers(1, 5).flatmap(
    lambda width: st.lists(
        st.lists(st.integers(-2, 2), min_size=width, max_size=width), min_size=1, max_size=4
    )
)


@given(rows=ROWS)
def test_flint_gives_the_kernel_that_elimination_does(rows):
    quick = QQ.matrix(rows) / 3
    plain = Matrix(QQ, quick.rows, quick.width)
    columns = [list(vector) for vector in sp.Matrix(rows).nullspace()]
    assert [list(column) for column in zip(*quick.kernel().to_rows())] == columns
    assert quick.kernel().to_rows() == plain.kernel().to_rows()


@pytest.mark.parametrize("top", [1, 2, 12, 49, 75, 32749**2, 3 * 2**40, -12])
@pytest.mark.parametrize("bottom", [1, 4, 18])
def test_square_roots_are_those_of_sympy(top, bottom):
    scale, radical, square = split_square_root(QQ, fmpq(top, bottom))
    assert (QQ.to_sympy(scale), radical) == sp.sqrt(sp.Rational(top, bottom)).as_coeff_Mul()
    assert scale**2 * square == fmpq(top, bottom)


FUNCTIONS = [
    t,
    t**2,
    k,
    sp.exp(t),
    sp.exp(-t),
    sp.exp(t / 2),
    sp.cos(t),
    sp.sin(2 * t),
    2**k,
    sp.sqrt(3),
    sp.I,
]


@given(st.lists(st.tuples(st.sampled_from(FUNCTIONS), st.fractions(-2, 2, max_denominator=3).filter(bool)),
                min_size=1, unique_by=lambda pair: pair[0]))  # fmt: skip
def test_sums_are_built_in_the_order_of_sympy(pairs):
    built = build.total([build.term(sp.Rational(c), function) for function, c in pairs])
    assert built == sp.Add(*(sp.Rational(c) * function for function, c in pairs))
