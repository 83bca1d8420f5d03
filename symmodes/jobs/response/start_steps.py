"""The steps to an initial state that is found, and to the general solution."""

from __future__ import annotations

from symmodes.algebra.expr.symbols import entries_of
from symmodes.jobs.response import starts
from symmodes.jobs.response.gain_steps import Exponent
from symmodes.jobs.response.method import ResponseMethod, initial_state_name
from symmodes.jobs.response.motion_display import closed
from symmodes.jobs.response.sinusoids import best_form
from symmodes.jobs.response.solution import Response
from symmodes.jobs.working.chains import derive_chains
from symmodes.jobs.working.eigenvalues import MAX_SHOWN_ORDER, derive_eigenvalues, pencil
from symmodes.jobs.working.modal_matrix import derive_modal_matrix
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains
from symmodes.trace.formulas import Choice, Exponential, Formula, Name, Power, Substituted
from symmodes.trace.recorder import claim, letter, listed, plus, text, times
from symmodes.trace.sheet import Links, Sheet


def derive_start(sheet: Sheet, response: Response) -> None:
    """One step, after which the response goes on from a known state."""
    x0 = initial_state_name(response)
    with sheet.step("The state at time ", response.start):
        if response.found_start == "general":
            constants = listed(entries_of(response.given.rows["c"]))
            sheet.say("Every initial state is the following, for some values of ", constants, ":")
            sheet.add(sheet.valued(x0))
            return
        acting = response.input if response.past is None else response.past
        if response.past is None:
            sheet.say("There is no transient when the state starts on the motion that follows the input.")
        else:
            given = sheet.function("u", response.past_input)
            sheet.say(
                "Until this time ", claim(given, given.value),
                ". Any transient has long died out against it, so the state only follows the input.",
            )  # fmt: skip
        state = starts.following(response, acting)
        name = sheet.function("x_p", state)
        parts = [part for drive in acting.drives if not drive.gated for part in drive.modes(sheet.time).parts]
        has_inverses = all(response.spectrum.characteristic % part.factor for part in parts)
        origin = (
            [plus(*(_follows(response, Exponent(sheet, x)) for x in parts))] if has_inverses and parts else []
        )
        sheet.claim(name, *origin, *closed(sheet, state))
        at_start = Name(
            name.label, Substituted(name, sheet.time, response.start), response.start, sheet.discrete
        )
        sheet.add(sheet.valued(x0, at_start))


def _follows(response: Response, exponent: Exponent) -> Formula:
    """(s₀I − A)⁻¹B times the input, with its derivatives in s₀ for powers of time."""
    shifted, orders = pencil(response.spectrum, exponent.point), range(len(exponent.part.terms))
    return exponent.wave([times((-1) ** i, Power(shifted, -i - 1), response.names["B"]) for i in orders])


def derive_general_solution(method: ResponseMethod) -> None:
    """The modes with a constant each, and then the particular solution, if there is an input."""
    sheet, response = method.sheet, method.response
    spectrum = response.spectrum
    is_named = any(sheet.naming.is_named(space.factor) for space in spectrum.spaces)
    by_output = starts.is_told_by_output(response)
    if not response.input:
        derive_eigenvalues(sheet, spectrum)
    if not is_named and (method.needs_state or not by_output) and spectrum.order > 1:
        basis = Basis(Chains(spectrum), sheet.naming, real=True)
        derive_chains(sheet, basis)
        derive_modal_matrix(sheet, basis)
    state = response.released(response.homogeneous, response.start)
    with sheet.step("The general solution"):
        if is_named:
            sheet.say("The roots have no short form, so the constants are the entries of the initial state.")
        else:
            each = (
                text("function of a mode")
                if by_output
                else text("column of ", times(letter("V"), _motion(sheet)))
            )
            sheet.say("With no input, each ", each, " is a solution, and so is any combination of them:")
        for stem in response.stems if response.has_output else "x":
            form = state if stem == "x" else state.after(response.C)
            if not response.input:
                sheet.claim(method.part(stem), *combination(sheet, response, stem) or closed(sheet, form))
                continue
            rest = response.part(stem) - form
            homogeneous, particular = sheet.function(f"{stem}_h", form), sheet.function(f"{stem}_p", rest)
            sheet.claim(homogeneous, *combination(sheet, response, stem) or closed(sheet, form))
            modes = ", less any that are modes," if response.resonant and by_output else ""
            sheet.say(f"The terms that follow the input{modes} are a particular solution:")
            sheet.claim(particular, *best_form(sheet, response, rest, stem))
            sheet.claim(method.part(stem), plus(homogeneous, particular))


def combination(sheet: Sheet, response: Response, stem: str) -> Links:
    """The state with no input as c₁x₁(t) + c₂x₂(t) + …. Nothing, where it is better told entry by entry."""
    spectrum = response.spectrum
    is_rounded = any(sheet.naming.is_rounded(space.factor) for space in spectrum.spaces)
    if stem != "x" or not 1 < spectrum.order <= MAX_SHOWN_ORDER or is_rounded:
        return ()
    terms = []
    for constant, start in zip(entries_of(response.given.rows["c"]), response.fundamental.columns()):
        solution = sheet.formula(response.released(start, response.start))
        by_mode = solution.ways[1] if isinstance(solution, Choice) else solution
        terms.append(times(constant, by_mode))
    return (plus(*terms),)


def _motion(sheet: Sheet) -> Formula:
    if sheet.discrete:
        return Power(letter("J"), sheet.time)
    return Exponential(times(letter("J"), sheet.time))
