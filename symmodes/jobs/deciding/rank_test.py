"""The rank test of (A, B). That of observability is the same test of (Aᵀ, Cᵀ), in other words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, unaliased
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.one_parameter import MAX_DIRECT_ORDER
from symmodes.jobs.deciding.solution import VerdictSolution
from symmodes.jobs.deciding.wording import MAX_TABLE_ROWS
from symmodes.jobs.solution import require
from symmodes.spectral.reach import Reach, ReachRanges
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.space import Point, holds_at
from symmodes.spectral.regions.strata import Stratum
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.by_roots import roots_converge
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE
from symmodes.trace.steps import Text


@dataclass(frozen=True)
class Words:
    """What one of the two dual tests calls things. `adjectives` are by part: the rank test's own first."""

    noun: str
    adjectives: Mapping[str, str]
    hidden: str
    matrix: str
    port: str
    is_dual: bool

    @property
    def full(self) -> str:
        """Controllable or observable, as a part and as a word."""
        return next(iter(self.adjectives))

    @property
    def stable_enough(self) -> str:
        """The part stabilizable or detectable."""
        return list(self.adjectives)[1]

    def turned(self, matrix: Matrix) -> Matrix:
        """From the system's own terms to those of controllability, or back."""
        return matrix.transposed() if self.is_dual else matrix


OF_INPUT = Words(
    noun="controllability",
    adjectives={
        "controllable": "controllable",
        "stabilizable": "stabilisable",
        "null_controllable": "null controllable",
    },
    hidden="uncontrollable",
    matrix="M_c",
    port="B",
    is_dual=False,
)
OF_OUTPUT = Words(
    noun="observability",
    adjectives={"observable": "observable", "detectable": "detectable"},
    hidden="unobservable",
    matrix="M_o",
    port="C",
    is_dual=True,
)


def is_short(reach: Reach) -> bool:
    """Whether its matrix is written out. Entries in letters grow with each power of A."""
    return reach.order <= (MAX_DIRECT_ORDER if reach.field.parameters else LARGE)


class RankVerdict(VerdictSolution):
    words: ClassVar[Words]

    @cached_property
    def reach(self) -> Reach:
        return Reach(self.words.turned(self.A), self.C.transposed() if self.words.is_dual else self.B)

    @cached_property
    def ranges(self) -> ReachRanges:
        return ReachRanges(Spectrum(self.reach.A), self.reach, self.given.discrete, self.given.setting.facts)

    def decision(self, part: str) -> Decision:
        if part == self.words.full:
            return self.ranges.controllable
        return self.ranges.stabilizable if part == self.words.stable_enough else self.ranges.null_controllable

    def decisions(self) -> Mapping[str, Decision]:
        return {part: self.decision(part) for part in self.words.adjectives if self.wants(part)}

    @cached_property
    def matrix_rows(self) -> Rows:
        return self.words.turned(self.reach.matrix).to_rows()

    @cached_property
    def fixed_factors(self) -> Factored:
        return self.field.factor(self.reach.fixed) if self.reach.fixed.degree() else []

    @cached_property
    def fixed(self) -> tuple[sp.Expr, ...]:
        """At general values of the parameters."""
        naming, values = Naming(self.field, abbreviated=True), list[sp.Expr]()
        for factor, count in self.fixed_factors:
            for pole in naming.poles(factor):
                for lower in pole.sides:
                    values += [pole.at(pole.extension.root.coordinates, lower)] * count
        return tuple(map(unaliased, values))

    @property
    def needs_fixed(self) -> bool:
        """Whether the parts that were asked for depend on which eigenvalues are fixed."""
        return self.wants("fixed", *list(self.words.adjectives)[1:])

    @property
    def _gives_matrix(self) -> bool:
        return is_short(self.reach) or any(part in self.given.ask for part in ("matrix", "determinant"))

    def title(self) -> Text:
        return text(self.words.noun.capitalize())

    def verify(self) -> None:
        """Without parameters this is a proof. With them, it is one at each of several telling points."""
        reach = self.reach
        if self._gives_matrix:
            matrix, width = reach.matrix, reach.B.width
            whole = reach.B.beside(reach.A @ matrix.take_columns(range(matrix.width - width)))
            require(matrix == whole, f"the definition of the {self.words.noun} matrix")
            require(width > 1 or reach.determinant == matrix.transposed().det(), "its determinant")
        has_strata = self.needs_fixed and self.field.parameters and self.field.is_real
        strata = self.ranges.strata.results[:MAX_TABLE_ROWS] if has_strata else []
        if strata:
            require(strata[0][1].degree() == reach.order - reach.rank, "the rank at general values")
            require(strata[0][0].values or strata[0][1] == reach.fixed, "the general fixed eigenvalues")
        for point, pair in self.samples(self.ranges.space, (reach.A, reach.B), (x.cell for x, _ in strata)):
            there = Reach(*pair) if point else reach
            require(there.is_certain(), f"the rank of the {self.words.noun} matrix")
            self.require_verdicts(point, self._truths(there))
            for stratum, fixed in strata:
                require(_agrees(stratum, fixed, point, there), "the table of fixed eigenvalues")

    def _truths(self, reach: Reach) -> dict[str, bool]:
        fixed, is_full = reach.fixed, reach.rank == reach.order
        return {
            self.words.full: is_full,
            self.words.stable_enough: roots_converge(reach.field, fixed, self.given.discrete),
            "null_controllable": not any(fixed.coeffs()[:-1]) if self.given.discrete else is_full,
        }

    def data(self) -> Mapping[str, object]:
        data, reach = self.verdict_data(), self.reach
        data["rank"] = reach.rank
        if self._gives_matrix:
            data["matrix"] = self.matrix_rows
            if reach.B.width == 1:
                data["determinant"] = self.field.to_sympy(reach.determinant)
        if self.wants("fixed"):
            data["fixed"] = self.fixed
        return data


def _agrees(stratum: Stratum, fixed: Poly, point: Point, there: Reach) -> bool:
    """Whether a stratum's fixed polynomial is the one at a point, if the point lies in it."""
    if not holds_at(stratum.cell, point):
        return True
    if fixed.degree() != there.fixed.degree():
        return False
    pairs = zip(fixed.coeffs(), there.fixed.coeffs())
    gaps = [stratum.field.to_sympy(a).xreplace(point) - there.field.to_sympy(b) for a, b in pairs]
    return not any(map(field_of(gaps).convert, gaps))
