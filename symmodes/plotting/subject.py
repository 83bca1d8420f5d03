"""What of a problem each kind of plot shows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, cast

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.decimals import decimals
from symmodes.errors import InputError
from symmodes.jobs.solution import Solution
from symmodes.plotting.charts import Chart, Path
from symmodes.plotting.portraits import portrait
from symmodes.plotting.readings import reading_of_modes, reading_of_portrait, reading_of_response
from symmodes.plotting.responses import Timeline, response_chart
from symmodes.plotting.spectra import eigenvalue_chart, mode_chart
from symmodes.plotting.timeline import modes_of
from symmodes.reading.intake import checked_choice, read_time
from symmodes.reading.models.record import TransferModel
from symmodes.reading.problem import SYSTEM_PARTS, Problem, time_variable
from symmodes.reading.sources.problems import PLOT_KINDS
from symmodes.render.style import Style
from symmodes.solving.outcome import Outcome, solve
from symmodes.spectral.spectrum import Spectrum

if TYPE_CHECKING:
    from symmodes.jobs.response.solution import Response
    from symmodes.jobs.system_solution import SystemSolution
    from symmodes.jobs.transfer.solution import Transfer

_FLOAT_DIGITS = 17
_GIVE_NEW_MODES = ("discretize", "place", "observer", "linearize", "realize")
_SPLITS = ("free", "forced", "transient", "steady")
_UNUSED = {
    "modes": ("x0", "u", "t0", "parts"),
    "eigenvalues": ("x0", "u", "t0", "parts", "until"),
    "phase": ("parts",),
}
_SYMBOLS = {"impulse": {"x": "H", "y": "W"}}
_NO_PLANE = "A phase portrait needs a real system with two states. Plot the response or the modes instead."


def check_options(kind: object, options: Mapping[str, object]) -> None:
    """Refuses an option that would make no difference to the picture."""
    for name in _UNUSED.get(checked_choice(kind, "kind", PLOT_KINDS), ()):
        if options.get(name) is not None:
            raise InputError(f"{name} has no meaning in a plot of kind {kind}. Leave it out.")


class Subject:
    """A problem to plot. Of one that is not solved yet, only what the plot shows is worked out.

    `part` names one of its closed forms, such as y_free, where the plot is of that alone.
    """

    def __init__(self, problem: Problem, outcome: Outcome | None = None, part: str = "") -> None:
        self._problem, self._solved, self._part = problem, outcome, part

    @classmethod
    def of(cls, outcome: Outcome, part: str = "") -> Subject:
        """A result in its own parameter case. One that makes a system with new modes stands for that."""
        problem, solution = outcome.problem, outcome.solution
        if problem.job in _GIVE_NEW_MODES:
            return cls(replace(outcome.system(), job="poly", assumptions=()))
        if "A" not in problem.rows:
            raise InputError("Equilibria have no plot. Linearise at one, and plot that.")
        if problem.job == "funm":
            problem = replace(problem, time=time_variable(False, ()))
        return cls(replace(problem, rows=solution.given.rows, assumptions=()), outcome, part)

    @property
    def moves(self) -> bool:
        """Whether the problem has functions of time of its own."""
        job, rows = self._problem.job, self._problem.rows
        if job in ("response", "modes"):
            return "x0" in rows or "u" in rows
        return job in ("expm", "power", "impulse")

    @property
    def usual_kind(self) -> str:
        job = self._problem.job
        if self._part or (self.moves and job != "modes"):
            return "response"
        if job == "response" and self._is_transfer:
            return "eigenvalues"
        return "modes" if job in ("response", "modes") else "eigenvalues"

    def chart(self, kind: str, style: Style, parts: object = None, until: object = None) -> Chart:
        time = self._problem.time
        if kind == "eigenvalues":
            return eigenvalue_chart(self._spectrum, self._problem.discrete, style, self._zeros())
        if kind == "modes":
            end = self._end(until, sp.S.Zero)
            return mode_chart(self._spectrum, time, None if end is None else float(end), style)
        if kind == "phase":
            if self._spectrum.order != 2 or not self._spectrum.field.is_real:
                raise InputError(_NO_PLANE)
            return portrait(self._spectrum, time, self._own_motion(until), style)
        if not self.moves:
            raise InputError(
                "This result has no response to plot. Call response with x0 or u, or plot the modes."
            )
        forms = self._chosen(parts)
        symbols = _SYMBOLS.get(self._problem.job, {"value": f"A^{time}" if time.is_integer else "e^{At}"})
        return response_chart(forms, symbols, self._start, self._end(until, self._start))

    def reading(self, kind: str, style: Style, parts: object = None) -> str:
        """The sentence that reads the chart of this kind."""
        if kind == "response":
            name, form = next(iter(self._chosen(parts).items()))
            names = {"x": "The state", "y": "The output", "u": "The input", "value": "The transition matrix"}
            return reading_of_response(form, names.get(name, name))
        spectrum = self._spectrum
        modes = modes_of(Naming(spectrum.field), spectrum.minimal, self._problem.discrete)
        if kind == "phase":
            return reading_of_portrait(modes, spectrum.matrix.to_rows()[1][0], style)
        return reading_of_modes(modes, style)

    def _zeros(self) -> list[complex] | None:
        """Those of the transfer matrix, where that is the subject."""
        if not self._is_transfer:
            return None
        rows = {name: matrix for name, matrix in self._problem.rows.items() if name in SYSTEM_PARTS}
        is_solved = self._problem.job == "transfer"
        problem = (
            self._problem if is_solved else replace(self._problem, job="transfer", rows=rows, options={})
        )
        zeros = cast("Transfer", self._in_numbers(problem)).transmission_zeros
        return [complex(value) for value in decimals(zeros, _FLOAT_DIGITS)]

    @property
    def _is_transfer(self) -> bool:
        return self._problem.job == "transfer" or isinstance(self._problem.model, TransferModel)

    def _in_numbers(self, problem: Problem) -> Solution:
        """The solution. An assumption that is an equation may still give a parameter its value."""
        if not any(assumption.rel_op == "==" for assumption in problem.assumptions):
            self._require_numbers(problem.entries)
        solution = (self._solved if self._solved and problem is self._problem else solve(problem)).solution
        self._require_numbers(entries_of(*solution.given.rows.values()))
        solution.verify_once()
        return solution

    def _require_numbers(self, entries: Iterable[sp.Expr]) -> None:
        if names := sorted(symbol.name for symbol in parameters_of(entries) - {self._problem.time}):
            lack = "has no value. Give it one" if len(names) == 1 else "have no values. Give each one"
            raise InputError(
                f"A plot needs numbers, and {', '.join(names)} {lack} with subs, such as {names[0]} = 1."
            )

    @cached_property
    def _spectrum(self) -> Spectrum:
        """That of A alone, so that parameters elsewhere are no obstacle."""
        alone = replace(self._problem, job="poly", rows={"A": self._problem.rows["A"]}, options={}, ask=())
        spectrum: Spectrum = self._in_numbers(alone).spectrum
        return spectrum

    @cached_property
    def _solution(self) -> Solution:
        return self._in_numbers(self._problem)

    @property
    def _start(self) -> sp.Expr:
        return self._solution.given.scalar("t0")

    def _end(self, until: object, start: sp.Expr) -> sp.Expr | None:
        if until is None:
            return None
        end = read_time(replace(self._problem, rows={"t0": ((start,),)}), until, "until")
        if not end.is_number or not (end - start).is_positive:
            raise InputError(f"until must be a number later than the start, {start}; found {end}.")
        if not 1e-150 < float(end - start) < 1e150:
            raise InputError("until is too large or too small to plot. Scale the time.")
        return end

    def _form(self, name: str) -> ModalSum:
        solution = self._solution
        form: ModalSum = (
            cast("Response", solution).whole_input if name == "u" else solution.closed_forms()[name]
        )
        if form.remainder:
            raise InputError(
                "This input leaves a convolution unevaluated, which cannot be plotted. "
                "Give u as polynomials, exponentials, sines, cosines, steps and impulses."
            )
        return form

    def _chosen(self, parts: object) -> dict[str, ModalSum]:
        """A signal brings the splits that are named beside it; a split alone is of the main signal."""
        known = list(self._solution.closed_forms())
        if known == ["value"]:
            if parts is not None:
                raise InputError("A transition matrix has no parts. Leave parts out.")
            return {"value": self._form("value")}
        main = self._part[:1] or ("y" if cast("SystemSolution", self._solution).has_output else "x")
        self._form(self._part or main)  # an unevaluated input is the first thing to report
        splits = [split for split in _SPLITS if f"x_{split}" in known]
        if parts is None:
            parts = [self._part or main]
            if splits and not self._part and all(self._form(f"{main}_{split}") for split in splits[:2]):
                parts = splits[:2]
        inputs = ["u"] if "u" in self._problem.rows else []
        choices = ["x", "y", *inputs, *splits, *known]
        words = [checked_choice(word, "A part", dict.fromkeys(choices)) for word in _words(parts)]
        names = [word for word in words if word not in splits]
        if asked := [word for word in words if word in splits]:
            signals = [name for name in names if name in ("x", "y")] or [main]
            names += [signal + part for signal in signals for part in ("", *(f"_{x}" for x in asked))]
        return {name: self._form(name) for name in names}

    def _own_motion(self, until: object) -> list[Path]:
        """The path of the state, in the pieces between its jumps."""
        if self._problem.job not in ("response", "modes") or not self.moves:
            if until is not None:
                raise InputError("In a phase portrait, until ends the motion from x0. Give x0 or u too.")
            return []
        state = self._form(f"x{self._part[1:]}")
        if not state.field.is_real:
            raise InputError(_NO_PLANE)
        timeline = Timeline([state], self._start, self._end(until, self._start))
        return [[(x.real, y.real) for _, (x, y) in piece] for piece in timeline.samples(state)]


def _words(parts: object) -> list[object]:
    """From a list, or from text such as "free, forced"."""
    words = re.findall(r"[^\s,]+", parts) if isinstance(parts, str) else parts
    if not isinstance(words, list | tuple) or not words:
        raise InputError(f'parts takes names, such as "free, forced"; found {parts!r}.')
    return list(words)
