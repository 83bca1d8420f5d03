"""Records the steps of a method as it runs, and short ways to write what goes in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.trace.formulas import Formula, Grid, Name, Product, Sum, Unvalued
from symmodes.trace.steps import Claim, Definition, Item, Relation, Rule, Step, Text, Together

Loose: TypeAlias = "Formula | Matrix | int"
"""A formula, or something that `formula` makes one of."""

Phrase: TypeAlias = "str | Loose | Claim | Text"

_RELATIONS: dict[str, Relation] = {"==": "=", "!=": "≠", "<": "<", ">": ">", "<=": "≤", ">=": "≥"}


def formula(value: Loose) -> Formula:
    if isinstance(value, Matrix):
        return Grid(value.to_rows())
    return sp.Integer(value) if isinstance(value, int) else value


def text(*parts: Phrase) -> Text:
    """Prose, with mathematics wherever a part is not a string."""
    flat: list[str | Formula | Claim] = []
    for part in parts:
        if isinstance(part, Text):
            flat += part.parts
        elif isinstance(part, str | Claim):
            flat.append(part)
        else:
            flat.append(formula(part))
    return Text(tuple(part for part in flat if not isinstance(part, str) or part))


def listed(items: Sequence[Phrase], last: str = " and ", joint: str = ", ") -> Text:
    """a, b and c."""
    parts: list[Phrase] = []
    for i, item in enumerate(items):
        if i > 0:
            parts.append(last if i == len(items) - 1 else joint)
        parts.append(item)
    return text(*parts)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """one chain, two chains."""
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return f"{words[count] if count < len(words) else count} {noun if count == 1 else plural or noun + 's'}"


def claim(*chain: Loose | Relation, remark: Phrase | None = None, given: bool = False) -> Claim:
    """claim(a, b, "≈", c) is a = b ≈ c. A side that only repeats the one before it is left out."""
    sides: list[Formula] = []
    relations: list[Relation] = []
    relation: Relation = "="
    for link in chain:
        if isinstance(link, str):
            relation = link  # type: ignore[assignment]
            continue
        side = formula(link)
        if not sides or relation != "=" or side != sides[-1] or len(chain) == 2:
            if sides:
                relations.append(relation)
            sides.append(side)
        relation = "="
    kind = Definition if relations == ["="] and _defines(*sides) and not given else Claim
    return kind(tuple(sides), tuple(relations), None if remark is None else text(remark), given)


def _defines(left: Formula, right: Formula) -> bool:
    return isinstance(left, Name) and (left.value is right or left.value == right)


def condition(relation: sp.Rel) -> Claim:
    """A relation between parameters, which is stated and not proved."""
    return claim(relation.lhs, _RELATIONS[relation.rel_op], relation.rhs, given=True)


def named(label: str, value: Loose, of: sp.Expr | None = None) -> Name:
    """A label for a value. Its argument goes in square brackets where that counts steps."""
    return Name(label, formula(value), of, of is not None and bool(of.free_symbols) and bool(of.is_integer))


def letter(label: str, of: sp.Expr | None = None) -> Name:
    """A label with no value, for prose and for `given` claims. It fails any check that meets it."""
    return named(label, Unvalued(), of)


def shown(name: Name, remark: Phrase | None = None) -> Claim:
    """name = its value."""
    return claim(name, name.value, remark=remark)


def times(*factors: Loose) -> Formula:
    kept = [factor for factor in map(formula, factors) if factor is not sp.S.One]
    if len(kept) > 1:
        return Product(tuple(kept))
    return kept[0] if kept else sp.S.One


def plus(*terms: Loose) -> Formula:
    if len(terms) > 1:
        return Sum(tuple(map(formula, terms)))
    return formula(terms[0]) if terms else sp.S.Zero


def minus(left: Loose, right: Loose) -> Formula:
    return plus(left, times(-1, right))


def column(entries: Iterable[sp.Expr]) -> Grid:
    return Grid(tuple((entry,) for entry in entries))


def grid(rows: Rows) -> Formula:
    """A matrix, or its only entry."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else Grid(rows)


class Recorder:
    """Collects steps. A step opened inside another is its substep."""

    def __init__(self) -> None:
        self._open: list[list[Item]] = [[]]

    @property
    def depth(self) -> int:
        """How many steps are open."""
        return len(self._open) - 1

    def take(self) -> tuple[Item, ...]:
        """What has been recorded since the last call."""
        items, self._open = self._open[0], [[]]
        return tuple(items)

    @contextmanager
    def step(self, *title: Phrase) -> Iterator[None]:
        """A step in which nothing is recorded is left out."""
        self._open.append([])
        yield
        if body := self._open.pop():
            self.add(Step(text(*title), tuple(body)))

    def add(self, *items: Item) -> None:
        self._open[-1] += items

    def say(self, *parts: Phrase) -> None:
        self.add(text(*parts))

    def explain(self, *parts: Phrase) -> None:
        """Whole sentences that a later part or case of the document can do without."""
        self.add(Rule(text(*parts).parts))

    def claim(self, *chain: Loose | Relation, remark: Phrase | None = None) -> None:
        self.add(claim(*chain, remark=remark))

    def together(self, claims: Iterable[Claim]) -> None:
        if claims := tuple(claims):
            self.add(claims[0] if len(claims) == 1 else Together(claims))
