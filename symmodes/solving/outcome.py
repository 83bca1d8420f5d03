"""A problem, solved: its parameter cases, and what is common to every job's output."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from symmodes.algebra.cases.splitting import Case, CaseSplit, Gap
from symmodes.algebra.expr.build import sympy_matrix
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.evaluation import replaced, value_at
from symmodes.algebra.tower.rootof import Publisher
from symmodes.jobs.registry import JOBS
from symmodes.jobs.solution import Solution
from symmodes.kinds import CaseChoice
from symmodes.reading.problem import SCALAR_PARTS, Problem


def solve(problem: Problem) -> Outcome:
    """Solves the most general case now, and the others when they are asked for."""
    kind = JOBS[problem.job].solver().solve
    split: CaseSplit[Any] = CaseSplit(
        lambda setting: kind(problem.given(setting)), problem.entries, problem.assumptions, [problem.time]
    )
    return Outcome(problem, split)


def _solved_again(problem: Problem, case: int | None) -> Outcome:
    outcome = solve(problem)
    return outcome if case is None else outcome.cases[case]


class Publishing:
    """Hands a problem's exact objects to users."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._publisher = Publisher()

    def publish(self, expr: sp.Basic) -> Any:
        """An expression as users get it: with SymPy's CRootOf, and with their own symbols."""
        if expr.is_Rational:
            return expr
        if self.problem.originals and expr.free_symbols & self.problem.originals.keys():
            expr = replaced(expr, self.problem.originals)
        return self._publisher(expr)

    def matrix(self, rows: Rows, width: int = 0) -> sp.Matrix:
        return sympy_matrix(tuple(tuple(map(self.publish, row)) for row in rows), width)


class Outcome(Publishing):
    """The whole problem, which answers with its most general case, or `only` one case of it."""

    def __init__(self, problem: Problem, split: CaseSplit[Any], only: Case[Any] | None = None) -> None:
        super().__init__(problem)
        self._split, self._only = split, only
        self.case = only or split.first

    def __reduce__(self) -> tuple[Any, ...]:
        """FLINT's objects cannot be pickled, so the problem is, and it is solved again."""
        return _solved_again, (self.problem, self._split.cases.index(self._only) if self._only else None)

    @property
    def solution(self) -> Solution:
        solution: Solution = self.case.solution
        return solution

    @property
    def cases(self) -> list[Outcome]:
        if self._only or len(self._split.cases) == 1:
            return [self]
        return [Outcome(self.problem, self._split, case) for case in self._split.cases]

    @property
    def gaps(self) -> list[Gap]:
        """The regions that no case covers."""
        return self._split.gaps if self._split.cases and not self._only else []

    def data(self, at: sp.Expr | None = None, digits: int = 15, cases: CaseChoice = "auto") -> dict[str, Any]:
        """The problem and its answers, for JSON: in every case, unless the general one alone is asked for."""
        problem = self.problem
        stated = {name: rows[0][0] if name in SCALAR_PARTS else rows for name, rows in problem.rows.items()}
        data = {
            "job": problem.job,
            "problem": {**stated, "discrete": problem.discrete, "assume": problem.assumptions},
            "options": problem.options,
            **self._answer(at, digits),
        }
        if cases != "general" and len(self.cases) > 1:
            data["cases"] = [case._answer(at, digits) for case in self.cases]
        if cases != "general" and self.gaps:
            data["not_covered"] = [{"conditions": gap.conditions, "reason": gap.reason} for gap in self.gaps]
        return dict(self._published(data))

    def _answer(self, at: sp.Expr | None, digits: int) -> dict[str, Any]:
        self.solution.verify_once()
        answer = {"conditions": self.case.conditions, "result": self.solution.data()}
        if at is not None:
            forms, time = self.solution.closed_forms(), self.case.setting.scalar(at)
            answer["at"] = {
                "time": at,
                **{name: value_at(form, time, digits) for name, form in forms.items()},
            }
        return answer

    def _published(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: self._published(member) for key, member in value.items()}
        if isinstance(value, list | tuple):
            return list(map(self._published, value))
        return self._publisher(value) if isinstance(value, sp.Basic) else value
