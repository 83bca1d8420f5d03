"""Checks against e^{AT} as FLINT finds it from its series, in balls. They share nothing with the residues."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.expressions import ball_matrix
from symmodes.jobs.system_solution import SystemSolution

PRECISION = 384
"""An error would have to be below about 10⁻¹⁰⁰ to pass."""


class Reference:
    """The sampled matrices at the working precision in which this was made."""

    def __init__(self, plant: SystemSolution, period: sp.Expr, at: balls.Evaluator | None = None) -> None:
        """`at` holds the values of any parameters."""
        self.evaluate, self.order = at or balls.Evaluator(), plant.A.height
        field, size = plant.field, plant.A.height + plant.B.width
        # The held input is a state that does not move.
        held = plant.A.beside(plant.B).above(field.zeros(plant.B.width, size))
        rows = (ball_matrix(held, self.evaluate) * self.evaluate(period)).exp().tolist()[: self.order]
        self.A, self.B = acb_mat([x[: self.order] for x in rows]), acb_mat([x[self.order :] for x in rows])
        self.C, self.D = ball_matrix(plant.C, self.evaluate), ball_matrix(plant.D, self.evaluate)

    @cached_property
    def identity(self) -> acb_mat:
        return acb_mat([[int(i == j) for j in range(self.order)] for i in range(self.order)])

    def matrix(self, rows: Rows) -> acb_mat:
        return acb_mat([list(map(self.evaluate, row)) for row in rows])

    def pencil(self, point: acb) -> acb_mat:
        """zI − A."""
        return self.identity * point - self.A

    def transfer(self, point: acb) -> acb_mat:
        return self.C * self.pencil(point).solve(self.B, nonstop=True) + self.D

    def has_full_rank(self, point: sp.Expr, of_input: bool) -> bool:
        """Whether the PBH matrix is proved to have it. Where it does not, no ball can prove so."""
        pencil = self.pencil(self.evaluate(point))
        other = self.B.transpose() if of_input else self.C
        stack = acb_mat((pencil.transpose() if of_input else pencil).tolist() + other.tolist())
        return not (stack.conjugate().transpose() * stack).det().contains(0)


def agree(left: acb_mat | Sequence[acb], right: acb_mat | Sequence[acb]) -> bool:
    """Whether two lists of balls can be the same numbers."""
    first, second = (x.entries() if isinstance(x, acb_mat) else x for x in (left, right))
    return all(a.is_finite() and b.is_finite() and a.overlaps(b) for a, b in zip(first, second, strict=True))
