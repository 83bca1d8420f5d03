"""Judges an answer to the job. Where the initial state is not unique, any one of them is right."""

from __future__ import annotations

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.initial_state.from_output import FromOutput
from symmodes.jobs.initial_state.reversibility import Reversibility
from symmodes.jobs.initial_state.solution import InitialState
from symmodes.jobs.response.states import Solutions
from symmodes.marking.conditions import judge_verdict
from symmodes.marking.entries import judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge_among(exam: Examiner, given: sp.Matrix, states: Solutions) -> Fault | None:
    one = sp.Matrix(states.particular.to_rows())
    if not states.freedom.width or len(given) != len(one):
        return judge_entries(exam, "x₀", given, one)
    conditions = states.freedom.transposed().kernel().transposed()
    if not conditions.height or exam.vanish(
        sp.Matrix(conditions.to_rows()) * (given.reshape(*one.shape) - one)
    ):
        return None
    return Fault("This x₀ does not lead to what is given.", "Put it back into the equations for x₀.")


def _judge(submission: Submission[Reversibility | FromOutput], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "reversible":
        return judge_verdict(exam, "reversible", given, Reversibility(solution.given).reversible)
    if isinstance(solution, InitialState):
        return judge_entries(exam, "x₀", given, sp.Matrix(solution.rows))
    if isinstance(solution, FromOutput):
        return _judge_among(exam, given, solution.states)
    if not solution.has_origins:
        raise InputError("There is no x0 to check against: ask for x0 too, and give x and at.")
    if solution.origins is None:
        return Fault("No initial state leads to this x.", "Look at the rank of the transition matrix.")
    return _judge_among(exam, given, solution.origins)


JUDGES = Judges(_judge)
