"""A job whose answer is verdicts. It has one case, since each verdict speaks for all parameter values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.errors import LimitError
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.space import Cell, Point, Space
from symmodes.spectral.regions.strata import matrices_at
from symmodes.trace.sheet import LARGE, Sheet

_MAX_POINTS, _MAX_POINTS_IF_LARGE = 12, 2


class VerdictSolution(SystemSolution):
    def decisions(self) -> Mapping[str, Decision]:
        """The verdicts that were asked for, or all of them, by the names of their parts."""
        raise NotImplementedError

    def wants(self, *parts: str) -> bool:
        return not self.given.ask or any(part in self.given.ask for part in parts)

    @property
    def not_covered(self) -> list[tuple[sp.Rel, ...]]:
        return list(dict.fromkeys(gap for x in self.decisions().values() for gap in x.not_covered))

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def number_roots(self, sheet: Sheet) -> None:
        """Roots are numbered as they are met, since most verdicts need none."""

    def verdict_data(self) -> dict[str, object]:
        data: dict[str, object] = {name: decision.value for name, decision in self.decisions().items()}
        return {**data, "not_covered": self.not_covered} if self.not_covered else data

    def samples(
        self, space: Space, matrices: Sequence[Matrix], cells: Iterable[Cell] = ()
    ) -> Iterator[tuple[Point, Sequence[Matrix]]]:
        """The matrices at points of these cells, and at those where a wrong verdict would show."""
        if not self.field.parameters:
            yield {}, matrices
            return
        points: list[Point] = []
        for cell in (
            *cells,
            *(x for decision in self.decisions().values() for x in decision.telling_cells()),
        ):
            point = space.point_of(cell, self.field.parameters)
            if point is None or point in points:
                continue
            points.append(point)
            try:
                numbers = matrices_at(matrices, point, space)
            except (LimitError, ZeroDivisionError):
                continue
            yield point, numbers
            if len(points) >= (_MAX_POINTS if self.A.height <= LARGE else _MAX_POINTS_IF_LARGE):
                return

    def require_verdicts(self, point: Point, truths: Mapping[str, bool]) -> None:
        for name, decision in self.decisions().items():
            where = "".join(f" at {symbol} = {value}" for symbol, value in point.items())
            require(
                decision.at(point) in (None, truths[name]), f"the definition of the verdict {name}{where}"
            )
