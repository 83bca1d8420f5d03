"""What a check concludes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Status = Literal["right", "rounded", "undecided", "wrong"]
STATUSES: tuple[Status, ...] = ("right", "rounded", "undecided", "wrong")
"""From best to worst."""


@dataclass(frozen=True)
class Verdict:
    """The judgement of an answer. It is truthy only when the answer is exactly right.

    `message` says what is wrong and may give right values away; `hint` says only where to look.
    `digits` is the number of significant digits to which a "rounded" answer is right.
    """

    status: Status
    message: str
    hint: str
    digits: int | None = None

    def __bool__(self) -> bool:
        return self.status == "right"

    def __str__(self) -> str:
        return self.message

    def passes(self, digits: int | None = None) -> bool:
        """Whether the answer is exactly right or, given `digits`, is right to at least so many."""
        return bool(self) or (digits is not None and self.digits is not None and self.digits >= digits)


@dataclass(frozen=True)
class Fault:
    """Why one part of an answer is wrong. `place` is the entry at fault, where it is one entry."""

    message: str
    hint: str
    place: str = ""
