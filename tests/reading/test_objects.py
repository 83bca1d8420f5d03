from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from sympy.physics.control import StateSpace

from symmodes.algebra.expr.symbols import t
from symmodes.reading.parts import SystemParts
from symmodes.reading.reader import Reader
from tests.reading.reads import refusal, rows

ENTRIES = [[0.1, 2], [0, -3]]
EXACT = rows("[[1/10, 2], [0, -3]]")


@pytest.mark.parametrize(
    "source",
    [
        ENTRIES,
        ((Fraction(1, 10), "2"), (sp.S.Zero, Decimal("-3.0"))),
        sp.Matrix(ENTRIES),
        mpmath.matrix(ENTRIES),
    ],
)
def test_a_float_is_its_shortest_decimal(source):
    assert Reader().matrix(source) == EXACT


@pytest.mark.parametrize("dtype", ["float64", "float32", "complex128", "complex64", "object"])
def test_numpy_arrays(dtype):
    assert Reader().matrix(pytest.importorskip("numpy").array(ENTRIES, dtype=dtype)) == EXACT


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("library", ["control", "scipy.signal"])
def test_state_space_objects_keep_their_time_domain(library, discrete):
    options = {"dt": 0.5} if discrete else {}
    system = pytest.importorskip(library).StateSpace(ENTRIES, [[0], [1]], [[1, 0]], [[2]], **options)
    assert Reader().system(system) == SystemParts(
        EXACT, ((0,), (1,)), ((1, 0),), ((2,),), discrete=discrete, period=sp.S.Half if discrete else None
    )


def test_a_sympy_state_space_keeps_its_symbols():
    own = sp.Symbol("m", positive=True)
    reader = Reader()
    parts = reader.system(StateSpace(sp.Matrix([[-own]]), sp.Matrix([[1]])))
    assert (parts.A, parts.discrete) == (((-own,),), False)
    assert reader.scalar("m", "u") is own


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([[1, 2], [3]], "row 2 has 1 entry"),
        ([[1, 2], 3], "row 2 is a single value"),
        ([[1, float("nan")]], "row 1, column 2: nan"),
        ([[1], [None]], "row 2, column 1: a value is missing"),
        ([[True]], "write 1"),
        ([[sp.oo]], "infinite"),
        (([[1]], [[1]], [[1]], [[0]]), "an entry cannot be a list"),
        ({1, 2}, "a set cannot be read"),
        ([], "empty"),
    ],
)
def test_refusals(source, cause):
    assert cause in refusal(Reader().matrix, source)


def test_an_unspecified_sympy_input_is_one_entry():
    signal = sp.Function("u")(t)
    assert Reader().matrix(signal, "u", variable=t) == ((signal,),)
