"""Splits a problem with parameters into cases.

A solver works in a Setting, and says which quantities its answer needs to be non-zero. Where it
meets a sign that is open, we branch on that sign. Where one of its quantities may vanish, we solve
that equation for a parameter, substitute, and run the same solver again.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

import sympy as sp

from symmodes import progress
from symmodes.algebra.boundaries import tidy, ways_to_vanish
from symmodes.algebra.entry_field import field_of
from symmodes.algebra.facts import Facts, is_real, relation
from symmodes.algebra.fields import Field, Undecided
from symmodes.algebra.signs import allowed_signs
from symmodes.algebra.symbols import Rows, parameters_of
from symmodes.errors import InputError, LimitError

MAX_CASES = 32
MAX_ATTEMPTS = 200


@dataclass(frozen=True)
class Setting:
    """A region of the parameters. `values` eliminates some of them, and `facts` are about the others.

    `conditions` tell the region from the rest of what the user assumed.
    """

    facts: Facts
    values: tuple[tuple[sp.Symbol, sp.Expr], ...] = ()
    conditions: tuple[sp.Rel, ...] = ()

    def scalar(self, expr: sp.Expr) -> sp.Expr:
        """An input of the problem, as it is in this region."""
        if not self.values or not expr.free_symbols & {symbol for symbol, _ in self.values}:
            return expr
        result = expr.xreplace(dict(self.values))
        if result.has(sp.nan, sp.zoo):
            raise ZeroDivisionError
        return tidy(result) if result.is_rational_function() and not result.is_Atom else result

    def rows(self, rows: Rows) -> Rows:
        return tuple(tuple(map(self.scalar, row)) for row in rows) if self.values else rows

    def field(self, exprs: Iterable[sp.Expr]) -> Field:
        """The field of these expressions, which `scalar` or `rows` has already been through."""
        return field_of(exprs, self.facts.signs, branching=True)

    def given(self, *relations: sp.Rel) -> Setting:
        new = [r for r in relations if not self.facts.implies(r)]
        return (
            replace(self, facts=self.facts.plus(*new), conditions=(*self.conditions, *new)) if new else self
        )

    def fixing(self, parameter: sp.Symbol, value: sp.Expr) -> Setting:
        """Raises ZeroDivisionError where a fact has no meaning at this value."""
        step = Setting(self.facts, ((parameter, value),))
        facts = [
            sp.Rel(step.scalar(r.lhs - r.rhs), 0, r.rel_op, evaluate=False) for r in self.facts.relations
        ]
        signs = Facts().signs(parameter) if is_real(value) else {-1, 0, 1}
        facts += [sp.Rel(value, 0, op, evaluate=False) for sign, op in _EXCLUDED if sign not in signs]
        values = (*((symbol, step.scalar(old)) for symbol, old in self.values), (parameter, value))
        return Setting(Facts(facts), values, (*self.conditions, sp.Eq(parameter, value, evaluate=False)))


_EXCLUDED = ((-1, ">="), (0, "!="), (1, "<="))


class Solution(Protocol):
    def divisors(self) -> Iterable[sp.Expr]:
        """The quantities that must not be zero for this solution to be right. Asked only with parameters."""


S = TypeVar("S", bound=Solution)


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


@dataclass(frozen=True)
class _Task:
    setting: Setting
    zeros: tuple[sp.Expr, ...] = ()


def divisors_of(exprs: Iterable[sp.Expr]) -> list[sp.Expr]:
    """What must not be zero for these expressions to have a value, at every time."""
    found: dict[sp.Expr, None] = {}
    seen, waiting = set(), list(exprs)
    while waiting:
        expr = waiting.pop()
        if expr.is_Atom or expr in seen or isinstance(expr, sp.RootSum):
            continue
        seen.add(expr)
        if expr.is_Pow and not expr.exp.is_positive:
            found[expr.base] = None
        elif isinstance(expr, sp.tan | sp.sec):
            found[sp.cos(expr.args[0])] = None
        waiting += expr.args
    return list(found)


def _domain(inputs: Sequence[sp.Expr], setting: Setting, time: frozenset[sp.Symbol]) -> Setting:
    """Narrows a setting to where the inputs are defined, and real if they are written so."""
    inputs = [setting.scalar(expr) for expr in inputs]
    divisors = [
        x
        for x in divisors_of(e.replace(_is_sequence, lambda _: sp.Dummy()) for e in inputs)
        if not x.has(*time)
    ]
    factors = setting.facts.vanishing_factors(x for x in divisors if not x.atoms(sp.Dummy))
    if sp.S.Zero in factors:
        raise ZeroDivisionError
    setting = setting.given(*(relation(factor, "!=") for factor in factors))
    for part in sorted({p for expr in inputs for p in expr.atoms(sp.Pow, sp.log)}, key=sp.count_ops):
        inner = part.args[0]
        is_restricted = isinstance(part, sp.log) or not part.exp.is_integer
        is_parametric = inner.free_symbols and is_real(inner) and not inner.has(*time)
        if is_restricted and is_parametric and 1 in setting.facts.signs(inner):
            setting = setting.given(relation(inner, ">" if isinstance(part, sp.log) else ">="))
    return setting


def _is_sequence(expr: sp.Expr) -> bool:
    """aᵏ has a value at a = 0 too."""
    return bool(expr.is_Pow and expr.exp.free_symbols and expr.exp.is_nonnegative)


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
        self._cases: list[Case[S]] = []
        self._is_plain = not (self.parameters or assumptions)
        self._work = iter([self._plain()]) if self._is_plain else self._search(assumptions)
        first = next(self._work, None)
        if first is None:
            raise self._why_nothing()
        self.first: Case[S] = first
        self._cases.append(first)

    @property
    def cases(self) -> list[Case[S]]:
        """All of them. After this, `gaps` is complete."""
        self._cases += self._work
        return self._cases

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
            needed = " and ".join(map(spelt, self.gaps[0].conditions))
            return LimitError(
                f"Cannot solve the problem where {needed}: {self.gaps[0].reason}. Give values with subs."
            )
        assumed = ", ".join(map(spelt, self._assumed.relations))
        if not assumed:
            return InputError(
                "An entry divides by an expression that is exactly zero. Check its denominator."
            )
        return InputError(
            f"The assumptions contradict each other or make an entry divide by zero: {assumed}. Drop one."
        )

    def _search(self, assumptions: Sequence[sp.Rel]) -> Iterator[Case[S]]:
        facts = Facts(r for r in assumptions if r.rel_op != "==")
        tasks = deque([_Task(Setting(facts), tuple(r.lhs - r.rhs for r in assumptions if r.rel_op == "=="))])
        solved = attempts = 0
        while tasks:
            task = tasks.popleft()
            attempts += 1
            try:
                if task.setting.facts.are_contradictory():
                    continue
                if solved >= MAX_CASES or attempts > MAX_ATTEMPTS:
                    self._leave(task, f"it is past the limit of {MAX_CASES} cases")
                elif task.zeros:
                    tasks.extendleft(reversed(self._narrowed(task)))
                else:
                    progress.report(f"solving case {solved + 1}")
                    case = self._attempt(task, tasks)
                    if case is not None:
                        solved += 1
                        yield case
            except ZeroDivisionError:
                continue
            except InputError as refusal:
                self._refusal = self._refusal or refusal
                self._leave(task, f"there is no answer there. {str(refusal).rstrip('.')}")
            except LimitError as limit:
                if not task.setting.conditions and not task.zeros:
                    raise
                self._leave(task, str(limit).rstrip("."))

    def _leave(self, task: _Task, reason: str) -> None:
        zeros = [relation(zero, "==") for zero in task.zeros]
        self.gaps.append(Gap((*self._open(task.setting), *zeros), reason))

    def _narrowed(self, task: _Task) -> list[_Task]:
        """The regions in which the first of the task's zeros vanishes."""
        setting, (zero, *later) = task.setting, task.zeros
        zero = tidy(setting.scalar(zero))
        if zero == 0:
            return [_Task(setting, tuple(later))]
        tasks = []
        for factor in setting.facts.vanishing_factors([zero]):
            ways = ways_to_vanish(factor, setting.facts)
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
                tasks.append(_Task(region, (*way.zeros, *later)))
            setting = setting.given(relation(factor, "!="))
        return tasks

    def _attempt(self, task: _Task, tasks: deque[_Task]) -> Case[S] | None:
        setting = _domain(self._inputs, task.setting, self._time)
        try:
            solution = self._solve(setting)
            divisors = list(solution.divisors()) if self.parameters else []
        except Undecided as undecided:
            core = setting.facts.core(undecided.quantity)
            sides = [setting.given(relation(core, operator)) for operator in "<>"]
            if any(side is setting for side in sides):
                raise LimitError(f"Cannot decide the sign of {undecided.quantity}. Assume it.") from None
            tasks.extendleft([_Task(setting, (core,)), _Task(sides[1]), _Task(sides[0])])
            return None
        for factor in setting.facts.vanishing_factors(divisors):
            narrower = setting.given(relation(factor, "!="))
            if narrower is not setting:
                tasks.append(_Task(setting, (factor,)))
            setting = narrower
        return Case(solution, setting, self._open(setting))

    def _open(self, setting: Setting) -> tuple[sp.Rel, ...]:
        """A setting's conditions, without those that the assumptions or its other conditions settle."""
        kept: list[sp.Rel] = []
        for condition in setting.conditions:
            if condition.rel_op != "==":
                condition = relation(setting.scalar(condition.lhs - condition.rhs), condition.rel_op)
                if condition.free_symbols:
                    kept.append(condition)
        equations = [sp.Eq(symbol, value, evaluate=False) for symbol, value in setting.values]
        assumed = Facts(_restated(fact, setting) for fact in self._assumed.relations)
        kept = assumed.independent(kept)
        return (*kept, *(equation for equation in equations if not self._is_assumed(equation)))

    def _is_assumed(self, equation: sp.Rel) -> bool:
        stated = [fact.lhs - fact.rhs for fact in self._assumed.relations if fact.rel_op == "=="]
        mine = self._assumed.vanishing_factors([equation.lhs - equation.rhs])
        return len(mine) == 1 and any(len(self._assumed.vanishing_factors([x, *mine])) == 1 for x in stated)


def _restated(fact: sp.Rel, setting: Setting) -> sp.Rel:
    return sp.Rel(setting.scalar(fact.lhs - fact.rhs), 0, fact.rel_op, evaluate=False)


def spelt(condition: sp.Rel) -> str:
    return f"{condition.lhs} {'=' if condition.rel_op == '==' else condition.rel_op} {condition.rhs}".replace(
        "**", "^"
    )


def holds_at(condition: sp.Rel, values: Mapping[sp.Symbol, sp.Expr]) -> bool | None:
    """Whether a relation is true at these values, or None where that depends on other parameters."""
    gap = (condition.lhs - condition.rhs).xreplace(values)
    if gap.has(sp.nan, sp.zoo):
        return False
    signs, allowed = Facts().signs(gap), allowed_signs(condition)
    return True if signs <= allowed else None if signs & allowed else False
