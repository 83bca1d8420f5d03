"""The marks of a class as text, CSV or JSON."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from symmodes.cli.verdicts import as_json, printable
from symmodes.exercises.feedback import said_of
from symmodes.exercises.grading import Marks, points_text

_FORMULA = re.compile(r"(^|[;\t])(?=\s*[-=+@＝＋－＠])")
"""Where a spreadsheet would start a formula. One that parts cells at semicolons would do so there too."""


def _remark(marks: Marks) -> str:
    """What whoever marks should look at."""
    lines = [str(marks.error).splitlines()[0]] if marks.error else []
    lines += [
        f"Task {task.number}: {said_of(task, hint=True)}"
        for task in marks.tasks
        if task.standing in ("unreadable", "undecided")
    ]
    return printable(" ".join([*lines, *marks.notes]))


def _numbers(rows: Sequence[Marks]) -> list[int]:
    return sorted({task.number for marks in rows for task in marks.tasks})


def _task_points(marks: Marks, numbers: Sequence[int]) -> list[str]:
    points = {task.number: task.points for task in marks.tasks}
    return [points_text(points.get(number)) for number in numbers]


def marks_csv(rows: Sequence[Marks]) -> str:
    numbers, table = _numbers(rows), io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(
        ["file", "status", "points", "possible", *(f"task {n}" for n in numbers), "student", "issued", "note"]
    )
    for marks in rows:
        cells = [
            marks.name, marks.standing, points_text(marks.points), points_text(marks.possible),
            *_task_points(marks, numbers), marks.student,
            marks.issued.name if marks.issued else "", _remark(marks),
        ]  # fmt: skip
        writer.writerow(_FORMULA.sub(r"\1'", printable(cell)) for cell in cells)
    return table.getvalue()


def marks_text(rows: Sequence[Marks]) -> str:
    numbers = _numbers(rows)
    table = [["file", "status", "points", *(f"task {number}" for number in numbers)]]
    for marks in rows:
        score = (
            "" if marks.possible is None else f"{points_text(marks.points)} of {points_text(marks.possible)}"
        )
        table.append([printable(marks.name), marks.standing, score, *_task_points(marks, numbers)])
    widths = [max(map(len, column)) for column in zip(*table)]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip() for row in table]
    counts = Counter(marks.standing for marks in rows)
    total = "1 hand-in" if len(rows) == 1 else f"{len(rows)} hand-ins"
    lines += ["", f"{total}: {', '.join(f'{count} {word}' for word, count in counts.most_common())}."]
    lines += [f"{printable(marks.name)}: {_remark(marks)}" for marks in rows if _remark(marks)]
    return "\n".join(lines) + "\n"


def marks_json(rows: Sequence[Marks], hint: bool) -> str:
    return as_json({"hand_ins": [_record(marks, hint) for marks in rows]})


def _record(marks: Marks, hint: bool) -> dict[str, object]:
    tasks = [
        {
            "task": mark.number,
            "job": mark.task.job,
            "title": mark.task.title,
            "status": mark.standing,
            "points": float(mark.points),
            "possible": float(mark.possible),
            "passed_parts": mark.passed,
            "missing": getattr(mark.result, "missing", ()),
            "message": said_of(mark, hint),
        }
        for mark in marks.tasks
    ]
    return {
        "file": printable(marks.name),
        "status": marks.standing,
        "points": float(marks.points),
        "possible": None if marks.possible is None else float(marks.possible),
        "student": marks.student or None,
        "issued": marks.issued and marks.issued.name,
        "note": _remark(marks),
        "tasks": tasks,
    }
