"""Generated exercises, judged by SymPy's ranks alone."""

import tomllib
from itertools import product

import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st

import symmodes as sm

EIGENVALUES = st.sampled_from([-3, -2, -1, 0, 1, 2, sp.I, -1 + sp.I, 1 + 2 * sp.I])
SEEDS = st.integers(0, 10**9)


def order_of(blocks):
    return sum(size * (2 if sp.im(value) else 1) for value, size in blocks)


def is_possible(blocks):
    is_scalar = set(blocks) == {(blocks[0][0], 1)} and not sp.im(blocks[0][0])
    return order_of(blocks) <= 6 and not is_scalar


BLOCKS = st.lists(st.tuples(EIGENVALUES, st.integers(1, 3)), min_size=1, max_size=4).filter(is_possible)


def generated(blocks, **options):
    values, sizes = zip(*blocks)
    return sm.generate(eigenvalues=list(values), blocks=list(sizes), **options)


def rank(matrix):
    return matrix.expand().to_DM().to_field().rank()


def chain_lengths(A, value):
    ranks = [rank((A - value * sp.eye(A.rows)) ** power) for power in range(A.rows + 2)]
    counts = {size: ranks[size - 1] - 2 * ranks[size] + ranks[size + 1] for size in range(1, A.rows + 1)}
    return [size for size, count in counts.items() for _ in range(count)]


def reachable(A, B):
    return sp.Matrix.hstack(*(A**power * B for power in range(A.rows)))


@given(BLOCKS, SEEDS)
def test_the_structure_is_the_one_asked_for(blocks, seed):
    A = generated(blocks, seed=seed).A
    assert A.rows == order_of(blocks)
    for value, _ in blocks:
        assert chain_lengths(A, value) == sorted(size for other, size in blocks if other == value)


@given(BLOCKS, SEEDS)
def test_it_can_be_worked_by_hand(blocks, seed):
    A = generated(blocks, seed=seed).A
    assert all(entry.is_Integer and abs(entry) <= 20 for entry in A)
    assert all((A.applyfunc(abs) + sp.eye(A.rows)) ** A.rows), "some order of the states is block triangular"
    V = sm.jordan(A, real=True).V
    assert all(entry.is_Integer and abs(entry) <= 3 for entry in [*V, *V.inv()])


@given(BLOCKS, SEEDS, st.sets(EIGENVALUES), st.sets(EIGENVALUES))
def test_hidden_modes_are_missed_altogether_and_no_others(blocks, seed, unreached, unseen):
    values = {value for value, _ in blocks}
    assume(values - unreached and values - unseen)
    hidden = {"hidden_from_input": list(values & unreached), "hidden_from_output": list(values & unseen)}
    system = generated(blocks, seed=seed, jobs="kalman", **hidden).system
    for A, B, missed in ((system.A, system.B, unreached), (system.A.T, system.C.T, unseen)):
        shown = [block for block in blocks if block[0] not in missed]
        assert rank(reachable(A, B)) == order_of(shown)
        assert B.cols == rank(B) == max(sum(v == value for v, _ in shown) for value in values)
        assert all(entry.is_Integer and abs(entry) <= 9 for entry in B)
        for value in values - missed:
            assert rank((A - value * sp.eye(A.rows)).row_join(B)) == A.rows


@pytest.mark.parametrize("order", [2, 3, 4, 7, 12])
def test_an_order_alone_gives_distinct_integer_eigenvalues(order):
    A = sm.generate(order, seed=order).A
    assert A.shape == (order, order)
    assert len(A.charpoly().ground_roots()) == order


def test_letters_are_drawn_for_each_variant_and_never_meet():
    exercise = sm.generate(eigenvalues="a, a, 1, b+c*j", hidden_from_output="a", seed=3, count=12)
    doubles = set()
    for variant in exercise.variants:
        roots = sp.roots(variant.A.charpoly())
        (double,) = [root for root, count in roots.items() if count == 2]
        assert len(roots) == 4 and roots[1] == 1 and sum(not root.is_real for root in roots) == 2
        assert chain_lengths(variant.A, double) == [1, 1]
        assert rank((variant.A - double * sp.eye(5)).col_join(variant.system.C)) == 3
        doubles.add(double)
    assert len(doubles) > 2


@pytest.mark.parametrize(
    "spelling",
    ["-1+2j", "-1-2i", "-1±2j", "−1 +/- 2j", "-1+2j, -1-2j", [-1 + 2j], ["-1 ± 2j"], -1 + 2 * sp.I],
)
def test_a_pair_is_one_block_however_it_is_written(spelling):
    assert sm.generate(eigenvalues=spelling, seed=1).A == sm.generate(eigenvalues="-1+2j", seed=1).A


def test_plus_or_minus_a_real_number_is_two_eigenvalues():
    assert sm.generate(eigenvalues="±1", blocks=2, seed=1).A.eigenvals() == {1: 2, -1: 2}


def test_inputs_and_outputs_are_as_many_as_asked():
    system = sm.generate(4, inputs=2, outputs=3, discrete=True, seed=1).system
    assert (system.B.shape, rank(system.B), system.C.shape, rank(system.C)) == ((4, 2), 2, (3, 4), 3)
    assert system.discrete
    assert "C" not in tomllib.loads(sm.generate(3, inputs=1, outputs=0, seed=1).to_toml())["system"]


