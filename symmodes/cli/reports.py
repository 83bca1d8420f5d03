"""What a command has to show for its work, and how that reaches the terminal and the disk."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path
from typing import TextIO

from symmodes.errors import InputError, LimitError, SymmodesError, VerificationError
from symmodes.saving import write_files


class Exit(IntEnum):
    DONE = 0
    WRONG = 1
    BAD_INPUT = 2
    LIMIT = 3
    UNDECIDED = 4
    FAULT = 70


@dataclass(frozen=True)
class Report:
    """Commands write nothing themselves, so one that is stopped leaves nothing half done.

    `text` goes to stdout and `message` to stderr. `folder` is made, if need be, before the `files`.
    `encoding` is for text whose format fixes it, whatever stdout would use.
    """

    text: str = ""
    files: Mapping[Path, bytes] = field(default_factory=dict)
    message: str = ""
    code: int = Exit.DONE
    folder: Path | None = None
    encoding: str | None = None

    def noting(self, notes: Iterable[str]) -> Report:
        """The report with more lines for stderr."""
        lines = [self.message, *(f"Note: {note}" for note in notes)]
        return replace(self, message="\n".join(filter(None, lines)))


def failure(error: Exception) -> Report:
    """A short message in place of a traceback."""
    match error:
        case VerificationError():
            return internal_fault(f"its own check of the result failed. {error}")
        case SymmodesError():
            code = Exit.LIMIT if isinstance(error, LimitError) else Exit.BAD_INPUT
            return Report(message=f"Error: {error}", code=code)
        case MemoryError() | RecursionError():
            return failure(LimitError("The problem is too large to hold. Give a smaller or simpler one."))
    import traceback

    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__}: {error}".splitlines()[0][:200]
    return internal_fault(f"{cause} ({Path(place.filename).name}, line {place.lineno}).")


def internal_fault(cause: str) -> Report:
    message = f"Internal error: {cause}\nThis is a fault in symmodes. Please report it with your command."
    return Report(message=message, code=Exit.FAULT)


def deliver(report: Report) -> int:
    """Writes the report out, and gives its exit code."""
    write_files(report.files, report.folder)
    _print(report.text, report.encoding)
    if report.message and sys.stderr:
        with suppress(OSError):
            print(_spelt_for(sys.stderr, report.message), file=sys.stderr, flush=True)
    return report.code


def can_show(stream: TextIO, text: str) -> bool:
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeError:
        return False
    return True


def _spelt_for(stream: TextIO, text: str) -> str:
    if can_show(stream, text):
        return text
    from symmodes.render.boxes.characters import in_ascii

    return in_ascii(text)


def _print(text: str, encoding: str | None) -> None:
    if not text or sys.stdout is None:
        return
    try:
        if encoding and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding=encoding)
        sys.stdout.write(_spelt_for(sys.stdout, text))
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more at exit, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"Cannot write the output: {error.strerror}.") from None


Command = Callable[..., Report]
"""A function that `register` makes a command of."""
