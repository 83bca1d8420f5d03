"""The job transfer on a sampled system: G(z) = (1 − z⁻¹)·𝒵{the samples of the step response} + D."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import acb, acb_poly

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.evaluation import exact_at
from symmodes.algebra.modal.numbers import NumberField
from symmodes.jobs.discretize.reference import Reference, agree
from symmodes.jobs.sampled import motion_steps
from symmodes.jobs.sampled.plant import Image
from symmodes.jobs.sampled.sequences import factor_of
from symmodes.jobs.sampled.solution import SampledSolution, as_listed, value_links
from symmodes.jobs.solution import Solution, require
from symmodes.jobs.transfer.entries import TransferEntry, roots_of
from symmodes.jobs.transfer.solution import CancelledMode
from symmodes.trace.formulas import Formula, Name, Quotient
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, letter, listed, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Text

_ZERO = sp.S.Zero


@dataclass(frozen=True)
class Fraction:
    """One entry in lowest terms. Coefficients are listed constant first, and the denominator is monic."""

    numerator: list[sp.Expr]
    denominator: list[sp.Expr]
    poles: list[tuple[Image, int]]
    monic: list[sp.Expr]
    """The lower coefficients of the numerator, over its highest, once any factor z − 1 is taken out."""
    has_zero_at_one: bool

    @property
    def gain(self) -> sp.Expr:
        return self.numerator[-1] if self.numerator else _ZERO


class SampledTransfer(SampledSolution):
    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self.D = self.plant.D
        self.fractions = [self._fraction(index) for index in range(self.D.height * self.D.width)]
        numbers = [x for fraction in self.fractions for x in (*fraction.monic, fraction.gain)]
        numbers += [x for image in self.plant.images for x in image.point.numbers]
        self.field = self._numbers = NumberField(numbers, self.plant.plane.is_real)

    @cached_property
    def _pulse_values(self) -> list[list[sp.Expr]]:
        """The entries of the response to a unit pulse, at the first steps."""
        plant = self.plant
        step = plant.seen(plant.held, "y")
        samples = [entries_of(exact_at(step, i * plant.period)) for i in range(plant.A.height + 1)]
        later = [[plant.plane.number(a - b) for a, b in zip(*pair)] for pair in zip(samples[1:], samples)]
        return [entries_of(self.D.to_rows()), *later]

    def _fraction(self, index: int) -> Fraction:
        """The numerator is the polynomial part of the denominator times Σ W[k]·z⁻ᵏ."""
        orders = ((image, self.order_as_pole(image, index)) for image in self.plant.images)
        poles = [(image, order) for image, order in orders if order]
        plane = self.plant.plane
        bottom = self.plant.polynomial(poles)
        pulse = [values[index] for values in self._pulse_values]
        top = [plane.number(sp.Add(*(a * w for a, w in zip(bottom[i:], pulse)))) for i in range(len(bottom))]
        while top and top[-1] is _ZERO:
            top.pop()
        is_finite_at_one = all(image.point is not plane.one for image, _ in poles)
        has_zero_at_one = bool(top) and is_finite_at_one and self._constant_terms[index] is _ZERO
        rest = [sp.Add(*top[i:]) for i in range(1, len(top))] if has_zero_at_one else top
        return Fraction(top, bottom, poles, [plane.number(c / top[-1]) for c in rest[:-1]], has_zero_at_one)

    @cached_property
    def _constant_terms(self) -> list[sp.Expr]:
        """Those of the step response, entry by entry."""
        plane = self.plant.plane
        lasting = self.step_response("y").where(lambda point: point is plane.one).first_value()
        return [plane.number(raw.total(x, d)) for x, d in zip(lasting, entries_of(self.D.to_rows()))]

    @cached_property
    def entries(self) -> list[TransferEntry]:
        numbers, entries = self._numbers, []
        for fraction in self.fractions:
            top = numbers.poly([*map(numbers.convert, fraction.monic), 1]) * numbers.convert(fraction.gain)
            if fraction.has_zero_at_one:
                top *= numbers.poly([-1, 1])
            poles = [(factor_of(numbers, image.point), order) for image, order in fraction.poles]
            entries.append(TransferEntry(numbers, top, poles, []))
        return entries

    @cached_property
    def rows(self) -> Rows:
        return build.reshaped([x.expression(self.given.frequency) for x in self.entries], self.D.width)

    @cached_property
    def _pole_orders(self) -> list[tuple[Image, int]]:
        return [(image, self.order_as_pole(image)) for image in self.plant.images]

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return tuple(
            x for image, order in self._pole_orders for x in image.point.members for _ in range(order)
        )

    @cached_property
    def zeros(self) -> list[list[tuple[sp.Expr, ...]]]:
        zeros, width = [roots_of(self._numbers, entry.zeros) for entry in self.entries], self.D.width
        return [zeros[start : start + width] for start in range(0, len(zeros), width)]

    @cached_property
    def dc_gain(self) -> Rows | None:
        """The constant term of the step response. None where z = 1 is a pole."""
        one = self.plant.plane.one
        if any(order and image.point is one for image, order in self._pole_orders):
            return None
        return build.reshaped(self._constant_terms, self.D.width)

    @cached_property
    def cancelled(self) -> list[CancelledMode]:
        return [
            CancelledMode(value, image.algebraic, order, self._reasons(image))
            for image, order in self._pole_orders
            if order < image.algebraic
            for value in image.point.members
        ]

    def _reasons(self, image: Image) -> tuple[str, ...]:
        applies = {
            "unreachable": not self.plant.is_excitable(image),
            "unobservable": not self.plant.is_observable(image),
            "short chains": image.index < image.algebraic,
        }
        return tuple(reason for reason, holds in applies.items() if holds)

    def title(self) -> Text:
        return text("The transfer function" if len(self.fractions) == 1 else "The transfer matrix")

    def data(self) -> Mapping[str, object]:
        return {
            "variable": self.given.frequency,
            "value": self.rows,
            "poles": self.poles,
            "zeros": self.zeros,
            "dc_gain": self.dc_gain,
            "cancelled": [vars(mode) for mode in self.cancelled],
        }

    def verify_against(self, reference: Reference) -> None:
        self.require_law(self.plant.held, is_free=False)
        evaluate, z = reference.evaluate, self.given.frequency
        zeros = [x for row in self.zeros for x in row]
        for point in (acb(3, 7) / 5, acb(-11, 2) / 13):
            truths = reference.transfer(point).entries()
            stated = [evaluate.given(z, point)(x) for x in entries_of(self.rows)]
            require(agree(stated, truths), "G = C(zI − A_d)⁻¹B_d + D")
            for fraction, own, truth in zip(self.fractions, zeros, truths):
                top, bottom = (
                    acb_poly(list(map(evaluate, x)))(point)
                    for x in (fraction.numerator, fraction.denominator)
                )
                by_zeros = acb_poly.from_roots(list(map(evaluate, own)))(point) * evaluate(fraction.gain)
                require(agree([top, by_zeros], [truth * bottom] * 2), "the poles and the zeros of G")
        for fraction in self.fractions:
            numerator = acb_poly(list(map(evaluate, fraction.numerator)))
            require(
                not any(numerator(evaluate(x.point.value)).contains(0) for x, _ in fraction.poles),
                "lowest terms",
            )
        if self.dc_gain is not None:
            gains = [evaluate.given(z, acb(1))(x) for x in entries_of(self.rows)]
            require(agree(gains, reference.matrix(self.dc_gain)), "the DC gain G(1)")
        for mode in self.cancelled:
            for reason, of_input in (("unreachable", True), ("unobservable", False)):
                require(
                    (reason in mode.reasons) != reference.has_full_rank(mode.eigenvalue, of_input),
                    "the rank test",
                )

    def derive(self, sheet: Sheet) -> None:
        with self.in_continuous_time(sheet) as own:
            self.derive_eigenvalues(own)
            motion_steps.derive_step_response(own, self, ["y"])
        with sheet.step("The transfer function of the samples"):
            motion_steps.state_transfer_law(sheet, self.period, bool(self.D))
            if len(self.fractions) == 1 and (terms := self._partial_fractions(sheet.frequency)):
                pairs = ", and a pair gives two conjugate ones" if self._numbers.is_real else ""
                sheet.say(f"Each mode gives a fraction{pairs}:")
                sheet.together(terms)

    def _partial_fractions(self, z: sp.Symbol) -> list[Claim]:
        """The residues, where the poles are simple."""
        if any(order > 1 for _, order in self._pole_orders):
            return []
        names = {image.point: self.name_of(image) for image in self.plant.images}
        claims = []
        for shape, ((real,), (imag,)) in self.pulse_terms.items():
            pole, value = names[shape.point], real + sp.I * imag
            residue = Name(pole.label.replace("z", "R"), value)
            remark = text("in ", Quotient(residue, plus(z, times(-1, pole))))
            claims.append(claim(residue, *value_links(value), remark=remark))
        return claims

    def answer(self, sheet: Sheet) -> None:
        z, width = sheet.frequency, self.D.width
        zeros = [x for row in self.zeros for x in row] if sheet.wants("zeros") else []
        labels = [f"G_{i // width + 1}{i % width + 1}" for i in range(len(self.fractions))]
        if len(labels) == 1:
            labels = ["G"]
        for label, fraction in zip(labels, self.fractions) if sheet.wants("G") else ():
            value = _written(fraction, z)
            sheet.claim(Name(label, value, z), value)
        if sheet.wants("poles"):
            sheet.say(_roots_listed("Poles", self.poles, self._numbers.is_real))
        for label, own in zip(labels, zeros):
            title = "Zeros" if label == "G" else text("Zeros of ", letter(label))
            sheet.say(_roots_listed(title, own, self._numbers.is_real))
        if sheet.wants("dc_gain"):
            motion_steps.state_dc_gain(sheet, self.dc_gain)
        for image, order in self._pole_orders if not sheet.ask else ():
            if order < image.algebraic:
                value = claim(self.name_of(image), *value_links(image.point.value))
                loss = f" is a pole of order {order} only" if order else " is not a pole"
                sheet.say("The eigenvalue ", value, loss, ": ", listed(self._reasons(image)), ".")


def _written(fraction: Fraction, z: sp.Symbol) -> Formula:
    top, bottom = (
        sp.Add(*(c * z**i for i, c in enumerate(x))) for x in (fraction.numerator, fraction.denominator)
    )
    return Quotient(top, bottom) if fraction.poles else top


def _roots_listed(title: str | Text, roots: tuple[sp.Expr, ...], is_real: bool) -> Text:
    """A pair is one item. Roots that are not plain numbers are rounded."""
    with working_precision(128):
        upper = [root for root in roots if not (is_real and balls.Evaluator()(root).imag < 0)]
    items, is_rounded = [as_listed(root, is_real) for root in upper], any(map(approximately, roots))
    return text(title, ", rounded: " if is_rounded else ": ", listed(items) if items else "none", ".")
