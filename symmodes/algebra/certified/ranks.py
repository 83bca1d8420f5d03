"""Full rank, proved by balls. Over named roots, exact elimination can take minutes."""

from __future__ import annotations

from flint import acb_mat

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import AnyRoot, Rows, entries_of, nodes_of
from symmodes.errors import LimitError

_PRECISION = 2048


def has_full_rank(rows: Rows) -> bool:
    """True only with a proof, which is for each root that an AnyRoot may be. A parameter gives False."""
    families = [node for node in nodes_of(entries_of(rows)) if isinstance(node, AnyRoot)]
    try:
        with working_precision(_PRECISION):
            evaluators = [balls.Evaluator()]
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
