"""Splits a problem with parameters into cases.

A solver works in a Setting, and says which quantities its answer needs to be non-zero. Where it
meets a sign that is open, we branch on that sign. Where one of its quantities may vanish, we solve
that equation for a parameter, substitute, and run the same solver again.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

import sympy as sp

from symmodes import progress
from symmodes.algebra.cases.boundaries import Way, tidy, ways_to_vanish, without_sizes
from symmodes.algebra.cases.conditions import presented, simplified
from symmodes.algebra.cases.domain import divisors_of, within_domain
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.cases.trigonometry import at_extreme, turns_with
from symmodes.algebra.expr.symbols import parameters_of, text_of
from symmodes.algebra.linear.fields import Undecided
from symmodes.errors import InputError, LimitError

__all__ = ["MAX_CASES", "Case", "CaseSplit", "Gap", "Region", "condition_text", "divisors_of", "holds_at"]

MAX_CASES = 32
MAX_ATTEMPTS = 200
MAX_CURVED = 2
"""How many boundaries are solved by the square root of a sum. Their cases are slow, and hard to read."""


class HasDivisors(Protocol):
    def divisors(self) -> Iterable[sp.Expr]:
        """The quantities that must not be zero for this solution to be right. Asked only with parameters."""


S = TypeVar("S", bound=HasDivisors)


@dataclass(frozen=True)
class Case(Generic[S]):
    solution: S
    setting: Setting
    conditions: tuple[sp.Rel, ...]


@dataclass(frozen=True)
class Gap:
    """A region that no case covers."""

    conditions: tuple[sp.Rel, ...]
    reason: str
    is_solvable: bool = True


@dataclass(frozen=True)
class Region:
    """A part of the parameters' range that has not been solved. Regions may overlap.

    `is_side` tells the other side of a sign, or the boundary between the sides, from a divisor's zero.
    """

    conditions: tuple[sp.Rel, ...]
    is_side: bool = False


@dataclass(frozen=True)
class _Task(Generic[S]):
    """The part of a setting in which all the `zeros` vanish."""

    setting: Setting
    zeros: tuple[sp.Expr, ...] = ()
    solved: tuple[S, list[sp.Expr]] | None = None
    """The solution and its divisors, if they have been found already."""
    is_side: bool = False


@dataclass(frozen=True)
class _Stage(Generic[S]):
    """A case, with the tasks that were waiting and the gaps that had been met when it was found."""

    case: Case[S]
    tasks: tuple[_Task[S], ...] = ()
    gaps: tuple[Gap, ...] = ()


def _squeezed(task: _Task[S]) -> _Task[S]:
    """The task, with an equation that its inequalities force and that we can solve."""
    facts = task.setting.facts
    for zero in facts.forced_zeros():
        factors = facts.vanishing_factors([zero])
        ways = [way for factor in factors for way in ways_to_vanish(factor, facts) or [Way()]]
        if ways and all(way.parameter is not None and way.parameter.is_Symbol for way in ways):
            return _Task(task.setting, (zero,), is_side=task.is_side)
    return task


class CaseSplit(Generic[S]):
    """The cases of one problem, most general first. They are worked out as they are asked for."""

    def __init__(
        self, solve: Callable[[Setting], S], inputs: Iterable[sp.Expr], assumptions: Sequence[sp.Rel] = (),
        time: Iterable[sp.Symbol] = (),
    ) -> None:  # fmt: skip
        self._solve, self._time = solve, frozenset(time)
        self._inputs = [
            expr for expr in dict.fromkeys(e for e in inputs if not e.is_Rational) if expr.free_symbols
        ]
        self.parameters = parameters_of(self._inputs) - self._time
        self.gaps: list[Gap] = []
        self._assumed = Facts(assumptions)
        self._refusal: InputError | None = None
        self._stages: list[_Stage[S]] = []
        self._curved = 0
        self._is_plain = not (self.parameters or assumptions)
        self._unsolved: list[sp.Rel] = []
        self._work = iter([_Stage(self._plain())]) if self._is_plain else self._search(assumptions)
        if not self.found(1):
            raise self._why_nothing()
        self.first: Case[S] = self._stages[0].case

    @property
    def cases(self) -> list[Case[S]]:
        """All of them. After this, `gaps` is complete."""
        first, *others = self.found(MAX_CASES + 1)
        return [first, *sorted(others, key=lambda case: len(case.setting.values))]

    def found(self, count: int) -> list[Case[S]]:
        """The first cases in the order in which they are met, or all if they are fewer. No more is solved."""
        while len(self._stages) < count and (stage := next(self._work, None)) is not None:
            self._stages.append(stage)
        return [stage.case for stage in self._stages[:count]]

    def gaps_before(self, count: int) -> list[Gap]:
        """The gaps that are met in finding this many cases."""
        if len(self.found(count)) < count:
            return list(self.gaps)
        return list(self._stages[count - 1].gaps)

    def waiting(self, count: int) -> list[Region]:
        """What the first cases and their gaps leave over, unsolved, in the order in which it would be."""
        if len(self.found(count)) < count:
            return []
        regions: dict[tuple[sp.Rel, ...], Region] = {}
        for task in self._stages[count - 1].tasks:
            with suppress(ZeroDivisionError):  # the problem has no meaning there
                if not self._is_empty(task) and (region := self._region(task)) is not None:
                    regions.setdefault(region.conditions, region)
        return list(regions.values())

    def _region(self, task: _Task[S]) -> Region | None:
        """None where one of the task's zeros cannot vanish."""
        setting = task.setting
        zeros = [zero for zero in map(setting.scalar, task.zeros) if zero != 0]
        if not all(setting.facts.vanishing_factors([zero]) for zero in zeros):
            return None
        if zeros:  # what only keeps it apart from other special cases would make a long list longer
            setting = replace(setting, conditions=tuple(c for c in setting.conditions if c.rel_op != "!="))
        equations = [presented(relation(zero, "==")) for zero in zeros]
        return Region((*self._open(setting, equations), *equations), task.is_side)

    def _is_empty(self, task: _Task[S]) -> bool:
        restated = (_restated(equation, task.setting) for equation in self._unsolved)
        return task.setting.facts.plus(*restated).are_contradictory()

    def _plain(self) -> Case[S]:
        setting = Setting(self._assumed)
        try:
            return Case(self._solve(setting), setting, ())
        except ZeroDivisionError:
            raise InputError(
                "An entry divides by an expression that is exactly zero. Check its denominator."
            ) from None

    def _why_nothing(self) -> Exception:
        if self._refusal is not None:
            return self._refusal
        if self.gaps:
            needed = " and ".join(map(condition_text, self.gaps[0].conditions))
            return LimitError(
                f"Cannot solve the problem where {needed}: {self.gaps[0].reason}. Give values with subs."
            )
        assumed = ", ".join(map(condition_text, self._assumed.relations))
        if not assumed:
            return InputError(
                "An entry divides by an expression that is exactly zero. Check its denominator."
            )
        return InputError(
            f"The assumptions contradict each other or make an entry divide by zero: {assumed}. Drop one."
        )

    def _search(self, assumptions: Sequence[sp.Rel]) -> Iterator[_Stage[S]]:
        facts = Facts(r for r in assumptions if r.rel_op != "==")
        equations = [r for r in assumptions if r.rel_op == "=="]
        # An equation that we cannot solve is of no help to the solver, but it still rules cases out.
        self._unsolved = [r for r in equations if not self._can_solve(r.lhs - r.rhs, Setting(facts))]
        zeros = tuple(r.lhs - r.rhs for r in equations if r not in self._unsolved)
        tasks: deque[_Task[S]] = deque([_Task(Setting(facts), zeros)])
        solved = attempts = 0
        while tasks:
            task = tasks.popleft()
            attempts += 1
            try:
                if self._is_empty(task):
                    continue
                if solved >= MAX_CASES or attempts > MAX_ATTEMPTS:
                    self._leave(task, f"it is past the limit of {MAX_CASES} cases")
                elif task.zeros or (task := _squeezed(task)).zeros:
                    tasks.extendleft(reversed(self._narrowed(task)))
                else:
                    progress.report(f"solving case {solved + 1}")
                    case = self._attempt(task, tasks)
                    if case is not None:
                        solved += 1
                        yield _Stage(case, tuple(tasks), tuple(self.gaps))
            except ZeroDivisionError:
                continue
            except InputError as refusal:
                self._refusal = self._refusal or refusal
                self._leave(task, f"there is no answer there. {str(refusal).rstrip('.')}", False)
            except LimitError as limit:
                if not task.setting.conditions and not task.zeros:
                    raise
                self._leave(task, str(limit).rstrip("."))

    def _leave(self, task: _Task[S], reason: str, is_solvable: bool = True) -> None:
        zeros = [presented(relation(zero, "==")) for zero in task.zeros]
        self.gaps.append(Gap((*self._open(task.setting, zeros), *zeros), reason, is_solvable))

    def _narrowed(self, task: _Task[S]) -> list[_Task[S]]:
        """The regions in which the first of the task's zeros vanishes."""
        setting, (zero, *later) = task.setting, task.zeros
        zero = tidy(setting.scalar(zero))
        if zero == 0:
            return [_Task(setting, tuple(later), is_side=task.is_side)]
        tasks: list[_Task[S]] = []
        for factor in setting.facts.vanishing_factors([zero]):
            ways = self._ways(factor, setting)
            if ways and not self._affords(ways):
                ways = None
            if ways is None:
                self._leave(
                    _Task(setting, (factor, *later)), "this equation cannot be solved for a parameter"
                )
            for way in ways or ():
                try:
                    region = setting.given(*way.provided)
                    region = region if way.parameter is None else region.fixing(way.parameter, way.value)
                except ZeroDivisionError:
                    continue
                tasks.append(_Task(region, (*way.zeros, *later), is_side=task.is_side))
            setting = setting.given(relation(factor, "!="))
        return tasks

    def _ways(self, factor: sp.Expr, setting: Setting) -> list[Way] | None:
        ways = ways_to_vanish(factor, setting.facts)
        return ways if all(self._removes_angle(setting, way) for way in ways or ()) else None

    def _can_solve(self, zero: sp.Expr, setting: Setting) -> bool:
        try:
            factors = setting.facts.vanishing_factors([zero])
        except ZeroDivisionError:  # the search refuses it
            return True
        return all(factor == 0 or self._ways(factor, setting) is not None for factor in factors)

    def _affords(self, ways: Sequence[Way]) -> bool:
        if not any(way.is_curved for way in ways) or not self._stages:  # the first case must be found
            return True
        self._curved += 1
        return self._curved <= MAX_CURVED

    def _removes_angle(self, setting: Setting, way: Way) -> bool:
        """Whether a way that fixes a sine or a cosine leaves no other, such as that of half the angle."""
        if way.parameter is None or way.parameter.is_Symbol:
            return True
        try:
            inputs = [at_extreme(setting.scalar(expr), way.parameter, way.value) for expr in self._inputs]
        except ZeroDivisionError:
            return True
        return not any(turns_with(expr, way.parameter) for expr in inputs)

    def _solved(self, setting: Setting) -> tuple[S, list[sp.Expr]]:
        solution = self._solve(setting)
        return solution, setting.facts.vanishing_factors(solution.divisors()) if self.parameters else []

    def _attempt(self, task: _Task[S], tasks: deque[_Task[S]]) -> Case[S] | None:
        setting = within_domain(self._inputs, task.setting, self._time)
        values = tuple((fixed, without_sizes(value, setting.facts)) for fixed, value in setting.values)
        setting = replace(setting, values=values)
        try:
            solution, factors = task.solved or self._solved(setting)
        except Undecided as undecided:
            self._branch(setting, undecided.quantity, tasks)
            return None
        setting = _excluding(setting, factors, tasks)
        return Case(solution, setting, self._open(setting))

    def _branch(self, setting: Setting, quantity: sp.Expr, tasks: deque[_Task[S]]) -> None:
        """Splits on a sign. What both sides divide by is set apart first, or it would be split off twice."""
        core = setting.facts.core(quantity)
        signs = [relation(core, operator) for operator in "<>"]
        if any(map(setting.facts.implies, signs)):
            raise LimitError(f"Cannot decide the sign of {text_of(quantity)}. Assume it.") from None
        below, above = (self._tried(setting.given(sign)) for sign in signs)
        if below and above:
            setting = _excluding(setting, [x for x in below[1] if x in above[1] or -x in above[1]], tasks)
        sides = [_Task(setting.given(sign), (), solved, True) for sign, solved in zip(signs, (below, above))]
        tasks.extendleft([_Task(setting, (core,), is_side=True), *reversed(sides)])

    def _tried(self, setting: Setting) -> tuple[S, list[sp.Expr]] | None:
        """None where solving stops short. It stops again, and is dealt with, when the task's turn comes."""
        try:
            return None if setting.facts.are_contradictory() else self._solved(setting)
        except (Undecided, ZeroDivisionError, InputError, LimitError):
            return None

    def _open(self, setting: Setting, zeros: Sequence[sp.Rel] = ()) -> tuple[sp.Rel, ...]:
        """A setting's conditions, without those that the assumptions or its other conditions settle."""
        inequalities = (_restated(fact, setting) for fact in setting.conditions if fact.rel_op != "==")
        assumed = Facts(_restated(fact, setting) for fact in self._assumed.relations)
        kept = [fact for fact in simplified(inequalities, assumed) if not assumed.plus(*zeros).implies(fact)]
        values = sorted(setting.values, key=lambda pair: text_of(pair[0]))
        equations = [sp.Eq(*pair, evaluate=False) for pair in values]
        return (*kept, *(equation for equation in equations if not self._is_assumed(equation)))

    def _is_assumed(self, equation: sp.Rel) -> bool:
        stated = [fact.lhs - fact.rhs for fact in self._assumed.relations if fact.rel_op == "=="]
        mine = self._assumed.vanishing_factors([equation.lhs - equation.rhs])
        return len(mine) == 1 and any(len(self._assumed.vanishing_factors([x, *mine])) == 1 for x in stated)


