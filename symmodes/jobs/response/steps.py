"""The choice among the four ways to a response, and the summary that stands for them in a large system."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.response.by_lagrange import ByLagrange
from symmodes.jobs.response.by_modes import ByModes
from symmodes.jobs.response.by_steady_state import BySteadyState
from symmodes.jobs.response.by_transform import ByTransform
from symmodes.jobs.transition.by_series import has_plain_series
from symmodes.jobs.working.eigenvalues import pencil
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.trace.formulas import Power
from symmodes.trace.sheet import LARGE, Sheet

if TYPE_CHECKING:
    from symmodes.jobs.response.solution import Response

_METHODS = {
    "lagrange": ByLagrange,
    "modal": ByModes,
    "steady": BySteadyState,
    "laplace": ByTransform,
    "z": ByTransform,
}


def method_of(response: Response) -> str:
    """The method that was asked for, or else the one that a teacher would take."""
    if response.method != "auto":
        return response.method
    given, spectrum, naming = response.input, response.spectrum, Naming(response.field)
    is_named = any(naming.is_named(space.factor) for space in spectrum.spaces)
    is_plain = not (is_named or any(x.free_symbols for row in response.given.rows["A"] for x in row))
    if given.rest:
        return "modal"
    if not given:
        return "lagrange" if has_plain_series(spectrum) else "modal" if is_plain else "laplace"
    if given.impulses or response.resonant or any(drive.gated for drive in given.drives):
        return "laplace"
    if not response.x0 and any(factor.degree() == 2 for factor in given.factors):
        return "steady"
    is_first_order = given.drives[0].ratio.denominator.degree() == 1
    return "lagrange" if is_plain and is_first_order else "laplace"


def derive_response(sheet: Sheet, response: Response) -> None:
    if not (response.x0 or response.input):
        with sheet.step("Rest"):
            sheet.say("The state starts at zero and no input moves it, so it stays there.")
    elif response.spectrum.order > LARGE:
        summarise_structure(sheet, response.spectrum)
        with sheet.step("Residues"):
            sheet.say(
                "Horner's rule gives ", Power(pencil(response.spectrum, sheet.frequency), -1),
                " over the minimal polynomial. Multiplied by the initial state, and by what the input adds, "
                "it is the transform of the state. Its Laurent coefficients at each pole multiply the modes.",
            )  # fmt: skip
    else:
        _METHODS[method_of(response)](sheet, response).record()
