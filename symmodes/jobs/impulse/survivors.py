"""Which modes an impulse response holds, and why it lacks the others."""

from __future__ import annotations

from collections.abc import Sequence

from symmodes.algebra.linear.polynomials import Poly
from symmodes.jobs.impulse.solution import Impulse
from symmodes.jobs.modes.table import eigenvalue_pair
from symmodes.jobs.response.motion import orders_of
from symmodes.trace.recorder import letter, listed, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


def state_survivors(sheet: Sheet, impulse: Impulse) -> None:
    """A mode that lacks a function in H is not excitable, and one that loses one in W is not observable."""
    state, output = impulse.kernel, impulse.kernel.after(impulse.C)
    spaces, shows_output = impulse.spectrum.spaces, impulse.has_output and "y" in impulse.shown
    unexcited = [x.factor for x in spaces if orders_of(state, x.factor) < x.index]
    unseen = [x.factor for x in spaces if orders_of(output, x.factor) < orders_of(state, x.factor)]
    clauses = []
    if unexcited:
        clauses.append(_modes_are(sheet, unexcited, "not excitable"))
    if unseen and shows_output:
        clauses.append(_modes_are(sheet, unseen, "not observable"))
    if not clauses:
        return
    left = []
    for label, form in impulse.shown_forms().items():
        kept = [space.factor for space in spaces if orders_of(form, space.factor)]
        is_cut = any(0 < orders_of(form, space.factor) < space.index for space in spaces)
        if len(kept) < len(spaces) or is_cut:
            extent = "terms of " if is_cut else ""
            holds = text(f" holds only {extent}", _modes(sheet, kept)) if kept else text(" holds no mode")
            left.append(text(letter(label), holds))
    sheet.say("Here ", listed(clauses, ", and "), ". So ", listed(left, ", and "), ".")


def _values(sheet: Sheet, factors: Sequence[Poly]) -> list[Text]:
    return [text(eigenvalue_pair(pole)) for factor in factors for pole in sheet.naming.poles(factor)]


def _modes(sheet: Sheet, factors: Sequence[Poly]) -> Text:
    values = _values(sheet, factors)
    return text(
        "the mode of " if len(values) == 1 else "the modes of ", letter("lambda"), " = ", listed(values)
    )


def _modes_are(sheet: Sheet, factors: Sequence[Poly], what: str) -> Text:
    return text(_modes(sheet, factors), " is " if len(_values(sheet, factors)) == 1 else " are ", what)
