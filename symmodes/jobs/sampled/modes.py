"""The job modes on a sampled system."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.discretize.reference import Reference, agree
from symmodes.jobs.modes.traits import Behaviour, Kind, Mode
from symmodes.jobs.sampled import motion_steps
from symmodes.jobs.sampled.plant import Image
from symmodes.jobs.sampled.points import Point
from symmodes.jobs.sampled.response import SampledMotion
from symmodes.jobs.sampled.sequences import Entries, Sequence
from symmodes.jobs.sampled.solution import as_listed, value_links
from symmodes.jobs.sampled.verdicts import derive_rank_tests, derive_stability, stability_of, verify_images
from symmodes.jobs.solution import Solution, require
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains
from symmodes.spectral.stability.families import StabilityWord
from symmodes.trace.display import DIGITS
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Table, Text

_QUANTITIES = {
    "time_constant": letter("tau"), "natural_frequency": letter("omega_n"), "damping": letter("zeta"),
    "period": "period",
}  # fmt: skip


def _kind(point: Point) -> Kind:
    if not point.is_real:
        return "pseudoperiodic"
    return "alternating" if point.angle is sp.pi else "aperiodic"


def _behaviour(image: Image) -> Behaviour:
    if image.point.growth < 0:
        return "convergent"
    if image.point.growth > 0 or image.index > 1:
        return "divergent"
    return "constant" if _kind(image.point) == "aperiodic" else "periodic"


def _functions(point: Point, count: int, step: sp.Symbol) -> tuple[sp.Expr, ...]:
    functions = []
    for order in range(count):
        base = point.modulus if point.is_paired else point.value
        growth = sp.S.One if base is sp.S.One else build.bare(sp.Pow, base, step - order)
        envelope = build.product([sp.binomial(step, order), growth])
        waves = (build.applied(wave, point.angle * (step - order)) for wave in (sp.cos, sp.sin))
        functions += [build.product([envelope, wave]) for wave in waves] if point.is_paired else [envelope]
    return tuple(functions)


class SampledModes(SampledMotion):
    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self.x0 = self.plant.matrix("x0")
        self.part_names = () if self.x0 is None else ("x", "y")

    @cached_property
    def free_motion(self) -> ModalSum:
        assert self.x0 is not None
        return self.plant.free(self.x0)

    def sequence(self, name: str) -> Sequence:
        return self.plant.sample(self.plant.seen(self.free_motion, name))

    def first_values(self, name: str) -> dict[int, Entries]:
        assert self.x0 is not None
        return {0: self.seen_state(self.x0, name)}

    @cached_property
    def modes(self) -> list[Mode]:
        return list(map(self._mode, self.plant.images))

    def _mode(self, image: Image) -> Mode:
        point, plant, step = image.point, self.plant, self.given.time
        assert point.rate is not None
        time_constant = natural_frequency = damping = period = excitable = surviving = None
        turn = point.angle if point.is_real else point.angle * balls.sign(point.angle)
        if not point.is_real:
            natural_frequency = sp.sqrt(point.rate**2 + turn**2) if point.growth else turn
            damping = -point.rate / natural_frequency
        elif point.growth:
            time_constant = -1 / point.rate
        if turn != 0:
            period = 2 * sp.pi / turn
        observable = plant.is_observable(image)
        if "B" in self.given.rows:
            excitable = plant.is_excitable(image)
            count = image.index if excitable and observable else self.order_as_pole(image)
            surviving = _functions(point, count, step)
        return Mode(
            point.value, _kind(point), _behaviour(image), _functions(point, image.index, step), time_constant,
            natural_frequency, damping, period, excitable, observable, surviving,
        )  # fmt: skip

    @cached_property
    def stability(self) -> StabilityWord:
        return stability_of(self.plant)

    @property
    def stability_conditions(self) -> tuple[sp.Basic, ...]:
        return () if self.stability == "asymptotically stable" else (sp.false,)

    def shares(self) -> list[dict[str, Rows]]:
        """As for any system. A mode's initial states are those of the continuous modes that make it."""
        blocks = Basis(Chains(self.plant.spectrum), self.plant.naming, self.plant.plane.is_real).blocks
        whole, shares = {name: self.sequence(name) for name in self.part_names}, []
        for image in self.plant.images:
            poles = {source.pole for source in image.sources}
            columns = (column for block in blocks if block.pole in poles for column in block.columns())
            own = {name: self._share(sequence, image.point) for name, sequence in whole.items()}
            shares.append({**own, "initial_states": tuple(zip(*columns))})
        return shares

    def _share(self, sequence: Sequence, point: Point) -> Rows:
        return to_rows(sequence.where(lambda other: other is point).closed_form(self.given.time))

    def title(self) -> Text:
        return text("Modes and stability")

    def data(self) -> Mapping[str, object]:
        modes = [vars(mode) for mode in self.modes]
        data = {"variable": self.given.time, "modes": modes, "stability": self.stability}
        return data if self.x0 is None else {**data, **super().data(), "shares": self.shares()}

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        if self.x0 is not None:
            super().evaluate(sheet, time, digits)

    def verify_against(self, reference: Reference) -> None:
        verify_images(self.plant, reference, self.stability)
        for image, mode in zip(self.plant.images, self.modes):
            _verify_mode(reference, image, mode)
        if self.x0 is not None:
            self.require_law(self.free_motion, is_free=True)
            inputs = dict.fromkeys(self.checked_steps({0}), acb_mat(self.plant.B.width, 1))
            self.require_recurrence(reference, "", inputs, reference.matrix(self.x0.to_rows()))

    def derive(self, sheet: Sheet) -> None:
        stems = self.stems if self.x0 is not None else []
        with self.in_continuous_time(sheet) as own:
            self.derive_eigenvalues(own)
            if stems:
                motion_steps.derive_free_motion(own, self, self.free_motion, stems)
        if sheet.wants("excitable", "observable"):
            derive_rank_tests(sheet, self)
        if sheet.wants("stability"):
            derive_stability(sheet, self)
        with sheet.step("The free motion at the samples"):
            sheet.together(motion_steps.free_law(self, stem, stem) for stem in stems)

    def answer(self, sheet: Sheet) -> None:
        columns = self._columns(sheet)
        if columns or sheet.is_asked("eigenvalues"):
            columns = {
                text("eigenvalue"): [self._eigenvalue(image) for image in self.plant.images],
                **columns,
            }
            sheet.add(Table(tuple(columns), tuple(zip(*columns.values()))))
            if sheet.wants(*_QUANTITIES):
                sheet.say(
                    "Times are in steps, and frequencies in radians for each step. Decimals are rounded."
                )
        if sheet.wants("stability"):
            sheet.say(f"The system is {self.stability}.")
        for stem in self.stems if self.x0 is not None else []:
            motion_steps.state_form(sheet, stem, self.form(stem))

    def _eigenvalue(self, image: Image) -> Text:
        value = image.point.value
        equation = claim(
            self.name_of(image),
            "≈" if approximately(value) else "=",
            as_listed(value, image.point.is_mirrored),
        )
        return text(equation, f", {image.algebraic} times" if image.algebraic > 1 else "")

    def _columns(self, sheet: Sheet) -> dict[Text, list[Text | Claim]]:
        """Those that were asked for, or that some mode has."""
        columns: dict[Text, list[Text | Claim]] = {}
        for part in ("kind", "behaviour"):
            if sheet.wants(part):
                columns[text(part)] = [text(getattr(mode, part)) for mode in self.modes]
        for part, head in _QUANTITIES.items():
            values = [getattr(mode, part) for mode in self.modes]
            if part == "time_constant" and not sheet.is_asked(part):  # a growing mode has none to speak of
                values = [
                    None if mode.behaviour == "divergent" else mode.time_constant for mode in self.modes
                ]
            if sheet.is_asked(part) or (sheet.wants(part) and any(x is not None for x in values)):
                columns[text(head)] = [
                    text() if x is None else claim(x, *value_links(x, DIGITS)) for x in values
                ]
        for part, port in (("excitable", "B"), ("observable", "C")):
            if sheet.is_asked(part) or (sheet.wants(part) and port in self.given.rows):
                columns[text(part)] = [text("yes" if getattr(mode, part) else "no") for mode in self.modes]
        return columns


