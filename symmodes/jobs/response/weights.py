"""A matrix in modal coordinates: its weight in each mode, and for a pair an amplitude and a phase."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, Rows, unaliased
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.response.polar import is_short, root_of_squares
from symmodes.jobs.working.modal_matrix import has_named_roots, modal_names
from symmodes.spectral.basis import Basis, Block, Vector
from symmodes.trace.display import DIGITS, rounded
from symmodes.trace.formulas import Formula, Grid, Name
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Item, Together


def in_real_form(pole: Pole, weights: Matrix, is_pair: bool) -> tuple[Vector, ...]:
    """The weights at a real root; for a pair, 2 Re and −2 Im of those at its upper root."""
    if not is_pair:
        return (tuple(pole.parts(row)[0] for row in weights.rows),)
    return tuple(tuple(pole.parts(row, scale)[i] for row in weights.rows) for i, scale in enumerate((2, -2)))


def input_weights(basis: Basis, block: Block, matrix: Matrix) -> list[Vector]:
    """A block's rows of V⁻¹·matrix."""
    extension, rows = block.pole.extension, list[Vector]()
    divide = extension.multiplier(extension.slope.inverse())
    for left in basis.chains.left(block.chain):
        weights = matrix.transposed() @ left @ divide
        rows += in_real_form(block.pole, weights, block.real)
    return rows


def output_weights(block: Block, matrix: Matrix) -> list[Vector]:
    """A block's columns of matrix·V."""
    vectors = tuple(matrix @ vector for vector in block.chain.vectors)
    return replace(block, chain=replace(block.chain, vectors=vectors)).columns()


def in_decimals(value: sp.Expr) -> Links:
    """The links "≈ decimal" for a quantity, or none where it is a short fraction or has parameters."""
    if value.is_Rational and not is_short(value):
        return "≈", decimal(value, DIGITS)
    return approximately(value, DIGITS)


def with_decimal(value: sp.Expr) -> tuple[str | sp.Expr, ...]:
    """An amplitude or an angle, then ≈ its decimal, which a plain fraction of π does not need."""
    return (value,) if (value / sp.pi).is_Rational else (value, *approximately(value, DIGITS))


def amplitude_and_phase(g: sp.Expr, h: sp.Expr, label: str) -> tuple[sp.Expr, sp.Expr]:
    """m and φ with m·sin φ = g and m·cos φ = h. Where a sign is open, m keeps it."""
    if g == 0 or h == 0:
        other, angle = (h, sp.S.Zero) if g == 0 else (g, sp.pi / 2)
        is_negative = balls.is_constant(other) and balls.sign(other) < 0
        return (-other, sp.pi if g == 0 else -angle) if is_negative else (other, angle)
    is_named = g.has(sp.re, sp.im) or h.has(sp.re, sp.im)
    if is_named:
        return root_of_squares(g, h), Alias(label, sp.atan2(g, h, evaluate=False))
    if (g.has(Alias) or h.has(Alias)) and not (balls.is_constant(g) and balls.is_constant(h)):
        return sp.sqrt(g**2 + h**2), Alias(label, sp.atan2(g, h, evaluate=False))
    g, h = unaliased(g), unaliased(h)
    if balls.is_constant(g) and balls.is_constant(h):
        side = balls.sign(g) * balls.sign(h)
        slopes = (tidy(side * g / h), 1 / tidy(side * h / g))
        acute = sp.atan(min(slopes, key=sp.count_ops))
        angle = balls.sign(g) * (acute if balls.sign(h) > 0 else sp.pi - acute)
    else:
        angle = sp.atan2(g, h, evaluate=False)
    return sp.sqrt(tidy(g**2 + h**2)), Alias(label, angle) if angle.has(sp.atan, sp.atan2) else angle


def modal_product(sheet: Sheet, basis: Basis, matrix: Matrix, name: Formula, label: str = "") -> Item:
    """V⁻¹M. Named roots give decimals, or with parameters leave V⁻¹M to be read from V(V⁻¹M) = M."""
    modal = modal_names(basis)
    rows = tuple(row for block in basis.blocks for row in input_weights(basis, block, matrix))
    cuts = block_cuts(basis) if matrix.width > 1 else ()  # a rule across one column looks like a fraction bar
    left = [Name(label, Grid(rows))] if label else []
    if not has_named_roots(basis):
        return claim(*left, times(modal.inverse, name), *ruled(sheet, rows, cuts, ()))
    if sheet.field.parameters and left:
        return Together((claim(times(modal.V, *left), name), claim(*left, Grid(rows, cuts))))
    if sheet.field.parameters:
        return claim(times(modal.V, Grid(rows, cuts)), name)
    return claim(times(modal.inverse, name), "≈", Grid(rounded(rows), cuts))


def block_cuts(basis: Basis) -> tuple[int, ...]:
    return basis.cuts if any(block.size > 1 for block in basis.blocks) else ()


def ruled(sheet: Sheet, rows: Rows, row_cuts: tuple[int, ...], column_cuts: tuple[int, ...]) -> Links:
    *relation, value = sheet.numbers(rows, ())
    assert isinstance(value, Grid)
    return *relation, Grid(value.rows, row_cuts, column_cuts)
