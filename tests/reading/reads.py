"""What the tests of reading share: expected values built by SymPy, and the wording of refusals."""

import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import k, t
from symmodes.errors import InputError

a, b, m, omega, zeta = sp.symbols("a b m omega zeta", real=True)


def rows(source, variable=None):
    """The rows that SymPy's own parser finds in a nested list, with real parameters."""
    matrix = sp.Matrix(sp.sympify(source, rational=True))
    names = {s: sp.Symbol(s.name, real=True) for s in matrix.free_symbols}
    names |= {sp.Symbol(time.name): time for time in (t, k) if time == variable}
    return tuple(map(tuple, matrix.xreplace(names).tolist()))


def refusal(read, *arguments, error=InputError, **options):
    """The message with which the call is refused."""
    with pytest.raises(error) as caught:
        read(*arguments, **options)
    return str(caught.value)
