"""The marks of a hand-in: a status and points for each task, and for the whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from symmodes.errors import InputError, LimitError, SymmodesError
from symmodes.marking.verdict import Verdict
from symmodes.reading.places import within
from symmodes.reading.sources.problems import ProblemFile, Task
from symmodes.solving.answers.sources import is_blank
from symmodes.solving.checking import Examination, examination_of
from symmodes.solving.tasks import Work

Standing = Literal["unreadable", "wrong", "incomplete", "undecided", "right"]
_STANDINGS: tuple[Standing, ...] = ("unreadable", "wrong", "incomplete", "undecided", "right")
"""A hand-in has the first of these that any of its tasks has."""


class Examinations:
    """The tasks of one problem file. Each is solved once, when it is first needed."""

    def __init__(self, file: ProblemFile) -> None:
        self.file = file
        self._works: dict[int, Work] = {}
        self._examinations: dict[int, Examination] = {}

    def __getitem__(self, place: int) -> Examination:
        if place not in self._examinations:
            self._examinations[place] = examination_of(self._work(place))
        return self._examinations[place]

    def _work(self, place: int) -> Work:
        if place not in self._works:
            task = self.file.tasks[place]
            earlier = [self._work(i) for i in places_to_mark(self.file) if i < place and task.previous]
            self._works[place] = Work(task, earlier)
        return self._works[place]

    def solve(self) -> None:
        """Solves and verifies every task, so that a fault of the file is put down to no student."""
        for place in places_to_mark(self.file):
            try:
                for case in self[place].outcome.cases:
                    case.solution.verify()
            except (InputError, LimitError) as error:
                raise within(f"{self.file.name}: task {place + 1}", error) from None


def places_to_mark(file: ProblemFile) -> list[int]:
    return [place for place, task in enumerate(file.tasks) if task.job != "plot"]


@dataclass(frozen=True)
class TaskMark:
    """The `result` is None where there is no answer. `passed` are the parts that earned their points."""

    number: int
    task: Task
    result: Verdict | SymmodesError | None
    is_passed: bool = False
    passed: tuple[str, ...] = ()
    share: Fraction = Fraction(0)

    @property
    def possible(self) -> Fraction:
        return Fraction(1 if self.task.points is None else self.task.points)

    @property
    def points(self) -> Fraction:
        return self.possible * self.share

    @property
    def standing(self) -> Standing:
        if self.result is None:
            return "incomplete"
        if isinstance(self.result, SymmodesError):
            return "undecided" if isinstance(self.result, LimitError) else "unreadable"
        if self.is_passed:
            return "right"
        return "wrong" if self.result.status in ("right", "rounded") else self.result.status  # type: ignore[return-value]


def mark_task(examinations: Examinations, place: int, answer: object, digits: int | None) -> TaskMark:
    """The points are shared equally among the parts asked for; with no ask, among those that are given."""
    task, examination = examinations.file.tasks[place], examinations[place]
    if is_blank(answer):
        return TaskMark(place + 1, task, None)
    result: Verdict | SymmodesError
    try:
        result = examination.verdict(answer)
    except (InputError, LimitError) as error:
        result = error
    if isinstance(result, Verdict) and result.passes(digits):
        return TaskMark(place + 1, task, result, True, result.judged, Fraction(1))
    counted = examination.problem.ask or getattr(result, "judged", ())
    if len(counted) < 2 and counted == getattr(result, "judged", counted):
        return TaskMark(place + 1, task, result)
    passed = tuple(name for name in examination.passed_parts(answer, digits) if name in counted)
    return TaskMark(place + 1, task, result, False, passed, Fraction(len(passed), len(counted)))


@dataclass(frozen=True)
class Marks:
    """One hand-in. With an `error`, none of it could be marked. `issued` is None where it is not known."""

    name: str
    issued: ProblemFile | None
    tasks: Sequence[TaskMark] = ()
    notes: Sequence[str] = ()
    error: SymmodesError | None = None

    @property
    def standing(self) -> Standing:
        if self.error:
            return "unreadable"
        return min((task.standing for task in self.tasks), key=_STANDINGS.index)

    @property
    def points(self) -> Fraction:
        return sum((task.points for task in self.tasks), Fraction(0))

    @property
    def possible(self) -> Fraction | None:
        if self.issued is None:
            return None
        tasks = (TaskMark(place, self.issued.tasks[place], None) for place in places_to_mark(self.issued))
        return sum((task.possible for task in tasks), Fraction(0))

    @property
    def student(self) -> str:
        return (self.issued and self.issued.student) or ""


def points_text(points: Fraction | None) -> str:
    """To two places at most. Totals are added up before they are rounded."""
    if points is None:
        return ""
    whole, hundredths = divmod(int(points * 100 + Fraction(1, 2)), 100)
    return f"{whole}.{hundredths:02}".rstrip("0").rstrip(".")
