"""What a check concludes."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Literal, Protocol

Status = Literal["right", "rounded", "undecided", "incomplete", "wrong"]
STATUSES: tuple[Status, ...] = ("right", "rounded", "undecided", "incomplete", "wrong")
"""From best to worst."""


class TextPrinter(Protocol):
    def text(self, text: str, /) -> object: ...


@dataclass(frozen=True)
class Verdict:
    """The judgement of an answer. It is truthy only when the answer is exactly right.

    `message` says what is wrong and may give right values away; `hint` says only where to look.
    `digits` is the number of significant digits to which a "rounded" answer is right.
    `judged` names the parts that were judged, and `missing` those that were asked for and not given.
    `not_judged` holds what else the answer said, such as a reason in words.

    >>> import symmodes as sm
    >>> verdict = sm.jordan("[3 1; -1 1]").check("J = [2 1; 0 2]")
    >>> verdict.status, verdict.judged
    ('right', ('J',))
    """

    status: Status
    message: str
    hint: str
    digits: int | None = None
    judged: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    not_judged: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.status == "right"

    def __str__(self) -> str:
        return self.message

    @property
    def scope(self) -> str:
        """A sentence that names the parts judged. The one value of a job such as expm needs none."""
        if self.judged in ((), ("value",)):
            return ""
        *first, last = self.judged
        return f"Judged: {', '.join(first)} and {last}." if first else f"Judged: {last}."

    def _repr_html_(self) -> str:
        """For a notebook. The message is text, whatever the answer held."""
        opening = "Wrong.\n" if self.status == "wrong" else ""
        return f"<p>{html.escape(opening + self.message)}</p>".replace("\n", "<br>")

    def _repr_pretty_(self, printer: TextPrinter, cycle: bool) -> None:
        """For IPython in a terminal."""
        printer.text(f"Wrong.\n{self.message}" if self.status == "wrong" else self.message)

    def passes(self, digits: int | None = None) -> bool:
        """Whether the answer is exactly right or, given `digits`, is right to at least so many."""
        return bool(self) or (digits is not None and self.digits is not None and self.digits >= digits)


@dataclass(frozen=True)
class Fault:
    """Why one part of an answer is wrong. `place` is the entry at fault, where it is one entry."""

    message: str
    hint: str
    place: str = ""
    is_of_size: bool = False
