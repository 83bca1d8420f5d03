"""The records that a derivation is made of. All are frozen, and compare by content."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import sympy as sp

from symmodes.trace.formulas import Formula

Relation = Literal["=", "≈", "≠", "<", ">", "≤", "≥", "~"]
"""≈ holds to the last printed digit of each decimal; ~ is row equivalence."""


@dataclass(frozen=True)
class Claim:
    """A chain such as a = b ≈ c, with one relation between each two sides.

    A `given` claim states a condition or an assumption, which is not ours to prove. The `remark`
    goes beside the claim where there is room, and below it otherwise.
    """

    sides: tuple[Formula, ...]
    relations: tuple[Relation, ...]
    remark: Text | None = None
    given: bool = False


@dataclass(frozen=True)
class Definition(Claim):
    """name = the value that it stands for. It introduces a name, and proves nothing about the value."""


@dataclass(frozen=True)
class Text:
    """A paragraph or a phrase. Strings are plain text in every format; the rest is inline mathematics."""

    parts: tuple[str | Formula | Claim, ...]


@dataclass(frozen=True)
class Rule(Text):
    """A general explanation, which a document gives only the first time that it applies."""


@dataclass(frozen=True)
class Together:
    """Claims that belong side by side, as many to a line as fit."""

    claims: tuple[Claim, ...]


@dataclass(frozen=True)
class Table:
    """A cell that is a Claim shows only its last side. The header may be empty."""

    header: tuple[Text, ...]
    rows: tuple[tuple[Text | Claim, ...], ...]


@dataclass(frozen=True)
class Figure:
    """A plot, as SVG for pages and as PDF for LaTeX."""

    caption: Text
    svg: str
    pdf: bytes


@dataclass(frozen=True)
class Step:
    """What is done, then why and with what result. A Step in the body is a substep.

    A brief derivation leaves substeps out.
    """

    title: Text
    body: tuple[Item, ...]


Item: TypeAlias = Text | Claim | Together | Table | Figure | Step


@dataclass(frozen=True)
class Section:
    """A booklet, a problem, a task or a parameter case, shown in the order of its fields.

    `parameters` are the user's symbols, which no label of ours may look like, and `assumptions`
    are what the claims may rely on. Both hold in the subsections too, and so does `in_decimals`,
    which says that the problem was typed in decimals. Claims about steps hold from `first_step` on.
    The steps may also divide by the `provisos`, and the answer by the `answer_provisos`, which the text
    states to be non-zero. `divisors_in` is the search that found them; the checker goes on with it, as a
    fresh one might miss a proof that this one had.

    `identities` check the answers that the section shows against their defining equations.
    """

    heading: Text
    intro: tuple[Item, ...] = ()
    steps: tuple[Step, ...] = ()
    sections: tuple[Section, ...] = ()
    answer: tuple[Item, ...] = ()
    parameters: frozenset[sp.Symbol] = frozenset()
    assumptions: tuple[sp.Basic, ...] = ()
    in_decimals: bool = False
    first_step: int = 0
    provisos: tuple[sp.Expr, ...] = ()
    answer_provisos: tuple[sp.Expr, ...] = ()
    divisors_in: Callable[[Claim], list[sp.Expr]] | None = field(default=None, compare=False)
    identities: tuple[Callable[[], None], ...] = field(default=(), compare=False)
