"""An outcome as a Section: the problem as it was read, each case's steps, and the answer."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp

from symmodes import progress
from symmodes.algebra.cases.facts import relation
from symmodes.algebra.certified.balls import sharing_roots
from symmodes.jobs.registry import JOBS
from symmodes.jobs.solution import Solution
from symmodes.jobs.working.regimes import regime
from symmodes.kinds import CaseChoice
from symmodes.reading.problem import Problem
from symmodes.solving.outcome import Outcome
from symmodes.solving.references import References
from symmodes.solving.statement import all_of, section_about, state_parts, statement
from symmodes.solving.statement import system_section as system_section
from symmodes.trace.recorder import Recorder, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Item, Section, Step


def section_of(outcome: Outcome, **options: Any) -> Section:
    """A document of its own, in which a case cites earlier ones. The options are those of `full_section`."""
    return References().shortened(full_section(outcome, **options), "", outcome.problem.rows.get("A", ()))


@sharing_roots()
def full_section(
    outcome: Outcome,
    *,
    exact: bool = False,
    with_steps: bool = True,
    at: sp.Expr | None = None,
    digits: int = 15,
    head: Problem | None = None,
    cases: CaseChoice = "auto",
    is_stated: bool = True,
) -> Section:
    """With `exact`, nothing is left in decimals alone. With `at`, the answer gives its value at that time.

    `head` is the system that a longer document has opened with.
    """
    problem, shown = outcome.problem, outcome.cases
    progress.report("writing the derivation")
    worked = [_worked(case, exact, with_steps, at, digits) for case in shown]
    stated = statement(problem, exact, head) if is_stated else ()
    opening = section_about(problem, outcome.solution.title(), intro=stated)
    gaps = tuple(
        text(
            "Not covered: ",
            all_of(gap.conditions),
            f", as {gap.reason}.",
            " Give values with --subs to solve it." if gap.is_solvable else "",
        )
        for gap in outcome.gaps
    )
    if len(shown) == 1:
        (only,), conditions = worked, outcome.case.conditions
        proviso = (text("This holds where ", all_of(conditions), "."),) if conditions else ()
        intro, answer = (*opening.intro, *only.intro), (*only.answer, *proviso, *gaps)
        return replace(
            opening, intro=intro, steps=only.steps, answer=answer, assumptions=only.assumptions,
            first_step=only.first_step, provisos=only.provisos, identities=only.identities,
        )  # fmt: skip
    intro = (
        *opening.intro,
        text(f"The answer depends on the parameters: there are {len(shown)} cases."),
        *gaps,
    )
    kinds = [_regime(case) for case in shown]
    notes = [f" ({kind})" if all(kinds) and len(set(kinds)) > 1 else "" for kind in kinds]
    sections = (
        replace(section, heading=text(f"Case {number}: ", all_of(case.case.conditions), note))
        for number, (case, section, note) in enumerate(zip(shown, worked, notes), 1)
    )
    return replace(opening, intro=intro, sections=tuple(sections))


def _regime(case: Outcome) -> str | None:
    solution = case.solution
    if named := solution.regime():
        return named
    return regime(solution.spectrum, case.problem.discrete) if "A" in case.problem.rows else None


def _worked(outcome: Outcome, exact: bool, with_steps: bool, at: sp.Expr | None, digits: int) -> Section:
    solution, setting = outcome.solution, outcome.case.setting
    solver, sheet = JOBS[outcome.problem.job].solver(), _sheet(solution, exact)
    intro: list[Item] = []
    steps: tuple[Item, ...] = ()
    provisos: tuple[sp.Rel, ...] = ()
    if with_steps:
        solver.derive(sheet, solution)
        steps = sheet.turn_page()
        provisos = _provisos(outcome)
        intro = _case_statement(outcome, exact, provisos)
    solver.answer(sheet, solution)
    if at is not None:
        solution.evaluate(sheet, setting.scalar(at), digits)
    answer, only_steps = sheet.take(), tuple(item for item in steps if isinstance(item, Step))
    start = setting.scalar(outcome.problem.start)
    return Section(
        text(), tuple(intro), only_steps, (), answer, assumptions=setting.facts.relations,
        first_step=min(int(start), 0) if start.is_Integer else 0, provisos=provisos,
        identities=(solution.verify_once,),
    )  # fmt: skip


def _provisos(outcome: Outcome) -> tuple[sp.Rel, ...]:
    """What the working takes to be non-zero, though the answer does not need it."""
    if not outcome.problem.parameters:
        return ()
    factors = outcome.case.setting.facts.vanishing_factors(outcome.solution.working_divisors())
    return tuple(relation(factor, "!=") for factor in factors)


def _case_statement(outcome: Outcome, exact: bool, provisos: tuple[sp.Rel, ...]) -> list[Item]:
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
            all_of(provisos),
            ". The answer does not need that, and holds in the limit too.",
        )
    return list(recorder.take())


def part_section(outcome: Outcome, part: str) -> Section:
    """One closed form of the outcome's own case, as an answer with no problem and no steps."""
    solution, conditions = outcome.solution, outcome.case.conditions
    sheet, form = _sheet(solution, exact=False), solution.closed_forms()[part]
    sheet.claim(sheet.function(part, form), *sheet.closed(form))
    if conditions:
        sheet.say("This holds where ", all_of(conditions), ".")
    return replace(
        section_about(outcome.problem, text(), answer=sheet.take()),
        assumptions=outcome.case.setting.facts.relations,
        identities=(solution.verify_once,),
    )


def _sheet(solution: Solution, exact: bool) -> Sheet:
    sheet = Sheet(solution.field, solution.given.time, solution.given.frequency, exact, solution.given.ask)
    solution.number_roots(sheet)
    return sheet
