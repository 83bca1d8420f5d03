import pytest
import sympy as sp

from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr.symbols import AnyRoot

ONE, ROOT = sp.S.One, AnyRoot(1, 1, 0)


@pytest.mark.parametrize(
    ("rows", "is_full"),
    [
        (((ROOT, ONE, ONE), (ONE, ROOT, ONE)), True),
        (((ONE,), (sp.I,)), True),
        (((ROOT, -ONE), (ONE, ROOT**2 + 1)), False),
        (((AnyRoot(-1, 0) - 1,),), False),
        (((sp.Symbol("a"),),), False),
    ],
)
def test_full_rank_is_proved_at_every_root(rows, is_full):
    assert has_full_rank(rows) == is_full
