"""The answer of a response: what was asked, or else the state, the output and a steady output that lasts."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.tower.tower import Tower
from symmodes.jobs.response.gain_steps import state_gains
from symmodes.jobs.response.integrals import Integrals
from symmodes.jobs.response.method import initial_state_name
from symmodes.jobs.response.motion_display import closed, decimals_of, has_opaque_numbers, is_lengthy
from symmodes.jobs.response.names import signal_rows
from symmodes.jobs.response.notes import is_lasting, is_split_idle, note_decay, note_exponents
from symmodes.jobs.response.sinusoids import best_form
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.start_steps import combination
from symmodes.jobs.working.summaries import describe_closed_form
from symmodes.trace.formulas import Name
from symmodes.trace.recorder import claim, listed, plus, times
from symmodes.trace.sheet import LARGE, Links, Sheet

_MAX_ENTRIES_OF_LARGE = 4
_MAX_PARTS_OF_LARGE = 2
_MAX_SIZE_IN_LETTERS = 24_000
"""As `Field.size` counts, which gives 40 to a term."""


def is_printable(sheet: Sheet, form: ModalSum, order: int) -> bool:
    """Whether a closed form of a system of this order is short enough to write out."""
    if not sheet.exact and _fills_pages(form):
        return False
    if order <= LARGE or sheet.exact or form.height * form.width <= _MAX_ENTRIES_OF_LARGE:
        return True
    return sum(part.factor.degree() * len(part.terms) for part in form.parts) <= _MAX_PARTS_OF_LARGE


def _fills_pages(form: ModalSum) -> bool:
    """Whether it is a sampled system's, in letters, with hundreds of terms in its coefficients."""
    field = form.field
    if not (field.parameters and isinstance(field, Tower)):
        return False
    if not any(generator.kind == "exponential" for generator in field.generators) or not form.discrete:
        return False
    terms = (term for part in form.parts for term in part.divided())
    return sum(field.size(entry) for term in terms for entry in term.entries) > _MAX_SIZE_IN_LETTERS


def state_form(sheet: Sheet, name: Name, form: ModalSum, order: int, links: Links | None = None) -> None:
    """name = a closed form, or its `links`; or else what it is made of, where it is too long."""
    if not is_printable(sheet, form, order):
        describe_closed_form(sheet, name, form.with_parts(_once(form)))
        return
    links = links or closed(sheet, form)
    is_scalar = form.height == form.width == 1
    is_opaque = len(links) == 1 and is_scalar and has_opaque_numbers(form) and links == closed(sheet, form)
    if is_opaque and (short := decimals_of(sheet, form)):
        links = (*links, "≈", short)
    sheet.claim(replace(name, value=sheet.formula(form)), *links)


def _once(form: ModalSum) -> list[Part]:
    """The longest part of each factor."""
    parts = sorted(form.parts, key=lambda part: -len(part.terms))
    return [x for x in form.parts if next(y for y in parts if y.factor == x.factor) is x]


def boxed_parts(response: Response) -> list[str]:
    """The names of the closed forms that the answer holds."""
    if response.given.ask:
        return [name for name in response.asked if not is_split_idle(response, name)]
    stem = response.stems[-1]
    if response.found_start == "general" or not is_lasting(response, stem):
        return response.stems
    return [*response.stems, f"{stem}_steady"]


def state_response(sheet: Sheet, response: Response) -> None:
    if sheet.is_asked("x0") or (response.found_start in ("steady", "past") and not sheet.ask):
        sheet.add(sheet.valued(initial_state_name(response)))
    if not response.stems:
        return
    if response.has_past:
        _state_past(sheet, response)
    elif response.start != 0:
        sheet.say("For ", claim(sheet.time, "≥", response.start, given=True), ",")
    if response.input.rest:
        _state_convolutions(sheet, response)
    else:
        _state_parts(sheet, response)
    if response.found_start == "general" and not all(
        x.endswith(("forced", "steady")) for x in boxed_parts(response)
    ):
        constants = entries_of(response.given.rows["c"])
        verb = " is an arbitrary constant." if len(constants) == 1 else " are arbitrary constants."
        sheet.say("Here ", listed(constants), verb)
    if response.start in response.input.impulses and response.x0 and not sheet.discrete:
        sheet.say(
            "The initial values hold just before the impulse", " (at 0⁻)." if response.start == 0 else "."
        )


