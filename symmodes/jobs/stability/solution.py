"""The job stability."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.one_parameter import determinant_of
from symmodes.jobs.deciding.solution import VerdictSolution
from symmodes.jobs.solution import require
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import everywhere
from symmodes.spectral.regions.strata import Strata
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.by_roots import ByRoots
from symmodes.spectral.stability.ranges import Poles, Ranges, numerators_of, ranges_of
from symmodes.trace.recorder import text
from symmodes.trace.steps import Text


class Stability(VerdictSolution):
    @cached_property
    def ranges(self) -> Ranges:
        return ranges_of(self.given, self.spectrum)

    @cached_property
    def pole_strata(self) -> Strata[Poles]:
        return self.ranges.poles(self.B, self.C)

    @cached_property
    def bibo(self) -> Decision:
        whole = everywhere(self.ranges.space)
        if not self.B or self.ranges.asymptotic.is_always:
            return Decision(whole)
        cells = (cell for _, poles in self.pole_strata.results for cell in poles.region.cells)
        return Decision(self.ranges.asymptotic.region | whole.of(cells), self.pole_strata.gaps)

    @cached_property
    def numerators(self) -> list[Poly]:
        """Those of the transfer matrix over the characteristic polynomial, row by row."""
        pairs = zip(numerators_of(self.spectrum, self.B, self.C), self.D.entries)
        return [top + self.spectrum.characteristic * direct for top, direct in pairs]

    def decisions(self) -> Mapping[str, Decision]:
        found = {}
        if self.wants("asymptotic", "stability"):
            found["asymptotic"] = self.ranges.asymptotic
        if self.wants("marginal", "stability"):
            found["marginal"] = self.ranges.marginal
        if self.wants("bounded", "stability"):
            found["bounded"] = self.ranges.bounded
        if self.wants("bibo") and self.has_input:
            found["bibo"] = self.bibo
        return found

    def title(self) -> Text:
        return text("Stability")

    def verify(self) -> None:
        """By certified roots and ranks. With parameters, that is done at each of several telling points."""
        spectrum, ranges = self.spectrum, self.ranges
        self._verify_characteristic()
        has_word = self.wants("stability")
        cells = (
            [cell for _, edge in ranges.edges.results for cell in edge.region.cells[:1]] if has_word else []
        )
        for point, (A, B, C) in self.samples(ranges.space, (self.A, self.B, self.C), cells[:4]):
            roots = ByRoots(Spectrum(A) if point else spectrum, self.given.discrete)
            truths = {
                "asymptotic": roots.word == "asymptotically stable",
                "marginal": roots.word == "marginally stable",
                "bounded": roots.word != "unstable",
                "bibo": roots.is_bibo(B, C),
            }
            self.require_verdicts(point, truths)
            require(not has_word or ranges.word in (None, roots.word), "the definition of its stability")

    def _verify_characteristic(self) -> None:
        """Its factors must multiply to det(sI − A), at a value of s that is seldom special."""
        point, product = self.field(7) / 3, self.field.one
        for factor, exponent in self.spectrum.factors:
            product *= factor(point) ** exponent
        determinant = determinant_of((-self.A).shifted(point))
        require(product == self.spectrum.characteristic(point) == determinant, "P(s) = det(sI − A)")

    def data(self) -> Mapping[str, object]:
        data = self.verdict_data()
        if self.wants("stability"):
            data["stability"] = self.ranges.word
        data["characteristic"] = self.field.poly_to_sympy(self.spectrum.characteristic, self.given.frequency)
        return data
