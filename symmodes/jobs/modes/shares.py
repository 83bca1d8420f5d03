"""What each mode contributes to the free response."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, Rows, unaliased
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.modes.traits import Traits
from symmodes.spectral.basis import Basis, Block, Vector
from symmodes.trace.display import DIGITS
from symmodes.trace.glossary import approximately


def _in_real_form(pole: Pole, weights: Matrix, is_pair: bool) -> tuple[Vector, ...]:
    """The weights at a real root; for a pair, 2 Re and −2 Im of those at its upper root."""
    if not is_pair:
        return (tuple(pole.parts(row)[0] for row in weights.rows),)
    return tuple(tuple(pole.parts(row, scale)[i] for row in weights.rows) for i, scale in enumerate((2, -2)))


def weights_in(form: ModalSum, mode: Traits) -> list[tuple[Vector, ...]]:
    """For each order, the columns that multiply the mode's functions of that order in a closed form."""
    pole, weights = mode.pole, list[tuple[Vector, ...]]()
    for part in form.parts:
        for term in part.divided() if part.factor == mode.space.factor else ():
            weights.append(_in_real_form(pole, term, pole.pair))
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
        rows += _in_real_form(block.pole, weights, block.real)
    return rows


def output_weights(block: Block, matrix: Matrix) -> list[Vector]:
    """A block's columns of matrix·V."""
    vectors = tuple(matrix @ vector for vector in block.chain.vectors)
    return replace(block, chain=replace(block.chain, vectors=vectors)).columns()


def with_decimal(value: sp.Expr) -> tuple[str | sp.Expr, ...]:
    """An amplitude or an angle, then ≈ its decimal, which a plain fraction of π does not need."""
    return (value,) if (value / sp.pi).is_Rational else (value, *approximately(value, DIGITS))


def amplitude_and_phase(g: sp.Expr, h: sp.Expr, label: str) -> tuple[sp.Expr, sp.Expr]:
    """m and φ with m·sin φ = g and m·cos φ = h. Where a sign is open, m keeps it."""
    if g == 0 or h == 0:
        other, angle = (h, sp.S.Zero) if g == 0 else (g, sp.pi / 2)
        is_negative = balls.is_constant(other) and balls.sign(other) < 0
        return (-other, sp.pi if g == 0 else -angle) if is_negative else (other, angle)
    in_names = sp.sqrt(g**2 + h**2), Alias(label, sp.atan2(g, h, evaluate=False))
    if (g.atoms(Alias) or h.atoms(Alias)) and not balls.is_constant(unaliased(g + h)):
        return in_names
    g, h = unaliased(g), unaliased(h)
    if g.has(sp.re, sp.im) or h.has(sp.re, sp.im):
        return sp.sqrt(g**2 + h**2), Alias(label, sp.atan2(g, h, evaluate=False))
    if balls.is_constant(g) and balls.is_constant(h):
        side = balls.sign(g) * balls.sign(h)
        slopes = (tidy(side * g / h), 1 / tidy(side * h / g))
        acute = sp.atan(min(slopes, key=sp.count_ops))
        angle = balls.sign(g) * (acute if balls.sign(h) > 0 else sp.pi - acute)
    else:
        angle = sp.atan2(g, h, evaluate=False)
    return sp.sqrt(tidy(g**2 + h**2)), Alias(label, angle) if angle.has(sp.atan, sp.atan2) else angle
