"""The job kalman: the reachable and unobservable subspaces, the four-block form and a minimal realisation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from symmodes import progress
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.solution import Produced, require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.change import Change
from symmodes.spectral.krylov import Krylov, primitive_columns
from symmodes.trace.recorder import text

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


class BlockSizes(NamedTuple):
    """The orders of the four parts, from the top left of the four-block form."""

    reachable_unobservable: int
    reachable_observable: int
    unreachable_unobservable: int
    unreachable_observable: int


def _completion(chosen: Matrix, candidates: Matrix) -> Matrix:
    """The first candidates that are independent of the chosen columns and of each other."""
    pivots = chosen.beside(candidates).echelon.pivots
    return candidates.take_columns(j - chosen.width for j in pivots if j >= chosen.width)


class Kalman(SystemSolution):
    @cached_property
    def reachability(self) -> Krylov:
        """Transposed."""
        progress.report("finding the reachable subspace")
        return Krylov(self.B.transposed(), self.A.transposed())

    @cached_property
    def observability(self) -> Krylov:
        progress.report("finding the unobservable subspace")
        return Krylov(self.C, self.A)

    @cached_property
    def reachable(self) -> Matrix:
        return self.reachability.span()

    @cached_property
    def unobservable(self) -> Matrix:
        return primitive_columns(self.observability.reduced.kernel())

    @cached_property
    def parts(self) -> list[Matrix]:
        """The columns of P for each of the four parts."""
        reachable, hidden = self.reachable, self.unobservable
        both = primitive_columns(reachable @ (self.observability.reduced @ reachable).kernel())
        parts = [both, _completion(both, reachable), _completion(both, hidden)]
        return [*parts, _completion(both.beside(*parts[1:]), self.field.identity(self.A.height))]

    @property
    def sizes(self) -> BlockSizes:
        return BlockSizes(*(part.width for part in self.parts))

    @property
    def places(self) -> list[range]:
        """The coordinates of each part."""
        return [range(start, stop) for start, stop in pairwise(accumulate((0, *self.sizes)))]

    @cached_property
    def change(self) -> Change:
        return Change(self, self.parts[0].beside(*self.parts[1:]))

    @cached_property
    def P(self) -> Rows:
        return self.change.P.to_rows()

    @property
    def system_rows(self) -> dict[str, Rows]:
        return self.change.rows

    @cached_property
    def minimal(self) -> dict[str, Matrix]:
        """The part that is reachable and observable. It may have no state."""
        change, kept = self.change, self.places[1]
        A, B, C = (
            change.A.take_rows(kept).take_columns(kept),
            change.B.take_rows(kept),
            change.C.take_columns(kept),
        )
        return {"A": A, "B": B, "C": C, "D": self.D}

    @cached_property
    def minimal_rows(self) -> dict[str, Rows]:
        return {name: matrix.to_rows() for name, matrix in self.minimal.items()}

    def title(self) -> Text:
        return text("The Kalman decomposition")

    def divisors(self) -> Iterable[sp.Expr]:
        subspaces = {"reachable": self.reachability, "unobservable": self.observability}
        if self.needs_basis:
            minors = (krylov.whole.echelon.minor for krylov in subspaces.values())
            return [*map(self.field.to_sympy, minors), *self.change.divisors()]
        quantities = []
        for name in self.given.ask:
            basis = self.reachable if name == "reachable" else self.unobservable
            quantities += [subspaces[name].whole.echelon.minor, basis.echelon.minor]
        return map(self.field.to_sympy, quantities)

    @property
    def needs_basis(self) -> bool:
        """Whether more is asked for than the two subspaces."""
        return not self.given.ask or bool(set(self.given.ask) - {"reachable", "unobservable"})

    def number_roots(self, sheet: Sheet) -> None:
        """No eigenvalue is needed."""

    def verify(self) -> None:
        """The zero blocks bound each subspace from one side, and the ranks from the other."""
        change, (first, second, third, fourth) = self.change, self.places
        change.verify()
        reached, unreached, hidden, seen = (
            [*first, *second],
            [*third, *fourth],
            [*first, *third],
            [*second, *fourth],
        )
        zeros = (
            change.A.take_rows(unreached).take_columns(reached),
            change.A.take_rows(seen).take_columns(hidden),
            change.B.take_rows(unreached),
            change.C.take_columns(hidden),
        )
        require(not any(zeros), "the zeros of the four-block form")
        driven = change.B.take_rows(reached), change.A.take_rows(reached).take_columns(reached)
        require(
            Krylov(*(x.transposed() for x in driven)).rank == len(reached), "reachability of its first parts"
        )
        watched = change.C.take_columns(seen), change.A.take_rows(seen).take_columns(seen)
        require(Krylov(*watched).rank == len(seen), "observability of its second and fourth parts")
        for basis, places in ((self.reachable, reached), (self.unobservable, hidden)):
            others = (i for i in range(self.A.height) if i not in places)
            is_inside = not change.inverse.take_rows(others) @ basis
            require(is_inside and basis.width == basis.rank() == len(places), "the span of a subspace")
        kept = self.field.identity(self.A.height).take_columns(second)
        picked = kept.transposed()
        blocks = {"A": picked @ change.A @ kept, "B": picked @ change.B, "C": change.C @ kept, "D": self.D}
        require(blocks == self.minimal, "the minimal realisation")

    def produced(self) -> Produced:
        return self.in_new_coordinates(self.system_rows, "C")

    def data(self) -> Mapping[str, object]:
        if not self.needs_basis:
            bases = {"reachable": self.reachable, "unobservable": self.unobservable}
            return {name: bases[name].to_rows() for name in self.given.ask}
        return {
            "P": self.P,
            "system": self.system_rows,
            "reachable": self.reachable.to_rows(),
            "unobservable": self.unobservable.to_rows(),
            "sizes": self.sizes._asdict(),
            "minimal": self.minimal_rows,
        }
