"""Judges an answer to the job."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.modal.expressions import to_rows
from symmodes.jobs.judging.parts import judge_motion_part
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.states import solutions_of
from symmodes.marking.entries import judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Response], name: str) -> Fault | None:
    if name == "x0":
        right = sp.Matrix(submission.solution.x0.to_rows())
        return judge_entries(submission.exam, "x₀", submission.answer[name], right)
    if submission.solution.found_start == "general" and name in ("x", "y"):
        submission = _in_our_constants(submission, name)
    return judge_motion_part(submission, name)


def _in_our_constants(submission: Submission[Response], name: str) -> Submission[Response]:
    """A general solution may use other constants, and combine the modes in another way.

    Where its first values match ours under an invertible change of its constants, it gets that change.
    """
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    ours, time = entries_of(solution.given.rows["c"]), solution.time
    known = parameters_of(entries_of(*(rows for key, rows in solution.given.rows.items() if key != "c")))
    theirs = sorted(given.free_symbols - known - {time}, key=str)
    right = sp.Matrix(to_rows(solution.part(name)))
    if len(theirs) != len(ours) or len(given) != len(right) or not solution.input.is_plain:
        return submission
    unknowns = [sp.Dummy(real=True) for _ in theirs]
    trial = given.xreplace(dict(zip(theirs, unknowns))).reshape(*right.shape)
    if right.has(sp.RootSum) or any(trial.diff(x).has(*unknowns) for x in unknowns):
        return submission
    gap, equations = trial - right, []
    for i in range(len(ours) if len(right) < len(ours) or name == "y" else 1):
        early = gap.xreplace({time: time + i}) if solution.given.discrete else gap.diff(time, i)
        equations += early.xreplace({time: solution.start})
    weights = sp.Matrix(equations).jacobian(unknowns)
    rest = sp.Matrix(equations).xreplace(dict.fromkeys(unknowns, 0))
    found = solutions_of(*exam.in_field(weights, -rest))
    if found is None or found.freedom.width:
        return submission
    changed = trial.xreplace(dict(zip(unknowns, entries_of(found.particular.to_rows()))))
    return replace(submission, answer={**submission.answer, name: changed})


JUDGES = Judges(_judge)
