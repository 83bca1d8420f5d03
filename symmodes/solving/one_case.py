"""One parameter case of a problem, written down."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.cases.facts import relation
from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.jobs.registry import JOBS, solver_of
from symmodes.jobs.solution import Solution
from symmodes.jobs.working.regimes import regime
from symmodes.solving.outcome import Outcome
from symmodes.solving.statement import all_of, state_parts
from symmodes.trace.check.checker import claims_in
from symmodes.trace.check.divisions import Divisions
from symmodes.trace.recorder import Recorder, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Item, Section, Step


@dataclass(frozen=True)
class Detail:
    """With `exact`, nothing is left in decimals alone. With `at`, the answer gives its value at that time."""

    exact: bool = False
    with_steps: bool = True
    at: sp.Expr | None = None
    digits: int = 15


def regime_of(case: Outcome) -> str | None:
    solution = case.solution
    if named := solution.regime():
        return named
    if not parameters_of(entries_of(case.problem.rows.get("A", ()))):
        return None
    return regime(solution.spectrum, case.problem.discrete)


def case_section(outcome: Outcome, detail: Detail) -> Section:
    """The steps and the answer of one case, with no heading."""
    exact = detail.exact
    solution, setting = outcome.solution, outcome.case.setting
    solver, sheet = solver_of(outcome.problem), sheet_for(solution, exact)
    divisions = Divisions(setting.facts, outcome.problem.parameters)
    intro: list[Item] = []
    steps: tuple[Item, ...] = ()
    provisos: tuple[sp.Expr, ...] = ()
    if detail.with_steps:
        solver.derive(sheet, solution)
        steps = sheet.turn_page()
        provisos = _open_in(steps, divisions)
        intro = _case_statement(outcome, exact, provisos)
    solver.answer(sheet, solution)
    if detail.at is not None:
        solution.evaluate(sheet, setting.scalar(detail.at), detail.digits)
    answer, only_steps = sheet.take(), tuple(item for item in steps if isinstance(item, Step))
    if answer_provisos := _open_in(answer, divisions):
        needs = all_of(relation(factor, "!=") for factor in answer_provisos)
        answer = (*answer, text("As it is written, this needs ", needs, "."))
    start = setting.scalar(outcome.problem.start)
    return Section(
        text(), tuple(intro), only_steps, (), answer, assumptions=setting.facts.relations,
        first_step=min(int(start), 0) if start.is_Integer else 0, provisos=provisos,
        answer_provisos=answer_provisos, divisors_in=divisions.open_in, identities=(solution.verify_once,),
    )  # fmt: skip


def _open_in(items: tuple[Item, ...], divisions: Divisions) -> tuple[sp.Expr, ...]:
    """What these items divide by, though their case lets it be zero."""
    return tuple(dict.fromkeys(x for claim in claims_in(items) for x in divisions.open_in(claim)))


def _case_statement(outcome: Outcome, exact: bool, provisos: tuple[sp.Expr, ...]) -> list[Item]:
    """What a case changes in the problem, and what its working takes for granted."""
    recorder, problem, solution = Recorder(), outcome.problem, outcome.solution
    setting = outcome.case.setting
    if changed := {name: rows for name, rows in solution.given.rows.items() if rows != problem.rows[name]}:
        values = [sp.Eq(symbol, value, evaluate=False) for symbol, value in setting.values]
        if JOBS[problem.job].subject == "equations":
            recorder.say("We take ", all_of(values), ".")
        else:
            recorder.say("With ", all_of(values), ",")
            state_parts(recorder, problem, changed, exact)
    if provisos:
        recorder.say(
            "The working takes ",
            all_of(relation(factor, "!=") for factor in provisos),
            ". The answer does not need that: it has been checked throughout this case.",
        )
    return list(recorder.take())


def sheet_for(solution: Solution, exact: bool) -> Sheet:
    sheet = Sheet(solution.field, solution.given.time, solution.given.frequency, exact, solution.given.ask)
    solution.number_roots(sheet)
    return sheet
