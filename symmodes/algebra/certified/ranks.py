"""Full rank, proved by balls. Over named roots, exact elimination can take minutes."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import AnyRoot, Rows, entries_of, nodes_of
from symmodes.errors import LimitError

_PRECISIONS = (128, 2048)


def has_full_rank(rows: Rows, point: Mapping[sp.Expr, int] | None = None) -> bool:
    """True only with a proof, which is for each root that an AnyRoot may be.

    A parameter gives False, unless the `point` gives it a value.
    """
    families = [node for node in nodes_of(entries_of(rows)) if isinstance(node, AnyRoot)]
    return any(_is_proved(rows, families, point or {}, precision) for precision in _PRECISIONS)


def _is_proved(rows: Rows, families: list[AnyRoot], point: Mapping[sp.Expr, int], precision: int) -> bool:
    try:
        with working_precision(precision):
            evaluators = [balls.Evaluator({name: acb(value) for name, value in point.items()})]
            for family in families:
                evaluators = [at.given(family, root) for at in evaluators for root in at.roots(family.args)]
            return all(_is_full(acb_mat([list(map(at, row)) for row in rows])) for at in evaluators)
    except LimitError:
        return False


def _is_full(matrix: acb_mat) -> bool:
    if matrix.nrows() != matrix.ncols():
        adjoint = matrix.conjugate().transpose()
        matrix = matrix * adjoint if matrix.nrows() < matrix.ncols() else adjoint * matrix
    return bool(abs(matrix.det()) > 0)
