"""The verdict on an answer: in one parameter case, and over all the cases of a problem."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Generic, Protocol, TypeVar, cast

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.facts import is_real, relation, split_complex
from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import Case, divisors_of
from symmodes.errors import LimitError
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Answer, Judges, Submission
from symmodes.marking.rounding import Rounded, RoundedExaminer
from symmodes.marking.verdict import STATUSES, Fault, Verdict
from symmodes.marking.wording import capitalised, in_figures, joined_by_and, relation_text

_SHORT_DECIMAL, _MOST_LISTED_CASES = 2, 3
_UNDEFINED = Fault("The answer divides by zero.", "Look at the denominators.")


class Markable(Protocol):
    """What the marker needs of a solution."""

    @property
    def given(self) -> Given: ...

    def divisors(self) -> Iterable[sp.Expr]: ...

    def for_marking(self) -> object: ...


MarkableT = TypeVar("MarkableT", bound=Markable)


def _mapped(value: object, change: Callable[[sp.Expr], sp.Expr]) -> object:
    """An answer, or any part of one, with each expression changed."""
    if isinstance(value, dict):
        return {name: _mapped(part, change) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_mapped(member, change) for member in value)
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(change)
    return change(value) if isinstance(value, sp.Expr) else value


def _expressions(value: object) -> Iterator[sp.Expr]:
    if isinstance(value, dict | list | tuple | sp.MatrixBase):
        for member in value.values() if isinstance(value, dict) else value:
            yield from _expressions(member)
    elif isinstance(value, sp.Expr):
        yield value


def _has_word(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_word, value))
    return isinstance(value, str)


def _is_condition(value: object) -> bool:
    """A verdict that is true, false or a range speaks of every value of the parameters, boundaries too."""
    return isinstance(value, Boolean) and not isinstance(value, sp.Expr)


class Marker(Generic[MarkableT]):
    """Marks one answer to one job. `rounded` is the answer with its decimals as Rounded."""

    def __init__(
        self,
        judges: Judges[MarkableT],
        parameters: frozenset[sp.Symbol],
        answer: Answer,
        rounded: Answer,
        at: sp.Expr | None,
    ) -> None:
        self._judges, self._parameters, self._answer, self._rounded = judges, parameters, answer, rounded
        self._at = at
        self.found_wrong_size = False
        self._decimals = {x for expr in _expressions(rounded) for x in expr.atoms(Rounded)}

    def __call__(self, cases: Sequence[Case[MarkableT]]) -> Verdict:
        """Of several cases, the answer must be right in one that needs no more equations than the first."""
        verdicts = [self._in_case(case) for case in cases]
        if len(cases) == 1:
            return verdicts[0]
        is_for_all = any(map(_is_condition, self._answer.values()))
        general = [
            (verdict, case)
            for verdict, case in zip(verdicts, cases)
            if is_for_all or case is cases[0] or len(case.setting.values) <= len(cases[0].setting.values)
        ]
        verdict, case = min(general, key=lambda pair: STATUSES.index(pair[0].status))
        if verdict:
            failures = (
                (v, c)
                for status in ("wrong", "undecided")
                for v, c in general
                if v.status == status and self._speaks_for(c, case)
            )
            verdict, case = next(failures, (verdict, case))
        good = [case for other, case in zip(verdicts, cases) if other]
        if len(good) == len(cases):
            return replace(verdict, message=f"{verdict.message} It holds in every case.")
        if verdict:
            bad = [case for other, case in zip(verdicts, cases) if other.status == "wrong"]
            limit = f", but not {_where(bad, 'or')}" if bad else ""
            return replace(verdict, message=f"{verdict.message} It holds {_where(good)}{limit}.")
        message, hint = f"{capitalised(_where([case]))}: {verdict.message}", verdict.hint
        if good:
            message += f" It is right {_where(good)}."
            hint += " It is right for some values of the parameters."
        return replace(verdict, message=message, hint=hint)

    def _speaks_for(self, other: Case[MarkableT], case: Case[MarkableT]) -> bool:
        """Whether an answer that is right in `case` is a claim about `other` too.

        A word such as "unstable" is. So is |q|, where `case` has no need of the bars.
        """
        if any(_has_word(value) or _is_condition(value) for value in self._answer.values()):
            return True
        sizes = {x.args[0] for expr in _expressions(self._answer) for x in expr.atoms(sp.Abs, sp.sign)}
        here, there = case.setting.facts, other.setting.facts
        return any(
            there.signs(x) - here.signs(x) - {0}
            for x in sizes
            if x.free_symbols <= self._parameters and is_real(x)
        )

    def _in_case(self, case: Case[MarkableT]) -> Verdict:
        exam = Examiner(replace(case.solution.given, setting=case.setting), self._parameters)
        faults, doubts = self._faults(exam, case, self._answer)
        if faults:
            self.found_wrong_size |= any(fault.is_of_size for fault in faults)
            return self._inexact(exam, case, faults)
        if doubts:
            message = f"Undecided. {' '.join(dict.fromkeys(doubts))}"
            return Verdict("undecided", message, "Undecided. It could be neither proved nor refuted.")
        return Verdict("right", f"Right{self._proviso(exam, case)}.", "")

    def _faults(self, exam: Examiner, case: Case[MarkableT], answer: Answer) -> tuple[list[Fault], list[str]]:
        """What is proved wrong, and why the rest could not be decided."""
        faults, doubts = [], []
        try:
            answer = cast(Answer, _mapped(dict(answer), case.setting.scalar))
            at = None if self._at is None else case.setting.scalar(self._at)
            solution = cast(MarkableT, case.solution.for_marking())
            for judge in self._judges.calls(Submission(exam, solution, answer, at)):
                try:
                    faults.append(judge())
                except LimitError as doubt:
                    doubts.append(str(doubt))
        except ZeroDivisionError:
            faults.append(_UNDEFINED)
        return [fault for fault in faults if fault], doubts

    def _inexact(self, exam: Examiner, case: Case[MarkableT], faults: list[Fault]) -> Verdict:
        """Wrong, unless the rounding of its decimals explains every fault."""

        def findings(digits: int) -> tuple[list[Fault], list[str]]:
            return self._faults(RoundedExaminer(exam, self._decimals, digits), case, self._rounded)

        if self._decimals:
            most = max(decimal.digits for decimal in self._decimals)
            beyond_rounding, doubts = findings(1)
            if doubts and not beyond_rounding:
                message = "Undecided. The answer is not exact, and may be right but for rounding."
                return Verdict("undecided", f"{message} {doubts[0]}", message)
            if not beyond_rounding:
                digits = 1 + bisect_left(range(2, most + 1), True, key=lambda n: any(findings(n)))
                message = f"Right to {in_figures(digits, 'significant digit')}, but not exact."
                return Verdict("rounded", message, f"{message} Give exact numbers, not decimals.", digits)
            # Short decimals such as 0.5 are mostly meant exactly, and the exact diagnosis says more.
            exact = {fault.place: fault for fault in faults if fault.place and most <= _SHORT_DECIMAL}
            faults = [exact.get(fault.place, fault) for fault in beyond_rounding]
        messages, hints = zip(*((fault.message, fault.hint) for fault in faults))
        return Verdict("wrong", "\n".join(messages), "\n".join(dict.fromkeys(hints)))

    def _proviso(self, exam: Examiner, case: Case[MarkableT]) -> str:
        """What the answer divides by, where the case lets that be zero."""
        exprs = [
            case.setting.scalar(expr).replace(
                lambda x: x.is_Pow and x.exp.has(exam.time), lambda _: sp.Dummy()
            )
            for expr in _expressions(self._answer)
        ]  # aᵏ divides by nothing
        divisors = [*divisors_of(exprs), *exam.divisors]
        divisors = [_real_size(x) for x in divisors if x.free_symbols and x.free_symbols <= self._parameters]
        with suppress(LimitError):
            if factors := exam.facts.vanishing_factors(divisors):
                return f", provided that {joined_by_and(relation_text(relation(x, '!=')) for x in factors)}"
        return ""


def _real_size(expr: sp.Expr) -> sp.Expr:
    """A real quantity that vanishes where this one does."""
    parts = split_complex(expr) if expr.has(sp.I) else None
    return sp.expand(parts[0] ** 2 + parts[1] ** 2) if parts else expr


def _where(cases: Sequence[Case[MarkableT]], conjunction: str = "and") -> str:
    regions = [
        f"where {joined_by_and(map(relation_text, case.conditions))}"
        if case.conditions
        else "without conditions"
        for case in cases[:_MOST_LISTED_CASES]
    ]
    if others := len(cases[_MOST_LISTED_CASES:]):
        regions.append(f"in {in_figures(others, 'other case')}")
    return f", {conjunction} ".join(regions)
