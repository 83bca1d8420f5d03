"""Draws integer systems with a given structure.

A starts as its real Jordan form, and takes a random walk of shears x_i ← x_i ± x_j. Each has an integer
inverse, so the structure and an integer modal matrix come free, and a shear that makes an entry large is
not taken. The walk ends where the states are all coupled and our own derivation finds a small V.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias, TypeVar

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.naming import Naming
from symmodes.exercises.recipes import STABLE, Demand, Drawn, Eigenvalues
from symmodes.exercises.request import Port, Request, WantedMode
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains
from symmodes.spectral.spectrum import Spectrum

Integers: TypeAlias = list[list[int]]
Modes: TypeAlias = dict[WantedMode, tuple[int, int]]
"""The real and the imaginary part of each."""
_Item = TypeVar("_Item")

_DIGIT, _LARGEST = 9, 20
_PATIENCE = 1200
"""The bounds are eased when this many walks in a row, divided by the order, find nothing new."""


class _Dice:
    """Draws from `random()` alone, the one sequence that Python keeps the same from version to version."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def pick(self, items: Sequence[_Item]) -> _Item:
        return items[int(self._random() * len(items))]


@dataclass(frozen=True)
class _Bounds:
    """The largest entry of the system's matrices, and that of V and V⁻¹."""

    system: int
    modal: int


@dataclass(frozen=True)
class _Similar:
    """A = V J V⁻¹."""

    A: Integers
    V: Integers
    inverse: Integers

    def sheared(self, i: int, j: int, sign: int, bounds: _Bounds) -> _Similar:
        """In the coordinates with x_i + sign·x_j for x_i, or unchanged if that breaks the bounds."""
        V, inverse = _row_added(self.V, i, j, sign), _column_added(self.inverse, j, i, -sign)
        if _height(V) > bounds.modal or _height(inverse) > bounds.modal:
            return self
        A = _column_added(_row_added(self.A, i, j, sign), j, i, -sign)
        return _Similar(A, V, inverse) if _height(A) <= max(bounds.system, _height(self.A)) else self


def _row_added(rows: Integers, target: int, source: int, sign: int) -> Integers:
    return [*rows[:target], [a + sign * b for a, b in zip(rows[target], rows[source])], *rows[target + 1 :]]


def _column_added(rows: Integers, target: int, source: int, sign: int) -> Integers:
    return [[*row[:target], row[target] + sign * row[source], *row[target + 1 :]] for row in rows]


def _height(rows: Sequence[Sequence[int]]) -> int:
    return max(max(map(max, rows)), -min(map(min, rows)))


def default_largest(request: Request) -> int:
    """The bound on entries, which is larger if the eigenvalues lie so far apart that A needs more."""
    parts = [x if x.is_number else 0 for mode in request.modes for x in (mode.real, mode.imag)]
    spread = max(max(parts[::2]) - min(parts[::2]), 2 * max(parts[1::2]))
    return max(_LARGEST, int(max(map(abs, parts)) + 2 * spread))


