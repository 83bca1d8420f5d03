"""The choice among the four ways to a response, and the summary that stands for them in a large system."""

from __future__ import annotations

from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.response.by_lagrange import ByLagrange
from symmodes.jobs.response.by_modes import ByModes
from symmodes.jobs.response.by_steady_state import BySteadyState
from symmodes.jobs.response.by_transform import ByTransform
from symmodes.jobs.response.method import ResponseMethod
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.start_steps import derive_general_solution, derive_start
from symmodes.jobs.transition.by_series import has_plain_series
from symmodes.jobs.working.eigenvalues import pencil
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.trace.formulas import Power
from symmodes.trace.sheet import LARGE, Sheet

_METHODS: dict[str, type[ResponseMethod]] = {
    "lagrange": ByLagrange,
    "modal": ByModes,
    "steady": BySteadyState,
    "laplace": ByTransform,
    "z": ByTransform,
}


def method_of(response: Response) -> str:
    """The method that was asked for, or else the one that a teacher would take."""
    kinds = {name.partition("_")[2] for name in response.asked}
    is_by_cause = bool(kinds & {"free", "forced"})
    # The steady state and the transient say nothing of which part is free and which is forced.
    if response.method != "auto" and not (response.method == "steady" and is_by_cause):
        return response.method
    given, spectrum, naming = response.input, response.spectrum, Naming(response.field)
    is_named = any(naming.is_named(space.factor) for space in spectrum.spaces)
    is_plain = not (is_named or any(x.free_symbols for row in response.given.rows["A"] for x in row))
    is_output_alone = response.stems == ["y"] and response.has_output
    if given.rest and kinds != {"free"}:
        return "modal"
    if not given or kinds == {"free"}:
        if has_plain_series(spectrum):
            return "lagrange"
        return "modal" if given.rest or (is_plain and not is_output_alone) else "laplace"
    if given.drives and not is_by_cause:
        if response.found_start in ("steady", "general") and given.is_plain:
            return "steady"
        if kinds and "" not in kinds and not response.resonant:
            return "steady"
    if not given.is_plain or response.resonant or is_output_alone:
        return "laplace"
    if not (response.x0 or is_by_cause) and any(factor.degree() == 2 for factor in given.factors):
        return "steady"
    is_first_order = given.drives[0].ratio.denominator.degree() == 1
    return "lagrange" if is_plain and is_first_order else "laplace"


def derive_response(sheet: Sheet, response: Response) -> None:
    if response.spectrum.order > LARGE:
        _summarise(sheet, response)
        return
    name = method_of(response)
    method = _METHODS[name](sheet, response)
    if response.found_start == "general" and not response.input and response.method == "auto":
        derive_general_solution(method)
        return
    starts_itself = name == "steady" and response.input.is_plain and not response.has_past
    if response.found_start and not (starts_itself and response.stems):
        derive_start(sheet, response)
    if not response.stems:
        return
    if method.needs_free or method.needs_forced:
        method.record()
        return
    with sheet.step("Rest"):
        if not (response.x0 or response.input):
            sheet.say("The state starts at zero and no input moves it, so it stays there.")
        elif not response.x0:
            sheet.say("The state starts at zero, so there is no free response.")
        else:
            sheet.say("There is no input, so nothing is forced, and nothing is steady.")


def _summarise(sheet: Sheet, response: Response) -> None:
    summarise_structure(sheet, response.spectrum)
    with sheet.step("Residues"):
        sheet.say(
            "Horner's rule gives ", Power(pencil(response.spectrum, sheet.frequency), -1),
            " over the minimal polynomial. Multiplied by the initial state, and by what the input adds, "
            "it is the transform of the state. Its Laurent coefficients at each pole multiply the modes.",
        )  # fmt: skip
