"""The job response: state and output, free and forced, transient and steady."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.resultants import resultant_of
from symmodes.errors import InputError
from symmodes.jobs.response import starts
from symmodes.jobs.response.inputs import Input
from symmodes.jobs.response.motion import Motion, is_among, split_by_factors
from symmodes.jobs.response.names import signal_rows
from symmodes.jobs.solution import require
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Forms(Mapping[str, ModalSum]):
    """Closed forms by name, each worked out when it is asked for."""

    def __init__(self, find: Callable[[str], ModalSum], names: Iterable[str]) -> None:
        self._find, self._names = find, tuple(names)

    def __getitem__(self, name: str) -> ModalSum:
        if name not in self._names:
            raise KeyError(name)
        return self._find(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Response(Motion):
    """Terms at the input's exponents are steady, in resonance too. The response to impulses is transient.

    A convolution that is left unevaluated is neither, and then those parts do not exist.
    """

    def __init__(self, given: Given) -> None:
        self.found_start: str | None = given.options.get("start")
        """steady, past or general, where the initial state is found and not given."""
        past = starts.past_waves(given) if self.found_start == "past" else None
        fundamental = starts.fundamental_states(given) if self.found_start == "general" else ()
        extra = [*entries_of(fundamental, given.rows.get("c", ())), *(past.constants() if past else ())]
        super().__init__(given, given.scalar("t0"), extra)
        self.past = Input(past, self.field, self.B.width) if past else None
        """The input before the start, where it has acted for ever."""
        self.homogeneous = self.field.zeros(self.A.height, 1)
        """The part of the initial state that holds the constants of a general solution."""
        if fundamental:
            self.fundamental = self.field.convert_rows(fundamental)
            self.homogeneous = self.fundamental @ self.field.convert_rows(given.rows["c"])
        self.x0 = self._initial_state()
        self.method: str = given.options.get("method", "auto")
        self._require_method()
        self.asked = [name for name in given.ask if name != "x0"]
        self._require_asked()

    def _initial_state(self) -> Matrix:
        if self.past is not None:
            starts.require_fading_past(self, self.past)
            return starts.following(self, self.past).exact_after(0)
        if self.found_start == "steady":
            return starts.steady_start(self)
        if self.found_start == "general":
            return self.homogeneous + starts.particular_start(self)
        return self.matrix("x0") or self.field.zeros(self.A.height, 1)

    def _require_method(self) -> None:
        transform = "z" if self.given.discrete else "laplace"
        if self.input.rest and self.method in ("steady", "laplace", "z"):
            raise InputError(
                f"The method {self.method} needs an input made of polynomials, exponentials, sines, cosines, "
                "steps and impulses. Use the method lagrange or modal, which leave a convolution."
            )
        if self.method == "steady" and not self.input.drives:
            raise InputError(
                "The method steady needs an input that lasts, and there is none. "
                f"Use the method lagrange, modal or {transform}."
            )

    def _require_asked(self) -> None:
        for name in self.asked:
            if name not in self.closed_forms():
                raise missing_part(name)

    @cached_property
    def x_free(self) -> ModalSum:
        return self.released(self.x0, self.start) if self.x0 else self.zero

    @property
    def x_forced(self) -> ModalSum:
        return self.forced

    @cached_property
    def x(self) -> ModalSum:
        return self.x_free + self.x_forced

    @cached_property
    def _by_exponent(self) -> tuple[ModalSum, ModalSum]:
        return split_by_factors(self.x_free + self.driven, self.input.factors)

    @property
    def x_steady(self) -> ModalSum:
        return self._by_exponent[0]

    @cached_property
    def x_transient(self) -> ModalSum:
        return self._by_exponent[1] + self.kicked

    @cached_property
    def y(self) -> ModalSum:
        return self.output(self.x, self.whole_input)

    @cached_property
    def y_free(self) -> ModalSum:
        return self.output(self.x_free, self.input.zero)

    @cached_property
    def y_forced(self) -> ModalSum:
        return self.output(self.x_forced, self.whole_input)

    @cached_property
    def y_steady(self) -> ModalSum:
        return self.output(self.x_steady, self.smooth_input)

    @cached_property
    def y_transient(self) -> ModalSum:
        return self.output(self.x_transient, self.input.spikes)

    def part(self, name: str) -> ModalSum:
        """x, y_free and their like, from the start on."""
        form: ModalSum = getattr(self, name)
        return form

    @cached_property
    def past_input(self) -> ModalSum:
        drives = self.past.drives if self.past is not None else []
        return sum((drive.modes(self.time) for drive in drives), self.input.zero)

    def before_start(self, stem: str) -> ModalSum:
        """The state x or the output y, where the input has acted for ever."""
        state = self.zero if self.past is None else starts.following(self, self.past)
        return state if stem == "x" else self.output(state, self.past_input)

    def _at_all_times(self, name: str) -> ModalSum:
        stem, _, kind = name.partition("_")
        past = self.before_start(stem)
        return starts.continued_back(
            self.part(name), past.with_parts([]) if kind in ("free", "transient") else past
        )

    def closed_forms(self) -> Mapping[str, ModalSum]:
        """After an endless past in continuous time, they hold before the start too."""
        kinds = ["", "_free", "_forced"]
        if not self.input.rest:
            kinds += ["_transient", "_steady"]
        find = self._at_all_times if self.has_past and not self.given.discrete else self.part
        return Forms(find, (stem + kind for stem in "xy" for kind in kinds))

    @property
    def stems(self) -> list[str]:
        """Of x and y, those that are shown. The state of a model with named outputs is only a means."""
        if self.given.ask:
            return [stem for stem in "xy" if any(name[0] == stem for name in self.asked)]
        if self.given.labels.outputs:
            return ["y"]
        return ["x", "y"] if self.has_output else ["x"]

    def title(self) -> Text:
        if self.found_start == "general":
            return text("The general solution")
        kinds = {name.partition("_")[2] for name in self.asked}
        if len(kinds) == 1 and "" not in kinds:
            return text(f"The {kinds.pop()} response")
        return text("The response" if self.input or self.has_past else "The free response")

    def regime(self) -> str | None:
        return "resonance" if any(map(self.resonates, self.input.factors)) else None

    def divisors(self) -> Iterable[sp.Expr]:
        if self.given.ask:
            forms = [self.part(name) for name in self.asked]
            is_split = any(name.endswith(("steady", "transient")) for name in self.asked)
            transients = [self.part(f"{stem}_transient") for stem in self.stems if is_split]
        else:
            forms, transients = [self.x_free, self.x_forced, self.whole_input], [self.x_transient]
        if self.input.rest:
            forms.append(self.kernel)
        found = [divisor for form in forms for divisor in expressions.divisors(form)]
        if self.found_start:
            found += divisors_of(entries_of(self.x0.to_rows()))
        # Where an eigenvalue meets an exponent, its terms change from transient to steady.
        natural = [part.factor for form in transients for part in form.parts]
        gaps = (resultant_of(self.field, a, b) for a in natural for b in self.input.factors if a != b)
        return [*found, *gaps]

    def verify(self) -> None:
        self.require_input()
        self.require_motion(self.x_free, self.x0, is_forced=False)
        self.require_motion(self.x_forced, self.x0 * 0, is_forced=True)
        require(not self.x - self.x_free - self.x_forced, "x = free + forced")
        inputs = {"": self.whole_input, "_free": self.input.zero, "_forced": self.whole_input}
        if not self.input.rest:
            self._require_split()
            inputs |= {"_steady": self.smooth_input, "_transient": self.input.spikes}
        for kind, given in inputs.items():
            gap = self.part("y" + kind) - self.part("x" + kind).after(self.C) - given.after(self.D)
            require(not gap, f"y{kind} = Cx{kind} + Du")
        self._require_start()

    def _require_split(self) -> None:
        require(not self.x - self.x_transient - self.x_steady, "x = transient + steady")
        follows_input = partial(is_among, factors=[part.factor for part in self.smooth_input.parts])
        steady, natural = self.x_steady.parts, (self.x_transient - self.kicked).parts
        require(all(follows_input(part.factor) for part in steady), "the steady state's form")
        require(not any(follows_input(part.factor) for part in natural), "the transient's form")

    def _require_start(self) -> None:
        if self.found_start == "steady":
            natural = (self.x_transient - self.kicked).parts
            require(all(part.gated for part in natural), "a start with no transient")
        if self.past is not None:
            state, given = self.before_start("x"), self.past_input
            pieces = entries_of(expressions.to_rows(given))
            require(self.vanish(a - b for a, b in zip(pieces, self.past.waves.entries)), "the past input")
            is_lawful = not state.advanced() - state.after(self.A) - given.after(self.B)
            is_steady = all(is_among(part.factor, self.past.factors) for part in state.parts)
            require(
                is_lawful and is_steady and state.exact_after(0) == self.x0, "the state equation in the past"
            )

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        if (time - self.given.scalar("t0")).is_negative and not self.has_past:
            sheet.say("This time is before the start, so the formula is continued backwards.")
        for part in self.asked or self.stems:
            for name, form in signal_rows(self.given, part, self.closed_forms()[part]):
                sheet.state_value(replace(name, of=time), form, time, digits)

    def data(self) -> Mapping[str, object]:
        forms = self.closed_forms()
        data: dict[str, object] = {"variable": self.time}
        data |= {name: expressions.to_rows(forms[name]) for name in (self.asked if self.given.ask else forms)}
        if self.found_start or "x0" in self.given.ask:
            data["x0"] = self.x0.to_rows()
        return data


def missing_part(name: str) -> InputError:
    return InputError(
        f"There is no {name}: a convolution that is left unevaluated has no transient or steady "
        "part. Give u as polynomials, exponentials, sines, cosines, steps and impulses."
    )
