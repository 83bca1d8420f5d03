"""A continuous system with a period, and what sampling makes of its eigenvalues and its motions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import raw
from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of, letters_of, s, t
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.tower.entry_field import field_of
from symmodes.jobs.discretize.solution import Sampling
from symmodes.jobs.sampled.points import Plane, Point
from symmodes.jobs.sampled.sequences import Entries, Sequence
from symmodes.spectral.rank_tests import RankTest
from symmodes.spectral.spectrum import Eigenspace

_ZERO = sp.S.Zero


@dataclass(frozen=True, eq=False)
class Source:
    """One eigenvalue λ of the continuous system: a pole, or the `lower` root of a pair."""

    space: Eigenspace
    pole: Pole
    lower: bool

    @cached_property
    def value(self) -> sp.Expr:
        return self.pole.at(self.pole.extension.root.coordinates, self.lower)


@dataclass(frozen=True, eq=False)
class Image:
    """One eigenvalue of the sampled system, with all the λ for which it is e^{λT}."""

    point: Point
    sources: tuple[Source, ...]

    @property
    def algebraic(self) -> int:
        return sum(source.space.algebraic for source in self.sources)

    @property
    def index(self) -> int:
        """Sampling keeps the length of every chain."""
        return max(source.space.index for source in self.sources)

    @property
    def is_merged(self) -> bool:
        return len(self.sources) > 1


def continuous_given(given: Given) -> Given:
    """The problem of sampling that gave this system, with its initial state."""
    assert given.continuous is not None
    rows = {**given.continuous, "T": ((given.period,),)}
    if "x0" in given.rows:
        rows["x0"] = given.rows["x0"]
    return replace(given, rows=rows, options={}, time=t, frequency=s, ask=(), period=None, continuous=None)


class Plant(Sampling):
    """Its matrices, its spectrum and its closed forms are the continuous ones."""

    def __init__(self, sampled: Given) -> None:
        super().__init__(continuous_given(sampled))
        self.plane, self.naming = Plane(self.field.is_real), Naming(self.field)
        self._points: dict[tuple[Pole, bool], Point] = {}
        for space in self.spectrum.spaces:
            for pole, lower in self._roots(space.factor):
                real, imag = (pole.real, pole.imag) if self.field.is_real else _cartesian(pole.value)
                point = self.plane.at(real * self.period, (-imag if lower else imag) * self.period)
                point.number = point.number or pole.number
                self._points[pole, lower] = point

    def _roots(self, factor: Poly) -> Iterator[tuple[Pole, bool]]:
        return ((pole, lower) for pole in self.naming.poles(factor) for lower in pole.sides)

    @cached_property
    def images(self) -> list[Image]:
        """The eigenvalues of e^{AT} but for the lower one of each pair, in the order of those of A."""
        sources: dict[Point, list[Source]] = {}
        for space in self.spectrum.spaces:
            for pole, lower in self._roots(space.factor):
                sources.setdefault(self._points[pole, lower], []).append(Source(space, pole, lower))
        return [Image(point, tuple(own)) for point, own in sources.items() if not point.is_lower]

    def polynomial(self, orders: list[tuple[Image, int]]) -> list[sp.Expr]:
        """The monic one with these eigenvalues of e^{AT} as roots, constant first."""
        coefficients = self.plane.polynomial((image.point, order) for image, order in orders)
        counts = {image.sources[0].space: order for image, order in orders}
        is_by_factors = len(orders) == sum(space.degree for space in counts) and all(
            not image.is_merged and counts[image.sources[0].space] == order for image, order in orders
        )
        if is_by_factors and not self.plane.is_real:
            # The product of the roots is real where the sum of the λ is, which root by root is hard to prove.
            total = sum((-x.factor[x.degree - 1] * order for x, order in counts.items()), self.field.zero)
            coefficients[0] = (-1) ** (len(coefficients) - 1) * sp.exp(
                self.field.to_sympy(total) * self.period
            )
        return list(map(self.plane.number, coefficients))

    def _coefficients(self, part: Part, pole: Pole, lower: bool) -> list[Entries]:
        """The entries of each Mⱼ at one root."""
        terms, scale = part.terms, sp.S.One
        if pole.is_named:
            scale = build.bare(sp.Pow, pole.at(part.divisor.coordinates, lower), sp.S.NegativeOne)
        else:
            terms = part.divided()
        return [
            [raw.product(pole.at(row, lower), scale) if any(row) else _ZERO for row in x.rows] for x in terms
        ]

    def sample(self, form: ModalSum) -> Sequence:
        """A function of t at t = kT."""
        result = Sequence(form.height, form.width)
        for part in form.parts:
            for pole, lower in self._roots(part.factor):
                point = self._points.get((pole, lower), self.plane.one)  # a step brings its own pole at 0
                for j, entries in enumerate(self._coefficients(part, pole, lower)):
                    result.add_power(point, j, entries, self.period**j / factorial(j))
        return result

    def seen(self, form: ModalSum, stem: str) -> ModalSum:
        """A motion of the state x itself, or the part Cx of the output y."""
        return form.after(self.C) if stem == "y" and "C" in self.given.rows else form

    def free(self, state: Matrix) -> ModalSum:
        return self.spectrum.resolvent(state).modes(t)

    def is_observable(self, image: Image) -> bool:
        """The PBH test of the sampled system. Only eigenvalues that merge can change it."""
        if not image.is_merged:
            return RankTest(image.sources[0].space, self.C).passes
        seen = self._summed(self.transition.after(self.C), image.sources, 0)
        return _rank((*seen, *self._summed(self.transition, image.sources, 1))) == image.algebraic

    def is_excitable(self, image: Image) -> bool:
        """The hold multiplies each mode's input weight by (e^{λT} − 1)/λ, or by T where λ = 0."""
        if not image.is_merged:
            return RankTest(image.sources[0].space, self.B, dual=True).passes
        if image.point is self.plane.one:
            resting = tuple(source for source in image.sources if source.value == 0)
            driven = self._summed(self.transition.before(self.B), resting, 0)
        else:
            driven = self._summed(self.transition.before(self.B), image.sources, 0, over_root=True)
        chains = self._summed(self.transition, image.sources, 1)
        return _rank(tuple(a + b for a, b in zip(driven, chains))) == image.algebraic

    def _summed(
        self, form: ModalSum, sources: tuple[Source, ...], order: int, over_root: bool = False
    ) -> Rows:
        """Σ M(λ) over some roots, or Σ M(λ)/λ, where M is the form's coefficient of this order."""
        total = [_ZERO] * (form.height * form.width)
        for source in sources:
            for part in form.parts:
                if part.factor == source.space.factor and order < len(part.terms):
                    divisor = part.divisor * part.extension.root if over_root else part.divisor
                    rows = part.times(divisor.inverse())[order].rows
                    total = [x + source.pole.at(row, source.lower) for x, row in zip(total, rows)]
        return build.reshaped(total, form.width)


def _cartesian(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The parts of a complex eigenvalue. SymPy would write those of a complex surd in arctangents."""
    if all(x is sp.I or x.is_real for x in letters_of([value])):
        real, imag = value.as_real_imag()
        return real, imag
    return build.applied(sp.re, value), build.applied(sp.im, value)


def _rank(rows: Rows) -> int:
    if has_full_rank(rows):
        return min(len(rows), len(rows[0]))
    return field_of(entries_of(rows), related_roots=True).convert_rows(rows).rank()