def _verify_mode(reference: Reference, image: Image, mode: Mode) -> None:
    evaluate = reference.evaluate
    value = evaluate(mode.eigenvalue)
    decay, angle = -abs(value).log(), value.arg()
    size = (decay**2 + angle**2).sqrt()
    truths = {"time_constant": 1 / decay, "natural_frequency": size, "damping": decay / size}
    for name, truth in truths.items():
        stated = getattr(mode, name)
        require(stated is None or agree([evaluate(stated)], [acb(truth)]), f"the definition of the {name}")
    require(mode.period is None or (evaluate(mode.period) * angle / 2).sin().contains(0), "its period")
    height = value.imag if image.point.is_mirrored else abs(value.imag)
    kinds = {"aperiodic": value.real > 0, "alternating": value.real < 0, "pseudoperiodic": height > 0}
    require(
        kinds[str(mode.kind)] and value.imag.is_zero() == image.point.is_real, "the definition of its kind"
    )
    is_growing = decay < 0 or (decay.contains(0) and image.index > 1)
    behaves = (mode.behaviour == "convergent", mode.behaviour == "divergent") == (decay > 0, is_growing)
    require(behaves, "the definition of its behaviour")
    require(mode.observable == reference.has_full_rank(mode.eigenvalue, of_input=False), "the rank test")
    require(
        mode.excitable in (None, reference.has_full_rank(mode.eigenvalue, of_input=True)), "the rank test"
    )
