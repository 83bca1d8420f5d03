"""One matrix in the notations that people type and paste."""

import pytest
import sympy as sp

from symmodes.reading.reader import Reader
from tests.reading.reads import a, refusal, rows

SPELLINGS = {
    "[[2, -1/4], [0, 5]]": [
        "[2 -1/4; 0 5]",
        "[2, -0.25; 0, 5];",
        "A = [2 -.25\n     0 5]  % plant",
        "[2 ...\n -25e-2; 0 5.0D+00]",
        "[2 0; -1/4 5]'",
        "[[2;0] [-1/4;5]]",
        "[8 -1; 0 20]/4",
        r"\begin{pmatrix}\ 2 &\ -1/4 \cr 0\ & 5\ \end{pmatrix}",
        "(2 -1/4; 0 5)",
        "((2, -1/4), (0, 5))",
        "{{2, -1/4}, {0, 5}} // MatrixForm",
        "Out[3]= {{2, -2.5*^-1}, {0, 5}}",
        "(%o1) matrix([2,-1/4],[0,5])",
        "A: matrix([2,-1/4],[0,5])$",
        "sp.Matrix(2, 2, [2, -sp.Rational(1, 4), 0, 5])",
        "np.array([[2., -.25], [0., 5.]], float)",
        "np.matrix('2 -0.25; 0 5')",
        "array([[ 2.  , -0.25],\n       [ 0.  ,  5.  ]], dtype=float32)",
        "[[ 2.   -0.25]\n [ 0.    5.  ]]",
        "2 -0.25\r\n0 5\r\n\r\n",
        "2\t-0,25\n0\t5",
        "2;-0,25\n0;5",
        "[2 −¼; 0 5]",
        "⎡\n⎢\n⎣\n2 −0.25\n0 5\n⎤\n⎥\n⎦",
        "A =\n\uf8eb\n\uf8ed2 −0.25\n0 5\n\uf8f6\n\uf8f8",
        r"\begin{pmatrix} 2 & -\frac{1}{4} \\[2pt] 0 & 5 \end{pmatrix}",
        r"$A=\left[\begin{array}{r|r}2&-\tfrac14\\\hline0&5\\\end{array}\right]$",
        r"\[ \mathbf{A} = \frac14\begin{bmatrix}8&0\\-1&20\end{bmatrix}^{\top}. \]",
    ],
    "[[0, 1], [-omega**2, -2*a*omega]]": [
        "[0, 1; -omega^2, -2 a omega]",
        "[0 1; -ω² -2aω]",
        r"{{0, 1}, {-\[Omega]^2, -2 a \[Omega]}}",
        r"\begin{bmatrix}0&1\\-\omega^2&-2a\omega\end{bmatrix}",
        "Matrix([[0, 1], [-Pow(Symbol('omega'), Integer(2)), Mul(-2, Symbol('a'), Symbol('omega'))]])",
    ],
    "[[sqrt(2), 1 + 2*I], [pi/6, 1/1000]]": [
        "[√2 1+2j; 30° 10⁻³]",
        "[2^(1/2) 1+2i; π/6 1E-3]",
        "{{Sqrt[2], 1 + 2 I}, {Pi/6, 0.001}}",
        "matrix([sqrt(2), 1+2*%i], [%pi/6, 1.0e-3])",
    ],
    "[[-1, 3], [4, -5]]": ["[1 - 2 3; 4 -5]", "[1-2 +3; 4, - 5]"],
    "[[1 + 2*I, -I/2], [13/4, 4]]": [
        "[[ 1.  +2.j  -0.  -0.5j]\n [ 3.25+0.j   4.  +0.j ]]",
        "array([[ 1.  +2.j , -0.  -0.5j],\n       [ 3.25+0.j ,  4.  +0.j ]])",
        "A =\n\n   1.0000 + 2.0000i   0.0000 - 0.5000i\n   3.2500 + 0.0000i   4.0000 + 0.0000i\n",
    ],
    "[[1500, Omega]]": ["[1\u202f500 Ω]", r"{{1500, \[CapitalOmega]}}"],
    "[[-4, 1/2, 1]]": ["[-2^2 2^-1 2^1/2]"],
}