def test_eigenvalues_far_apart_get_larger_entries():
    assert sm.generate(eigenvalues="-1, -20", seed=1).A.eigenvals() == {-1: 1, -20: 1}


def test_a_seed_fixes_the_exercise():
    system = tomllib.loads(sm.generate(3, inputs=1, seed=1).to_toml())["system"]
    assert system == {"A": "[-1 -2 4; 0 1 -4; 2 2 -3]", "B": "[-1; 0; 0]", "C": "[1 2 -2]"}
    drawn = sm.generate(3)
    assert sm.generate(3, seed=drawn.seed).to_toml() == drawn.to_toml()


def test_variants_differ_and_more_of_them_keep_the_first():
    exercise = sm.generate(2, seed=5, count=30)
    matrices = [tuple(variant.A) for variant in exercise.variants]
    assert exercise.variants[0] is exercise
    assert len(set(matrices)) == 30
    assert [tuple(variant.A) for variant in sm.generate(2, seed=5, count=4).variants] == matrices[:4]


@pytest.mark.parametrize(
    ("eigenvalues", "blocks", "trace", "det"), [("0, 1", None, 1, 0), ("j", 1, 0, 1), (0, 2, 0, 0)]
)
def test_the_search_finds_every_small_matrix_before_it_gives_up(eigenvalues, blocks, trace, det):
    # Any 2×2 with an off-diagonal ±1 has an integer modal matrix. Of the others, only projections do here.
    every = {
        (a, b, c, d)
        for a, b, c, d in product(range(-3, 4), repeat=4)
        if (a + d, a * d - b * c) == (trace, det) and a and b and c and (trace or 1 in (abs(b), abs(c)))
    }
    request = {"eigenvalues": eigenvalues, "blocks": blocks, "largest": 3, "seed": 1}
    assert {tuple(variant.A) for variant in sm.generate(**request, count=len(every)).variants} == every
    with pytest.raises(sm.InputError, match=r"found only .* Raise largest"):
        sm.generate(**request, count=len(every) + 1)


def test_an_exercise_shows_its_questions_and_cannot_be_changed():
    exercise = sm.generate(eigenvalues="j, 1", discrete=True, method="z", seed=1)
    assert "real Jordan form" in repr(exercise) and "z-transform" in repr(exercise)
    with pytest.raises(AttributeError):
        exercise.seed = 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give an order, eigenvalues or block sizes"),
        ({"order": 1}, "order 1 is triangular"),
        ({"eigenvalues": 4}, "order 1 is triangular"),
        ({"order": "3"}, "order must be a whole number"),
        ({"eigenvalues": "2, 2"}, "λI in every basis"),
        ({"eigenvalues": "0.5, 1"}, "1/2 is a fraction"),
        ({"eigenvalues": "sqrt(2), 1"}, "no integer modal matrix"),
        ({"eigenvalues": "1 + j/2"}, "no integer modal matrix"),
        ({"eigenvalues": "bj, 1"}, "single letter"),
        ({"eigenvalues": "1 2; 3 4"}, "must be a list"),
        ({"order": 4, "eigenvalues": "1, j"}, r"order 3 \(a complex pair counts twice\), not 4"),
        ({"order": 4, "blocks": [2, 1]}, "add up to order 3, not 4"),
        ({"eigenvalues": "3", "blocks": [2, 1]}, "one block size: found 1 and 2"),
        ({"blocks": "2, 0"}, "block size must be a whole number"),
        ({"blocks": "1.5, 2"}, "block size must be a whole number"),
        ({"eigenvalues": "1, 1, 2", "inputs": 1}, "2 chains.*hide it from the input"),
        ({"eigenvalues": "j, j", "outputs": 1}, "±j has 2 chains"),
        ({"eigenvalues": "1, 2", "hidden_from_input": 3}, "3 is to be hidden.*not among"),
        ({"eigenvalues": "1, 2", "hidden_from_output": "1, 2"}, "C is zero"),
        ({"eigenvalues": "1, 2", "hidden_from_input": 1, "inputs": 0}, "there are 0 inputs"),
        ({"order": 2, "inputs": 3}, "columns of B dependent"),
        ({"order": 2, "inputs": 0, "jobs": "transfer"}, "transfer needs an input"),
        ({"order": 2, "jobs": "power"}, "does not fit continuous time"),
        ({"order": 2, "jobs": "jordon"}, "jordan"),
        ({"order": 2, "jobs": "poly", "method": "laplace"}, "method is for the job expm"),
        ({"order": 2, "discrete": True, "method": "laplace"}, "method cannot be 'laplace'"),
        ({"eigenvalues": "1, 9", "largest": 3}, "no matrices"),
        ({"order": 2, "count": 0}, "count must be"),
        ({"order": 2, "seed": 1.5}, "seed must be"),
    ],
)
def test_an_impossible_request_says_why(options, cause):
    with pytest.raises(sm.InputError, match=cause):
        sm.generate(**options)


@pytest.mark.parametrize(
    "options", [{"order": 10**9}, {"blocks": [10**9]}, {"eigenvalues": "1, 100"}, {"order": 3, "count": 1001}]
)
def test_limits(options):
    with pytest.raises(sm.LimitError):
        sm.generate(**options)
