"""The differential or difference equation between an output and the inputs, and its initial values."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.spectral.krylov import observable_part


def port_names(labels: Labels, outputs: int, inputs: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The names of the outputs and of the inputs: the user's, or else y and u, numbered if need be."""

    def names(own: tuple[str, ...], stem: str, count: int) -> tuple[str, ...]:
        if len(own) == count:
            return own
        return (stem,) if count == 1 else tuple(f"{stem}{i + 1}" for i in range(count))

    return names(labels.outputs, "y", outputs), names(labels.inputs, "u", inputs)


@dataclass(frozen=True, eq=False)
class OutputEquation:
    """left(s)·y = Σ right[j](s)·uⱼ for output number `row`, where s differentiates or advances.

    It has the lowest order that holds from every initial state. So a mode that the output sees stays in
    it, even if the input cannot reach that mode and it cancels in G.
    """

    system: SystemSolution
    row: int

    @cached_property
    def _sides(self) -> list[Poly]:
        system, field, ratio = self.system, self.system.field, self.system.transfer_ratio
        seen, *_ = observable_part(system.A, system.B, system.C.take_rows([self.row]))
        left = seen.charpoly()
        right = [ratio.entry(self.row, j) * left // ratio.denominator for j in range(system.D.width)]
        if not field.parameters:
            return [left, *right]
        lead = field.matrix([left.coeffs()[::-1]]).primitive().entries[0]  # as in mÿ + bẏ + ky
        return [side * lead for side in (left, *right)]

    @property
    def left(self) -> Poly:
        return self._sides[0]

    @property
    def right(self) -> list[Poly]:
        return self._sides[1:]

    @property
    def order(self) -> int:
        return int(self.left.degree())

    @property
    def output(self) -> str:
        return port_names(self.system.given.labels, self.system.D.height, self.system.D.width)[0][self.row]

    @property
    def inputs(self) -> tuple[str, ...]:
        return port_names(self.system.given.labels, self.system.D.height, self.system.D.width)[1]

    def signal(self, name: str, order: int) -> sp.Expr:
        """A derivative of a signal, or its value some steps on."""
        time, function = self.system.given.time, sp.Function(name)
        return function(time + order) if self.system.given.discrete else function(time).diff(time, order)

    def _applied(self, poly: Poly, name: str) -> sp.Expr:
        terms = enumerate(map(self.system.field.to_sympy, poly.coeffs()))
        return sp.Add(*(weight * self.signal(name, order) for order, weight in terms))

    @cached_property
    def relation(self) -> sp.Eq:
        driving = sp.Add(*map(self._applied, self.right, self.inputs))
        return sp.Eq(self._applied(self.left, self.output), driving, evaluate=False)

    @cached_property
    def readings(self) -> list[Matrix]:
        """C, CA, CA², … for this output, up to the equation's order."""
        rows = [self.system.C.take_rows([self.row])]
        while len(rows) <= self.order:
            rows.append(rows[-1] @ self.system.A)
        return rows

    def pulse(self, lag: int) -> Matrix:
        """D, CB, CAB, …: the weights of the input in a derivative or a later value of the output."""
        return self.readings[lag - 1] @ self.system.B if lag else self.system.D.take_rows([self.row])

    def initial_values(self, x0: Matrix) -> list[sp.Expr]:
        """y, ẏ, … just before the input starts; or y[0], y[1], …, in terms of the input until then."""
        values = [(row @ x0).to_rows()[0][0] for row in self.readings[:-1]]
        for step in range(self.order) if self.system.given.discrete else ():
            for then in range(step + 1):
                weights = self.pulse(step - then).to_rows()[0]
                values[step] += sp.Add(*(w * sp.Function(u)(then) for w, u in zip(weights, self.inputs)))
        return values

    def verify(self) -> None:
        """Puts y⁽ⁱ⁾ = CAⁱx + CAⁱ⁻¹Bu + … + Du⁽ⁱ⁾ into the equation. It does not use G."""
        field, law = self.system.field, "the input-output equation"
        weights = self.left.coeffs()
        require(weights and not field.matrix([weights]) @ self.readings[0].above(*self.readings[1:]), law)
        for power in range(self.order + 1):
            pulses = [self.pulse(lag) for lag in range(self.order + 1 - power)]
            total = field.matrix([weights[power:]]) @ pulses[0].above(*pulses[1:])
            require(total == field.matrix([[side[power] for side in self.right]]), law)
        require(all(side.degree() <= self.order for side in self.right), law)
