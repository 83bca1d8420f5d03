"""The job transfer: G = C(sI − A)⁻¹B + D in lowest terms, and what it shows and hides of A."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Scalar, expanded
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transfer.entries import TransferEntry, roots_of
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.recorder import text

if TYPE_CHECKING:
    from symmodes.trace.steps import Text


@dataclass(frozen=True)
class CancelledMode:
    """An eigenvalue whose `order` as a pole, which may be 0, is below its algebraic `multiplicity`.

    `reasons` holds those that apply of "unreachable", "unobservable" and "short chains".
    """

    eigenvalue: sp.Expr
    multiplicity: int
    order: int
    reasons: tuple[str, ...]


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


class Transfer(SystemSolution):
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

    @property
    def rest_point(self) -> int:
        """The frequency of a constant signal."""
        return int(self.given.discrete)

    @cached_property
    def dc_gain(self) -> Rows | None:
        """None where there is a pole at the rest point."""
        values = [entry.at(self.rest_point) for entry in self.entries]
        if any(value is None for value in values):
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

    @cached_property
    def cancelled(self) -> list[CancelledMode]:
        return [
            CancelledMode(root, loss.space.algebraic, loss.order, loss.reasons)
            for loss in self.losses
            for root in roots_of(self.field, [(loss.space.factor, 1)])
        ]

    def title(self) -> Text:
        return text("The transfer function" if len(self.entries) == 1 else "The transfer matrix")

    def divisors(self) -> Iterable[sp.Expr]:
        """The formula for G holds everywhere. These keep its poles, its zeros and its DC gain right."""
        if not self.field.parameters:
            return ()
        quantities = [x for entry in self.entries for x in entry.coprimality()] + self._separations()
        if self.dc_gain is not None:
            quantities += [factor(self.field(self.rest_point)) for factor, _ in self.denominator]
        zeros = (zero for row in self.zeros for entry in row for zero in entry)
        return [*map(self.field.to_sympy, quantities), *divisors_of([*self.poles, *zeros])]

    def _separations(self) -> list[Scalar]:
        """Poles that meet add their orders only where one entry has them both."""
        whole = max(
            ([p for p, order in self.denominator if exponent_in(x.poles, p) == order] for x in self.entries),
            key=len,
        )
        pairs = combinations((factor for factor, _ in self.denominator), 2)
        return [a.resultant(b) for a, b in pairs if not (a in whole and b in whole)]

    def working_divisors(self) -> Iterable[sp.Expr]:
        return ()

    def verify(self) -> None:
        """(sI − A)X = B for X = (sI − A)⁻¹B, power by power, and each entry is that of CX + D."""
        field, resolvent, law = self.field, self.input_resolvent, "G = C(sI − A)⁻¹B + D"
        common, terms, nothing = resolvent.denominator, resolvent.numerator, self.B * 0
        for power, (lower, term) in enumerate(zip((nothing, *terms), (*terms, nothing))):
            require(lower - self.A @ term == self.B * common[power], law)
        outputs = zip(*((self.C @ term).entries for term in terms))
        for entry, output, direct in zip(self.entries, outputs, self.D.entries, strict=True):
            top = expanded(field, entry.zeros) * entry.gain
            require(top * common == (field.poly(output) + common * direct) * entry.denominator, law)
            require(all(top % factor for factor, _ in entry.poles), "lowest terms")

    def data(self) -> Mapping[str, Any]:
        return {
            "variable": self.given.frequency,
            "value": self.rows,
            "poles": self.poles,
            "zeros": self.zeros,
            "dc_gain": self.dc_gain,
            "cancelled": [vars(mode) for mode in self.cancelled],
        }
