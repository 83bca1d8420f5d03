"""What the jobs on a sampled system share: the plant, the opening steps, and the frame of the check."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Alias, s, t
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.discretize.reference import PRECISION, Reference
from symmodes.jobs.sampled.plant import Image, Plant, Source
from symmodes.jobs.sampled.sequences import Entries, Sequence, Shape
from symmodes.jobs.solution import Solution, WritingSolution, require
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, eigenvalue_name
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.formulas import Exponential, Formula, Name, PlusMinus
from symmodes.trace.glossary import ROOT_DIGITS, approximately
from symmodes.trace.recorder import claim, letter, listed, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim


class SampledSolution(WritingSolution):
    """`usual` is the job's own solver, which would work from the entries of e^{AT}."""

    numbers_eigenvalues = True
    """Whether the working names each eigenvalue of A."""

    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given)
        self.plant, self.field, self._usual = Plant(given), QQ, usual
        self.has_input, self.has_output = self.plant.has_input, self.plant.has_output
        self._steps: dict[str, Sequence] = {}

    def step_response(self, stem: str) -> Sequence:
        """Of x, or of Cx, with a column for each input. A held step is a step, so these are samples."""
        if stem not in self._steps:
            self._steps[stem] = self.plant.sample(self.plant.seen(self.plant.held, stem))
        return self._steps[stem]

    @cached_property
    def pulse_terms(self) -> dict[Shape, tuple[Entries, Entries]]:
        """The terms of C·A_dᵏ·B_d, which are the partial fractions of the transfer matrix."""
        return self.step_response("y").difference().settled()

    def order_as_pole(self, image: Image, index: int | None = None) -> int:
        """In the transfer matrix, or in one entry of it, counted row by row."""
        orders = [0]
        for shape, (real, imag) in self.pulse_terms.items():
            if shape.point is image.point and (index is None or real[index] != 0 or imag[index] != 0):
                orders.append(shape.order + 1)
        return max(orders)

    @cached_property
    def _by_entries(self) -> Solution:
        return self._usual(self.given)

    def for_marking(self) -> Solution:
        return self._by_entries

    @property
    def spectrum(self) -> Spectrum:  # type: ignore[override]
        """That of the entries of e^{AT}, which is dear. Nothing here uses it."""
        return self._by_entries.spectrum

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def number_roots(self, sheet: Sheet) -> None:
        """The continuous eigenvalues are numbered on a sheet of their own."""

    @balls.sharing_roots()
    def verify(self) -> None:
        with working_precision(PRECISION):
            self.verify_against(Reference(self.plant, self.plant.period))

    def verify_against(self, reference: Reference) -> None:
        raise NotImplementedError

    def require_law(self, form: ModalSum, is_free: bool) -> None:
        """Exactly, that the continuous free motion or step response obeys the state equation."""
        plant = self.plant
        residual = form.advanced() - form.after(plant.A)
        start = plant.matrix("x0") if is_free else plant.B * 0
        forcing = plant.B * 0 if is_free else plant.B
        is_constant = (
            not residual if is_free else not residual.advanced() and residual.exact_after(0) == forcing
        )
        require(is_constant and form.exact_after(0) == start, "the continuous state equation")

    @contextmanager
    def in_continuous_time(self, sheet: Sheet) -> Iterator[Sheet]:
        """A sheet for the continuous system, whose items are then put on this one."""
        own = Sheet(self.plant.field, t, s, sheet.exact)
        if self.numbers_eigenvalues:
            self.plant.number_roots(own)
        for glossary in (own.glossary, sheet.glossary):
            glossary.known.add(self.period)  # the problem states it
        yield own
        sheet.add(*own.take())

    @cached_property
    def period(self) -> sp.Expr:
        return Alias("T", self.plant.period)

    def derive_eigenvalues(self, own: Sheet) -> None:
        """Those of A, and then their images."""
        spectrum, exponent = self.plant.spectrum, times(letter("lambda"), self.period)
        (summarise_structure if spectrum.order > LARGE else derive_eigenvalues)(own, spectrum)
        with own.step("The eigenvalues of ", letter("A_d")):
            own.say(
                "Each eigenvalue ", letter("lambda"), " of ", letter("A"), " gives ",
                claim(letter("z"), Exponential(exponent), given=True), ", with the same chains.",
            )  # fmt: skip
            own.together(self._image_equation(own, image) for image in self.plant.images)
            for image in self.plant.images:
                if image.is_merged:
                    names = listed([self.source_name(own, source) for source in image.sources])
                    own.say(
                        names, " differ by multiples of ", 2 * sp.pi * sp.I / self.period,
                        ", so they merge into ", self.name_of(image), ".",
                    )  # fmt: skip

    def source_name(self, own: Sheet, source: Source) -> sp.Expr:
        (pole,) = (x for x in own.naming.poles(source.space.factor) if x.number == source.pole.number)
        name = eigenvalue_name(pole, source.lower)
        symbol = Alias(name.label, name.value) if isinstance(name, Name) else name
        if self.plant.spectrum.order <= LARGE:
            own.glossary.known.add(symbol)
        return symbol

    def name_of(self, image: Image) -> Name:
        """z₁, z₂, …, numbered as the first λ that gives each."""
        return Name(f"z_{image.point.number}", image.point.value)

    def _image_equation(self, own: Sheet, image: Image) -> Claim:
        growth = sp.exp(self.source_name(own, image.sources[0]) * self.period, evaluate=False)
        return claim(Name(self.name_of(image).label, growth), growth, *value_links(image.point.value))


def value_links(value: sp.Expr, digits: int = ROOT_DIGITS) -> Links:
    """A number as it is if it is plain, and otherwise after ≈ in decimals."""
    return approximately(value, digits) or (value,)


def as_listed(value: sp.Expr, is_mirrored: bool) -> Formula:
    """A number, or a pair as a ± bj. It is rounded where `value_links` would round it."""
    shown = decimal(value, ROOT_DIGITS) if approximately(value) else value
    real, imag = shown.as_real_imag()
    if imag == 0 or not is_mirrored:
        return shown
    return PlusMinus((imag * sp.I,) if real == 0 else (real, imag * sp.I))