def _excluding(setting: Setting, factors: Iterable[sp.Expr], tasks: deque[_Task[S]]) -> Setting:
    """The part of a setting in which no factor is zero. The other parts become tasks."""
    # The simplest come first, so that no point is reached through a long equation if a short one has it.
    for factor in sorted(factors, key=sp.count_ops):
        narrower = setting.given(relation(factor, "!="))
        if narrower is not setting:
            tasks.append(_Task(setting, (factor,)))
        setting = narrower
    return setting


def _restated(fact: sp.Rel, setting: Setting) -> sp.Rel:
    return sp.Rel(setting.scalar(fact.lhs - fact.rhs), 0, fact.rel_op, evaluate=False)


def condition_text(condition: sp.Rel) -> str:
    operator = "=" if condition.rel_op == "==" else condition.rel_op
    return f"{text_of(condition.lhs)} {operator} {text_of(condition.rhs)}".replace("**", "^")


def holds_at(condition: sp.Rel, values: Mapping[sp.Symbol, sp.Expr]) -> bool | None:
    """Whether a relation is true at these values, or None where that depends on other parameters."""
    gap = (condition.lhs - condition.rhs).xreplace(values)
    if gap.has(sp.nan, sp.zoo):
        return False
    signs, allowed = Facts().signs(gap), allowed_signs(condition)
    if signs <= allowed:
        return True
    return None if signs & allowed else False
