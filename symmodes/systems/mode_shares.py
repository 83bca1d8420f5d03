"""What each mode contributes to the free response."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.matrices import Matrix
from symmodes.algebra.modal_sums import ModalSum
from symmodes.algebra.symbols import Rows
from symmodes.spectral.basis import Basis, Block, Vector
from symmodes.systems.mode_traits import Traits


def weights_in(form: ModalSum, mode: Traits) -> list[tuple[Vector, ...]]:
    """For each order, the columns that multiply the mode's functions of that order in a closed form."""
    pole, weights = mode.pole, []
    for part in form.parts:
        for term in part.divided() if part.factor == mode.space.factor else ():
            real, imag = zip(*(pole.parts(row, 1 + pole.pair) for row in term.rows))
            weights.append((real, tuple(-x for x in imag)) if pole.pair else (real,))
    return weights


def share_of(form: ModalSum, mode: Traits) -> Rows:
    """The terms of a column that belong to one mode."""
    terms = [
        [weight * function for weight in column]
        for order, columns in enumerate(weights_in(form, mode))
        for column, function in zip(columns, mode.functions_of_order(order))
    ]
    return tuple((sp.Add(*(term[i] for term in terms)),) for i in range(form.height))


def input_weights(basis: Basis, block: Block, matrix: Matrix) -> list[Vector]:
    """A block's rows of V⁻¹·matrix."""
    extension, rows = block.pole.extension, list[Vector]()
    divide = extension.multiplier(extension.slope.inverse())
    for left in basis.chains.left(block.chain):
        weights = matrix.transposed() @ left @ divide
        real, imag = zip(*(block.pole.parts(row, 1 + block.real) for row in weights.rows))
        rows += [real, tuple(-x for x in imag)] if block.real else [real]
    return rows


def output_weights(block: Block, matrix: Matrix) -> list[Vector]:
    """A block's columns of matrix·V."""
    vectors = tuple(matrix @ vector for vector in block.chain.vectors)
    return replace(block, chain=replace(block.chain, vectors=vectors)).columns()
