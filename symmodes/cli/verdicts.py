"""Verdicts as text or JSON, with their exit code."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from textwrap import fill
from typing import TYPE_CHECKING, Any

from symmodes.cli.reports import Exit, Report
from symmodes.errors import InputError, LimitError, SymmodesError

if TYPE_CHECKING:
    from symmodes.marking.verdict import Verdict

_WIDTH = 80
_CODES = {
    "error": Exit.BAD_INPUT,
    "limit": Exit.LIMIT,
    "wrong": Exit.WRONG,
    "rounded": Exit.WRONG,
    "undecided": Exit.UNDECIDED,
}
"""Of several answers, the first status here that any fails with gives the exit code."""

_COUNTED_AS = {"error": "not read", "limit": "past a limit", "rounded": "not exact"}


@dataclass(frozen=True)
class Mark:
    """One task of a problem file. The `result` is None where it has no answer."""

    file: str
    number: int
    job: str
    title: str | None
    result: Verdict | SymmodesError | None


@dataclass(frozen=True)
class Marking:
    """With `hint`, no output holds a diagnosis. Rounded decimals pass if they are right to `digits`."""

    hint: bool
    digits: int | None

    def of_one(self, job: str, verdict: Verdict, as_json: bool) -> Report:
        record = self._record(verdict)
        text = _json({"job": job, **record}) if as_json else _paragraphs(_said(record))
        return Report(text, code=_code([record]), encoding="utf-8" if as_json else None)

    def of_files(self, marks: Sequence[Mark], as_json: bool) -> Report:
        if all(mark.result is None for mark in marks):
            raise InputError(
                'There is no answer to check. Under a [[task]], add a line such as answer = "[1 t; 0 1]".'
            )
        records = [
            {"file": x.file, "task": x.number, "job": x.job, "title": x.title, **self._record(x.result)}
            for x in marks
        ]
        if as_json:
            return Report(_json({"tasks": records}), code=_code(records), encoding="utf-8")
        files = groupby(records, lambda record: record["file"])
        return Report("\n".join(_sheet(name, list(tasks)) for name, tasks in files), code=_code(records))

    def _record(self, result: Verdict | SymmodesError | None) -> dict[str, Any]:
        if result is None:
            return {"status": "unanswered", "passed": False, "message": "No answer.", "digits": None}
        if isinstance(result, SymmodesError):
            status = "limit" if isinstance(result, LimitError) else "error"
            return {"status": status, "passed": False, "message": f"Error: {result}", "digits": None}
        passed = result.passes(self.digits)
        message = result.hint if self.hint and not passed else result.message
        if result.status == "rounded" and self.digits:
            message = f"{result.message} That is {'' if passed else 'not '}enough for --digits {self.digits}."
        return {"status": result.status, "passed": passed, "message": message, "digits": result.digits}


def _code(records: Sequence[dict[str, Any]]) -> int:
    failures = {record["status"] for record in records if not record["passed"]}
    return next((code for status, code in _CODES.items() if status in failures), Exit.DONE)


def _json(data: dict[str, Any]) -> str:
    from symmodes.render.formats.json import SCHEMA

    return json.dumps({"schema": SCHEMA, **data}, indent=2, ensure_ascii=False) + "\n"


def _said(record: dict[str, Any]) -> str:
    return "Wrong.\n" * (record["status"] == "wrong") + str(record["message"])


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


def _sheet(file: str, records: list[dict[str, Any]]) -> str:
    counts = Counter("right" if x["passed"] else _COUNTED_AS.get(x["status"], x["status"]) for x in records)
    score = [
        f"{counts.pop('right', 0)} of {len(records)} right",
        *(f"{n} {word}" for word, n in counts.items()),
    ]
    tasks = (
        _paragraphs(f"Task {x['task']} ({x['title'] or x['job']})", "  ") + _paragraphs(_said(x), "    ")
        for x in records
    )
    return f"{file}: {', '.join(score)}\n{''.join(tasks)}"
