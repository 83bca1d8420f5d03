"""What a marker looks for in the written steps."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.expr.symbols import Alias
from symmodes.algebra.linear.fields import QQ
from symmodes.jobs.working.determinant import diagonal_blocks
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim


def read(result):
    """The checked derivation on one line."""
    assert result.derivation.verify()
    return " ".join(result.derivation.to_text().split())


def test_diagonal_blocks_are_found_in_any_order():
    matrix = QQ.matrix([[5, 0, 0, 4], [1, 3, 0, 1], [-1, 0, 3, -2], [-1, 0, 0, 1]])
    assert diagonal_blocks(matrix) == [[0, 3], [1], [2]]
    assert diagonal_blocks(QQ.matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]])) == [[0, 1, 2]]


@pytest.mark.parametrize(
    ("matrix", "reason"),
    [
        ("[2 1 5 0; 1 2 0 3; 0 0 0 1; 0 0 -1 0]", "The matrix is block triangular"),
        ("[2 1 0; 1 2 0; 0 0 7]", "The matrix is block diagonal"),
        ("[2 0 1; 4 7 4; 1 0 2]", "reordered alike, the matrix is block triangular"),
        ("[3 0 1; 2 -1 1; 0 0 3]", "reordered alike, the matrix is triangular"),
        ("[3 0 0; 2 -1 0; 1 1 3]", "The matrix is triangular"),
    ],
)
def test_a_determinant_that_splits_is_not_multiplied_out(matrix, reason):
    text = read(sm.charpoly(matrix))
    assert reason in text and "s³" not in text and "Expand" not in text


@pytest.mark.parametrize(
    ("job", "matrix", "options", "present", "absent"),
    [
        (sm.charpoly, "[1 1; -1 1]", {}, "(s − 1)² + 1", "(s − 1)(s − 1)"),
        (sm.expm, "[2]", {"method": "laplace"}, "The resolvent", "triangular"),
        (sm.jordan, "[2 0; 0 2]", {}, "A is diagonalisable.", "γ"),
        (sm.jordan, "[2 1; 0 2]", {}, "only one independent eigenvector, so it is not diagonalisable", "V⁻¹"),
        (sm.jordan, "[0 1; -1 0]", {"real": True}, "diagonalisable over the complex numbers", "I₂"),
        (sm.jordan, "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 -2 0]", {"real": True}, "I₂ stands above", "For each"),
        (sm.jordan, "[3 1 2; -1 1 -2; -2 -2 0]", {}, "Eigenvector for λ₂ = 0", "For each"),
        (sm.jordan, "[3 1 2; -1 1 -2; -2 -2 0]", {}, "subtract 3R₁ from R₂, add 2R₁ to R₃", "R₂ + 3R₁"),
        (sm.power, "[1 1; -1 1]", {}, "|λ₁| = √2 and ∠λ₁ = π/4", "Each block"),
        (sm.power, "[1 1 0; 1 0 0; 1 1 0]", {}, "δ[k] v₃l₃", "Multiply out"),
        (sm.expm, "[0 1 0 0; -2 0 1 0; 0 0 0 1; 1 0 -1 0]", {}, "(V₁l₂ − V₂l₁)", "Multiply out"),
        (sm.expm, "[3 0 1; 2 -1 1; 0 0 3]", {"method": "sylvester"}, "(9I − 6A + A²)", "Multiply each"),
        (sm.power, "[0 1 0; 0 0 1; 0 0 1]", {"method": "z"}, "{1} = δ[k]", "z/z"),
        (sm.expm, "[0 1 0; 0 0 1; -2 -4 -3]", {"method": "laplace"}, "(s + 1 + j)", "(s − (−1 − j))"),
        (sm.expm, "[-1 1; 0 -a]", {}, "e^(−t) − e^(−at)", "−e^(−t) + e^(−at)"),
    ],
)
def test_the_wording_of_a_step(job, matrix, options, present, absent):
    text = read(job(matrix, **options))
    assert present in text
    assert absent not in text


def test_a_definition_does_not_part_a_sentence_from_its_equation():
    sheet = Sheet(QQ, sm.t, sm.s)
    rho = Alias("rho", sp.sqrt(2))
    sheet.say("The square of ", rho, " is")
    sheet.claim(rho * rho, 2)
    _, equation, definition = sheet.take()
    assert isinstance(equation, Claim)
    assert definition.parts[0] == "where " and definition.parts[1].sides[0] == rho
