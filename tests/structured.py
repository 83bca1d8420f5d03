"""Matrices whose Jordan structure is known because they are built from it."""

import sympy as sp
from hypothesis import strategies as st

s = sp.Symbol("s")

FACTORS = [
    s, s - 1, s + 2, s - 3, 2 * s + 1,
    s**2 + 1, s**2 + 2 * s + 5, s**2 + s + 2, s**2 - 2, s**2 - s - 1,
    s**3 - 2, s**3 + 2 * s**2 + 3 * s + 1, s**3 - 3 * s + 1, s**4 + 3 * s**2 + 1, s**4 + s + 1,
]  # fmt: skip


def block(factor, length):
    """A matrix with one chain of this length for each root of the factor."""
    companion = sp.Matrix.companion(sp.Poly(factor, s).monic())
    above = sp.Matrix(length, length, lambda i, j: int(j == i + 1))
    return sp.kronecker_product(sp.eye(length), companion) + sp.kronecker_product(
        above, sp.eye(companion.rows)
    )


@st.composite
def structured(draw, max_order=6):
    """(A, chains), where chains maps each factor to the lengths of its chains."""
    chains, blocks, room = {}, [], draw(st.integers(1, max_order))
    while room:
        fitting = [factor for factor in [*chains, *chains, *FACTORS] if sp.degree(factor, s) <= room]
        factor = draw(st.sampled_from(fitting))
        length = draw(st.integers(1, room // sp.degree(factor, s)))
        chains.setdefault(factor, []).append(length)
        blocks.append(block(factor, length))
        room -= blocks[-1].rows
    matrix = sp.diag(*blocks)
    places = st.integers(0, matrix.rows - 1)
    for i, j, sign in draw(
        st.lists(st.tuples(places, places, st.sampled_from([1, -1])), min_size=4, max_size=10)
    ):
        if i != j:
            matrix[i, :] += sign * matrix[j, :]
            matrix[:, j] -= sign * matrix[:, i]
    return matrix, chains
