"""The structure that an exercise is to have, and why some cannot be had."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp

from symmodes.errors import InputError, LimitError
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style

MAX_ORDER = 12
MAX_EIGENVALUE = 99


@dataclass(frozen=True)
class WantedMode:
    """A real eigenvalue or a conjugate pair. Each part is an integer, or a letter that stands for one."""

    real: sp.Expr
    imag: sp.Expr

    @property
    def width(self) -> int:
        """How many states one vector of its chains takes."""
        return 2 if self.imag else 1

    def __str__(self) -> str:
        pair = f"{self.real or ''}±{'' if self.imag == 1 else self.imag}j"
        return pair if self.imag else str(self.real)


@dataclass(frozen=True)
class Port:
    """The inputs or the outputs: how many, and the modes that they miss altogether."""

    count: int
    hidden: frozenset[WantedMode]


@dataclass(frozen=True)
class Request:
    """`blocks` has a mode and a chain length for each block of the real Jordan form."""

    blocks: tuple[tuple[WantedMode, int], ...]
    inputs: Port
    outputs: Port

    @property
    def states(self) -> list[WantedMode]:
        """The mode of each modal coordinate."""
        return _states(self.blocks)

    @property
    def modes(self) -> list[WantedMode]:
        return list(dict.fromkeys(self.states))


def _states(blocks: Iterable[tuple[WantedMode, int]]) -> list[WantedMode]:
    return [mode for mode, size in blocks for _ in range(size * mode.width)]


def mode_of(value: sp.Expr) -> WantedMode:
    """The mode of an eigenvalue, which its conjugate shares."""
    real, imag = value.as_real_imag()
    if not all(part.is_Integer or _is_letter(part) or _is_letter(-part) for part in (real, imag)):
        raise InputError(f"The eigenvalue {formula_text(value, Style(ascii=True))} {_objection(value)}.")
    if any(part.is_Integer and abs(part) > MAX_EIGENVALUE for part in (real, imag)):
        raise LimitError(
            f"An eigenvalue past {MAX_EIGENVALUE} leaves no small entries for A. Choose a smaller one."
        )
    return WantedMode(real, -imag if imag.could_extract_minus_sign() else imag)


def _is_letter(part: sp.Expr) -> bool:
    """A longer name is refused, as bj would be taken for a real eigenvalue."""
    return bool(part.is_Symbol) and len(part.name) == 1


def _objection(value: sp.Expr) -> str:
    if value.free_symbols:
        return "cannot be drawn: a single letter stands for a real or an imaginary part, as in a or a+b*j"
    if value.is_Rational:
        return (
            "is a fraction, and the rational eigenvalues of an integer matrix are integers. "
            "Multiply the eigenvalues by their common denominator, and divide A by it afterwards"
        )
    return "has no integer modal matrix. Give whole real and imaginary parts, as in -2 or -1+3j"


def wanted_blocks(
    order: int | None, eigenvalues: Sequence[Sequence[sp.Expr]] | None, sizes: Sequence[int] | None
) -> tuple[tuple[WantedMode, int], ...]:
    """The blocks asked for. Each item of `eigenvalues` has one value, or two if it was written with ±."""
    if eigenvalues is None:
        if order is None and sizes is None:
            raise InputError("Say what to generate: give an order, eigenvalues or block sizes.")
        _check_order(order or 2)
        eigenvalues = [[sp.Dummy("λ", real=True)] for _ in sizes or range(order or 0)]
    sizes = sizes or [1] * len(eigenvalues)
    if len(sizes) != len(eigenvalues):
        raise InputError(
            f"Each eigenvalue needs one block size: found {len(eigenvalues)} and {len(sizes)}. "
            "List an eigenvalue once for each of its blocks, as in eigenvalues 3, 3 with blocks 2, 1."
        )
    blocks: list[tuple[WantedMode, int]] = []
    conjugates: list[tuple[sp.Expr, int]] = []
    for value, size in ((value, size) for values, size in zip(eigenvalues, sizes) for value in values):
        mode = mode_of(value)
        if (value.expand(), size) in conjugates:
            conjugates.remove((value.expand(), size))
            continue
        blocks.append((mode, size))
        conjugates += [(value.conjugate().expand(), size)] if mode.imag else []
    _check_blocks(blocks, order)
    return tuple(blocks)


def _check_order(order: int) -> None:
    if order == 1:
        raise InputError(
            "A matrix of order 1 is triangular, and leaves nothing to do. Ask for order 2 or more."
        )
    if order > MAX_ORDER:
        raise LimitError(f"Order {order} is past the limit of {MAX_ORDER} for an exercise. Ask for less.")


def _check_blocks(blocks: list[tuple[WantedMode, int]], order: int | None) -> None:
    total = sum(size * mode.width for mode, size in blocks)
    if order not in (None, total):
        pairs = " (a complex pair counts twice)" if any(mode.imag for mode, _ in blocks) else ""
        raise InputError(
            f"The blocks add up to order {total}{pairs}, not {order}. "
            "Change the eigenvalues or the block sizes, or leave the order out."
        )
    _check_order(total)
    if set(blocks) == {(blocks[0][0], 1)} and not blocks[0][0].imag:
        raise InputError(
            f"With the one eigenvalue λ = {blocks[0][0]} and blocks of size 1, A is λI in every basis, which "
            "is triangular. Add another eigenvalue, or list it once with a longer block."
        )


def port_of(
    blocks: Sequence[tuple[WantedMode, int]], side: str, count: int | None, hidden: Iterable[sp.Expr]
) -> Port:
    """The inputs or outputs asked for; with no `count`, the fewest that miss only the hidden modes."""
    modes, missed = [mode for mode, _ in blocks], [mode_of(value) for value in hidden]
    matrix, lines = ("B", "columns") if side == "input" else ("C", "rows")
    if strangers := [mode for mode in missed if mode not in modes]:
        raise InputError(
            f"{strangers[0]} is to be hidden from the {side}, but is not among the eigenvalues. "
            "List it there; a letter stands for a value that is drawn for you."
        )
    if count == 0:
        if missed:
            raise InputError(f"A mode is to be hidden from the {side}, but there are 0 {side}s. Ask for one.")
        return Port(0, frozenset())
    shown = [mode for mode in modes if mode not in missed]
    if not shown:
        raise InputError(f"With every mode hidden from the {side}, {matrix} is zero. Hide fewer.")
    busiest = max(shown, key=shown.count)
    chains, states = shown.count(busiest), sum(mode in shown for mode in _states(blocks))
    if count is not None and count < chains:
        raise InputError(
            f"The eigenvalue {busiest} has {chains} chains, so it fails the rank test with fewer than "
            f"{chains} {side}s. Ask for {chains} {side}s, or hide it from the {side}."
        )
    if count is not None and count > states:
        raise InputError(
            f"{count} {side}s would make the {lines} of {matrix} dependent, as the modes that are not "
            f"hidden have order {states}. Ask for at most {states}."
        )
    return Port(count or chains, frozenset(missed))
