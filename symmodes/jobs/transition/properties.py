"""The properties of the transition matrix, as a check on the one that was found."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.working.letters import free_letter
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Grid, Identity, Name
from symmodes.trace.recorder import claim, times
from symmodes.trace.sheet import Sheet


def derive_properties(sheet: Sheet, goal: Transition, form: ModalSum) -> None:
    """One step: its start and its equation, and in continuous time its composition and its inverse."""
    time, identity = sheet.time, Identity(form.height)

    def at(moment: sp.Expr) -> Name:
        return Name("Phi", replace(goal, time=moment), moment, sheet.discrete)

    with sheet.step("Check the properties"):
        sheet.say("With ", claim(at(time), goal), ", it starts at ", claim(at(sp.S.Zero), identity), ", and")
        if sheet.discrete:
            sheet.claim(at(time + 1), times(goal.matrix, at(time)), *sheet.closed(form.advanced()))
            return
        derivative = Name("Phidot", sheet.formula(form.advanced()), time)
        sheet.claim(derivative, times(goal.matrix, at(time)), *sheet.closed(form.advanced()))
        # Two sums over named roots cannot be multiplied out on the page.
        if not any(entry.has(sp.RootSum) for entry in entries_of(goal.witness)):
            later = sp.Symbol(free_letter(sheet, "tau", "theta", "eta"), real=True)
            backwards = [entry.xreplace({time: -time}) for entry in entries_of(goal.witness)]
            sheet.say(
                "Multiplying out gives ", claim(times(at(time), at(later)), at(time + later)),
                ". In particular ", claim(times(at(time), at(-time)), identity), ", so the inverse is",
            )  # fmt: skip
            rows = build.reshaped(backwards, form.width)
            if sheet.is_heavy(rows):
                sheet.claim(at(-time), replace(goal, time=-time))
            else:
                sheet.claim(at(-time), Grid(rows))