@pytest.mark.parametrize(
    ("text", "clean"), [(text, clean) for clean, texts in SPELLINGS.items() for text in texts]
)
def test_every_spelling_gives_the_clean_matrix(text, clean):
    assert Reader().matrix(text) == rows(clean)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1 2; 3]", "row 2 has 1 entry"),
        ("[0 1\n− 2 − 3]", "space before it and none after"),
        ("[0 1; -2-3]", "space before it and none after"),
        ("[0 1: -2 -3]", "end rows with ';'"),
        (r"\begin{pmatrix}1\ -1\end{pmatrix}", "single quotes"),
        (r"\begin{bmatrix}0 & 1 \-2 & -3\end{bmatrix}", "single quotes"),
        ("\\begin{bmatrix}1 \\\n -1\\end{bmatrix}", "single quotes"),
        ("[]", "empty"),
        ("[1 2; 3 4", "never closed"),
        ("[1/0 1]", "division by zero"),
        ("[nan 1]", "not a finite number"),
        ("[len('ab') 0]", "'len' is not a function"),
        ("[eval('1') 0]", "not a function"),
        ("[(2 3) 1]", "side by side"),
        ("[1,5 2,5; 3,5 4,5]", "decimal comma"),
        ("[1 000; 2 000]", "thousands"),
        ("1 000\n2 000", "thousands"),
        ("[1/2a 1]", "a/bc"),
        ("[2x10^3 1]", "not a multiplication sign"),
        ("[0.(3) 1]", "repeating decimal"),
        ("tan(cosh(atan2(1+I, 0.1)))", "real arguments"),
        ("[int(1.5) 1]", "rounding"),
        ("{{a -b, 3}, {c -d, 6}}", "may start an entry"),
        ("[1:2; 3:4]", "range"),
        ("[[1. 0. ... 0.]]", "left out"),
        ("[1 2; 3 4]^2", "power of a matrix"),
        ("[1 2; 3 4].^-1", "entry by entry"),
        ("{{1, 2}, {3, 4}}^-1", "entry by entry"),
        ("np.array([[1, 2], [3, 4]])**-1", "entry by entry"),
        ("inv([1 2; 2 4])", "singular"),
        ("inv([a+1 a^2-1; 1 a-1])", "singular"),
        ("inv([1 2])", "square"),
        ("[sqr(2) 1]", "did you mean 'sqrt'"),
        (r"\begin{pmatrix}a^23&1\end{pmatrix}", "first digit"),
        (r"\begin{pmatrix}1\frac12&1\end{pmatrix}", "mixed number"),
        (r"\begin{vmatrix}1\end{vmatrix}", "determinant"),
        ("\begin{pmatrix}1\\end{pmatrix}", "escape"),
    ],
)
def test_doubtful_text_is_refused_with_its_cause(text, cause):
    assert cause in refusal(Reader().matrix, text)


def test_an_error_names_the_matrix_and_points_at_the_place():
    message = refusal(Reader().matrix, "[1 2\n 3 4?]", "B")
    assert message == "B: the character '?' has no meaning here (line 2)\n     3 4?]\n        ^"


def test_names_that_sympy_reserves_are_real_parameters():
    names = "E S N C gamma beta lambda zeta"
    assert Reader().matrix(f"[{names}]") == (sp.symbols(names, real=True),)


def test_a_flat_list_may_be_a_column_but_a_nested_one_stays_a_row():
    assert Reader().matrix("[1 a]", "B", flat="column") == ((1,), (a,))
    assert Reader().matrix("[[1, a]]", "B", flat="column") == ((1, a),)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("[0.3333333333333333 1]", "looks like 1/3"),
        ("[0.6667 1]", "looks like 2/3"),
        ("[-1/RC 1/C R]", "write R*C"),
        ("[n/a 1]", "missing value"),
        ("[e 1]", "exp(1)"),
        ("[O 1]", "not as zero"),
        ("[a b c; d e f; g h i]", "imaginary unit"),
        ("[2^3^2]", "MATLAB"),
    ],
)
def test_a_reading_that_may_surprise_gets_a_note(text, note):
    reader = Reader()
    reader.matrix(text)
    assert [note in each for each in reader.notes] == [True]


def test_plain_readings_get_no_note():
    reader = Reader()
    reader.matrix("[0.125 1.0001 0.7071; R C 2i]")
    assert reader.notes == []


def test_decimal_places_are_reported_on_request():
    rounded = []
    Reader().matrix("[1 0.33; 2.5*a 1/3]", rounded=rounded)
    assert rounded == [(0, 1, 2), (1, 0, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "inv([1 2; 3 4])",
        "[1 2; 3 4]^-1",
        "[1 2; 3 4]^(-1)",
        "[1 2; 3 4]⁻¹",
        "Inverse[{{1, 2}, {3, 4}}]",
        "np.linalg.inv(np.array([[1, 2], [3, 4]]))",
        "Matrix([[1, 2], [3, 4]]).inv()",
        r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}^{-1}",
        "M = [1 2; 3 4]; K = -eye(2); A = -inv(M)*K",
        "M = [1 2; 3 4]; A = M^-1",
    ],
)
def test_an_inverse_is_worked_out(text):
    assert Reader().matrix(text) == rows("[[-2, 1], [3/2, -1/2]]")


def test_an_inverse_may_hold_parameters():
    text = "[a 1 0; i sqrt(2) 1; 2 0 1/a]"
    matrix, inverse = (sp.Matrix(Reader().matrix(source)) for source in (text, f"inv({text})"))
    assert (matrix * inverse).applyfunc(sp.simplify) == sp.eye(3)
