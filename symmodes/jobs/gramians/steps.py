"""The derivation and the answer of the Gramians."""

from __future__ import annotations

from symmodes.errors import InputError
from symmodes.jobs.deciding.wording import plainly, verdict_in_words
from symmodes.jobs.gramians.solution import Gramian, Gramians
from symmodes.jobs.lyapunov.equation_steps import derive_definiteness, derive_solution
from symmodes.jobs.stability.range_steps import derive_ranges
from symmodes.spectral.regions.decision import Decision
from symmodes.trace.formulas import Apply
from symmodes.trace.recorder import letter, named, times
from symmodes.trace.sheet import LARGE, Sheet


def derive_gramians(sheet: Sheet, solution: Gramians) -> None:
    with sheet.step("The Gramians exist"):
        sheet.say("They do when the system is asymptotically stable, and this one is.")
        derive_ranges(sheet, solution.ranges, with_boundary=False)
    for gramian in solution.shown.values():
        _derive_gramian(sheet, solution, gramian)


def _derive_gramian(sheet: Sheet, solution: Gramians, gramian: Gramian) -> None:
    words, is_shown = gramian.words, solution.A.height <= LARGE
    A, port = (solution.names[label] if is_shown else letter(label) for label in ("A", words.port))
    W = named(gramian.label, gramian.form.matrix) if is_shown else letter(gramian.label)
    factors = (Apply("transpose", port), port) if words.is_dual else (port, Apply("transpose", port))
    with sheet.step(f"{words.noun.capitalize()} Gramian"):
        if words.is_dual and not solution.has_output:
            sheet.say("No output was given, so it is the whole state, and ", port, " is the identity.")
        derive_solution(
            sheet, gramian.equation, A, W, times(-1, *factors), gramian.Q, is_dual=not words.is_dual
        )
    if not sheet.ask:
        with sheet.step("Definiteness of ", W):
            derive_definiteness(sheet, gramian.form, W)
            sheet.say(verdict_in_words(Decision(gramian.form.definite), words.full, "Hence the system"))


def state_gramians(sheet: Sheet, solution: Gramians) -> None:
    if sheet.is_asked("controllability") and not solution.has_input:
        raise InputError("The controllability Gramian needs an input, and the system has none. Give B too.")
    for gramian in solution.shown.values():
        if solution.A.height > LARGE and not sheet.exact:
            sheet.say(letter(gramian.label), " is too long to print. Ask for it with --exact, or as JSON.")
        else:
            sheet.add(plainly(sheet, named(gramian.label, gramian.form.matrix)))
