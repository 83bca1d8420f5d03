"""The derivation and the answer of an initial state that is recovered from a later one."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.jobs.initial_state.reversibility import explain_reversibility
from symmodes.jobs.initial_state.solution import InitialState
from symmodes.jobs.response.by_lagrange import derive_convolution
from symmodes.jobs.response.method import derive_transition
from symmodes.jobs.response.motion_display import closed
from symmodes.jobs.working.summaries import summarise_transition
from symmodes.trace.defined import Transition
from symmodes.trace.display import rounded, scaled
from symmodes.trace.formulas import Formula, Name, Power, Substituted
from symmodes.trace.recorder import claim, column, grid, letter, minus, plus, shown, times
from symmodes.trace.sheet import LARGE, Links, Sheet

_MAX_OPERATIONS = 40


def _state(sheet: Sheet, rows: Rows, time: sp.Expr) -> Name:
    return Name("x", grid(rows), time, sheet.discrete)


def _numbers(sheet: Sheet, rows: Rows) -> Links:
    """With decimals too, where the entries are numbers but not fractions."""
    links, entries = sheet.numbers(rows), entries_of(rows)
    is_plain = all(x.xreplace({sp.I: sp.S.One}).is_Rational for x in entries)
    if len(links) > 1 or is_plain or not all(map(balls.is_constant, entries)):
        return links
    return *links, "≈", grid(rounded(rows))


def derive_reversal(sheet: Sheet, solution: InitialState) -> None:
    at = solution.at
    start, later = _state(sheet, solution.rows, sp.S.Zero), _state(sheet, solution.given.rows["x"], at)
    if at == 0 and not solution.jumps.get(at):
        with sheet.step("No time has passed"):
            sheet.say("The state is given at time 0, so it is the initial state.")
        return
    if solution.spectrum.order > LARGE:
        summarise_transition(sheet, solution.spectrum)
        with sheet.step("Back to time 0"):
            sheet.say(
                "Take the forced response from ", later, ", and apply the inverse of the transition matrix."
            )
        return
    transition, form = derive_transition(sheet, solution.spectrum)
    forced = sheet.function("x_forced", solution.forced)
    free: Formula = later
    if solution.input:
        with sheet.step("Forced response"):
            ways = derive_convolution(sheet, solution, transition, form)
            sheet.claim(forced, *ways, *(closed(sheet, solution.forced) if solution.forced.parts else ()))
            reached = Name(forced.label, grid(solution.value_of(solution.forced)), at, sheet.discrete)
            if not solution.input.rest:
                reached = replace(reached, value=Substituted(forced, sheet.time, at))
                sheet.claim(reached, *sheet.numbers(solution.value_of(solution.forced, sheet.naming)))
            elif solution.is_stepwise:
                sheet.add(shown(reached))
        free = minus(later, reached)
    with sheet.step("Reversibility"):
        back = _reversibility(sheet, solution, transition)
    with sheet.step("Back to time 0"):
        law = plus(times(replace(transition, time=at), start), *([reached] if solution.input else []))
        sheet.say("Solve ", claim(later, law, given=True), " for ", start, ".")
        links = _numbers(sheet, solution.rows)
        if not (solution.natural and (solution.has_root_sums or sheet.discrete)):
            sheet.claim(start, times(back, free), *_with_numbers(sheet, solution), *links)
            return
        sheet.say(
            "The terms ", letter("x_n"), " of the forced response at the eigenvalues move freely, so the "
            "inverse only takes them back to time 0. The other terms are ", letter("x_r"), ".",
        )  # fmt: skip
        others = Name("x_r", grid(solution.value_of(solution.forced - solution.natural)), at, sheet.discrete)
        natural = Name("x_n", column(solution.natural_start), sp.S.Zero, sheet.discrete)
        sheet.claim(start, minus(times(back, minus(later, others)), natural), *links)


def _with_numbers(sheet: Sheet, solution: InitialState) -> list[Formula]:
    """The inverse times the free part of the later state, both written out, where they are short."""
    if solution.input.rest or solution.has_root_sums:
        return []
    free = tuple((x,) for x in solution.unforced(solution.forced))
    is_short = sum(map(sp.count_ops, entries_of(solution.back, free))) <= _MAX_OPERATIONS
    is_plain = is_short and len(free) > 1 and not sheet.is_heavy((*solution.back, *free))
    return [times(scaled(solution.back), grid(free))] if is_plain else []


def _reversibility(sheet: Sheet, solution: InitialState, transition: Transition) -> Formula:
    """Why the transition matrix has an inverse, which this gives by name."""
    explain_reversibility(sheet, solution)
    back: Formula = replace(transition, time=-solution.at)
    if solution.is_stepwise:
        back = Power(solution.names["A"], -int(solution.at))
    sheet.claim(back, *sheet.numbers(solution.back))
    return back


def state_reversal(sheet: Sheet, solution: InitialState) -> None:
    if sheet.is_asked("reversible"):
        sheet.say("The system is reversible.")
    sheet.claim(_state(sheet, solution.rows, sp.S.Zero), *_numbers(sheet, solution.rows))
