"""What the derivations of a motion have in common: its names, its transition matrix and its output."""

from __future__ import annotations

from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.integrals import input_name
from symmodes.jobs.response.motion_display import closed, is_lengthy
from symmodes.jobs.response.notes import is_lasting, is_split_idle
from symmodes.jobs.response.sinusoids import best_form
from symmodes.jobs.response.solution import Response
from symmodes.jobs.transition.choice import choose_method
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Formula, Name
from symmodes.trace.recorder import claim, grid, minus, named, plus, times
from symmodes.trace.sheet import Links, Sheet


def derive_transition(sheet: Sheet, spectrum: Spectrum) -> tuple[Transition, ModalSum]:
    """The steps to e^{At} or Aᵏ, by the method that suits A. It gives the matrix by name and by value."""
    name = Transition(named("A", spectrum.matrix), witness_rows(spectrum.transition(sheet.time)), sheet.time)
    method = choose_method(spectrum, sheet.time)
    method.record(sheet, name)
    if spectrum.order > 1:  # for a scalar, the method's one line is the result
        with sheet.step("The transition matrix"):
            sheet.claim(name, *sheet.closed(method.result))
    return name, method.result


def initial_state_name(response: Response) -> Name:
    return Name("x", grid(response.x0.to_rows()), response.start, response.given.discrete)


class ResponseMethod:
    """Computes what was asked of a response in its own way, and writes that way down.

    The names of the parts stand for the values that users get, so each claim compares the working with them.
    """

    def __init__(self, sheet: Sheet, response: Response) -> None:
        self.sheet, self.response, self.names = sheet, response, response.names
        self.time, self.elapsed = sheet.time, sheet.time - response.start
        self.x0 = initial_state_name(response)
        self.kinds = {name.partition("_")[2] for name in response.asked} or {""}
        """Of free, forced, steady and transient, those that are asked for; "" is the whole."""
        self.needs_output = response.has_output and "y" in response.stems
        self.needs_state = "x" in response.stems or not self.needs_output
        free_kinds = {"", "free", "transient", "steady"} if response.resonant else {"", "free", "transient"}
        self.needs_free = bool(response.x0 and self.kinds & free_kinds)
        self.needs_forced = bool(response.input and self.kinds - {"free"})
        self._found: set[str] = set()

    @property
    def stem(self) -> str:
        """x, or y where the working can go straight to the output."""
        return "x" if self.needs_state else "y"

    def record(self) -> None:
        raise NotImplementedError

    def part(self, label: str) -> Name:
        """x_free(t) and its like. A free or forced part that is the whole goes by the whole's name."""
        response, (stem, _, kind) = self.response, label.partition("_")
        is_whole = kind in ("free", "forced") and not (response.x0 and response.input)
        return self.sheet.function(
            stem if is_whole and kind not in self.kinds else label, response.part(label)
        )

    def found(self, label: str, *origin: Formula, is_sum: bool = False) -> None:
        """Records part = origin = its closed form. With `is_sum`, that is left out if it only repeats."""
        self._found.add(label)
        form = self.response.part(label)
        is_repeated = is_lengthy(form) or (form.remainder and not form.parts)
        links = () if is_sum and is_repeated else self.written(label, form)
        if origin or links:
            self.sheet.claim(self.part(label), *origin, *links)

    def written(self, label: str, form: ModalSum) -> Links:
        return best_form(self.sheet, self.response, form, label[0], is_steady=label.endswith("steady"))

    def seen(self, state: Formula) -> Formula:
        """Cx, without a C that was not given."""
        return times(self.names["C"], state) if "C" in self.response.given.rows else state

    def output(self, kind: str, seen: Formula | None = None) -> None:
        """y = Cx + Du for a free or a forced state. `seen` is another way to write Cx."""
        response = self.response
        if not self.needs_output:
            return
        terms = [self.seen(self.part(f"x_{kind}")) if seen is None else seen]
        if kind == "forced" and response.D:
            terms.append(times(self.names["D"], input_name(response, self.time)))
        self.found(f"y_{kind}", plus(*terms), is_sum=seen is not None)

    def finish(self) -> None:
        """The steps from the free and the forced parts to the rest of what is asked."""
        sheet, response = self.sheet, self.response
        stems = [stem for stem, is_needed in (("x", self.needs_state), ("y", self.needs_output)) if is_needed]
        if (
            self.needs_free
            and self.needs_forced
            and self.kinds - {"free", "forced"}
            and "y" not in self._found
        ):
            with sheet.step("The whole response"):
                sheet.together(
                    claim(self.part(stem), plus(self.part(f"{stem}_free"), self.part(f"{stem}_forced")))
                    for stem in stems
                )
        is_asked = self.kinds & {"steady", "transient"}
        if not is_asked:
            stems = stems[-1:] if not sheet.ask and is_lasting(response, stems[-1]) else []
        with sheet.step("The split by exponents" if response.resonant else "Steady state and transient"):
            for stem in stems:
                if not is_split_idle(response, f"{stem}_steady"):
                    self._split(stem)

    def _split(self, stem: str) -> None:
        sheet, steady, transient = self.sheet, f"{stem}_steady", f"{stem}_transient"
        if steady not in self._found:
            sheet.say("The terms at the input's exponents make up ", self.part(steady), ".")
            if "steady" not in self.kinds and "" not in self.kinds:
                self.found(steady)
        if self.kinds & {"", "transient"}:
            form = self.response.part(transient)
            value = () if is_lengthy(form) else closed(sheet, form)
            sheet.claim(self.part(transient), minus(self.part(stem), self.part(steady)), *value)
