"""The verdicts on a system without parameters, from certified roots and ranks.

They share nothing with the Routh and Jury tests, and so serve to check those.
"""

from __future__ import annotations

from functools import cached_property

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, expanded
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.boundary import root_sides
from symmodes.spectral.stability.families import StabilityWord


def roots_converge(field: Field, poly: Poly, discrete: bool) -> bool:
    factors = field.factor(poly) if poly.degree() > 0 else []
    return all(max(root_sides(field, factor, discrete)) < 0 for factor, _ in factors)


class ByRoots:
    def __init__(self, spectrum: Spectrum, discrete: bool) -> None:
        self.spectrum, self.discrete = spectrum, discrete

    @cached_property
    def _outermost(self) -> list[int]:
        """The side of the boundary on which the outermost root of each factor lies."""
        field = self.spectrum.field
        return [max(root_sides(field, factor, self.discrete)) for factor, _ in self.spectrum.factors]

    @cached_property
    def word(self) -> StabilityWord:
        if max(self._outermost) < 0:
            return "asymptotically stable"
        sides = zip(self.spectrum.spaces, self._outermost)
        grows = max(self._outermost) > 0 or any(side == 0 and space.index > 1 for space, side in sides)
        return "unstable" if grows else "marginally stable"

    def is_bibo(self, B: Matrix, C: Matrix) -> bool:
        """Whether the stable factors alone annihilate the Markov parameters CB, CAB, CA²B, …."""
        spectrum = self.spectrum
        stable = [item for item, side in zip(spectrum.factors, self._outermost) if side < 0]
        annihilator, rest = expanded(spectrum.field, stable), B * 0
        for coefficient in reversed(annihilator.coeffs()):
            rest = spectrum.matrix @ rest + B * coefficient
        for _ in range(spectrum.order - annihilator.degree()):
            if C @ rest:
                return False
            rest = spectrum.matrix @ rest
        return True
