"""Proofs that linear inequalities have no common solution (Fourier–Motzkin elimination)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from flint import fmpq

MAX_INEQUALITIES = 300


@dataclass(frozen=True)
class Inequality:
    """Σ coefficient·unknown ≥ 0, or > 0 where `strict`. The unknown None is the number 1."""

    terms: dict[Hashable, fmpq]
    strict: bool


def are_contradictory(inequalities: Iterable[Inequality]) -> bool:
    """True only with a proof. A search that grows too large gives False."""
    rows = list(inequalities)
    while True:
        for row in rows:
            constant = row.terms.get(None, 0)
            if row.terms.keys() <= {None} and (constant < 0 or (constant == 0 and row.strict)):
                return True
        counts = Counter((x, c > 0) for row in rows for x, c in row.terms.items() if x is not None)
        if not counts:
            return False
        unknown = min((x for x, _ in counts), key=lambda x: counts[x, True] * counts[x, False])
        lower = [row for row in rows if row.terms.get(unknown, 0) > 0]
        upper = [row for row in rows if row.terms.get(unknown, 0) < 0]
        rows = [row for row in rows if unknown not in row.terms]
        if len(rows) + len(lower) * len(upper) > MAX_INEQUALITIES:
            return False
        rows += [_eliminated(a, b, unknown) for a in lower for b in upper]


def relaxed(inequalities: list[Inequality], kept: Iterable[Hashable]) -> list[Inequality]:
    """Without those that some other unknown, being bounded on one side only, can always satisfy."""
    fixed = {None, *kept}
    while True:
        sides = {(x, c > 0) for row in inequalities for x, c in row.terms.items()}
        loose = {x for x, side in sides if x not in fixed and (x, not side) not in sides}
        if not loose:
            return inequalities
        inequalities = [row for row in inequalities if loose.isdisjoint(row.terms)]


def _eliminated(a: Inequality, b: Inequality, unknown: Hashable) -> Inequality:
    ratio = -a.terms[unknown] / b.terms[unknown]
    terms = {x: a.terms.get(x, 0) + ratio * b.terms.get(x, 0) for x in (*a.terms, *b.terms)}
    return Inequality({x: c for x, c in terms.items() if c}, a.strict or b.strict)
