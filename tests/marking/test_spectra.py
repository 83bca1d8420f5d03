"""Polynomials, eigenvalues, chain tables, J and V."""

from functools import cache

import pytest
import sympy as sp

import symmodes as sm
from tests.marking.judged import fault, status

poly, jordan = cache(sm.poly), cache(sm.jordan)
TRIPLE, MIXED = "[2 1 0; 0 2 0; 0 0 2]", "[0 1 0; -5 -2 0; 0 0 3]"
CHAINS = "[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]"
J, V = "[3 1 0 0; 0 3 1 0; 0 0 3 0; 0 0 0 3]", "[0 2 1 0; 1 1 0 0; 0 -1 0 1; 0 -1 0 0]"
DOUBLE_PAIR = "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 -2 0]"


@pytest.mark.parametrize(
    "answer",
    [
        "λ^3 - 6λ^2 + 12λ - 8", "[1 -6 12 -8]", "P(s) = (s-2)^3", "(t-2)^3 = 0", sp.Poly((sm.s - 2) ** 3),
        {"minimal": "(x-2)^2"}, {"eigenvalues": "2, 2, 2"}, {"eigenvalues": 2}, {"eigenvalues": {2: 3}},
        {"eigenvectors": [[1, 0, 0], [1, 0, 1]]}, {"alpha": "[2 3 3]", "beta": "2, 1", "gamma": {2: [1, 1]}},
    ],
)  # fmt: skip
def test_right_answers_about_the_spectrum(answer):
    assert status(poly(TRIPLE), answer) == "right"


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ("(2-s)^3", "the sign of det(A − sI)"),
        ("(s+2)^3", "minus the eigenvalues"),
        ("2(s-2)^3", "a multiple of the right one"),
        ("(s-2)^3 + s", "the coefficient of s is 13 and should be 12"),
        ({"minimal": "(s-2)^3"}, "has degree 3 and should have degree 2. The answer is the characteristic"),
        ({"eigenvalues": [2, 2]}, "has multiplicity 3, and appears 2 times"),
        ({"eigenvalues": [-2]}, "The signs are reversed"),
        ({"eigenvectors": "[1; 0; 0]"}, "A has 2 independent eigenvectors"),
        ({"eigenvectors": "[1 0; 0 1; 0 0]"}, "Column 2 is not an eigenvector"),
        ({"eigenvectors": "[1 0; 0 0; 0 0]"}, "Column 2 is zero"),
        ({"eigenvectors": "[1 2; 0 0; 0 0]"}, "not independent"),
        ({"alpha": [1, 2, 3]}, "is given as 1, 2, 3 and should be 2, 3"),
        ({"geometric": {3: 1}}, "3 is not one of the eigenvalues"),
    ],
)
def test_wrong_answers_about_the_spectrum(answer, said):
    assert said in fault(poly(TRIPLE), answer)


def test_zero_is_no_multiple_of_the_polynomial():
    assert "multiple" not in fault(poly(TRIPLE), "0")


@pytest.mark.parametrize(
    ("matrix", "answer"),
    [
        (MIXED, "diag(-1-2j, 3, -1+2j)"),
        (MIXED, "[-1 -2 0; 2 -1 0; 0 0 3]"),
        (MIXED, {"V": "[1 0 0; -1 2 0; 0 0 7]"}),
        (MIXED, {"eigenvalues": "-1±2j, 3"}),
        (MIXED, {"eigenvalues": "3, sqrt(5)*e^(j*(pi - atan(2))), -1-2i"}),
        ("[0 1; -1 0]", {"V": "[0 1; 1 0]"}),
        (
            CHAINS,
            {"V": "[1 2 0 0; 0 1 1 0; 0 -1 0 1; 0 -1 0 0]", "J": "[3 0 0 0; 1 3 0 0; 0 1 3 0; 0 0 0 3]"},
        ),
        (CHAINS, sp.Matrix([[5, 0, 0, 4], [1, 3, 0, 1], [-1, 0, 3, -2], [-1, 0, 0, 1]]).jordan_form()),
    ],
)
def test_any_valid_form_and_basis_is_right(matrix, answer):
    assert status(jordan(matrix), answer) == "right"


@pytest.mark.parametrize(
    ("matrix", "answer", "said"),
    [
        (
            CHAINS,
            "[3 1 0 0; 0 3 0 0; 0 0 3 1; 0 0 0 3]",
            "sizes 2 and 2 and should have blocks of sizes 3 and 1",
        ),
        (CHAINS, "[3 2 0 0; 0 3 1 0; 0 0 3 0; 0 0 0 3]", "row 1, column 2 does not fit"),
        (CHAINS, "[3 1 0 0; 0 3 0 0; 0 1 3 0; 0 0 0 3]", "not in Jordan form"),
        (CHAINS, {"J": J, "V": V.replace("2 1", "2 2")}, "Column 3 of V breaks A v₃ = 3v₃ + v₂."),
        (CHAINS, {"J": J, "V": "[0 2 1 0; 1 1 0 1; 0 -1 0 0; 0 -1 0 0]"}, "V is singular."),
        (CHAINS, {"J": J, "V": V + "'"}, "V is transposed"),
        (CHAINS, {"V": V, "V_inverse": V}, "breaks V⁻¹V = I"),
        (MIXED, "diag(3, -1+2j, -1+2j)", "−1 − 2j is missing"),
        (
            MIXED,
            {"V": "[1 0 0; -1 2 0; 0 0 7]", "J": "[-1 -2 0; 2 -1 0; 0 0 3]"},
            "not in the order of the blocks",
        ),
        (DOUBLE_PAIR, "[0 1 0 0; -1 0 1 0; 0 0 0 1; 0 0 -1 0]", "not in Jordan form"),
    ],
)
def test_a_wrong_form_or_basis_is_diagnosed(matrix, answer, said):
    assert said in fault(jordan(matrix), answer)


def test_the_inverse_in_place_of_the_basis():
    result = jordan(MIXED)
    assert result.check(J=result.J, V_inverse=result.V_inverse)
    assert "V and V⁻¹ are swapped" in fault(result, {"J": result.J, "V": result.V_inverse})


def test_a_real_chain_may_run_either_way():
    real = jordan(DOUBLE_PAIR, real=True)
    assert real.check(V=real.V[:, ::-1]) and jordan(DOUBLE_PAIR).check(real)
    assert "the real form is asked for" in fault(real, jordan(DOUBLE_PAIR))


@pytest.mark.parametrize("matrix", ["[0 1 0; 0 0 1; -1 -1 0]", "[0 1 0; 0 0 1; -a -1 0]"])
def test_the_roots_of_an_irreducible_cubic(matrix):
    result = jordan(matrix)
    assert result.check(V=result.V[:, ::-1], J=result.J[::-1, ::-1])
    assert status(result, {"V": result.V, "J": result.J[::-1, ::-1]}) == "wrong"
