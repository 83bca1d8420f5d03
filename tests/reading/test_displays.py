"""What consoles print and draw."""

import random

import pytest
import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.reader import Reader
from tests.reading.reads import a, b, omega, refusal, rows

MAXIMA = """\
           [  1           2       ]
           [  -        - a        ]
           [  2                   ]
(%o1)      [                      ]
           [                - 2 b ]
           [   k  sqrt(2) %e      ]
           [ - -  --------------- ]
           [   m       a + 1      ]"""
MATLAB_SYSTEM = """sys =

  A =
       x1  x2
   x1   0   1
   x2  -2  -3

  B =
       u1
   x1   0
   x2   1

  C =
       x1  x2
   y1   1   0

Sample time: 0.1 seconds
Discrete-time state-space model."""


@pytest.mark.parametrize(
    "text",
    [
        ">> A = [1 2 3; 4 5 6]\n\nA =\n\n     1     2     3\n     4     5     6\n\n>> ",
        "A =\n\n  Columns 1 through 2\n\n 1 2\n 4 5\n\n  Column 3\n\n 3\n 6\n",
        "A =\n\n Columns 1 and 2:\n\n 1 2\n 4 5\n\n Column 3:\n\n 3\n 6\n",
        "A =\n\n   1.0e+02 *\n\n  Columns 1 through 2\n 0.01 0.02\n 0.04 0.05\n\n  Column 3\n\n 0.03\n 0.06",
        "   1.0e-01 *\n\n    10    20    30\n    40    50    60\n",
        "A = 2×3\n\n 1 2 3\n 4 5 6",
        "ans =\n\n  2×3 int32 matrix\n\n 1 2 3\n 4 5 6",
        "A =\n \n[1, 2, 3]\n[4, 5, 6]\n ",
        "2×3 Matrix{Int64}:\n 1  2  3\n 4  5  6",
        "[ 1  2  3 ]\n[         ]\n[ 4  5  6 ]",
        "[1 2 3]\n[4 5 6]",
    ],
)
def test_console_output(text):
    assert Reader().matrix(text) == ((1, 2, 3), (4, 5, 6))


def test_octaves_caption_is_not_a_row():
    assert Reader().matrix("A =\n\nDiagonal Matrix\n\n 1 0\n 0 2\n") == ((1, 0), (0, 2))


def test_a_panel_that_was_cut_short_is_refused():
    text = "A =\n Columns 1 through 2\n 1 2\n 4 5\n Column 3\n 3"
    assert "different numbers of rows" in refusal(Reader().matrix, text)


def test_a_matlab_system_keeps_its_time_domain():
    parts = Reader().system(MATLAB_SYSTEM)
    assert (parts.A, parts.B, parts.C, parts.discrete) == (((0, 1), (-2, -3)), ((0,), (1,)), ((1, 0),), True)


@pytest.mark.parametrize("show", [str, repr])
def test_a_printed_python_control_system_keeps_its_time_domain(show):
    control = pytest.importorskip("control")
    parts = Reader().system(show(control.ss([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]], 0, 0.1)))
    assert (parts.A, parts.discrete) == (((0, 1), (-2, -3)), True)


def test_a_maxima_drawing():
    assert Reader().matrix(MAXIMA) == rows("[[1/2, -a**2], [-k/m, sqrt(2)*exp(-2*b)/(a + 1)]]")


@pytest.mark.parametrize("use_unicode", [True, False])
def test_sympy_drawings_are_read_right_or_refused(use_unicode):
    rng = random.Random(2)
    simple = [0, 1, -3, sp.Rational(-1, 2), a, -b, a**2, -2 * a * omega, a / b, -a / (b + 1), b**2 - a / 2]
    harder = [
        sp.sqrt(2),
        sp.sqrt(a + 1),
        sp.exp(-2 * a),
        1 / a**2,
        sp.sin(a) ** 2,
        sp.sin(a / 2),
        2 ** (a / b),
    ]
    read = 0
    for _ in range(80):
        is_simple = rng.random() < 0.5
        height, width = rng.randint(1 + is_simple, 3), rng.randint(1, 3)
        entries = [
            rng.choice(simple) if is_simple else rng.choice(simple) * rng.choice(harder) + rng.choice(simple)
            for _ in range(height * width)
        ]
        matrix = sp.Matrix(height, width, entries)
        drawing = sp.pretty(matrix, use_unicode=use_unicode, wrap_line=False)
        try:
            found = sp.Matrix(Reader().matrix(drawing))
        except InputError:
            assert not is_simple, drawing
            continue
        assert found.shape == matrix.shape, drawing
        assert (found - matrix).applyfunc(sp.cancel).is_zero_matrix, drawing
        read += 1
    assert read > 40


def test_one_drawn_row_is_not_two_rows():
    assert Reader().matrix(sp.pretty(sp.Matrix([[a**2, b**3]]))) == ((a**2, b**3),)


@pytest.mark.parametrize(
    "drawing",
    [
        "[ a   1 ]\n[  1    ]\n[       ]\n[ 0   1 ]",
        sp.pretty(sp.Matrix([sp.sin(a**2)]), use_unicode=True),
        "[    a]\n[25/4 ]",
    ],
)
def test_a_drawing_that_is_not_understood_is_refused(drawing):
    assert "one-line form" in refusal(Reader().matrix, drawing)
