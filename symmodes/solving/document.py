"""An outcome as a Section: the problem as it was read, each case's steps, and the answer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes import progress
from symmodes.algebra.cases.facts import relation
from symmodes.algebra.certified.balls import sharing_roots
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.jobs.registry import JOBS
from symmodes.jobs.solution import Solution
from symmodes.jobs.working.regimes import regime
from symmodes.reading.problem import SCALAR_PARTS, Problem
from symmodes.solving.outcome import Outcome
from symmodes.solving.references import References
from symmodes.trace.formulas import Grid, Name
from symmodes.trace.recorder import Recorder, claim, condition, grid, letter, listed, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Item, Section, Step, Text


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
) -> Section:
    """With `exact`, nothing is left in decimals alone. With `at`, the answer gives its value at that time.

    `head` is the system that a longer document has opened with.
    """
    problem, cases = outcome.problem, outcome.cases
    progress.report("writing the derivation")
    worked = [_worked(case, exact, with_steps, at, digits) for case in cases]
    statement = _statement(problem, exact, head)
    opening = section_about(problem, outcome.solution.title(), intro=statement)
    gaps = tuple(
        text(
            "Not covered: ",
            _all_of(gap.conditions),
            f", as {gap.reason}.",
            " Give values with --subs to solve it." if gap.is_solvable else "",
        )
        for gap in outcome.gaps
    )
    if len(cases) == 1:
        (only,), conditions = worked, outcome.case.conditions
        proviso = (text("This holds where ", _all_of(conditions), "."),) if conditions else ()
        intro, answer = (*opening.intro, *only.intro), (*only.answer, *proviso, *gaps)
        return replace(
            opening, intro=intro, steps=only.steps, answer=answer, assumptions=only.assumptions,
            first_step=only.first_step,
        )  # fmt: skip
    intro = (
        *opening.intro,
        text(f"The answer depends on the parameters: there are {len(cases)} cases."),
        *gaps,
    )
    kinds = [_regime(case) for case in cases]
    notes = [f" ({kind})" if all(kinds) and len(set(kinds)) > 1 else "" for kind in kinds]
    sections = (
        replace(section, heading=text(f"Case {number}: ", _all_of(case.case.conditions), note))
        for number, (case, section, note) in enumerate(zip(cases, worked, notes), 1)
    )
    return replace(opening, intro=intro, sections=tuple(sections))


def _regime(case: Outcome) -> str | None:
    solution = case.solution
    if named := solution.regime():
        return named
    return regime(solution.spectrum, case.problem.discrete) if "A" in case.problem.rows else None


def section_about(
    problem: Problem, heading: Text, intro: tuple[Item, ...] = (), answer: tuple[Item, ...] = ()
) -> Section:
    """A section in the problem's own names and way of writing numbers."""
    return Section(
        heading, intro, answer=answer, parameters=problem.parameters, in_decimals=problem.in_decimals
    )


def _all_of(conditions: Iterable[sp.Rel]) -> Text:
    return listed([condition(member) for member in conditions])


def _worked(outcome: Outcome, exact: bool, with_steps: bool, at: sp.Expr | None, digits: int) -> Section:
    solution, setting = outcome.solution, outcome.case.setting
    solver, sheet = JOBS[outcome.problem.job].solver(), _sheet(solution, exact)
    intro: list[Item] = []
    steps: tuple[Item, ...] = ()
    if with_steps:
        solver.derive(sheet, solution)
        steps = sheet.turn_page()
        intro = _case_statement(outcome, exact)
    solver.answer(sheet, solution)
    if at is not None:
        solution.evaluate(sheet, setting.scalar(at), digits)
    answer, only_steps = sheet.take(), tuple(item for item in steps if isinstance(item, Step))
    start = setting.scalar(outcome.problem.start)
    return Section(
        text(), tuple(intro), only_steps, (), answer, assumptions=setting.facts.relations,
        first_step=min(int(start), 0) if start.is_Integer else 0,
    )  # fmt: skip


def _case_statement(outcome: Outcome, exact: bool) -> list[Item]:
    """What a case changes in the problem, and what its working takes for granted."""
    recorder, problem, solution = Recorder(), outcome.problem, outcome.solution
    setting = outcome.case.setting
    if changed := {name: rows for name, rows in solution.given.rows.items() if rows != problem.rows[name]}:
        values = [sp.Eq(symbol, value, evaluate=False) for symbol, value in setting.values]
        recorder.say("With ", _all_of(values), ",")
        _state_parts(recorder, problem, changed, exact)
    if solution.field.parameters and (extra := setting.facts.vanishing_factors(solution.working_divisors())):
        recorder.say(
            "The working takes ", _all_of(relation(factor, "!=") for factor in extra),
            ". The answer does not need that, and holds in the limit too.",
        )  # fmt: skip
    return list(recorder.take())


