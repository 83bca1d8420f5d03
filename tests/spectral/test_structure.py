import pytest
import sympy as sp
from hypothesis import given

import symmodes as sm
from tests.structured import s, structured


def numeric(matrix):
    roots = {root: root.eval_approx(40) for root in matrix.atoms(sp.CRootOf)}
    return matrix.xreplace(roots).evalf(40)


@given(structured(8))
def test_polynomials_and_tables_are_those_built_in(problem):
    matrix, chains = problem
    result = sm.poly(matrix)
    monic = {sp.monic(factor, s): lengths for factor, lengths in chains.items()}
    assert sp.expand(result.characteristic - sp.prod(p ** sum(n) for p, n in monic.items())) == 0
    assert sp.expand(result.minimal - sp.prod(p ** max(n) for p, n in monic.items())) == 0
    wanted = [
        tuple(lengths.count(i) for i in range(1, max(lengths) + 1))
        for factor, lengths in chains.items()
        for _ in range(sp.degree(factor, s))
    ]
    assert sorted(e.gamma for e in result.eigenvalues) == sorted(wanted)
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize("real", [False, True])
@given(problem=structured(6))
def test_modal_matrix_is_a_basis_of_chains(problem, real):
    matrix, _ = problem
    result = sm.jordan(matrix, real=real)
    V, J, inverse = map(numeric, (result.V, result.J, result.V_inverse))
    assert (matrix * V - V * J).expand().norm(1) < 1e-25
    assert (inverse * V - sp.eye(matrix.rows)).expand().norm(1) < 1e-25
    assert not (real and (V.has(sp.I) or J.has(sp.I)))
    assert result.verify() and result.derivation.verify()


def test_the_chain_table_of_the_lectures():
    result = sm.jordan("[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]")
    (eigenvalue,) = result.eigenvalues
    assert (eigenvalue.value, eigenvalue.algebraic, eigenvalue.geometric, eigenvalue.index) == (3, 4, 2, 3)
    assert (eigenvalue.alpha, eigenvalue.beta, eigenvalue.gamma) == ((2, 3, 4), (2, 1, 1), (1, 0, 1))
    assert sp.Matrix([[0, 2, 1, 0], [1, 1, 0, 0], [0, -1, 0, 1], [0, -1, 0, 0]]) == result.V


def test_a_pair_gives_the_block_of_the_lectures_and_vectors_without_a_common_factor():
    result = sm.jordan("[-1 2 0; -2 -1 0; -3 -2 -4]", real=True)
    assert sp.Matrix([[-1, 2, 0], [-2, -1, 0], [0, 0, -4]]) == result.J
    assert sp.Matrix([[1, 0, 0], [0, 1, 0], [-1, 0, 1]]) == result.V


def test_a_matrix_in_jordan_form_keeps_its_order():
    matrix = sp.Matrix([[1, 1, 0], [0, 1, 0], [0, 0, 5]])
    assert sm.jordan(matrix).to_sympy() == (sp.eye(3), matrix)


def test_eigenvalues_that_differ_in_the_thirtieth_decimal_are_distinct():
    assert [e.index for e in sm.jordan(f"[1 1; 0 1.{'0' * 29}1]").eigenvalues] == [1, 1]


def test_a_complex_matrix_has_no_real_form():
    with pytest.raises(sm.InputError, match="complex"):
        sm.jordan("[1 i; 0 2]", real=True)


def test_the_minimal_polynomial_drops_in_degree_in_its_own_case():
    general, special = sm.minpoly("[1 a; 0 1]").cases
    assert (general.to_sympy(), special.to_sympy()) == ((s - 1) ** 2, s - 1)
    assert len(sm.charpoly("[1 a; 0 1]").cases) == 1


def test_a_real_form_is_refused_where_parameters_decide_which_roots_are_real():
    with pytest.raises(sm.LimitError, match="which roots"):
        sm.jordan("[0 1 0 0; 0 0 1 0; 0 0 0 1; -a -1 0 0]", real=True)