def variants(
    request: Request, seed: int, largest: int, discrete: bool = False, demands: Sequence[Demand] = ()
) -> Iterator[Drawn]:
    """Systems, each with an A of its own and an x0, the smallest first, until no more turn up."""
    dice, seen, small = _Dice(f"A {seed}"), set[str](), min(largest, _DIGIT)
    eased = [(small, 2), (small, 3), ((small + largest) // 2, 3), (largest, 3), (largest, 5), (largest, 9)]
    for bounds in dict.fromkeys(_Bounds(system, min(modal, system)) for system, modal in eased):
        misses = 0
        while misses < _PATIENCE:
            misses += len(request.states)
            modes = _drawn_modes(request, dice, STABLE in demands, discrete)
            eigenvalues = _eigenvalues(modes)
            is_fit = len(set(modes.values())) == len(modes) and all(
                x.holds(eigenvalues, discrete) for x in demands
            )
            similar = is_fit and _walk(_jordan_form(request, modes), dice, bounds)
            if not similar or (key := str(similar.A)) in seen or not _is_friendly(similar.A, bounds):
                continue
            if system := _system(request, similar, _Dice(f"{key} {seed}"), bounds):
                seen.add(key)
                misses = 0
                yield Drawn(system, eigenvalues, discrete)


def _drawn_modes(request: Request, dice: _Dice, is_stable: bool, discrete: bool) -> Modes:
    """With a value drawn for each letter. Two modes may then meet."""
    modes, values = request.modes, dict[sp.Expr, sp.Expr]()
    reach = max(3, (len(modes) + 1) // 2)
    frequencies = parameters_of(mode.imag for mode in modes)
    for letter in dict.fromkeys(x for m in modes for part in (m.real, m.imag) for x in part.free_symbols):
        pool = range(1, reach + 1) if letter in frequencies else range(-reach, reach + 1)
        if is_stable and letter not in frequencies:
            pool = range(1) if discrete else range(-max(3, len(modes)), 0)
        values[letter] = sp.Integer(dice.pick([x for x in pool if x not in values.values()] or pool))
    return {mode: (int(mode.real.xreplace(values)), int(mode.imag.xreplace(values))) for mode in modes}


def _eigenvalues(modes: Modes) -> Eigenvalues:
    return list(
        dict.fromkeys(complex(real, sign * imag) for real, imag in modes.values() for sign in (1, -1))
    )


def _jordan_form(request: Request, drawn: Modes) -> Integers:
    order, start = len(request.states), 0
    J = [[0] * order for _ in range(order)]
    for mode, size in request.blocks:
        (real, imag), width = drawn[mode], mode.width
        for i in range(start, start + size * width):
            J[i][i] = real
            if i >= start + width:
                J[i - width][i] = 1
            if imag and (i - start) % 2:
                J[i - 1][i], J[i][i - 1] = imag, -imag
        start += size * width
    return J


def _walk(J: Integers, dice: _Dice, bounds: _Bounds) -> _Similar | None:
    order = len(J)
    # Shears keep det V, so without a mirror every 2×2 spiral would turn the same way.
    signs = [dice.pick((1, -1)) for _ in J]
    mirror = [[sign * (i == j) for j in range(order)] for i, sign in enumerate(signs)]
    mirrored = [[a * entry * b for entry, b in zip(row, signs)] for a, row in zip(signs, J)]
    similar, least = _Similar(mirrored, mirror, mirror), dice.pick(range(2 * order + 4 * bounds.modal))
    for step in range(least + 6 * order * order):
        if step >= least and _height(similar.A) <= bounds.system and _is_coupled(similar.A):
            return similar
        i = dice.pick(range(order))
        similar = similar.sheared(i, (i + dice.pick(range(1, order))) % order, dice.pick((1, -1)), bounds)
    return None


def _is_coupled(A: Integers) -> bool:
    """Whether each state acts on every other, so that no order of them makes A even block triangular."""
    for rows in (A, list(zip(*A))):
        reached = [0]
        for i in reached:
            reached += [j for j, entry in enumerate(rows[i]) if entry and j not in reached]
        if len(reached) < len(A):
            return False
    return True


def _is_friendly(A: Integers, bounds: _Bounds) -> bool:
    """Whether the modal matrix that the solution will show is small, and has a small integer inverse."""
    V = Basis(Chains(Spectrum(QQ.matrix(A))), Naming(QQ), real=True).V
    if sum(map(bool, entries_of(V))) == len(A):  # A is its own real Jordan form
        return False
    return _fits(V, bounds.modal) and _fits(QQ.convert_rows(V).inverse().to_rows(), bounds.modal)


def _fits(rows: Rows, largest: int) -> bool:
    return all(entry.is_Integer and abs(entry.p) <= largest for entry in entries_of(rows))


def _system(request: Request, similar: _Similar, dice: _Dice, bounds: _Bounds) -> dict[str, Rows] | None:
    A, V, inverse = map(QQ.matrix, (similar.A, similar.V, similar.inverse))
    states, system = request.states, {"A": A.to_rows()}
    # The outputs of a system are the inputs of its transpose.
    for name, port, matrix, basis in (
        ("B", request.inputs, A, V),
        ("C", request.outputs, A.transposed(), inverse.transposed()),
    ):
        if port.count:
            columns = _inputs(port, states, matrix, basis, dice, bounds)
            if columns is None:
                return None
            system[name] = (columns if name == "B" else columns.transposed()).to_rows()
    return system | {"x0": (V @ QQ.matrix([[dice.pick((1, -1, 2))] for _ in states])).to_rows()}


def _inputs(
    port: Port, states: list[WantedMode], A: Matrix, V: Matrix, dice: _Dice, bounds: _Bounds
) -> Matrix | None:
    """A B with independent columns that reaches every mode but the hidden ones."""
    wanted = sum(mode not in port.hidden for mode in states)
    for _ in range(50):
        pools = [(0,) if mode in port.hidden else (1, -1, 1, -1, 0) for mode in states]
        B = V @ QQ.matrix([[dice.pick(pool) for _ in range(port.count)] for pool in pools])
        reached = B
        for _ in states[1:]:
            reached = B.beside(A @ reached)
        is_small = _fits(B.to_rows(), min(bounds.system, bounds.modal + 1))
        if is_small and B.rank() == port.count and reached.rank() == wanted:
            return B
    return None
