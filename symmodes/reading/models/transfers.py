"""A transfer function in its controllable form, and a transfer matrix in a minimal realisation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr import symbols
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import monic, padded
from symmodes.errors import InputError
from symmodes.reading.limits import check_order
from symmodes.reading.models.fractions import Ratio, field_for, fraction_of, ratio_of, typed_of
from symmodes.reading.models.linear import NO_STATE
from symmodes.reading.models.names import numbered_names
from symmodes.reading.models.record import TransferModel, Wishes

Formulas = Sequence[Sequence[sp.Expr]]


class _Matrices(NamedTuple):
    a: Matrix
    b: Matrix
    c: Matrix
    d: Matrix

    def dual(self) -> _Matrices:
        return _Matrices(self.a.transposed(), self.c.transposed(), self.b.transposed(), self.d.transposed())


def transfer_model(
    name: str, formulas: Formulas, variable: sp.Symbol, wishes: Wishes, minimal: bool = False
) -> TransferModel:
    """The formulas may be unevaluated. One alone keeps its common factors, unless `minimal`."""
    discrete = variable == symbols.z
    if wishes.discrete and not discrete:
        raise InputError("a function of s is in continuous time; leave out discrete, or write it in z")
    field = field_for([formula for row in formulas for formula in row], variable)
    ratios = [[ratio_of(formula, variable, field) for formula in row] for row in formulas]
    for ratio in (ratio for row in ratios for ratio in row):
        if ratio.top.degree() > ratio.bottom.degree():
            remedy = f"add the missing poles, or, for a 1×1 matrix A with a parameter {variable}, "
            remedy += "put it in square brackets"
            if ratio.bottom.degree() == 0:
                remedy += "; for a characteristic polynomial, write = 0 after it"
            elif name in ("X", "Y"):
                remedy = (
                    "divide, and give the proper part alone: the quotient's inverse transform is impulses"
                )
            raise InputError(
                f"{name}({variable}) is improper: a numerator has degree {ratio.top.degree()} and its "
                f"denominator {ratio.bottom.degree()}, so it has no state-space form; {remedy}"
            )
    minimal = minimal or len(ratios) > 1 or len(ratios[0]) > 1
    found = _minimal(ratios, field) if minimal else _by_columns(ratios, field)
    rows = {label: matrix.to_rows() for label, matrix in zip("ABCD", found) if matrix or label != "D"}
    return TransferModel(
        rows=rows,
        discrete=discrete,
        labels=Labels(outputs=tuple(numbered_names("y", len(ratios), ()))),
        name=name,
        typed=tuple(tuple(typed_of(formula, variable) for formula in row) for row in formulas),
        fractions=tuple(tuple(fraction_of(ratio, field) for ratio in row) for row in ratios),
        is_minimal=minimal,
    )


def _by_columns(ratios: Sequence[Sequence[Ratio]], field: Field) -> _Matrices:
    """The controllable form of each column over its least common denominator, side by side."""
    columns = list(zip(*ratios))
    commons = []
    for column in columns:
        common = column[0].bottom
        for ratio in column[1:]:
            common = common * Ratio(ratio.bottom, common).reduced().top
        commons.append(monic(common))
    order = sum(common.degree() for common in commons)
    if not order:
        raise InputError(NO_STATE)
    check_order(order)
    a, b = ([[field.zero] * width for _ in range(order)] for width in (order, len(columns)))
    c, d = ([[field.zero] * width for _ in ratios] for width in (order, len(columns)))
    first = 0
    for j, (column, common) in enumerate(zip(columns, commons)):
        end = first + common.degree()
        for i in range(first, end - 1):
            a[i][i + 1] = field.one
        if end > first:
            a[end - 1][first:end] = [-coefficient for coefficient in common.coeffs()[:-1]]
            b[end - 1][j] = field.one
        for i, ratio in enumerate(column):
            direct, rest = divmod(ratio.top * (common // ratio.bottom), common)
            c[i][first:end], d[i][j] = padded(rest, end - first), direct[0]
        first = end
    return _Matrices(*map(field.matrix, (a, b, c, d)))


def _minimal(ratios: Sequence[Sequence[Ratio]], field: Field) -> _Matrices:
    """By columns or by rows, whichever has fewer states, and then without those that are still idle."""
    lowest = [[ratio.reduced().monic() for ratio in row] for row in ratios]
    by_columns, by_rows = _by_columns(lowest, field), _by_columns(list(zip(*lowest)), field)
    if by_rows.a.height < by_columns.a.height:
        return _observable_part(by_rows).dual()
    return _observable_part(by_columns)


def _observable_part(system: _Matrices) -> _Matrices:
    """The new states are the reduced rows of the observability matrix, times the old ones."""
    a, b, c, d = system
    if b.width == 1:  # one column over its least common denominator hides nothing
        return system
    seen, rank = c, -1
    while (echelon := seen.echelon) and len(echelon.pivots) > rank:
        rank = len(echelon.pivots)
        basis = echelon.reduced.take_rows(range(rank))
        if rank == a.height:
            return system
        seen = basis.above(basis @ a)
    return _Matrices((basis @ a).take_columns(echelon.pivots), basis @ b, c.take_columns(echelon.pivots), d)
