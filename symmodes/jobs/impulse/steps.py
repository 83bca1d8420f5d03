"""The derivation and the answer of the impulse responses."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.modal.expressions import mode_functions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.answer import state_form
from symmodes.jobs.response.inputs import spike
from symmodes.jobs.response.method import derive_transition
from symmodes.jobs.response.motion import delayed, orders_of
from symmodes.jobs.response.motion_display import closed, switch
from symmodes.jobs.working.summaries import summarise_transition
from symmodes.trace.recorder import letter, listed, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Table

if TYPE_CHECKING:
    from symmodes.jobs.impulse.solution import Impulse


def derive_impulse(sheet: Sheet, impulse: Impulse) -> None:
    if impulse.spectrum.order > LARGE:
        summarise_transition(sheet, impulse.spectrum)
        return
    time, names = sheet.time, impulse.names
    transition, form = derive_transition(sheet, impulse.spectrum)
    state, name = form.before(impulse.B), sheet.function("H", impulse.x)
    with sheet.step("Impulse response of the state"):
        subject = "A unit impulse" if impulse.B.width == 1 else "A unit impulse at one input"
        target = names["B"] if impulse.B.width == 1 else text("its column of ", names["B"])
        when = "one step later" if sheet.discrete else "at once"
        sheet.say(
            f"{subject} takes the state from rest to ", target, f" {when}, and from there it moves freely."
        )
        if sheet.discrete:
            state, gate = delayed(state, sp.S.One, gated=True), switch(time, sp.S.One)
            sheet.claim(
                name, times(replace(transition, time=time - 1), names["B"], gate), *closed(sheet, state)
            )
        else:
            sheet.claim(name, times(transition, names["B"]), *closed(sheet, state))
    if impulse.has_output:
        with sheet.step("Impulse response of the output"):
            terms = [times(names["C"], name) if "C" in impulse.given.rows else name]
            if impulse.D:
                sheet.say("The impulse itself also passes through ", names["D"], ".")
                terms.append(
                    times(names["D"], sp.KroneckerDelta(time, 0) if sheet.discrete else sp.DiracDelta(time))
                )
            output = state.after(impulse.C) + spike(impulse.D, time, sp.S.Zero)
            sheet.claim(sheet.function("W", impulse.y), plus(*terms), *closed(sheet, output))
    with sheet.step("The functions that survive"):
        _survivors(sheet, impulse, state)


def _survivors(sheet: Sheet, impulse: Impulse, state: ModalSum) -> None:
    forms = {"H": state, "W": state.after(impulse.C)} if impulse.has_output else {"H": state}
    rows, is_whole = [], True
    for space in impulse.spectrum.spaces:
        for pole in sheet.naming.poles(space.factor):
            for order in range(space.index):
                functions = mode_functions(pole, order, sheet.time)[: 1 + pole.pair]
                kept = [order < orders_of(form, space.factor) for form in forms.values()]
                rows.append((listed(functions, ", "), *(text("yes" if x else "no") for x in kept)))
                is_whole = is_whole and all(kept)
    names = [letter(label) for label in forms]
    provisos = ", one step late" * sheet.discrete + ", for general values" * bool(sheet.field.parameters)
    if is_whole:
        sheet.say("Every mode appears in ", listed(names), " with all its functions", provisos, ".")
        return
    seen = text(", and in ", names[-1], " if the output also sees it") if impulse.has_output else ""
    sheet.say("A function appears in ", names[0], " if the input excites it", seen, provisos, ".")
    sheet.add(Table((text("function"), *(text("in ", name) for name in names)), tuple(rows)))


def state_impulse(sheet: Sheet, impulse: Impulse) -> None:
    for label, form in impulse.shown_forms().items():
        state_form(sheet, label, form, impulse.spectrum.order)
