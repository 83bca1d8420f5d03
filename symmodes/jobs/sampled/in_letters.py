"""A sampled system whose entries are long formulas in letters.

The job solves it as usual, but working in such entries would fill pages. So the derivation is a summary
from the continuous eigenvalues, as it is for a system of high order. `exact` gives the whole working.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, parameters_of, s
from symmodes.algebra.tower.entry_field import field_of
from symmodes.jobs.solution import Solution
from symmodes.jobs.solver import Solver
from symmodes.reading.problem import Problem
from symmodes.trace.display import factored
from symmodes.trace.formulas import Accumulation, Apply, Exponential, Formula, Grid, Identity, Name
from symmodes.trace.recorder import Recorder, claim, grid, letter, minus, plus, times
from symmodes.trace.sheet import Sheet

_MOST_OPERATIONS = 40
"""In all the entries of A together."""


def has_long_entries(problem: Problem) -> bool:
    entries = entries_of(problem.rows["A"])
    return bool(parameters_of(entries)) and sp.count_ops(entries) > _MOST_OPERATIONS


def summarising(usual: Solver[Solution]) -> Solver[Solution]:
    return replace(usual, derive=partial(_derive, usual), state=_state)


def period_name(period: sp.Expr | None) -> Formula:
    return period if period is not None and period.is_Symbol else letter("T")


def _state(recorder: Recorder, problem: Problem) -> None:
    assert problem.continuous is not None
    rows, step, period = problem.continuous, problem.time, period_name(problem.period)
    state_matrix, input_matrix, tau = letter("A_c"), letter("B_c"), sp.Symbol("tau")
    rate = [times(state_matrix, letter("x"))]
    following = [times(letter("A"), letter("x", step))]
    sampled = [claim(letter("A"), Exponential(times(state_matrix, period)), given=True)]
    if "B" in rows:
        rate.append(times(input_matrix, letter("u")))
        following.append(times(letter("B"), letter("u", step)))
        held = Accumulation(
            times(Exponential(times(state_matrix, tau)), input_matrix), tau, sp.S.Zero, sp.Symbol("T"), False
        )
        sampled.append(claim(letter("B"), held, given=True))
    recorder.say(
        "The system ",
        claim(letter("xdot"), plus(*rate), given=True),
        " is sampled with a period ",
        period,
        ", where",
    )
    labels = {"A": "A_c", "B": "B_c"}
    recorder.together(
        claim(letter(labels.get(name, name)), Grid(matrix), given=True) for name, matrix in rows.items()
    )
    recorder.say("Its samples obey ", claim(letter("x", step + 1), plus(*following), given=True), ", with")
    recorder.together(sampled)
    names = {"x0": replace(letter("x", problem.start), brackets=True), "u": letter("u", step)}
    recorder.together(
        claim(name, grid(problem.rows[x]), given=True) for x, name in names.items() if x in problem.rows
    )


def _derive(usual: Solver[Solution], sheet: Sheet, solution: Solution) -> None:
    if sheet.exact:
        usual.derive(sheet, solution)
        return
    given = solution.given
    assert given.continuous is not None
    field = field_of(entries_of(given.continuous["A"]))
    matrix = field.convert_rows(given.continuous["A"])
    pencil = minus(times(s, Identity(matrix.height)), Name("A_c", Grid(given.continuous["A"])))
    with sheet.step("The eigenvalues"):
        sheet.claim(Apply("det", pencil), factored(field, field.factor(matrix.charpoly()), s))
        sheet.say(
            "Each root ", letter("lambda"), " gives the eigenvalue ",
            Exponential(times(letter("lambda"), period_name(given.period))), " of ", letter("A"), ".",
        )  # fmt: skip
        sheet.say(
            "The rest is worked in the entries of ", letter("A"), ", which are long in these letters. ",
            "Add --exact to see it, or give values with --subs.",
        )  # fmt: skip
