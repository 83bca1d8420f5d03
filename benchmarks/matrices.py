"""Seeded families of integer matrices, and matrices from files."""

from __future__ import annotations

import json
import random
from collections.abc import Iterator
from pathlib import Path

import sympy as sp

import symmodes as sm


def _disguised(blocks: list[tuple[sp.Matrix, int]], rng: random.Random) -> sp.Matrix:
    """A dense matrix with a chain of the given length for each block, by 3n random shears."""
    chains = []
    for block, length in blocks:
        above = sp.Matrix(length, length, lambda i, j: int(j == i + 1))
        chains.append(
            sp.kronecker_product(sp.eye(length), block) + sp.kronecker_product(above, sp.eye(block.rows))
        )
    rows = [[int(entry) for entry in row] for row in sp.diag(*chains).tolist()]
    for _ in range(3 * len(rows)):
        (target, source), sign = rng.sample(range(len(rows)), 2), rng.choice((1, -1))
        for place, entry in enumerate(rows[source]):
            rows[target][place] += sign * entry
        for row in rows:
            row[source] -= sign * row[target]
    return sp.Matrix(rows)


def defective(order: int, draw: int = 0) -> sp.Matrix:
    """Whole eigenvalues from −3 to 2, in chains of length 2 to 4."""
    rng, lengths = random.Random(order + 1000 * draw), list[int]()
    while sum(lengths) < order:
        lengths.append(min(rng.randint(2, 4), order - sum(lengths)))
    return _disguised([(sp.Matrix([[rng.randint(-3, 2)]]), length) for length in lengths], rng)


def oscillatory(order: int) -> sp.Matrix:
    """Chains of length 2 for complex pairs with irrational frequencies."""
    rng = random.Random(order)
    return _disguised([(sp.Matrix([[0, 1], [-rng.randint(2, 5), -1]]), 2) for _ in range(order // 4)], rng)


def generic(order: int) -> sp.Matrix:
    """Random one-digit entries, whose characteristic polynomial hardly ever splits."""
    rng = random.Random(order)
    return sp.Matrix(order, order, lambda *_: rng.randint(-9, 9))


def cubic(order: int) -> sp.Matrix:
    """One chain for each root of an irreducible cubic."""
    return _disguised([(sp.Matrix([[0, 0, -1], [1, 0, -3], [0, 1, -2]]), order // 3)], random.Random(order))


def from_file(path: Path, wanted: list[str]) -> Iterator[tuple[str, sp.Matrix]]:
    """The matrix in any file that symmodes reads, or the A of each wanted line of a .jsonl file."""
    if path.suffix != ".jsonl":
        yield path.stem, sm.System(path).A
        return
    for record in map(json.loads, path.read_text("utf-8").splitlines()):
        if not wanted or record["id"] in wanted:
            yield record["id"], sm.System(record["A"]).A
