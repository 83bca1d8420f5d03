"""An outcome as a Section: the problem as it was read, each case's steps, and the answer."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symmodes import progress
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.certified.balls import sharing_roots
from symmodes.algebra.linear.fields import Undecided
from symmodes.collecting import seldom_collecting
from symmodes.errors import LimitError
from symmodes.jobs.registry import solver_of
from symmodes.jobs.solution import Solution
from symmodes.kinds import CaseChoice
from symmodes.reading.problem import Problem
from symmodes.solving.choosing import Selection, Shown, selection
from symmodes.solving.one_case import Detail, regime_of, sheet_for
from symmodes.solving.outcome import Outcome
from symmodes.solving.references import References
from symmodes.solving.statement import all_of, model_identities, section_about, statement
from symmodes.trace.check.checker import open_divisors
from symmodes.trace.recorder import listed, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Item, Section

_MOST_LISTED = 8


def section_of(
    outcome: Outcome,
    *,
    exact: bool = False,
    with_steps: bool = True,
    cases: CaseChoice = "auto",
    is_stated: bool = True,
) -> Section:
    """A document of its own, in which a case cites earlier ones."""
    section = full_section(outcome, exact=exact, with_steps=with_steps, cases=cases, is_stated=is_stated)
    return References().shortened(section, "", outcome.problem.rows.get("A", ()))


@seldom_collecting()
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
    """`head` is the system that a longer document has opened with. The rest is as in `Detail`."""
    problem = outcome.problem
    progress.report("writing the derivation")
    stated = statement(problem, exact, head, with_steps) if is_stated else ()
    conclusion, its_identities = _conclusion(outcome, exact)
    chosen = selection(outcome, cases, Detail(exact, with_steps, at, digits), bool(conclusion))
    opening = section_about(problem, outcome.solution.title(), intro=(*stated, *conclusion))
    opening = replace(opening, identities=(*model_identities(problem), *its_identities))
    if with_steps and problem.model is not None:
        from symmodes.jobs.working.models import model_steps

        opening = replace(opening, steps=model_steps(problem))
    if problem.parameters:
        opening = replace(opening, assumptions=_where_it_has_meaning(problem, opening))
    if len(chosen.shown) == 1:
        return _with_one_case(opening, chosen)
    return _with_cases(opening, chosen)


def _where_it_has_meaning(problem: Problem, opening: Section) -> tuple[sp.Rel, ...]:
    """What stands before the cases relies on the assumptions, and on the model's dividing by no zero."""
    inequalities = [fact for fact in problem.assumptions if fact.rel_op != "=="]
    if problem.model is None:
        return tuple(inequalities)
    divisors = open_divisors((*opening.intro, *opening.steps), Facts(inequalities), problem.parameters)
    return (*inequalities, *(relation(divisor, "!=") for divisor in divisors))


def _conclusion(outcome: Outcome, exact: bool) -> tuple[tuple[Item, ...], tuple[Callable[[], None], ...]]:
    """What holds at all parameter values, and its check."""
    problem = outcome.problem
    has_one = type(outcome.solution).conclusion is not Solution.conclusion
    if not (has_one and problem.parameters) or outcome.is_one_case:
        return (), ()
    given = problem.given(Setting(Facts(problem.assumptions)))
    with suppress(Undecided, LimitError):
        solution = solver_of(problem).solve(given)
        sheet = Sheet(solution.field, given.time, given.frequency, exact, given.ask)
        solution.conclusion(sheet)
        return sheet.take(), (solution.verify_conclusion,)
    return (), ()


def _with_one_case(opening: Section, chosen: Selection) -> Section:
    (only,) = chosen.shown
    answer = list(only.section.answer)
    if conditions := only.case.case.conditions:
        answer.append(text("This holds where ", all_of(conditions), "."))
    answer += [*_twins(only), *_left_out(chosen)]
    return replace(
        only.section, heading=opening.heading, intro=(*opening.intro, *only.section.intro),
        steps=(*opening.steps, *only.section.steps), answer=tuple(answer), parameters=opening.parameters,
        in_decimals=opening.in_decimals, identities=(*opening.identities, *only.section.identities),
        assumptions=tuple(dict.fromkeys([*only.section.assumptions, *opening.assumptions])),
    )  # fmt: skip


def _with_cases(opening: Section, chosen: Selection) -> Section:
    count = len(chosen.shown)
    lead = f"{count} cases are solved here" if chosen.listed else f"there are {count} cases"
    intro = (*opening.intro, text(f"The answer depends on the parameters: {lead}."), *_left_out(chosen))
    regimes = [regime_of(each.case) for each in chosen.shown]
    sections = []
    for number, (each, regime) in enumerate(zip(chosen.shown, regimes), 1):
        note = f" ({regime})" if regime and len(set(regimes)) > 1 else ""
        heading = text(f"Case {number}: ", all_of(each.case.case.conditions), note)
        sections.append(replace(each.section, heading=heading, answer=(*each.section.answer, *_twins(each))))
    return replace(opening, intro=intro, sections=tuple(sections))


def _twins(shown: Shown) -> list[Item]:
    if not shown.twins:
        return []
    regions = [all_of(twin.case.conditions) for twin in shown.twins]
    return [text("The same answer holds where ", listed(regions, ", and where ", ", where "), ".")]


def _left_out(chosen: Selection) -> list[Item]:
    items: list[Item] = []
    if chosen.listed:
        regions = [all_of(conditions) for conditions in chosen.listed[:_MOST_LISTED]]
        if more := len(chosen.listed) - len(regions):
            regions.append(text(f"and {more} more"))
        remedy = ". For these, add --cases all, or pick one with --assume or --subs."
        items.append(text("Not solved here: ", listed(regions, "; ", "; "), remedy))
    for reason, is_solvable in dict.fromkeys((gap.reason, gap.is_solvable) for gap in chosen.gaps):
        where = listed(
            [all_of(gap.conditions) for gap in chosen.gaps if gap.reason == reason], "; or ", "; or "
        )
        if is_solvable:
            items.append(text("Not covered: ", where, f", as {reason}. Give values with --subs to solve it."))
        else:
            items.append(text("There is no answer where ", where, f". {reason.partition('. ')[2]}."))
    return items


def part_section(outcome: Outcome, part: str) -> Section:
    """One closed form of the outcome's own case, as an answer with no problem and no steps."""
    solution, conditions = outcome.solution, outcome.case.conditions
    sheet, form = sheet_for(solution, exact=False), solution.closed_forms()[part]
    sheet.claim(sheet.function(part, form), *sheet.closed(form))
    if conditions:
        sheet.say("This holds where ", all_of(conditions), ".")
    return replace(
        section_about(outcome.problem, text(), answer=sheet.take()),
        assumptions=outcome.case.setting.facts.relations,
        identities=(solution.verify_once,),
    )
