import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from symmodes.spectral.krylov import Krylov
from tests.jobs.precise import close, mp
from tests.jobs.state_space import cases_at, gain, matrices

# Which part may drive which, in the order of `sizes`.
COUPLED = {(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)}


@st.composite
def four_parts(draw):
    """(system, sizes, the eigenvalues of each part). Distinct eigenvalues keep the parts what they are."""
    sizes = draw(st.tuples(*[st.integers(0, 2)] * 4).filter(any))
    part = [i for i, size in enumerate(sizes) for _ in range(size)]
    order, weights = len(part), st.sampled_from([1, -1, 2])
    values = draw(st.permutations(range(-5, 3)))[:order]
    inputs, outputs = draw(st.integers(1, 2)), draw(st.integers(1, 2))
    A = sp.diag(*values)
    B = sp.Matrix(order, inputs, lambda i, _: draw(weights) if part[i] < 2 else 0)
    C = sp.Matrix(outputs, order, lambda _, j: draw(weights) if part[j] % 2 else 0)
    P, places = sp.eye(order), st.integers(0, order - 1)
    for i, j, weight in draw(st.lists(st.tuples(places, places, weights), min_size=4, max_size=8)):
        if i != j:
            P[i, :] += weight * P[j, :]
    system = sm.System(P * A * P.inv(), P * B, C * P.inv(), sp.ones(outputs, inputs), draw(st.booleans()))
    return system, sizes, [[x for x, place in zip(values, part) if place == i] for i in range(4)]


@settings(max_examples=15)
@given(four_parts())
def test_the_parts_are_those_that_were_built(built):
    system, sizes, eigenvalues = built
    result = system.kalman()
    assert result.sizes == sizes
    P, new = result.P, result.system
    assert (P * new.A, P * new.B, new.C, new.D) == (system.A * P, system.B, system.C * P, system.D)
    assert new.discrete == result.minimal.discrete == system.discrete
    places = [[sum(sizes[:i]) + j for j in range(size)] for i, size in enumerate(sizes)]
    for i, rows in enumerate(places):
        for j, columns in enumerate(places):
            if rows and i == j:
                assert sorted(new.A.extract(rows, rows).eigenvals()) == sorted(eigenvalues[i])
            elif (i, j) not in COUPLED:
                assert not any(new.A.extract(rows, columns))
    assert (result.reachable.cols, result.unobservable.cols) == (sizes[0] + sizes[1], sizes[0] + sizes[2])
    assert not any(system.C * result.unobservable)
    if sizes[1]:
        assert close(gain(*matrices(result.minimal), mp.j), gain(*matrices(system), mp.j))
    assert result.verify() and result.derivation.verify()


@settings(max_examples=15)
@given(four_parts())
def test_the_transfer_matrix_keeps_one_part_and_says_why(built):
    system, _, eigenvalues = built
    result = system.transfer()
    assert sorted(result.poles) == sorted(eigenvalues[1])
    reasons = {0: ("unobservable",), 2: ("unreachable", "unobservable"), 3: ("unreachable",)}
    expected = {x: why for i, why in reasons.items() for x in eigenvalues[i]}
    assert {mode.eigenvalue: mode.reasons for mode in result.cancelled} == expected
    assert result.verify() and result.derivation.verify()


def test_a_chain_that_is_driven_at_its_eigenvector():
    result = sm.System("[2 1 0; 0 2 1; 0 0 2]", B="[0; 1; 0]", C="[0 1 0]").kalman()
    assert result.sizes == (1, 1, 0, 1)
    assert "in this order already" in result.derivation.to_text()


def test_a_system_with_no_reachable_state_is_a_gain():
    minimal = sm.System("[0 1; -2 -3]", B="[0; 0]", C="[1 0]", D="5").kalman().minimal
    assert [x.shape for x in (minimal.A, minimal.B, minimal.C)] == [(0, 0), (0, 1), (1, 0)]
    assert minimal.D[0] == 5
    with pytest.raises(sm.InputError, match="no state"):
        minimal.modes()


@pytest.mark.parametrize(("a", "c", "order"), [(1, 1, 2), (1, 0, 1), (-1, 1, 1), (-1, -1, 0)])
def test_each_parameter_case_has_its_own_order(a, c, order):
    result = sm.System("[-1 0; 0 a]", B="[1; c]", C="[1 1]").kalman()
    assert {case.sizes.reachable_observable for case in cases_at(result, a=a, c=c)} == {order}


def test_a_rank_that_drops_only_modulo_the_prime_is_not_believed():
    prime = 2**61 - 1
    result = sm.System([[0, 0, 0], [prime, 0, 0], [0, 1, 0]], B=[prime, 0, 0], C=[0, 0, prime]).kalman()
    assert result.sizes == (0, 3, 0, 0)


def test_a_large_system_gets_a_summary():
    A = sp.diag(*(sp.Rational(-i, 7) for i in range(1, 21)))
    result = sm.System(A, B=[1] * 19 + [0], C=[0] + [1] * 19).kalman()
    assert result.sizes == (1, 18, 0, 1)
    assert len(result.derivation.to_text()) < 3000
    assert result.derivation.verify()


def test_ranks_in_letters_are_shown_by_a_determinant():
    text = sm.System("[0 1 0; 0 0 1; 0 0 3]", B="[b1; b2; b3]").kalman().derivation.to_text()
    assert "det M_r" in text and "The working takes" not in text


def test_asking_for_one_subspace_derives_only_that(cli):
    out = cli("kalman", "[-1 0; 0 -2]", "-B", "[1; 0]", "-C", "[a 1]", "--ask", "reachable").out
    assert "dimension 1" in out and "Unobservable" not in out and "Case" not in out


def test_a_basis_is_judged_by_the_form_that_it_gives():
    result = sm.System("[-1 1; 0 -2]", B="[1; 0]", C="[1 0]").kalman()
    assert result.check(P="[2 5; 0 1]")
    assert "must be 0" in result.check(P="[0 1; 1 0]").message


def test_a_wrong_subspace_is_refused(cli, monkeypatch):
    monkeypatch.setattr(Krylov, "span", lambda self: self.whole.field.matrix([[1], [1]]))
    assert cli("kalman", "[-1 0; 0 -2]", "-B", "[1; 0]", "--steps", "none").refused("check", code=70)
