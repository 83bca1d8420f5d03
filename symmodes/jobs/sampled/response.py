"""The jobs response and impulse on a sampled system."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp
from flint import acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import raw
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import balls_at, substituted
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.zero.signals import Signal
from symmodes.errors import InputError
from symmodes.jobs.discretize.reference import Reference, agree
from symmodes.jobs.response.inputs import Waves
from symmodes.jobs.response.solution import Forms
from symmodes.jobs.sampled import motion_steps
from symmodes.jobs.sampled.points import Point
from symmodes.jobs.sampled.sequences import Entries, Sequence, Shape, applied, total_of
from symmodes.jobs.sampled.solution import SampledSolution
from symmodes.jobs.solution import Solution, require
from symmodes.trace.recorder import letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_ZERO = sp.S.Zero
_KINDS = ("", "_free", "_forced", "_transient", "_steady")
_CHECKED_STEPS = 3
"""After each switch, beyond the number of states."""


class SampledMotion(SampledSolution):
    """A job whose answer is some sequences, each of which becomes a closed form when it is asked for."""

    part_names: tuple[str, ...]
    start = 0

    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self._forms: dict[str, ModalSum] = {}

    def sequence(self, name: str) -> Sequence:
        raise NotImplementedError

    def first_values(self, name: str) -> dict[int, Entries]:
        """Those of `ModalSum`. The modes cancel there, which their long coefficients would hardly show."""
        return {}

    def seen_state(self, state: Matrix, stem: str) -> Entries:
        return entries_of((self.plant.C @ state if stem == "y" else state).to_rows())

    def form(self, name: str) -> ModalSum:
        if name not in self._forms:
            form = self.sequence(name).closed_form(self.given.time)
            known = tuple((at, build.reshaped(x, form.width)) for at, x in self.first_values(name).items())
            self._forms[name] = replace(form, first_values=known)
        return self._forms[name]

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return Forms(self.form, self.part_names)

    def label(self, name: str) -> str:
        return name

    @property
    def shown(self) -> list[str]:
        """The parts that the answer holds."""
        return [name for name in self.given.ask if name in self.part_names] or self.stems

    @property
    def stems(self) -> list[str]:
        if self.given.ask:
            return [stem for stem in "xy" if any(name[0] == stem for name in self.given.ask)]
        return ["x", "y"] if self.has_output else ["x"]

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        for name in self.shown:
            sheet.state_value(
                replace(letter(self.label(name), time), brackets=True), self.form(name), time, digits
            )

    def data(self) -> Mapping[str, object]:
        names = [name for name in self.part_names if name in self.given.ask] or self.part_names
        return {"variable": self.given.time, **{name: to_rows(self.form(name)) for name in names}}

    def values(self, name: str, steps: list[int]) -> dict[int, acb_mat]:
        form = self.form(name)
        values = balls_at(form, map(sp.Integer, steps))
        return {step: acb_mat(form.height, form.width, entries) for step, entries in zip(steps, values)}

    def checked_steps(self, switches: set[int]) -> list[int]:
        """From just before each switch on, enough steps to tell the modes apart."""
        count = self.plant.A.height + _CHECKED_STEPS
        return sorted({step for at in switches for step in range(max(at - 1, self.start), at + count)})

    def require_recurrence(
        self, reference: Reference, kind: str, inputs: Mapping[int, acb_mat], first: acb_mat | None
    ) -> None:
        """x[k + 1] = A_d·x[k] + B_d·u[k] and y = Cx + Du, for one part, at the steps of `inputs`."""
        states = self.values("x" + kind, sorted({*inputs, *(step + 1 for step in inputs)}))
        outputs = self.values("y" + kind, list(inputs))
        require(first is None or agree(states[self.start], first), "the initial state")
        for step, given in inputs.items():
            following = reference.A * states[step] + reference.B * given
            require(agree(states[step + 1], following), "x[k + 1] = A_d x[k] + B_d u[k]")
            require(agree(outputs[step], reference.C * states[step] + reference.D * given), "y = Cx + Du")


class SampledImpulse(SampledMotion):
    part_names = ("x", "y")

    def sequence(self, name: str) -> Sequence:
        response = self.step_response(name).difference().started(1, gated=True)
        if name == "y":
            response.add(Shape(self.plant.plane.origin, 0, gated=True), entries_of(self.plant.D.to_rows()))
        return response

    def label(self, name: str) -> str:
        return "H" if name == "x" else "W"

    def title(self) -> Text:
        return text("The impulse response")

    def verify_against(self, reference: Reference) -> None:
        self.require_law(self.plant.held, is_free=False)
        unit = reference.matrix(self.plant.field.identity(self.plant.B.width).to_rows())
        inputs = {step: unit * int(step == 0) for step in self.checked_steps({0})}
        self.require_recurrence(reference, "", inputs, reference.B * 0)

    def derive(self, sheet: Sheet) -> None:
        with self.in_continuous_time(sheet) as own:
            self.derive_eigenvalues(own)
            motion_steps.derive_step_response(own, self, self.stems)
        with sheet.step("The response to a pulse"):
            sheet.say("A unit pulse is a step less a step one period later. From step 1 on,")
            sheet.together(motion_steps.pulse_law(self, self.label(stem), stem) for stem in self.stems)
            if self.plant.D:
                sheet.say("At step 0 the output is ", letter("D"), ".")

    def answer(self, sheet: Sheet) -> None:
        for name in self.shown:
            motion_steps.state_form(sheet, self.label(name), self.form(name))


class SampledResponse(SampledMotion):
    """Terms at the input's exponents are steady. The response to impulses is transient."""

    part_names = tuple(stem + kind for stem in "xy" for kind in _KINDS)

    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        if not given.scalar("t0").is_Integer:
            raise InputError(
                f"t0 must be a whole number of steps in discrete time, found {given.scalar('t0')}."
            )
        self.start, plant = int(given.scalar("t0")), self.plant
        self.waves = waves = Waves(given, given.scalar("t0"))
        self.x0 = plant.matrix("x0") or plant.field.zeros(plant.A.height, 1)
        self.drives = {int(at): self._drive(waves.since(at)) for at in waves.steps}
        """What is switched on at each step, in the steps since then."""
        self.impulses = {int(at): [sum(x.values(), _ZERO) for x in own] for at, own in waves.impulses.items()}
        self.exponents = {shape.point for drive in self.drives.values() for shape in drive.terms}

    def _drive(self, signals: list[Signal]) -> Sequence:
        drive, plane = Sequence(len(signals), 1), self.plant.plane
        for place, signal in enumerate(signals):
            for wave, coefficient in signal.items():
                entries = [coefficient if i == place else _ZERO for i in range(len(signals))]
                if wave.frequency is _ZERO:
                    drive.add_power(plane.polar(wave.rate, _ZERO), wave.power, entries)
                    continue
                for side in (1, -1):
                    weight = -side * sp.I / 2 if wave.sine else sp.S.Half
                    drive.add_power(
                        plane.polar(wave.rate, side * wave.frequency), wave.power, entries, weight
                    )
        return drive

    def _height(self, stem: str) -> int:
        return self.plant.A.height if stem == "x" else self.plant.C.height

    @cached_property
    def free_motion(self) -> ModalSum:
        """In continuous time."""
        return self.plant.free(self.x0)

    def _free(self, stem: str) -> Sequence:
        return self.plant.sample(self.plant.seen(self.free_motion, stem)).started(self.start, gated=False)

    def _driven(self, stem: str, drive: Sequence) -> Sequence:
        """An input is a step of u[0], and a step of u[j + 1] − u[j] at each j + 1.

        The step response's own terms at z = 1 are taken apart, since they leave no mode there.
        """
        step, one = self.step_response(stem), self.plant.plane.one
        modes, lasting = step.where(lambda point: point is not one), step.where(lambda point: point is one)
        total = modes.times(drive.first_value()) + modes.convolved(drive.difference())
        direct = lasting.first_value()
        if stem == "y":
            direct = list(map(raw.total, direct, entries_of(self.plant.D.to_rows())))
        rows = tuple(tuple(direct[i : i + step.width]) for i in range(0, len(direct), step.width))
        return total + drive.after(rows) + lasting.difference().convolved(drive)

    def _kicked(self, stem: str, at: int, weights: Entries) -> Sequence:
        later = self.step_response(stem).difference().times(weights).started(at + 1, gated=True)
        if stem == "x":
            return later
        pulse = Sequence(len(weights), 1, {Shape(self.plant.plane.origin, 0, at, gated=True): weights})
        return later + pulse.after(self.plant.D.to_rows())

    @cached_property
    def _pieces(self) -> dict[str, tuple[Sequence, Sequence, Sequence]]:
        """For x and for y: the free response, that to the lasting input, and that to the impulses."""
        pieces = {}
        for stem in "xy":
            drives = self.drives.items()
            driven = (self._driven(stem, drive).started(at, at != self.start) for at, drive in drives)
            kicked = (self._kicked(stem, at, weights) for at, weights in self.impulses.items())
            height = self._height(stem)
            pieces[stem] = self._free(stem), total_of(driven, height), total_of(kicked, height)
        return pieces

    def is_steady(self, point: Point) -> bool:
        return point in self.exponents

    def sequence(self, name: str) -> Sequence:
        stem, _, kind = name.partition("_")
        free, driven, kicked = self._pieces[stem]
        match kind:
            case "free":
                return free
            case "forced":
                return driven + kicked
            case "steady":
                return (free + driven).where(self.is_steady)
            case "transient":
                return (free + driven).where(lambda point: not self.is_steady(point)) + kicked
        return free + driven + kicked

    def first_values(self, name: str) -> dict[int, Entries]:
        stem, _, kind = name.partition("_")
        if kind in ("steady", "transient"):
            return {}
        zeros = [_ZERO] * self._height(stem)
        values = {self.start: zeros if kind == "forced" else self.seen_state(self.x0, stem)}
        if kind == "free":
            return values
        inputs = [*((at, drive.first_value()) for at, drive in self.drives.items()), *self.impulses.items()]
        for at, entries in inputs:
            direct = applied(entries_of(self.plant.D.to_rows()), entries) if stem == "y" else zeros
            values[at] = list(map(raw.total, values.get(at, zeros), direct))
        # The step after an impulse has its own modes, which start from B_d.
        return {at: entries for at, entries in values.items() if at - 1 not in self.impulses}

    @property
    def is_forced(self) -> bool:
        return bool(self.exponents or self.impulses)

    def title(self) -> Text:
        return text("The response" if self.is_forced else "The free response")

    def _inputs(self, reference: Reference) -> dict[int, acb_mat]:
        """The input as it was typed, at the steps that are checked."""
        given, rows = self.given, self.given.rows.get("u", ((_ZERO,),) * self.plant.B.width)
        return {
            step: reference.matrix(tuple((substituted(x, given.time, sp.Integer(step)),) for (x,) in rows))
            for step in self.checked_steps({self.start, *self.drives, *self.impulses})
        }

    def verify_against(self, reference: Reference) -> None:
        self.require_law(self.plant.held, is_free=False)
        if self.x0:
            self.require_law(self.free_motion, is_free=True)
        inputs, first = self._inputs(reference), reference.matrix(self.x0.to_rows())
        self.require_recurrence(reference, "", inputs, first)
        self.require_recurrence(reference, "_free", {step: u * 0 for step, u in inputs.items()}, first)
        steps = list(inputs)
        for stem in "xy":
            whole = self.values(stem, steps)
            for kinds in (("_free", "_forced"), ("_transient", "_steady")):
                a, b = (self.values(stem + kind, steps) for kind in kinds)
                law = f"{stem} = {stem}{kinds[0]} + {stem}{kinds[1]}"
                require(all(agree(whole[step], a[step] + b[step]) for step in steps), law)
        # Once nothing more is switched, the transient is a free motion.
        last = max([self.start, *self.drives, *(at + 1 for at in self.impulses)])
        self.require_recurrence(
            reference, "_transient", {k: u * 0 for k, u in inputs.items() if k >= last}, None
        )

    def derive(self, sheet: Sheet) -> None:
        stems = self.stems
        with self.in_continuous_time(sheet) as own:
            self.derive_eigenvalues(own)
            if self.x0:
                motion_steps.derive_free_motion(own, self, self.free_motion, stems)
            if self.is_forced:
                motion_steps.derive_step_response(own, self, stems)
        with sheet.step("At the samples"):
            if self.x0:
                sheet.together(motion_steps.free_law(self, f"{x}_free", x, self.start) for x in stems)
            if self.is_forced:
                sheet.say("The held input is a sum of steps, one for each change in it since it was zero:")
                sheet.together(motion_steps.superposition_law(self, x, self.start) for x in stems)
                sheet.say("These sums are geometric, mode by mode.")

    def answer(self, sheet: Sheet) -> None:
        names = self.shown
        is_settling = all(image.point.growth < 0 for image in self.plant.images)
        if not sheet.ask and is_settling and any(point.growth >= 0 for point in self.exponents):
            names = [*names, f"{names[-1]}_steady"]
        for name in names:
            motion_steps.state_form(sheet, name, self.form(name))
            if name.endswith("_steady"):
                motion_steps.state_wave(sheet, self.sequence(name))
