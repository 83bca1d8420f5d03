"""The gain K that gives A − BK a wanted polynomial.

The problem is narrowed twice: to the part of the state that the input reaches, and then to one input.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.jobs.designing.methods import Method, method_for
from symmodes.spectral.reach import Reach


@dataclass(frozen=True)
class OneInput:
    """u = −`first`·x + `mix`·w leaves a `pair` that the single input w controls."""

    first: Matrix
    mix: Matrix
    pair: Reach


class Design:
    """The `fixed` polynomial of the pair must divide the wanted one."""

    def __init__(self, reach: Reach, wanted: Poly, method: str) -> None:
        self.reach, self.wanted, self._method, self.field = reach, wanted, method, reach.field

    @cached_property
    def basis(self) -> Matrix:
        """Of the reachable subspace. Its rows at the `pivots` make an identity."""
        return self.reach.krylov.reduced.transposed()

    @cached_property
    def selection(self) -> Matrix:
        """The rows of I that pick those states."""
        return self.field.identity(self.reach.order).take_rows(self.reach.pivots)

    @cached_property
    def reached(self) -> Reach:
        reach = self.reach
        if reach.rank == reach.order:
            return reach
        return Reach(self.selection @ reach.A @ self.basis, self.selection @ reach.B)

    @cached_property
    def movable(self) -> Poly:
        return self.wanted // self.reach.fixed

    @cached_property
    def one_input(self) -> OneInput:
        pair, field = self.reached, self.field
        units, nothing = field.identity(pair.B.width).columns(), field.zeros(pair.B.width, pair.order)
        if len(units) == 1:
            return OneInput(nothing, units[0], pair)
        options = [
            OneInput(nothing, mix, Reach(pair.A, pair.B @ mix)) for mix in (*units, sum(units[1:], units[0]))
        ]
        serving = (option for option in options if option.pair.rank == pair.order)
        if field.parameters:  # one that serves at all values spares the cases in which it does not
            serving = (x for x in sorted(serving, key=lambda x: 0 in field.signs(x.pair.determinant)))
        return next(serving, None) or _chained(pair)

    @cached_property
    def method(self) -> Method:
        return method_for(self._method, self.one_input.pair, self.movable)

    @cached_property
    def reached_gain(self) -> Matrix:
        return self.one_input.first + self.one_input.mix @ self.method.gain

    @cached_property
    def gain(self) -> Matrix:
        reach = self.reach
        if reach.rank == 0:
            return self.field.zeros(reach.B.width, reach.order)
        return self.reached_gain if reach.rank == reach.order else self.reached_gain @ self.selection

    def matrices(self) -> list[Matrix]:
        """Those that the working shows on the way to the method."""
        if self.reach.rank == 0:
            return []
        narrowed = [self.reach.normals, self.basis] if self.reach.rank < self.reach.order else []
        return [*narrowed, self.one_input.first, self.one_input.pair.A]


def _chained(pair: Reach) -> OneInput:
    """Heymann's construction: x₁ is a column of B, and xᵢ₊₁ = Axᵢ + Buᵢ.

    uᵢ is 0 while that gives a new direction, and otherwise brings in another column. The feedback that
    takes each xᵢ to its uᵢ joins them all into the one chain of x₁.
    """
    units = pair.field.identity(pair.B.width).columns()
    mix = next(unit for unit in units if pair.B @ unit)
    chain, last, inputs = pair.B @ mix, pair.B @ mix, []
    while chain.width < pair.order:
        steps = ((push, pair.A @ last + pair.B @ push) for push in (mix * 0, *units))
        push, last = next(step for step in steps if chain.beside(step[1]).rank() > chain.width)
        chain = chain.beside(last)
        inputs.append(push)
    first = -inputs[0].beside(*inputs[1:], mix * 0) @ chain.inverse()
    return OneInput(first, mix, Reach(pair.A - pair.B @ first, pair.B @ mix))
