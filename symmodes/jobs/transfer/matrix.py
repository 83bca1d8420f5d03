"""G = C(sI − A)⁻¹B + D in lowest terms, and what it shows and hides of A."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transfer.entries import TransferEntry, roots_of
from symmodes.jobs.transfer.equation import OutputEquation
from symmodes.jobs.transfer.transmission import TransmissionZeros
from symmodes.spectral.spectrum import Eigenspace


@dataclass(frozen=True)
class Loss:
    """The same for all the roots of a factor, with the ranks of [λI − A  B] and of [λI − A; C]."""

    space: Eigenspace
    order: int
    input_rank: int
    output_rank: int

    @property
    def reasons(self) -> tuple[str, ...]:
        full = self.space.matrix.height
        applies = {
            "unreachable": self.input_rank < full,
            "unobservable": self.output_rank < full,
            "short chains": self.space.index < self.space.algebraic,
        }
        return tuple(reason for reason, holds in applies.items() if holds)


def _rank_at_root(space: Eigenspace, value: Matrix, matrix: Matrix, columns: Matrix) -> int:
    """rank [λI − matrix  columns], where value = p(matrix). The roots of p share the loss of rank equally."""
    blocks = [columns]
    while len(blocks) < space.degree:
        blocks.append(matrix @ blocks[-1])
    return matrix.height - (matrix.height - value.beside(*blocks).rank()) // space.degree


class TransferMatrix(SystemSolution):
    """Everything here is worked out when it is first asked for."""

    @cached_property
    def entries(self) -> list[TransferEntry]:
        """Row by row."""
        ratio = self.transfer_ratio
        places = ((i, j) for i in range(self.D.height) for j in range(self.D.width))
        return [TransferEntry.reduced(self.field, ratio.entry(i, j), ratio.factors) for i, j in places]

    @cached_property
    def rows(self) -> Rows:
        return build.reshaped([x.expression(self.given.frequency) for x in self.entries], self.D.width)

    @cached_property
    def denominator(self) -> Factored:
        """The least common denominator of the entries."""
        orders = (
            (factor, max(exponent_in(entry.poles, factor) for entry in self.entries))
            for factor, _ in self.spectrum.factors
        )
        return [(factor, order) for factor, order in orders if order]

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return roots_of(self.field, self.denominator)

    @cached_property
    def zeros(self) -> list[list[tuple[sp.Expr, ...]]]:
        zeros, width = [roots_of(self.field, entry.zeros) for entry in self.entries], self.D.width
        return [zeros[start : start + width] for start in range(0, len(zeros), width)]

    def row_order(self, row: int) -> int:
        """The degree of the least common denominator of one row."""
        entries = self.entries[row * self.D.width : (row + 1) * self.D.width]
        orders = ((p, max(exponent_in(entry.poles, p) for entry in entries)) for p, _ in self.denominator)
        return sum(factor.degree() * order for factor, order in orders)

    @cached_property
    def transmission(self) -> TransmissionZeros:
        return TransmissionZeros(self)

    @property
    def transmission_factors(self) -> Factored:
        return self.entries[0].zeros if len(self.entries) == 1 else self.transmission.factors

    @cached_property
    def transmission_zeros(self) -> tuple[sp.Expr, ...]:
        return roots_of(self.field, self.transmission_factors)

    @cached_property
    def equations(self) -> list[OutputEquation]:
        """One for each output."""
        return [OutputEquation(self, row) for row in range(self.D.height)]

    @cached_property
    def initial_values(self) -> list[list[sp.Expr]] | None:
        """Those of each equation. None without x0."""
        x0 = self.matrix("x0")
        return None if x0 is None else [equation.initial_values(x0) for equation in self.equations]

    @property
    def rest_point(self) -> int:
        """The frequency of a constant signal."""
        return int(self.given.discrete)

    @cached_property
    def dc_gain(self) -> Rows | None:
        """None where there is a pole at the rest point."""
        values = [value for entry in self.entries if (value := entry.at(self.rest_point)) is not None]
        if len(values) < len(self.entries):
            return None
        return build.reshaped(list(map(self.field.to_sympy, values)), self.D.width)

    @cached_property
    def losses(self) -> list[Loss]:
        losses = []
        for space in self.spectrum.spaces:
            if (order := exponent_in(self.denominator, space.factor)) < space.algebraic:
                value = space.powers[0]
                dual = (matrix.transposed() for matrix in (value, self.A, self.C))
                ranks = _rank_at_root(space, value, self.A, self.B), _rank_at_root(space, *dual)
                losses.append(Loss(space, order, *ranks))
        return losses