def _part_name(problem: Problem, name: str) -> Name:
    start = problem.start
    moments = {"x0": start, "u": problem.time, "x": problem.rows.get("at", ((start,),))[0][0]}
    if name not in moments:
        return letter(f"{problem.time}_0" if name == "t0" else name)
    return replace(letter(name[0], moments[name]), brackets=problem.discrete)


def _state_parts(recorder: Recorder, problem: Problem, parts: dict[str, Rows], exact: bool) -> None:
    claims: list[Claim] = []
    unspecified = None
    for name, rows in parts.items():
        label, shape = _part_name(problem, name), f"{len(rows)}×{len(rows[0])}"
        if max(len(rows), len(rows[0])) > LARGE and not exact:
            recorder.say(
                label, f" is a {shape} matrix with {sum(map(bool, entries_of(rows)))} non-zero entries."
            )
        elif name == "u" and len(rows) == 1 and isinstance(rows[0][0], AppliedUndef):
            unspecified = rows[0][0]
        elif name != "at" and not (name in SCALAR_PARTS and str(rows[0][0]) in (name, label.label)):
            value = grid(rows) if name in (*SCALAR_PARTS, "u", "x0") else Grid(rows)
            claims.append(claim(label, value, given=True))
    recorder.together(claims)
    if unspecified is not None:
        recorder.say("The input ", unspecified, " is not specified.")


def _statement(problem: Problem, exact: bool, head: Problem | None = None) -> tuple[Item, ...]:
    recorder = Recorder()
    if problem.job in JOBS and (state := JOBS[problem.job].solver().state):
        state(recorder, problem)
    else:
        _state_system(recorder, problem, exact)
    _state_provisos(recorder, problem, head)
    return recorder.take()


def _state_system(recorder: Recorder, problem: Problem, exact: bool) -> None:
    if problem.job == "system" or JOBS[problem.job].subject == "system":
        recorder.say("The system is ", _equations(problem), ", with")
    at_rest = {"x0": ((sp.S.Zero,),)} if problem.job == "response" and "x0" not in problem.rows else {}
    _state_parts(recorder, problem, {**problem.rows, **at_rest}, exact)


def _state_provisos(recorder: Recorder, problem: Problem, head: Problem | None) -> None:
    _state_parameters(recorder, problem, head)
    if problem.discrete and problem.time.name != "k":
        recorder.say("As k is a parameter here, the step index is ", problem.time, ".")
    if problem.discrete and parameters_of(entries_of(problem.rows.get("t0", ()), problem.rows.get("at", ()))):
        recorder.say("Times are whole numbers of steps.")
    for note in problem.notes:
        recorder.say(f"Note: {note}")


def _state_parameters(recorder: Recorder, problem: Problem, head: Problem | None) -> None:
    """Those that the head of the document has not introduced, and the assumptions that it has not made."""
    known, made = (head.parameters, head.assumptions) if head else (frozenset(), ())
    assumptions = [relation for relation in problem.assumptions if relation not in made]
    if real := sorted((x for x in problem.parameters - known if x.is_real), key=lambda x: x.name):
        noun, verb = ("parameter", "is") if len(real) == 1 else ("parameters", "are")
        assumed = text(", with ", _all_of(assumptions)) if assumptions else ""
        recorder.say(f"The {noun} ", listed(real), f" {verb} real", assumed, ".")
    elif assumptions:
        recorder.say("We also assume " if made else "We assume ", _all_of(assumptions), ".")


def _equations(problem: Problem) -> Text:
    time, rows = problem.time, problem.rows
    x, u, y = (letter(name, time if problem.discrete else None) for name in "xuy")
    following = letter("x", time + 1) if problem.discrete else letter("xdot")
    driven = [times(letter("B"), u)] if "B" in rows else []
    equations = [claim(following, plus(times(letter("A"), x), *driven), given=True)]
    if "C" in rows or "D" in rows:
        direct = [times(letter("D"), u)] if "D" in rows else []
        equations.append(claim(y, plus(times(letter("C"), x) if "C" in rows else x, *direct), given=True))
    return listed(equations, ", ")


def part_section(outcome: Outcome, part: str) -> Section:
    """One closed form of the outcome's own case, as an answer with no problem and no steps."""
    solution, conditions = outcome.solution, outcome.case.conditions
    sheet, form = _sheet(solution, exact=False), solution.closed_forms()[part]
    sheet.claim(sheet.function(part, form), *sheet.closed(form))
    if conditions:
        sheet.say("This holds where ", _all_of(conditions), ".")
    return section_about(outcome.problem, text(), answer=sheet.take())


def _sheet(solution: Solution, exact: bool) -> Sheet:
    sheet = Sheet(solution.field, solution.given.time, solution.given.frequency, exact, solution.given.ask)
    solution.number_roots(sheet)
    return sheet


def system_section(problem: Problem) -> Section:
    """A system alone."""
    return section_about(problem, text(), answer=_statement(problem, exact=False))
