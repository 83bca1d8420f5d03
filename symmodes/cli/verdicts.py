"""Verdicts as text or JSON, with their exit code."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from textwrap import fill
from typing import TYPE_CHECKING, Annotated, TypedDict

from symmodes.cli.options import text_option
from symmodes.cli.reports import Exit, Report
from symmodes.errors import InputError, LimitError, SymmodesError

if TYPE_CHECKING:
    from symmodes.marking.verdict import Verdict

AcceptedDigits = Annotated[
    int | None, text_option("--digits", help="Accept decimals that are right to N digits.", metavar="N")
]
TaskTimeout = Annotated[
    float | None,
    text_option(
        "--task-timeout", help="CPU time for one answer among many files; 10 by default.", metavar="SECONDS"
    ),
]

_WIDTH = 80
_CODES = {
    "error": Exit.BAD_INPUT,
    "limit": Exit.LIMIT,
    "wrong": Exit.WRONG,
    "rounded": Exit.WRONG,
    "incomplete": Exit.WRONG,
    "undecided": Exit.UNDECIDED,
}
"""Of several answers, the first status here that any fails with gives the exit code."""

_COUNTED_AS = {"error": "not read", "limit": "past a limit", "rounded": "not exact"}


class _Record(TypedDict):
    status: str
    passed: bool
    message: str
    digits: int | None
    judged: Sequence[str]
    missing: Sequence[str]


@dataclass(frozen=True)
class Mark:
    """One task of a problem file, or with no `number` a file that cannot be read.

    The `result` is None where the task has no answer.
    """

    file: str
    number: int | None
    job: str | None
    title: str | None
    result: Verdict | SymmodesError | None


@dataclass(frozen=True)
class Marking:
    """With `hint`, no output holds a diagnosis. Rounded decimals pass if they are right to `digits`."""

    hint: bool
    digits: int | None

    def of_one(self, job: str, verdict: Verdict, in_json: bool) -> Report:
        record = self._record(verdict)
        text = as_json({"job": job, **record}) if in_json else _paragraphs(_said(record))
        return Report(text, code=_code([record]), encoding="utf-8" if in_json else None)

    def of_files(self, marks: Sequence[Mark], in_json: bool) -> Report:
        if all(mark.result is None for mark in marks):
            raise InputError(
                'There is no answer to check. Under a [[task]], add a line such as answer = "[1 t; 0 1]".'
            )
        records = [self._record(mark.result) for mark in marks]
        if in_json:
            tasks = [
                {"file": x.file, "task": x.number, "job": x.job, "title": x.title, **record}
                for x, record in zip(marks, records)
            ]
            return Report(as_json({"tasks": tasks}), code=_code(records), encoding="utf-8")
        files = groupby(zip(marks, records), lambda pair: pair[0].file)
        return Report("\n".join(_sheet(name, list(tasks)) for name, tasks in files), code=_code(records))

    def _record(self, result: Verdict | SymmodesError | None) -> _Record:
        if result is None:
            return _unjudged("unanswered", "No answer.")
        if isinstance(result, SymmodesError):
            return _unjudged("limit" if isinstance(result, LimitError) else "error", f"Error: {result}")
        passed, message = result.passes(self.digits), result.message
        if self.hint and not passed:
            message = " ".join(filter(None, [result.hint, result.scope]))
        if result.status == "rounded" and self.digits:
            message = f"{message} That is {'' if passed else 'not '}enough for --digits {self.digits}."
        return {
            "status": result.status, "passed": passed, "message": message, "digits": result.digits,
            "judged": result.judged, "missing": result.missing,
        }  # fmt: skip


def _unjudged(status: str, message: str) -> _Record:
    return {
        "status": status,
        "passed": False,
        "message": message,
        "digits": None,
        "judged": (),
        "missing": (),
    }


def _code(records: Sequence[_Record]) -> int:
    failures = {record["status"] for record in records if not record["passed"]}
    return next((code for status, code in _CODES.items() if status in failures), Exit.DONE)


def as_json(data: Mapping[str, object]) -> str:
    from symmodes.render.formats.json import SCHEMA

    return json.dumps({"schema": SCHEMA, **data}, indent=2, ensure_ascii=False) + "\n"


def printable(text: str) -> str:
    """A name or a title from a hand-in must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _said(record: _Record) -> str:
    return f"Wrong.\n{record['message']}" if record["status"] == "wrong" else record["message"]


def _paragraphs(message: str, indent: str = "") -> str:
    """Wrapped, but for the indented lines with which an error points at its place."""
    lines = (
        indent + line
        if line.startswith(" ")
        else fill(
            line,
            _WIDTH,
            initial_indent=indent,
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for line in message.split("\n")
    )
    return "".join(f"{line}\n" for line in lines)


def _sheet(file: str, tasks: list[tuple[Mark, _Record]]) -> str:
    file = printable(file)
    if tasks[0][0].number is None:
        return f"{file}: not read\n{_paragraphs(_said(tasks[0][1]), '    ')}"
    counts = Counter("right" if x["passed"] else _COUNTED_AS.get(x["status"], x["status"]) for _, x in tasks)
    score = [
        f"{counts.pop('right', 0)} of {len(tasks)} right",
        *(f"{n} {word}" for word, n in counts.items()),
    ]
    paragraphs = (
        _paragraphs(printable(f"Task {mark.number} ({mark.title or mark.job})"), "  ")
        + _paragraphs(_said(record), "    ")
        for mark, record in tasks
    )
    return f"{file}: {', '.join(score)}\n{''.join(paragraphs)}"
