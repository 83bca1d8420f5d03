"""Determinants and adjugates of matrices of polynomials, by Bareiss's elimination.

Each of its divisions is exact, so it takes no gcd and no inverse of an algebraic number.
"""

from __future__ import annotations

from flint import fmpq_mpoly

from symmodes.errors import LimitError

MAX_TERM_PAIRS = 4_000_000


def checked_product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if len(a) * len(b) > MAX_TERM_PAIRS:
        raise LimitError(
            f"Two exact expressions have grown to {len(a):,} and {len(b):,} terms, and the limit on their "
            f"product is {MAX_TERM_PAIRS:,}. Give some parameters values, or write surds as decimals, "
            "and so too the entries of a sampled system."
        )
    return a * b


def eliminated(rows: list[list[fmpq_mpoly]]) -> tuple[fmpq_mpoly, list[list[fmpq_mpoly]]] | None:
    """(det M, adj M·N) for the rows of [M N] with a square M. None if M is singular."""
    rows, order = list(rows), len(rows)
    is_solving, previous, sign = len(rows[0]) > order, rows[0][0] ** 0, 1
    for column in range(order):
        # A row has lost the columns that are done, so its entry in this one comes first.
        candidates = [i for i in range(column, order) if not rows[i][0].is_zero()]
        if not candidates:
            return None
        best = min(candidates, key=lambda i: len(rows[i][0]))
        if best != column:
            rows[column], rows[best], sign = rows[best], rows[column], -sign
        pivot, *line = rows[column]
        for i in range(0 if is_solving else column, order):
            lead, *rest = rows[i]
            if i != column:
                rest = [(checked_product(pivot, a) - lead * b) / previous for a, b in zip(rest, line)]
            rows[i] = rest
        previous = pivot
    return previous * sign, [[entry * sign for entry in row] for row in rows if is_solving]
