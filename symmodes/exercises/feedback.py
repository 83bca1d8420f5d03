"""The page that tells a student how a hand-in was marked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from symmodes.errors import SymmodesError
from symmodes.exercises.grading import Marks, TaskMark, points_text
from symmodes.trace.recorder import text
from symmodes.trace.steps import Section, Text

_LONGEST_QUOTATION = 300


def said_of(mark: TaskMark, hint: bool) -> str:
    """With `hint`, it gives no right value away."""
    result = mark.result
    if result is None:
        return "No answer."
    if isinstance(result, SymmodesError):
        # The lines that point at the place mean nothing outside a terminal.
        return f"Not judged: {str(result).splitlines()[0]}"
    message = result.hint if hint and not mark.is_passed else result.message
    return f"Wrong. {message}" if result.status == "wrong" else message


def feedback_section(marks: Marks, answers: Mapping[int, object], hint: bool) -> Section:
    """All that came from the hand-in stays plain text. `answers` go by the number of their task."""
    title = (marks.issued and marks.issued.title) or "Feedback"
    who = marks.student if marks.student and marks.student not in title else marks.name
    if marks.error:
        opening = [text(f"{marks.name} could not be marked: {str(marks.error).splitlines()[0]}")]
    else:
        opening = [text(f"{who}: {points_text(marks.points)} of {points_text(marks.possible)} points.")]
    tasks = (_task_section(mark, answers.get(mark.number), hint) for mark in marks.tasks)
    return Section(text(title), intro=(*opening, *map(text, marks.notes)), sections=tuple(tasks))


def _task_section(mark: TaskMark, answer: object, hint: bool) -> Section:
    task = mark.task
    score = f"{points_text(mark.points)} of {points_text(mark.possible)}"
    lines = [*_quotations(answer), *map(text, said_of(mark, hint).splitlines())]
    if mark.passed and not mark.is_passed:
        lines.append(text(f"Points were given for {', '.join(mark.passed)}."))
    return Section(text(f"Task {mark.number} ({task.title or task.job}): {score}"), intro=tuple(lines))


def _quotations(answer: object) -> Iterator[Text]:
    parts = answer.items() if isinstance(answer, Mapping) else [("answer", answer)]
    for name, value in parts:
        written = " ".join(_typed(value).split())
        if len(written) > _LONGEST_QUOTATION:
            written = written[:_LONGEST_QUOTATION] + "…"
        if written:
            yield text("".join(filter(str.isprintable, f"Your {str(name)[:40]}: {written}")))


def _typed(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_typed, value))}]"
    if isinstance(value, Mapping):
        return ", ".join(f"{key}: {_typed(member)}" for key, member in value.items())
    return "" if value is None else str(value)
