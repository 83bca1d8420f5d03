"""The job transfer: which parts the answer holds, and where they change with the parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.algebra.tower.constants import Constant
from symmodes.errors import InputError
from symmodes.jobs.transfer import checks
from symmodes.jobs.transfer.entries import roots_of
from symmodes.jobs.transfer.matrix import TransferMatrix
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE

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


_TRANSCENDENTAL = (sp.exp, sp.E, sp.RootSum, Constant)


class Transfer(TransferMatrix):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        if "initial_values" in given.ask and "x0" not in given.rows:
            raise InputError("The initial values are those that match an initial state. Give x0 too.")

    def has(self, part: str) -> bool:
        """Whether the answer holds a part: it was asked for, or nothing was and the part can be had."""
        if self.given.ask:
            return part in self.given.ask
        if part == "initial_values":
            return "x0" in self.given.rows
        if part == "transmission_zeros" and self.field.parameters and len(self.entries) > 1:
            return False  # they would split every case of the other parts again
        if part == "equation" and "x0" in self.given.rows:
            return True
        if part in ("transmission_zeros", "equation"):
            # In a large matrix, or with exponentials as in a sampled one, these cost more than all the rest.
            if len(self.entries) > 1 and self.A.height > LARGE:
                return False
            entries = entries_of(self.given.rows["A"], self.given.rows.get("B", ()))
            return all(entry.is_Rational or not entry.has(*_TRANSCENDENTAL) for entry in entries)
        return True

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
        """The formulas for G and the equation hold everywhere. These keep the other parts right."""
        quantities: list[Scalar] = []
        roots: list[sp.Expr] = []
        is_scalar = len(self.entries) == 1
        has_zeros = self.has("zeros") or (is_scalar and self.has("transmission_zeros"))
        if has_zeros or self.has("poles"):
            quantities += [x for entry in self.entries for x in entry.coprimality()]
        if self.has("poles"):
            quantities += self._separations()
            roots += self.poles
        if has_zeros:
            roots += [zero for row in self.zeros for entry in row for zero in entry]
        if self.has("dc_gain"):
            quantities += self._at_rest()
        if self.has("transmission_zeros") and not is_scalar:
            quantities += self.transmission.divisors()
        return [*map(self.field.to_sympy, quantities), *divisors_of(roots)]

    def _at_rest(self) -> list[Scalar]:
        """What keeps the DC gain finite, or else keeps the pole that makes it infinite."""
        point = self.field(self.rest_point)
        if self.dc_gain is not None:
            return [factor(point) for factor, _ in self.denominator]
        return [next(x.numerator(point) for x in self.entries if not x.denominator(point))]

    def _separations(self) -> list[Scalar]:
        """Poles that meet add their orders only where one entry has them both."""
        whole = max(
            ([p for p, order in self.denominator if exponent_in(x.poles, p) == order] for x in self.entries),
            key=len,
        )
        pairs = combinations((factor for factor, _ in self.denominator), 2)
        return [a.resultant(b) for a, b in pairs if not (a in whole and b in whole)]

    def verify(self) -> None:
        checks.verify_entries(self)
        parts = {
            "poles": checks.verify_poles,
            "zeros": checks.verify_zeros,
            "dc_gain": checks.verify_gain,
            "transmission_zeros": checks.verify_transmission_zeros,
        }
        for part, check in parts.items():
            if self.has(part):
                check(self)
        if self.has("equation") or self.has("initial_values"):
            checks.verify_equations(self)
        if not self.given.ask:
            checks.verify_losses(self)

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {"variable": self.given.frequency, "value": self.rows}
        for part in ("poles", "zeros", "dc_gain", "transmission_zeros", "initial_values"):
            if self.has(part):
                data[part] = getattr(self, part)
        if not self.given.ask:
            data["cancelled"] = [vars(mode) for mode in self.cancelled]
        if self.has("equation"):
            data["equation"] = [
                {
                    "output": equation.output,
                    "left": self._falling(equation.left),
                    "right": dict(zip(equation.inputs, map(self._falling, equation.right))),
                }
                for equation in self.equations
            ]
        return data

    def _falling(self, poly: Poly) -> list[sp.Expr]:
        """The coefficients, from the highest power down."""
        return [self.field.to_sympy(coefficient) for coefficient in reversed(poly.coeffs())]
