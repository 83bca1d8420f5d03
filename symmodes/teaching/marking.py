"""The verdict on an answer: in one parameter case, and over all the cases of a problem."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from symmodes.algebra.cases import Case, divisors_of
from symmodes.algebra.facts import relation
from symmodes.errors import LimitError
from symmodes.teaching.entries import joined
from symmodes.teaching.examiner import Examiner
from symmodes.teaching.parts import Answer, judges
from symmodes.teaching.rounding import Rounded, RoundedExaminer
from symmodes.teaching.verdict import STATUSES, Fault, Verdict
from symmodes.teaching.wording import condition, counted, listed

_UNDEFINED = Fault("The answer divides by zero.", "Look at the denominators.")


def _mapped(value: Any, change: Callable[[sp.Expr], sp.Expr]) -> Any:
    """An answer, or any part of one, with each expression changed."""
    if isinstance(value, dict):
        return {name: _mapped(part, change) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_mapped(member, change) for member in value)
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(change)
    return change(value) if isinstance(value, sp.Expr) else value


def _expressions(value: Any) -> Iterator[sp.Expr]:
    if isinstance(value, dict | list | tuple | sp.MatrixBase):
        for member in value.values() if isinstance(value, dict) else value:
            yield from _expressions(member)
    elif isinstance(value, sp.Expr):
        yield value


class Marker:
    """Marks one answer to one job. `rounded` is the answer with its decimals as Rounded."""

    def __init__(self, job: str, parameters: frozenset[sp.Symbol], answer: Answer, rounded: Answer) -> None:
        self._job, self._parameters, self._answer, self._rounded = job, parameters, answer, rounded
        self._decimals = {x for expr in _expressions(rounded) for x in expr.atoms(Rounded)}

    def __call__(self, cases: Sequence[Case[Any]]) -> Verdict:
        """Of several cases, the answer must be right in the first or in another that needs no equation."""
        verdicts = [self._in_case(case) for case in cases]
        if len(cases) == 1:
            return verdicts[0]
        general = [
            (verdict, case)
            for verdict, case in zip(verdicts, cases)
            if case is cases[0] or len(case.setting.values) <= len(cases[0].setting.values)
        ]
        verdict, case = min(general, key=lambda pair: STATUSES.index(pair[0].status))
        good = [case for other, case in zip(verdicts, cases) if other]
        if len(good) == len(cases):
            return replace(verdict, message=f"{verdict.message} It holds in all {len(cases)} cases.")
        if verdict:
            others = counted(len(cases) - len(good), "other case")
            return replace(
                verdict, message=f"{verdict.message} It holds {_where(good)}, but not in {others}."
            )
        special = f" It is right only {_where(good)}." if good else ""
        return replace(
            verdict,
            message=f"In the case {_where([case])}: {verdict.message}{special}",
            hint=f"{verdict.hint}{' It is right only in a special case.' * bool(good)}",
        )

    def _in_case(self, case: Case[Any]) -> Verdict:
        exam = Examiner(replace(case.solution.given, setting=case.setting), self._parameters)
        faults, doubts = self._faults(exam, case, self._answer)
        if faults:
            return self._inexact(exam, case, faults)
        if doubts:
            message = f"Undecided. {' '.join(dict.fromkeys(doubts))}"
            return Verdict("undecided", message, "Write it with powers, exponentials, sines and cosines.")
        return Verdict("right", f"Right{self._proviso(exam, case)}.", "")

    def _faults(self, exam: Examiner, case: Case[Any], answer: Answer) -> tuple[list[Fault], list[str]]:
        """What is proved wrong, and why the rest could not be decided."""
        faults, doubts = [], []
        try:
            for judge in judges(self._job, exam, case.solution, _mapped(answer, case.setting.scalar)):
                try:
                    faults.append(judge())
                except LimitError as doubt:
                    doubts.append(str(doubt))
        except ZeroDivisionError:
            faults.append(_UNDEFINED)
        return [fault for fault in faults if fault], doubts

    def _inexact(self, exam: Examiner, case: Case[Any], faults: list[Fault]) -> Verdict:
        """Wrong, unless the rounding of its decimals explains every fault."""

        def findings(digits: int) -> tuple[list[Fault], list[str]]:
            return self._faults(RoundedExaminer(exam, self._decimals, digits), case, self._rounded)

        if self._decimals:
            beyond_rounding, doubts = findings(1)
            if not beyond_rounding and not doubts:
                most = max(decimal.digits for decimal in self._decimals)
                digits = 1 + bisect_left(range(2, most + 1), True, key=lambda n: any(findings(n)))
                message = f"Right to {counted(digits, 'significant digit')}, but not exact."
                return Verdict("rounded", message, "Give exact numbers in place of the decimals.", digits)
            faults = beyond_rounding or faults
        fault = joined(*faults)
        return Verdict("wrong", fault.message, fault.hint)

    def _proviso(self, exam: Examiner, case: Case[Any]) -> str:
        """What the answer divides by, where the case lets that be zero."""
        exprs = [
            case.setting.scalar(expr).replace(
                lambda x: x.is_Pow and x.exp.has(exam.time), lambda _: sp.Dummy()
            )
            for expr in _expressions(self._answer)
        ]  # aᵏ divides by nothing
        divisors = [*divisors_of(exprs), *exam.divisors]
        divisors = [x for x in divisors if x.free_symbols and x.free_symbols <= self._parameters]
        with suppress(LimitError):
            if factors := exam.facts.vanishing_factors(divisors):
                return f", provided that {listed(condition(relation(x, '!=')) for x in factors)}"
        return ""


def _where(cases: Sequence[Case[Any]]) -> str:
    return ", and ".join(
        f"where {listed(map(condition, case.conditions))}" if case.conditions else "without conditions"
        for case in cases
    )