def _state_part(sheet: Sheet, response: Response, part: str, form: ModalSum, is_steady: bool) -> None:
    rows = signal_rows(response.given, part, form)
    for place, (name, row) in enumerate(rows, 1):
        links = None
        if is_printable(sheet, row, response.spectrum.order):
            label = part[0] if len(rows) == 1 else f"{part[0]}{place}"
            links = best_form(sheet, response, row, label, is_steady)
        state_form(sheet, name, row, response.spectrum.order, links)


def _state_past(sheet: Sheet, response: Response) -> None:
    if wholes := [name for name in boxed_parts(response) if name in "xy"]:
        sheet.say("For ", claim(sheet.time, "<", response.start, given=True), ",")
    for stem in wholes:
        _state_part(sheet, response, stem, response.before_start(stem), is_steady=True)
    sheet.say("For ", claim(sheet.time, "≥", response.start, given=True), ",")


def _state_parts(sheet: Sheet, response: Response) -> None:
    parts, stem = boxed_parts(response), response.stems[-1]
    transient = response.part(f"{stem}_transient")
    is_all_steady = f"{stem}_steady" in parts and not transient and not sheet.ask
    for part in parts[:-1] if is_all_steady else parts:
        is_steady = part.endswith("steady") or (part in "xy" and not response.part(f"{part}_transient"))
        has_steady = part in "xy" and f"{part}_steady" in parts and not _fills_pages(response.part(part))
        if has_steady and _is_written_by_parts(response, part):
            steady = sheet.function(f"{part}_steady", response.part(f"{part}_steady"))
            rest = closed(sheet, response.part(f"{part}_transient"))
            sheet.claim(sheet.function(part, response.part(part)), *rest[:-1][-1:], plus(steady, rest[-1]))
        elif _is_plain_combination(response) and (links := combination(sheet, response, part)):
            sheet.claim(sheet.function(part, response.part(part)), *links)
        else:
            _state_part(sheet, response, part, response.part(part), is_steady)
    if is_all_steady:
        sheet.say("This is the steady state: there is no transient.")
    if f"{stem}_steady" in parts:
        label = "G" if stem == "y" else "F"
        state_gains(sheet, response, response.part(f"{stem}_steady"), label)
    if response.input.drives and not all(part.endswith("free") for part in parts):
        is_split = any(part.endswith(("steady", "transient")) for part in parts)
        note_exponents(sheet, response, stem, is_split)
        if response.found_start != "general" and not all(part.endswith(("free", "forced")) for part in parts):
            note_decay(sheet, response, transient)


def _is_plain_combination(response: Response) -> bool:
    """Whether it is a general solution with no input, whose states have no names of their own."""
    return response.found_start == "general" and not response.input and not response.given.labels.states


def _is_written_by_parts(response: Response, stem: str) -> bool:
    """Whether the steady state is too long to be written a second time, inside the whole."""
    is_labelled = response.given.labels.states or response.given.labels.outputs
    has_both = response.part(f"{stem}_transient") and is_lengthy(response.part(f"{stem}_steady"))
    return bool(has_both) and not is_labelled


def _state_convolutions(sheet: Sheet, response: Response) -> None:
    """The parts, where the input leaves convolutions. One that would be written several times gets a name."""
    parts, order = boxed_parts(response), response.spectrum.order
    entries = [x for part in parts for x in entries_of(response.part(part).remainder or ())]
    uses = [integral for entry in entries for integral in entry.atoms(sp.Integral, sp.Sum)]
    is_alone = not (response.input.drives or response.input.impulses)
    if is_alone and len(uses) > len(set(uses)) and order <= LARGE:
        _state_by_names(sheet, response, parts)
    else:
        for part in parts:
            _state_part(sheet, response, part, response.part(part), is_steady=False)
    if uses:
        is_unspecified = any(x.atoms(AppliedUndef) for x in response.input.rest or ())
        reason = "is not specified" if is_unspecified else "has no rational transform"
        kind = "sum" if sheet.discrete else "integral"
        sheet.say(f"The input {reason}, so each convolution {kind} with it is left unevaluated.")


def _state_by_names(sheet: Sheet, response: Response, parts: list[str]) -> None:
    integrals = Integrals(sheet, response, names_all=True)
    for part in parts:
        stem, _, kind = part.partition("_")
        kernel = response.kernel if stem == "x" else response.kernel.after(response.C)
        terms = [] if kind == "free" else integrals.terms(kernel)
        if kind != "forced" and (free := response.part(f"{stem}_free")):
            terms.insert(0, sheet.formula(free))
        if kind != "free" and stem == "y" and response.D:
            terms.append(times(response.D, sheet.formula(response.whole_input)))
        sheet.claim(sheet.function(part, response.part(part)), plus(*terms))
    integrals.record("where")
