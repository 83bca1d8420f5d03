import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.spectral.basis import Basis
from tests.jobs.working.test_steps import read
from tests.structured import block, s, structured

ZERO = sp.S.Zero
CHAINS = "[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]"


@settings(max_examples=12)
@given(structured(5))
def test_the_real_form_and_its_derivation_hold(problem):
    result = sm.jordan(problem[0], real=True)
    assert result.verify() and result.derivation.verify()


def test_the_top_vector_follows_its_condition():
    text = read(sm.jordan(CHAINS))
    assert text.index("a₁ + 2a₄ ≠ 0") < text.index("v₃ =")


def test_an_eigenvector_follows_its_row_reduction():
    text = read(sm.jordan("[0 1 0; 0 0 1; -6 -11 -6]"))
    assert text.index("Row reduction") < text.index("The equations are") < text.index("v₁ =")


@pytest.mark.parametrize(
    ("matrix", "has_table"), [(CHAINS, True), ("[1 1; -1 3]", False), ("[2 1 1; 1 2 1; 1 1 2]", False)]
)
def test_the_chain_table_is_shown_only_where_one_rank_leaves_the_chains_open(matrix, has_table):
    assert ("γᵢ" in read(sm.jordan(matrix))) == has_table


@pytest.mark.parametrize("matrix", ["[2 0; 0 2]", "[3]", "[1 0 0; 0 2 0; 0 0 1]", "[2 0 0; 0 2 1; 0 0 2]"])
def test_a_jordan_matrix_is_read_off(matrix):
    text = read(sm.jordan(matrix))
    assert "Read off" in text and "rank" not in text


def test_no_row_is_divided_by_a_letter():
    text = read(sm.jordan("[1 a a; 0 1 b; 0 0 2]")) + read(sm.poly("[0 a b; 0 0 c; 0 0 0]"))
    assert "divide" not in text


def test_floats_from_another_program_give_decimals():
    text = read(sm.jordan("[0.811107105653813 0.324442842261525; 0.486664263392288 -0.811107105653813]"))
    assert "≈" in text and not any(len(word.strip("0123456789")) + 20 <= len(word) for word in text.split())


def changed(name, change):
    right = getattr(Basis, name).func
    return property(lambda self: tuple(tuple(map(change, row)) for row in right(self)))


@pytest.mark.parametrize("matrix", [CHAINS, "[0 1 0; 0 0 1; 1 1 0]", "[a 1; 0 2]"])
@pytest.mark.parametrize(
    ("name", "change"),
    [("V", lambda x: ZERO), ("J", lambda x: x + 1), ("inverse", lambda x: 2 * x)],
)
def test_a_fault_in_the_basis_is_refused(cli, monkeypatch, matrix, name, change):
    monkeypatch.setattr(Basis, name, changed(name, change))
    run = cli("jordan", matrix, "--steps", "none")
    assert run.code != 0 and run.out == "" and "does not satisfy" in run.err


def test_a_large_basis_is_verified_too(monkeypatch):
    matrix = sp.diag(block(s + 1, 20), block(s**2 + 1, 3))
    assert sm.jordan(matrix).verify()
    monkeypatch.setattr(Basis, "V", changed("V", lambda x: x**2 + x))
    with pytest.raises(sm.VerificationError):
        sm.jordan(matrix).verify()
