"""The derivation and the answer of pole placement."""

from __future__ import annotations

from symmodes.jobs.deciding.matrix_steps import Pair
from symmodes.jobs.designing.steps import derive_design, derive_wanted, state_gain
from symmodes.jobs.place.solution import Placement
from symmodes.trace.recorder import claim, letter, listed, times
from symmodes.trace.sheet import Sheet


def derive_placement(sheet: Sheet, solution: Placement) -> None:
    derive_wanted(sheet, solution)
    if sheet.wants("K"):
        derive_design(sheet, solution, Pair(solution.words, solution.reach))


def state_placement(sheet: Sheet, solution: Placement) -> None:
    if sheet.wants("K"):
        law = claim(letter("u"), times(-1, letter("K"), letter("x")), given=True)
        states = [letter(name) for name in solution.given.labels.states]
        sheet.say(
            "The feedback is ", law, *([", for the states ", listed(states)] if states else []), ", with"
        )
    state_gain(sheet, solution)
