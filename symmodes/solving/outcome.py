"""A problem, solved: its parameter cases, and what is common to every job's output."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symmodes.algebra.cases.splitting import Case, CaseSplit, Gap, Region
from symmodes.algebra.expr.build import sympy_matrix
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.modal.evaluation import replaced, value_at
from symmodes.algebra.tower.rootof import Publisher
from symmodes.collecting import seldom_collecting
from symmodes.errors import InputError
from symmodes.jobs.registry import solver_of
from symmodes.jobs.solution import Produced, Solution
from symmodes.kinds import CaseChoice
from symmodes.reading.problem import SCALAR_PARTS, Problem, time_variable


@seldom_collecting()
def solve(problem: Problem) -> Outcome:
    """Solves the most general case now, and the others when they are asked for."""
    kind = solver_of(problem).solve
    split: CaseSplit[Solution] = CaseSplit(
        lambda setting: kind(problem.given(setting)), problem.entries, problem.assumptions, [problem.time]
    )
    return Outcome(problem, split)


class Publishing:
    """Hands a problem's exact objects to users."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._publisher = Publisher()

    def publish(self, expr: sp.Basic) -> sp.Expr:
        """An expression as users get it: with SymPy's CRootOf, and with their own symbols."""
        if expr.is_Rational:
            return expr
        if self.problem.originals and expr.free_symbols & self.problem.originals.keys():
            expr = replaced(expr, self.problem.originals)
        return self._publisher(expr)

    @property
    def parameters(self) -> dict[str, sp.Symbol]:
        return {symbol.name: self.publish(symbol) for symbol in sorted(self.problem.parameters, key=str)}

    def matrix(self, rows: Rows, width: int = 0) -> sp.Matrix:
        return sympy_matrix(tuple(tuple(map(self.publish, row)) for row in rows), width)


class Outcome(Publishing):
    """The whole problem, which answers with its most general case, or `only` one case of it."""

    def __init__(
        self, problem: Problem, split: CaseSplit[Solution], only: Case[Solution] | None = None
    ) -> None:
        super().__init__(problem)
        self._split, self._only = split, only
        self.case = only or split.first

    @property
    def is_one_case(self) -> bool:
        """Whether it stands for one of several cases, and not for the whole problem."""
        return self._only is not None

    def where(self, conditions: Iterable[sp.Rel]) -> Outcome:
        """The problem with these conditions among its assumptions."""
        return solve(replace(self.problem, assumptions=(*self.problem.assumptions, *conditions)))

    def asking(self, *parts: str) -> Outcome:
        """The same problem or case, in which only these parts of the answer are asked for."""
        problem = replace(self.problem, ask=parts)
        if self._only is None:
            return solve(problem)
        solution = solver_of(problem).solve(replace(self.solution.given, ask=parts))
        return Outcome(problem, self._split, replace(self._only, solution=solution))

    @property
    def solution(self) -> Solution:
        return self.case.solution

    @property
    def cases(self) -> list[Outcome]:
        if self._only or len(self._split.cases) == 1:
            return [self]
        return [Outcome(self.problem, self._split, case) for case in self._split.cases]

    def found(self, count: int) -> Outcome | None:
        """The last of the first `count` cases, in the order in which they are found, if there are so many."""
        found = self._split.found(count)
        return Outcome(self.problem, self._split, found[-1]) if len(found) == count else None

    def waiting(self, count: int) -> list[Region]:
        """What the first `count` cases leave unsolved."""
        return self._split.waiting(count)

    def gaps_before(self, count: int) -> list[Gap]:
        return self._split.gaps_before(count)

    @property
    def gaps(self) -> list[Gap]:
        """The regions that no case covers."""
        return self._split.gaps if self._split.cases and not self._only else []

    def system(self, produced: Produced | None = None) -> Problem:
        """The job's own system, or another that it has `produced`. It assumes all that its case does."""
        problem = self.problem
        produced = produced or self.solution.produced()
        if produced is None:
            raise InputError(f"The job {problem.job} gives no system to work on.")
        assumptions = tuple(fact for fact in self.case.setting.facts.relations if fact.free_symbols)
        parameters = parameters_of([*entries_of(*produced.rows.values()), *assumptions])
        return Problem(
            "system", produced.rows, time_variable(produced.discrete, parameters), assumptions=assumptions,
            originals=problem.originals, in_decimals=problem.in_decimals, labels=produced.labels,
            period=produced.period, continuous=produced.continuous,
        )  # fmt: skip

    def data(
        self, at: sp.Expr | None = None, digits: int = 15, cases: CaseChoice = "auto"
    ) -> dict[str, object]:
        """The problem and its answers, for JSON: in every case, unless the general one alone is asked for."""
        problem = self.problem
        data = {
            "job": problem.job,
            "problem": _stated(problem),
            "options": problem.options,
            **self._answer(at, digits),
        }
        if cases != "general" and len(self.cases) > 1:
            data["cases"] = [case._answer(at, digits) for case in self.cases]
        if cases != "general" and self.gaps:
            data["not_covered"] = [{"conditions": gap.conditions, "reason": gap.reason} for gap in self.gaps]
        return {name: self._published(value) for name, value in data.items()}

    def _answer(self, at: sp.Expr | None, digits: int) -> dict[str, object]:
        self.solution.verify_once()
        answer: dict[str, object] = {"conditions": self.case.conditions, "result": self.solution.data()}
        with suppress(InputError):  # there may be several to choose from
            if produced := self.solution.produced():
                answer["system"] = _stated(self.system(produced))
        if at is not None:
            forms, time = self.solution.closed_forms(), self.case.setting.scalar(at)
            answer["at"] = {
                "time": at,
                **{name: value_at(form, time, digits) for name, form in forms.items()},
            }
        return answer

    def _published(self, value: object) -> object:
        if isinstance(value, Mapping):
            return {key: self._published(member) for key, member in value.items()}
        if isinstance(value, list | tuple):
            return list(map(self._published, value))
        return self._publisher(value) if isinstance(value, sp.Basic) else value


def _stated(problem: Problem) -> dict[str, object]:
    """A problem or a system for JSON, from which it can be read again."""
    stated: dict[str, object] = {
        name: rows[0][0] if name in SCALAR_PARTS else rows for name, rows in problem.rows.items()
    }
    stated |= {"discrete": problem.discrete, "assume": problem.assumptions}
    known = {"period": problem.period, **vars(problem.labels), "continuous": problem.continuous}
    return stated | {name: value for name, value in known.items() if value}
